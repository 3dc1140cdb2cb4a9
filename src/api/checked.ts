// The API's functions that take options. Our own callers have the compiler to check what they pass.
// A caller in JavaScript does not, so each of these first refuses a misspelt name or value.
import { assemble as assembleUnchecked } from '../assembler/assemble.ts';
import type { AssembleOptions, Assembly } from '../assembler/assembly.ts';
import { DEFAULT_LIMITS } from '../assembler/limits.ts';
import { compile as compileUnchecked } from '../compiler/compile.ts';
import type { Compilation, CompileOptions } from '../compiler/compile.ts';
import type { Diagnostic, Remark } from '../diagnostics/diagnostic.ts';
import { checkOptions, type OptionRules } from '../diagnostics/options.ts';
import { renderDiagnostics as renderUnchecked, type RenderOptions } from '../diagnostics/render.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { IMAGE_FORMATS, type ImageFormat } from '../image/formats.ts';
import type { Image } from '../image/image.ts';
import { readImage as readImageUnchecked, type ReadImageOptions } from '../image/read.ts';
import { writeImage as writeImageUnchecked, type WriteImageOptions } from '../image/write.ts';
import type { MachineDefinition } from '../machines/definition.ts';
import { DIALECTS } from '../machines/notation.ts';
import { configure as configureUnchecked } from '../machines/target.ts';
import type { Target, TargetSettings } from '../machines/target.ts';
import { compare as compareUnchecked } from '../program/compare.ts';
import type { CompareOptions, ComparisonRow } from '../program/compare.ts';
import { loadProgram as loadUnchecked } from '../program/load.ts';
import type { LoadOptions, ProgramFile } from '../program/load.ts';
import type { Program } from '../program/program.ts';

const TARGET_RULES: OptionRules = { wordSize: 'count', options: 'object', memoryCells: 'count' };

/** One table serves every function that builds, since callers share their settings among them. */
const BUILD_RULES: OptionRules = {
  ...TARGET_RULES,
  machine: 'any',
  machines: 'list',
  defaultMachine: 'string',
  format: ['source', 'portable', 'c', 'wasm', ...IMAGE_FORMATS],
  join: 'boolean',
  checksUsage: 'boolean',
  portable: 'boolean',
  dialect: DIALECTS,
  questionMark: ['next', 'this'],
  files: 'object',
  includePaths: 'list',
  constants: 'object',
  functions: 'object',
  limits: 'object',
  optimise: 'boolean',
  exitStatus: 'boolean',
  defines: 'list',
  heapSize: 'count',
  args: 'list',
  guestFiles: 'list',
  boundsChecks: 'boolean',
  maxMemory: 'count',
  onBuildProgress: 'function',
};

const COMPARE_RULES: OptionRules = {
  engine: ['auto', 'interpreter', 'jit'],
  io: ['bytes', 'decimal', 'bits'],
  input: 'any',
  memoryLimit: 'count',
  maxSteps: 'count',
  maxSeconds: 'count',
  onProgress: 'function',
};

const LIMIT_RULES: OptionRules = Object.fromEntries(
  Object.keys(DEFAULT_LIMITS).map((name) => [name, 'count']),
);

function checkBuildOptions(options: Pick<AssembleOptions, 'limits'>, more?: OptionRules): void {
  checkOptions(options, { ...BUILD_RULES, ...more });
  checkOptions(options.limits ?? {}, LIMIT_RULES);
}

/** Assembles a source, with whatever it includes. Several are read as one, in their order. */
export function assemble(
  source: SourceFile | string | readonly SourceFile[],
  options: AssembleOptions = {},
): Assembly {
  checkBuildOptions(options);
  return assembleUnchecked(source, options);
}

/** Makes one program of C files, and of Higher Subleq files, whose names end in `.hsq`. */
export function compile(sources: readonly SourceFile[], options: CompileOptions = {}): Compilation {
  checkBuildOptions(options);
  return compileUnchecked(sources, options);
}

/** Makes one program of any files, as `oisc run` does. The first file settles the machine. */
export async function loadProgram(
  files: readonly ProgramFile[],
  options: LoadOptions = {},
): Promise<Program> {
  checkBuildOptions(options);
  return loadUnchecked(files, options);
}

/** Builds and runs one source on each machine in turn. If it builds for none, that is an error. */
export async function* compare(
  files: readonly ProgramFile[],
  options: CompareOptions = {},
): AsyncGenerator<ComparisonRow, void> {
  checkBuildOptions(options, COMPARE_RULES);
  yield* compareUnchecked(files, options);
}

/** Settles a machine's word size and options. */
export function configure(definition: MachineDefinition, settings: TargetSettings = {}): Target {
  checkOptions(settings, TARGET_RULES);
  return configureUnchecked(definition, settings);
}

/** Reads an image file for a target. */
export function readImage(
  content: Uint8Array | string,
  target: Target,
  options: ReadImageOptions = {},
): Image {
  checkOptions(options, {
    name: 'string',
    format: 'string',
    maxCells: 'count',
    options: 'object',
    warn: 'function',
  });
  return readImageUnchecked(content, target, options);
}

/** The bytes of an image file. An image for a RAM of a known size is padded to that size. */
export function writeImage(
  image: Image,
  format?: ImageFormat,
  options: WriteImageOptions = {},
): Uint8Array {
  checkOptions(options, { perLine: 'count', lane: 'count' });
  return writeImageUnchecked(image, format, options);
}

/** Each diagnostic with its source line, caret, notes and hint. Every line ends in a newline. */
export function renderDiagnostics(
  diagnostics: readonly (Diagnostic | Remark)[],
  options: RenderOptions = {},
): string {
  checkOptions(options, { colour: 'boolean', maxShown: 'count' });
  return renderUnchecked(diagnostics, options);
}
