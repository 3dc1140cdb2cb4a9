// WebAssembly, as a second front end to the compiler:
//
//   binary/      decode and validate the module
//   lower/       translate it to the IR, and link it with the runtime in stdlib/wasm and stdlib/wasi
//   ../optimise  the passes that C has, and one that finds each value's range
//   select.ts    choose macros that suit the machine for masks and shifts
//   ../back      write the library's macros, and assemble them
//
// The result is an ordinary image, which needs nothing of its host but input and output.
import { fail, UsageError, type Diagnostic } from '../../diagnostics/diagnostic.ts';
import { setting } from '../../diagnostics/settings.ts';
import { describeWordSize } from '../../machines/target.ts';
import { generate } from '../back/generate.ts';
import { newProcedure, newStorage, type Procedure } from '../ir/ir.ts';
import { optimise } from '../optimise/optimise.ts';
import { headingFor, platformFor, type Platform } from '../platform.ts';
import { finish, type Translation } from '../tail.ts';
import { decodeModule } from './binary/decode.ts';
import { describeType, wordsIn } from './binary/module.ts';
import { completeCompilation, type WasmCompilation } from './compilation.ts';
import { setWords } from './lower/data.ts';
import { Emitter } from './lower/emitter.ts';
import { Instance } from './lower/instance.ts';
import { Runtime } from './lower/runtime.ts';
import { checkImports, filesByName, provideEnvironment, type BulkData } from './lower/wasi.ts';
import { MemoryMap } from './memory-map.ts';
import type { BuildProgress, GuestFile, WasmOptions } from './options.ts';
import { selectMacros } from './select.ts';

export type { WasmCompilation };

/** A module that has been translated, but for the code that starts it. */
export interface Build {
  readonly instance: Instance;
  readonly platform: Platform;
  readonly memoryMap: MemoryMap;
  readonly files: BulkData;
}

/** Emits the code at which the machine starts. */
type Start = (instance: Instance, code: Emitter) => void;

/** A large module takes far more than a program in C; what bounds it is the machine's memory. */
const LIMITS = { expansion: 2 ** 32, imageCells: 2 ** 26 };
/** Past this many words, files would make assembly too large to be a string. */
const MAX_FILE_WORDS_AS_TEXT = 2 ** 22;

export function compileWasm(file: GuestFile, options: WasmOptions = {}): WasmCompilation {
  return compileWith(runAsCommand, file, options);
}

/** Stops at assembly, which names its machine and can be saved as a `.oisc` file. */
export function compileWasmToAssembly(
  file: GuestFile,
  options: WasmOptions = {},
): { readonly text: string; readonly warnings: readonly Diagnostic[] } {
  const build = prepare(file, options);
  const { storage, words } = build.files;
  if (words.length > MAX_FILE_WORDS_AS_TEXT) {
    fail(`the files are too large to write as assembly: ${4 * words.length} bytes`, {
      hint: `build an image instead, or give at most ${4 * MAX_FILE_WORDS_AS_TEXT} bytes`,
    });
  }
  setWords(storage, words);
  return { text: translate(build, runAsCommand, options).text, warnings: [] };
}

/** With start-up code of the caller's own, such as a test's, which calls any export. */
export function compileWith(start: Start, file: GuestFile, options: WasmOptions): WasmCompilation {
  const build = prepare(file, options);
  const translation = translate(build, start, options);
  const compilation = finish(translation, file.name, {
    ...options,
    limits: { ...LIMITS, ...options.limits },
    onExpansion: reporter(options, 'assembling'),
  });
  build.memoryMap.checkFit(compilation.assembly);
  return completeCompilation(compilation, translation, build);
}

