// One source or image, on the machine that the options or its name give, or else the default one.
import { decodeText } from '../diagnostics/decode.ts';
import { DiagnosticError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { readPlainNumbers } from '../image/codecs/plain-numbers.ts';
import { isBinaryFormat, type ImageFormat } from '../image/formats.ts';
import { headerOf } from '../image/headers.ts';
import { readImage } from '../image/read.ts';
import { defaultMaxCells } from '../image/size-limit.ts';
import type { MachineDefinition } from '../machines/definition.ts';
import { findMachine } from '../machines/registry.ts';
import { configure, wordSizesOf, type Target } from '../machines/target.ts';
import { DEFAULT_MACHINE, type FileType } from './file-types.ts';
import { typeOf, type LoadOptions } from './load-options.ts';
import type { Program, ProgramFile, Reading } from './program.ts';
import { isDamagedImage, isImage, isOnlyNumbers, mayBeSource } from './recognise.ts';

/** Below this, trying the fast reader first would save nothing. */
const LARGE_FILE_BYTES = 2 ** 12;

export function textOf({ content, name }: ProgramFile): SourceFile {
  return decodeText(content, name);
}

/** Several files are sources to be joined. */
export async function loadFiles(
  files: readonly ProgramFile[],
  options: LoadOptions,
): Promise<Program> {
  const [file] = files;
  const type = typeOf(file, options);
  const format = imageFormatOf(file, options);
  if (format) return loadImage(file, format, options);
  const mayBeImage = type.kind === 'either' && files.length === 1;
  const large = mayBeImage ? loadLargeImage(file, options) : undefined;
  if (large) return large;

  const sources = files.map(textOf);
  const [{ text }] = sources;
  const asImage = (): Program => loadImage({ name: file.name, content: text }, 'decimal', options);
  if (mayBeImage && isImage(text, type, machineOf(type, options))) return asImage();
  const { assemble } = await import('../assembler/assemble.ts');
  try {
    const assembly = assemble(sources, {
      ...options,
      defaultMachine: type.machine ?? options.defaultMachine ?? DEFAULT_MACHINE,
      portable: type.portable ?? options.portable,
      otherSources: options.otherSources?.filter(({ name }) => name !== file.name),
    });
    return { image: assembly.image, warnings: assembly.warnings, assembly };
  } catch (error) {
    if (mayBeImage && error instanceof DiagnosticError && isDamagedImage(text)) return asImage();
    throw error;
  }
}

/** The format of a file that is certainly an image. Unless the caller names one, a header wins. */
export function imageFormatOf(file: ProgramFile, options: LoadOptions): ImageFormat | undefined {
  const { kind, format, hasHeader } = typeOf(file, options);
  const usual = kind === 'image' ? (format ?? 'decimal') : undefined;
  if (options.format || kind === 'source' || isBinaryFormat(format)) return usual;
  const header = headerOf(file.content);
  if (header) return header.format;
  // Release 0.1 knew none of the formats that have a header, and wrote decimal under their names.
  const isDecimal = hasHeader && isOnlyNumbers(textOf(file).text);
  return isDecimal ? 'decimal' : usual;
}

export function loadImage(file: ProgramFile, format: ImageFormat, options: LoadOptions): Program {
  const warnings: Diagnostic[] = [];
  const image = readImage(file.content, targetOf(file, format, options), {
    name: file.name,
    format,
    maxCells: options.limits?.imageCells,
    options: options.options,
    warn: (warning) => void warnings.push(warning),
  });
  return { image, warnings, reading: readingOf(file, format, options) };
}

/** Reads a file of plain numbers in one pass, where they leave no doubt that it is an image. */
function loadLargeImage(file: ProgramFile, options: LoadOptions): Program | undefined {
  const type = typeOf(file, options);
  const machine = machineOf(type, options);
  const { content } = file;
  if (typeof content === 'string' || content.length < LARGE_FILE_BYTES) return undefined;
  if (machine.words || !/^[-\d\s,]*$/.test(String.fromCharCode(...content.subarray(0, 256)))) {
    return undefined;
  }
  const target = targetOf(file, 'decimal', options);
  const maxCells = options.limits?.imageCells ?? defaultMaxCells(target);
  const plain = readPlainNumbers(content, target, 10, maxCells);
  if (!plain || mayBeSource(plain, type, machine)) return undefined;
  const reading = readingOf(file, 'decimal', options);
  return { image: { target, cells: plain.cells }, warnings: [], reading };
}

export function readingOf(
  file: ProgramFile,
  format: ImageFormat | undefined,
  { machine, format: named, wordSize, options = {} }: LoadOptions,
): Reading {
  const chosen = { machine: machine !== undefined, format: named !== undefined, wordSize, options };
  return { file, format, chosen };
}

function machineOf(type: FileType, options: LoadOptions): MachineDefinition {
  return findMachine(options.machine ?? type.machine ?? options.defaultMachine ?? DEFAULT_MACHINE);
}

function targetOf(file: ProgramFile, format: ImageFormat, options: LoadOptions): Target {
  const type = typeOf(file, options);
  const machine = machineOf(type, options);
  const defaults: Partial<FileType> = machine.name === type.machine ? type : {};
  const width = format === 'mif' ? headerOf(file.content)?.cellBits : undefined;
  const stated = wordSizesOf(machine).find(
    (size) => size === width && machine.addressing !== 'byte',
  );
  return configure(machine, {
    wordSize: options.wordSize ?? stated ?? defaults.wordSize,
    options: { ...defaults.options, ...options.options },
    memoryCells: options.memoryCells,
  });
}
