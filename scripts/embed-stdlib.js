// The core reads no files, so the build gives it a copy of stdlib/ as two modules: the macro library,
// which any source may need, and the compilers' runtimes, which are loaded only with a compiler.
import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';

const root = join(import.meta.dirname, '..');
const folder = join(root, 'stdlib');

const isRuntime = ([path]) => /^(?:c|wasi|wasm)\//.test(path);

export function embedStdlib() {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => !path.endsWith('.md') && statSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll(sep, '/'))
    .toSorted()
    .map((path) => [path, readFileSync(join(folder, path), 'utf8').replaceAll('\r\n', '\n')]);
  writeModule(
    'files',
    files.filter((file) => !isRuntime(file)),
  );
  writeModule('runtime', files.filter(isRuntime));
}

/** Several builds may run at once, so the module appears whole or not at all. */
function writeModule(name, files) {
  const output = join(root, `src/stdlib/${name}.generated.ts`);
  const table = JSON.stringify(Object.fromEntries(files), null, 2);
  const draft = `${output}.${process.pid}`;
  writeFileSync(draft, `export const files: Record<string, string> = ${table};\n`);
  renameSync(draft, output);
}

if (process.argv[1] === import.meta.filename) embedStdlib();
