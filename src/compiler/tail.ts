// What follows either front end: optimise the IR, write it as library macros, and assemble them.
import { assemble } from '../assembler/assemble.ts';
import type { AssembleOptions, Assembly } from '../assembler/assembly.ts';
import { DEFAULT_LIMITS, hintToRaise } from '../assembler/limits.ts';
import { DiagnosticError, fail, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import type { Image } from '../image/image.ts';
import { valueLayoutOf } from '../machines/notation.ts';
import { describeWordSize } from '../machines/target.ts';
import { END_OF_DATA } from './back/data.ts';
import { CompiledDebugInfo } from './back/debug.ts';
import { generate, type Generated } from './back/generate.ts';
import type { VariableEntity } from './c/check/tree.ts';
import type { DebugInfo } from './debug-info.ts';
import type { Procedure, Storage } from './ir/ir.ts';
import { optimise } from './optimise/optimise.ts';
import { headingFor, type Platform } from './platform.ts';

export interface BuildOptions extends AssembleOptions {
  /** The default is true. Without it nothing is inlined, and a debugger sees every variable. */
  readonly optimise?: boolean;
  /** Whether the program leaves its exit status where `findExitStatus` can read it. */
  readonly exitStatus?: boolean;
}

export interface Compilation {
  readonly image: Image;
  readonly warnings: readonly Diagnostic[];
  readonly assembly: Assembly;
  readonly assemblyText: string;
  readonly debugInfo: DebugInfo;
}

export interface Translation {
  readonly platform: Platform;
  readonly generated: Generated;
  readonly text: string;
}

/** `kept` is the storage that stays in the program even if no code uses it. */
export function translate(
  entry: Procedure,
  kept: readonly Storage[],
  platform: Platform,
  options: BuildOptions,
): Translation {
  const { optimise: isOptimising = true } = options;
  if (isOptimising) optimise(entry, platform);
  const generated = generate(entry, kept, headingFor(platform, options), isOptimising);
  return { platform, generated, text: `${generated.listing.lines.join('\n')}\n` };
}

/** Assembles the program that is called `name`, and joins its debug information to the image. */
export function finish(
  { platform, generated, text }: Translation,
  name: string,
  options: BuildOptions,
  {
    globals = [],
    warnings = [],
  }: { globals?: readonly VariableEntity[]; warnings?: readonly Diagnostic[] } = {},
): Compilation {
  const file = { name: `${name}.oisc`, text };
  const assembly = assembleFor(platform, file, name, options);
  const debugInfo = new CompiledDebugInfo(generated, globals, file, assembly);
  return { image: assembly.image, warnings, assembly, debugInfo, assemblyText: text };
}

/** The words below the stack: the image, and the storage that starts as zeros. */
export function wordsNeeded({ constants, symbols }: Assembly, { stride }: Platform): number {
  return Number(constants.get(END_OF_DATA) ?? symbols.get(END_OF_DATA)) / stride;
}

/** Generated code cannot run away as a macro can, and on a bit machine a line of C is much work. */
const COMPILED_EXPANSION = 6 * DEFAULT_LIMITS.expansion;
const TRY_ANOTHER_MACHINE = `choose another machine with ${setting('machine')}, or another word size with ${setting('wordSize')}`;

/** The generated assembly is sound, so whatever stops the assembler is a lack of room or of a macro. */
function assembleFor(
  platform: Platform,
  file: SourceFile,
  name: string,
  settings: BuildOptions,
): Assembly {
  const limits = { expansion: COMPILED_EXPANSION, ...settings.limits };
  const { target, capacity } = platform;
  const { definition, wordSize, options, memoryCells } = target;
  const machine = `${definition.name} at word size ${describeWordSize(wordSize)}`;
  const refuse = (reason: string, limit?: string): never =>
    fail(`${name} does not fit ${machine}: ${reason}`, {
      hint: limit ? hintToRaise(limit) : TRY_ANOTHER_MACHINE,
      limit,
    });
  let assembly: Assembly;
  try {
    assembly = assemble(file, {
      machine: definition,
      wordSize,
      options,
      limits,
      portable: true,
      checksUsage: false,
      onExpansion: settings.onExpansion,
    });
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    const [{ message, limit }] = error.diagnostics;
    return refuse(message, limit);
  }
  const needed = wordsNeeded(assembly, platform);
  const cells = needed * valueLayoutOf(target).cells;
  if (memoryCells !== undefined && cells > memoryCells)
    fail(`${name} needs ${cells} words, and the memory has ${memoryCells}`);
  if (needed > capacity) refuse(`it needs ${needed} words, and there are ${capacity}`);
  // The assembler was not told the size of the memory, since only this function knows all that must fit.
  return memoryCells === undefined
    ? assembly
    : Object.assign(assembly, { image: { ...assembly.image, target } });
}
