// preprocess -> parse -> check -> lower to IR -> optimise -> generate library macros -> assemble
import { assemble } from '../assembler/assemble.ts';
import type { AssembleOptions, Assembly } from '../assembler/assembly.ts';
import { DEFAULT_LIMITS, hintToRaise } from '../assembler/limits.ts';
import { DiagnosticError, fail, UsageError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import type { Image } from '../image/image.ts';
import { describeWordSize } from '../machines/target.ts';
import { END_OF_DATA } from './back/data.ts';
import { CompiledDebugInfo } from './back/debug.ts';
import { generate, type Generated } from './back/generate.ts';
import type { VariableEntity } from './c/check/tree.ts';
import type { DebugInfo } from './debug-info.ts';
import { readProgram } from './c/front-end.ts';
import { lower } from './c/lower/lower.ts';
import { optimise } from './optimise/optimise.ts';
import { platformFor, type Platform } from './platform.ts';

export interface CompileOptions extends AssembleOptions {
  /** The default is true. Without it nothing is inlined, and a debugger sees every variable. */
  readonly optimise?: boolean;
  /** Macros, as `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /** The words that `malloc` can hand out. The default is 2^20, or a quarter of a smaller machine. */
  readonly heapSize?: number;
}

export interface Compilation {
  readonly image: Image;
  readonly warnings: readonly Diagnostic[];
  readonly assembly: Assembly;
  readonly assemblyText: string;
  readonly debugInfo: DebugInfo;
}

interface Translation {
  readonly platform: Platform;
  readonly generated: Generated;
  readonly globals: readonly VariableEntity[];
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

const DEFAULT_HEAP_SIZE = 2 ** 20;

/** Makes one program of C files, and of Higher Subleq files, whose names end in `.hsq`. */
export function compile(sources: readonly SourceFile[], options: CompileOptions = {}): Compilation {
  const { platform, generated, globals, text, warnings } = translate(sources, options);
  const file = { name: `${sources[0].name}.oisc`, text };
  const assembly = assembleFor(platform, file, sources[0].name, options);
  const debugInfo = new CompiledDebugInfo(generated, globals, file, assembly);
  return { image: assembly.image, warnings, assembly, debugInfo, assemblyText: text };
}

/** Stops at assembly, which names its machine and can be saved as a `.oisc` file. */
export function compileToAssembly(
  sources: readonly SourceFile[],
  options: CompileOptions = {},
): { readonly text: string; readonly warnings: readonly Diagnostic[] } {
  const { text, warnings } = translate(sources, options);
  return { text, warnings };
}

/** The nesting limit suits Node's stack. A browser, or a caller that is deep itself, may have less. */
function translate(sources: readonly SourceFile[], options: CompileOptions): Translation {
  try {
    return runStages(sources, options);
  } catch (error) {
    if (!(error instanceof Error && /call stack|too much recursion/i.test(error.message)))
      throw error;
    return fail(`${sources[0].name} nests too deeply for the stack that the compiler has here`, {
      hint: 'split up its deepest expression or statement',
    });
  }
}

function runStages(sources: readonly SourceFile[], options: CompileOptions): Translation {
  if (sources.length === 0) throw new UsageError('there is no file to compile');
  const platform = platformFor(options);
  const { bits, capacity, target } = platform;
  const { optimise: isOptimising = true, defines = [], files, includePaths = [] } = options;
  const { heapSize = Math.min(DEFAULT_HEAP_SIZE, Math.floor(capacity / 4)) } = options;
  if (!Number.isSafeInteger(heapSize) || heapSize < 0 || heapSize > Math.min(capacity, 2 ** 30)) {
    throw new UsageError(
      `the heap cannot have ${heapSize} words`,
      `choose at most ${Math.min(capacity, 2 ** 30)}`,
    );
  }

  const { program, warnings } = readProgram(sources, {
    bits,
    heapSize,
    defines,
    files,
    includePaths,
  });
  const { entry, globals } = lower(program, { bits, heapSize, optimise: isOptimising });
  if (isOptimising) optimise(entry, platform);
  const heading = [
    `.machine ${target.definition.name}`,
    `.wordsize ${describeWordSize(target.wordSize)}`,
    ...Object.entries(options.options ?? {}).map(([name, choice]) => `.option ${name} ${choice}`),
  ];
  const generated = generate(entry, isOptimising ? [] : globals, heading, isOptimising);
  return {
    platform,
    generated,
    globals: program.globals,
    warnings,
    text: `${generated.listing.lines.join('\n')}\n`,
  };
}

/** Generated code cannot run away as a macro can, and on a bit machine a line of C is much work. */
const COMPILED_EXPANSION = 6 * DEFAULT_LIMITS.expansion;
const TRY_ANOTHER_MACHINE = "choose another machine with '-m', or another word size with '-w'";

/** The generated assembly is sound, so whatever stops the assembler is a lack of room or of a macro. */
function assembleFor(
  { target, stride, capacity }: Platform,
  file: SourceFile,
  name: string,
  settings: CompileOptions,
): Assembly {
  const limits = { expansion: COMPILED_EXPANSION, ...settings.limits };
  const { definition, wordSize, options } = target;
  const machine = `${definition.name} at word size ${describeWordSize(wordSize)}`;
  const refuse = (reason: string, limit?: string): never =>
    fail(`${name} does not fit ${machine}: ${reason}`, {
      hint: limit ? hintToRaise(limit) : TRY_ANOTHER_MACHINE,
      limit,
    });
  let assembly: Assembly;
  try {
    assembly = assemble(file, { machine: definition, wordSize, options, limits, portable: true });
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    const [{ message, limit }] = error.diagnostics;
    return refuse(message, limit);
  }
  const needed =
    Number(assembly.constants.get(END_OF_DATA) ?? assembly.symbols.get(END_OF_DATA)) / stride;
  return needed > capacity
    ? refuse(`it needs ${needed} words, and there are ${capacity}`)
    : assembly;
}
