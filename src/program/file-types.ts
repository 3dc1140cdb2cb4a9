import type { ImageFormat } from '../image/formats.ts';
import type { Options } from '../machines/definition.ts';
import { machines } from '../machines/registry.ts';

/** What a file's name says about it. */
export interface FileType {
  /** `either` is a source or an image, told apart by content. */
  readonly kind: 'source' | 'image' | 'either' | 'c' | 'wasm';
  readonly machine?: string;
  /** These two hold only as long as the machine is the one above. */
  readonly wordSize?: number;
  readonly options?: Options;
  /** The format of an image. The default is `decimal`. */
  readonly format?: ImageFormat;
  /** Every file in that format starts with a header. */
  readonly hasHeader?: boolean;
  /** A source with BitBitJump's line rules, whatever the machine. */
  readonly portable?: boolean;
  /** Although it can hold an image, the extension is meant for sources. */
  readonly usuallySource?: boolean;
}

export const DEFAULT_MACHINE = 'bitbitjump';

/** With 16-bit words, these make Subleq the machine of Richard Howe's eForth. */
export const EFORTH_OPTIONS: Options = { input: 'store', negative: 'wrap' };

const FILE_TYPES: Readonly<Record<string, FileType>> = {
  '.oisc': { kind: 'source', portable: true },
  '.bbj': { kind: 'source', machine: 'bitbitjump' },
  '.run': { kind: 'image', machine: 'bitbitjump' },
  '.asq': { kind: 'either', machine: 'subleq', usuallySource: true },
  '.sq': { kind: 'either', machine: 'subleq' },
  '.dec': { kind: 'image', machine: 'subleq', wordSize: 16, options: EFORTH_OPTIONS },
  '.c': { kind: 'c', machine: 'subleq' },
  '.hsq': { kind: 'c', machine: 'subleq' },
  '.wasm': { kind: 'wasm', machine: 'subleq' },
  '.te': { kind: 'source', machine: 'toga-enhanced' },
  '.cj': { kind: 'image', machine: 'path-selector' },
  '.prg.txt': { kind: 'source', machine: 'path-selector' },
  '.bytepusher': { kind: 'image', machine: 'bytepusher', format: 'raw' },
  '.bp': { kind: 'image', machine: 'bytepusher', format: 'raw' },
  '.sce': { kind: 'image', machine: 'cryptoleq' },
  '.bin': { kind: 'image', format: 'raw' },
  '.hex': { kind: 'image', format: 'readmemh' },
  '.mem': { kind: 'image', format: 'readmemh' },
  '.logisim': { kind: 'image', format: 'logisim', hasHeader: true },
  '.ihex': { kind: 'image', format: 'ihex', hasHeader: true },
  '.ihx': { kind: 'image', format: 'ihex', hasHeader: true },
  '.mif': { kind: 'image', format: 'mif', hasHeader: true },
  '.coe': { kind: 'image', format: 'coe', hasHeader: true },
};

/** Whether files of this kind are compiled, and so are for whichever machine is asked for. */
export function isCompiled(kind: FileType['kind']): boolean {
  return kind === 'c' || kind === 'wasm';
}

/** Any machine's name serves as an extension too, as in `hello.rssb`. Case does not matter. */
export function fileTypeOf(name: string): FileType {
  const has = (extension: string): boolean => name.toLowerCase().endsWith(extension);
  const extension = Object.keys(FILE_TYPES).find(has);
  if (extension) return FILE_TYPES[extension];
  return { kind: 'either', machine: machines.find((machine) => has(`.${machine.name}`))?.name };
}

/** The extensions that choose a machine. */
export function extensionsOf(machine: string): string[] {
  const listed = Object.keys(FILE_TYPES).filter((key) => FILE_TYPES[key].machine === machine);
  return [...new Set([...listed, `.${machine}`])];
}
