// From files to a program. A file's name says what it is (file-types.ts); where that leaves a choice,
// its contents do (recognise.ts, guess-machine.ts). The assembler and the compilers are imported only
// when a file needs them, so that running an image starts quickly.
import { fail, UsageError } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { checkProgramSize, fitToMemory, joinImages, type Image } from '../image/image.ts';
import { checkImageSize, defaultMaxCells } from '../image/size-limit.ts';
import { fileTypeOf, isCompiled } from './file-types.ts';
import { imageFormatOf, loadFiles, textOf } from './load-file.ts';
import { typeOf, type LoadOptions } from './load-options.ts';
import type { Program, ProgramFile } from './program.ts';
import { isOnlyNumbers } from './recognise.ts';

export type { LoadOptions, ProgramFile };

const MOST_BYTES_TO_SEARCH = 2 ** 22;

/**
 * Makes one program of sources, images, C or WebAssembly. The C files are compiled together, and with `join`
 * the sources are assembled together. Each other file is built on its own, from address 0, and laid
 * after the one before, as a self-interpreter expects its guest. The first file settles the machine.
 */
export async function loadProgram(
  files: readonly ProgramFile[],
  options: LoadOptions = {},
): Promise<Program> {
  if (files.length === 0) throw new UsageError('there is no file to load');
  const module = files.find((file) => typeOf(file, options).kind === 'wasm');
  if (module && files.length > 1) {
    throw new UsageError(
      `${module.name} is a whole program, and cannot be loaded with other files`,
      `to give it a file to read, use ${setting('guestFiles')}`,
    );
  }
  const [head, ...tail] = partsOf(files, options);
  const settings = { ...options, otherSources: unjoinedSources(files, options) };
  const first = await loadPart(head, settings);
  const program = tail.length === 0 ? first : await withGuests(first, head[0], tail, settings);

  const name = tail.length === 0 ? head[0].name : 'the program';
  checkProgramSize(program.image, name);
  const image = fitToMemory(program.image, name);
  if (image === program.image && !hasPortInMemory(image)) return program;
  const { hardwareWarnings } = await import('./hardware-warnings.ts');
  return { ...program, image, warnings: [...program.warnings, ...hardwareWarnings(program, name)] };
}

function hasPortInMemory({ target: { definition, options } }: Image): boolean {
  return Object.entries(definition.options ?? {}).some(
    ([name, { takesAddress }]) => takesAddress && Number(options[name]) >= 0,
  );
}

/** The files that are built as one: all the C files, or the sources that are joined. */
type Part = readonly ProgramFile[];

function partsOf(files: readonly ProgramFile[], options: LoadOptions): Part[] {
  const cFiles = files.filter((file) => typeOf(file, options).kind === 'c');
  const sources = options.join ? files.filter((file) => mayBeSource(file, options)) : [];
  // Joined or not, files of nothing but numbers are images, and lie end to end.
  const areImages = sources.every(
    (file) => typeOf(file, options).kind === 'either' && isOnlyNumbers(textOf(file).text),
  );
  const groups = areImages ? [cFiles] : [cFiles, sources];
  return [...new Set(files.map((file) => groups.find((group) => group.includes(file)) ?? [file]))];
}

function mayBeSource(file: ProgramFile, options: LoadOptions): boolean {
  const { kind } = typeOf(file, options);
  return kind === 'source' || (kind === 'either' && !imageFormatOf(file, options));
}

/** The sources that are not joined, for the hint on a name that only another of them defines. */
function unjoinedSources(files: readonly ProgramFile[], options: LoadOptions): SourceFile[] {
  if (files.length === 1 || options.join) return [];
  return files
    .filter((file) => file.content.length < MOST_BYTES_TO_SEARCH && mayBeSource(file, options))
    .map(textOf);
}

async function loadPart(part: Part, options: LoadOptions): Promise<Program> {
  const program = await build(part, options);
  if (program.image.cells.length > 0) return program;
  const empty = { severity: 'warning', message: `${part[0].name} holds no program` } as const;
  return { ...program, warnings: [...program.warnings, empty] };
}

async function build(part: Part, options: LoadOptions): Promise<Program> {
  const [file] = part;
  const type = typeOf(file, options);
  if (type.kind === 'c') {
    const { compile } = await import('../compiler/compile.ts');
    return compile(part.map(textOf), { ...options, defaultMachine: type.machine });
  }
  if (type.kind === 'wasm') {
    const { name, content } = file;
    if (typeof content === 'string') fail(`${name} is text, but a WebAssembly module is bytes`);
    const { compileWasm } = await import('../compiler/wasm/compile.ts');
    const settings = { defaultMachine: type.machine, onProgress: options.onBuildProgress };
    return compileWasm({ name, content }, { ...options, ...settings });
  }
  if (options.machine ?? options.defaultMachine ?? type.machine) return loadFiles(part, options);
  const { loadOnGuessedMachine } = await import('./guess-machine.ts');
  return loadOnGuessedMachine(part, options);
}

/** Lays further parts behind the first, on its machine. */
async function withGuests(
  first: Program,
  head: ProgramFile,
  guests: readonly Part[],
  options: LoadOptions,
): Promise<Program> {
  const { target } = first.image;
  const { definition, wordSize } = target;
  if (definition.words) throw new UsageError(`${definition.name} takes one file at a time`);
  const maxCells = options.limits?.imageCells ?? defaultMaxCells(target);
  const parts = [first];
  let size = first.image.cells.length;
  for (const guest of guests) {
    const [{ name }] = guest;
    const { machine = definition.name, kind } = fileTypeOf(name);
    if (!options.machine && !isCompiled(kind) && machine !== definition.name) {
      throw new UsageError(
        `${head.name} is for ${definition.name}, but ${name} is for ${machine}`,
        `to load both on one machine, name it with ${setting('machine')}`,
      );
    }
    const settings = { ...options, machine: definition, wordSize, options: target.options };
    const part = await loadPart(guest, settings);
    checkImageSize((size += part.image.cells.length), name, maxCells);
    parts.push(part);
  }
  const image = joinImages(parts.map((part) => part.image));
  return { ...first, image, warnings: parts.flatMap((part) => part.warnings) };
}