function prepare({ name, content }: GuestFile, options: WasmOptions): Build {
  const module = decodeModule(name, content);
  checkImports(module, name);
  const platform = platformOf32Bits(options);
  const memoryMap = new MemoryMap(name, module, platform, options.maxMemory);
  const { maxMemory, fileArea } = memoryMap;
  const given = filesByName(options.guestFiles ?? []);
  const runtime = new Runtime(platform, options, {
    MAX_MEMORY: maxMemory,
    FILE_AREA: fileArea,
    GIVEN_FILES: given.size,
  });
  const files = provideEnvironment(runtime, name, options.args ?? [], given);
  const settings = { boundsChecks: options.boundsChecks ?? false, maxMemory };
  return { instance: new Instance(name, module, runtime, settings), platform, memoryMap, files };
}

function platformOf32Bits(options: WasmOptions): Platform {
  const usual = platformFor(options);
  if (usual.bits === 32) return usual;
  const { name, wordSizes } = usual.target.definition;
  const canWiden = options.wordSize === undefined && wordSizes?.includes(32);
  const platform = canWiden ? platformFor({ ...options, wordSize: 32 }) : usual;
  if (platform.bits === 32) return platform;
  throw new UsageError(
    `WebAssembly needs values of 32 bits, not those of ${name} at word size ${describeWordSize(platform.target.wordSize)}`,
    options.wordSize === undefined
      ? `choose another machine with ${setting('machine')}`
      : `leave out ${setting('wordSize')}`,
  );
}

function translate(build: Build, start: Start, options: WasmOptions): Translation {
  const { instance, platform, memoryMap, files } = build;
  const { runtime } = instance;
  const { optimise: isOptimising = true } = options;
  const entry = startUpCode('start', runtime, (code) => start(instance, code));
  const stack = {
    storage: newStorage('call_stack', memoryMap.stackWords, { addressTaken: true }),
    onOverflow: startUpCode('overflow', runtime, (code) =>
      code.jump(code.trap('call stack exhausted')),
    ),
  };
  instance.lowerPending(reporter(options, 'translating'));

  if (isOptimising)
    optimise(entry, {
      ...platform,
      usesRanges: true,
      keepsRecursion: true,
      kept: [stack.onOverflow],
      hasBitFields: runtime.hasMacro('field'),
      onProgress: reporter(options, 'optimising'),
    });
  const routines = selectMacros(entry, runtime);

  const heading = [
    ...headingFor(platform, options),
    ...memoryMap.definitions(),
    ...runtime.macros.split('\n'),
    ...routines,
  ];
  const kept = [
    files.storage,
    runtime.trapped,
    ...(options.exitStatus ? [runtime.exitRecord()] : []),
  ];
  const generated = generate(entry, kept, heading, isOptimising, {
    stack,
    onProgress: reporter(options, 'generating'),
  });
  return { platform, generated, text: `${generated.listing.lines.join('\n')}\n` };
}

function startUpCode(name: string, runtime: Runtime, emit: (code: Emitter) => void): Procedure {
  const procedure = newProcedure(name, undefined);
  const code = new Emitter(procedure, runtime);
  emit(code);
  code.leave('halt');
  code.finish();
  return procedure;
}

/** WASI's kind of program, which runs from the export `_start`. A start function alone will do. */
function runAsCommand(instance: Instance, code: Emitter): void {
  const { name, module } = instance;
  const main = module.exportedFunctions.get('_start');
  if (main === undefined && module.start === undefined) {
    fail(`${name} exports no function '_start', so there is nothing to run`, {
      hint: 'build it for WASI as a program with a main function, not as a library',
    });
  }
  instance.initialise(code);
  if (main === undefined) return;
  const { type } = module.functions[main];
  if (wordsIn(...type.parameters) > 0)
    fail(`the function '_start' of ${name} takes arguments: ${describeType(type)}`, {
      hint: 'in WASI it takes none',
    });
  code.call(instance.procedure(main), [], 0);
}

function reporter(
  { onProgress }: WasmOptions,
  stage: BuildProgress['stage'],
): ((done: number, total: number) => void) | undefined {
  return onProgress && ((done, total) => onProgress({ stage, done, total }));
}
