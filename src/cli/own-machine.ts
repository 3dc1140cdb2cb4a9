import Module from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fail } from '../diagnostics/diagnostic.ts';
import { checkDefinition } from '../machines/check.ts';
import type { MachineDefinition } from '../machines/definition.ts';
import { builtPath, readInput } from './io/files.ts';

/** `import()`, which scripts/launcher.cjs lends to the bundle. */
declare const importModule: (url: string) => Promise<Record<string, unknown>>;

/** Runs a user's module, and returns the definition that it exports. */
export async function importMachine(path: string): Promise<MachineDefinition> {
  const { content } = readInput(path);
  if (/['"]oisc['"]/.test(Buffer.from(content).toString())) lendThisPackage();
  let exports: Record<string, unknown>;
  try {
    exports = await importModule(pathToFileURL(resolve(path)).href);
  } catch (error) {
    fail(`cannot load the machine in ${path}: ${String(error)}`, {
      hint: error instanceof SyntaxError ? `'node --check ${path}' shows the line` : undefined,
    });
  }
  const named = Object.values(exports).filter((value) => typeof value === 'object');
  const definition = exports.default ?? (named.length === 1 ? named[0] : undefined);
  if (!definition) {
    fail(`${path} exports no machine definition`, {
      hint: "write: export default defineMachine({ name: 'mine', ... })",
    });
  }
  checkDefinition(definition as MachineDefinition);
  return definition as MachineDefinition;
}

/** Lets the module import 'oisc' although no `node_modules` near it has the package. */
function lendThisPackage(): void {
  const api = pathToFileURL(builtPath('index.js')).href;
  const hook = `export const resolve = (name, context, next) =>
    next(name === 'oisc' ? ${JSON.stringify(api)} : name, context)`;
  // Node 22.15 brought hooks that need no thread, and later releases frown on the older kind.
  const { registerHooks } = Module as { registerHooks?: (hooks: object) => void };
  if (!registerHooks) return Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
  registerHooks({
    resolve: (name: string, context: object, next: (name: string, context: object) => object) =>
      next(name === 'oisc' ? api : name, context),
  });
}
