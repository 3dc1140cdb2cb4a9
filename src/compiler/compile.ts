// C: preprocess -> parse -> check -> lower to IR, and then the stages that tail.ts shares.
import { fail, UsageError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import type { VariableEntity } from './c/check/tree.ts';
import { readProgram } from './c/front-end.ts';
import { lower } from './c/lower/lower.ts';
import { platformFor, type Platform } from './platform.ts';
import {
  finish,
  translate,
  wordsNeeded,
  type BuildOptions,
  type Compilation,
  type Translation,
} from './tail.ts';

export type { Compilation };

export interface CompileOptions extends BuildOptions {
  /** Macros, as `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /**
   * The words for `malloc` and variable-length arrays. The default is 2^20, or a quarter of a smaller
   * machine. With `memoryCells`, it is half of what the program leaves free.
   */
  readonly heapSize?: number;
}

interface TranslatedC extends Translation {
  readonly globals: readonly VariableEntity[];
  readonly warnings: readonly Diagnostic[];
}

const DEFAULT_HEAP_SIZE = 2 ** 20;
const MAX_HEAP_SIZE = 2 ** 30;
/** The size of the heap is a constant in the code, whose own size may change a little with it. */
const TRIAL_HEAP_SIZE = 2;

/** Makes one program of C files, and of Higher Subleq files, whose names end in `.hsq`. */
export function compile(sources: readonly SourceFile[], options: CompileOptions = {}): Compilation {
  const translation = translateC(sources, options);
  return finish(translation, sources[0].name, options, translation);
}

/** Stops at assembly, which names its machine and can be saved as a `.oisc` file. */
export function compileToAssembly(
  sources: readonly SourceFile[],
  options: CompileOptions = {},
): { readonly text: string; readonly warnings: readonly Diagnostic[] } {
  const { text, warnings } = translateC(sources, options);
  return { text, warnings };
}

/** The nesting limit suits Node's stack. A browser, or a caller that is deep itself, may have less. */
function translateC(sources: readonly SourceFile[], options: CompileOptions): TranslatedC {
  if (sources.length === 0) throw new UsageError('there is no file to compile');
  const platform = platformFor(options);
  try {
    return runStages(sources, platform, options, heapSizeFor(sources, platform, options));
  } catch (error) {
    if (!(error instanceof Error && /call stack|too much recursion/i.test(error.message)))
      throw error;
    return fail(`${sources[0].name} nests too deeply for the stack that the compiler has here`, {
      hint: 'split up its deepest expression or statement',
    });
  }
}

function heapSizeFor(
  sources: readonly SourceFile[],
  platform: Platform,
  options: CompileOptions,
): number {
  const { capacity, target } = platform;
  const { heapSize } = options;
  const most = Math.min(capacity, MAX_HEAP_SIZE);
  if (heapSize !== undefined) {
    if (Number.isSafeInteger(heapSize) && heapSize >= 0 && heapSize <= most) return heapSize;
    throw new UsageError(`the heap cannot have ${heapSize} words`, `choose at most ${most}`);
  }
  if (target.memoryCells === undefined)
    return Math.min(DEFAULT_HEAP_SIZE, Math.floor(capacity / 4));
  // A trial build shows what is free. The heap gets half of it, and the stack the rest.
  const trial = runStages(sources, platform, options, TRIAL_HEAP_SIZE);
  const needed = wordsNeeded(finish(trial, sources[0].name, options).assembly, platform);
  return Math.min(most, Math.floor((capacity - needed) / 2));
}

function runStages(
  sources: readonly SourceFile[],
  platform: Platform,
  options: CompileOptions,
  heapSize: number,
): TranslatedC {
  const { optimise = true, exitStatus = false, defines = [], files, includePaths = [] } = options;
  const { bits, hasCheapBits } = platform;
  const settings = { bits, hasCheapBits, heapSize, optimise, exitStatus };
  const { program, warnings } = readProgram(sources, { ...settings, defines, files, includePaths });
  const { entry, kept } = lower(program, settings);
  return { ...translate(entry, kept, platform, options), globals: program.globals, warnings };
}
