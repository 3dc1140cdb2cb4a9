import type { WasmOptions } from '../compiler/wasm/options.ts';
import type { ImageFormat } from '../image/formats.ts';
import { fileTypeOf, type FileType } from './file-types.ts';
import type { ProgramFile } from './program.ts';

const WASM_MAGIC = [0x00, 0x61, 0x73, 0x6d];

export interface LoadOptions extends Omit<WasmOptions, 'onProgress'> {
  /** What the files are, whatever their names and contents suggest. */
  readonly format?: 'source' | 'portable' | 'c' | 'wasm' | ImageFormat;
  /** Assemble the sources as one text, so that each can use the others' names. */
  readonly join?: boolean;
  /** Called now and then while WebAssembly is translated, which can take many seconds. */
  readonly onBuildProgress?: WasmOptions['onProgress'];
}

/** What a file is, by the caller's word, its name, or the bytes that start WebAssembly. */
export function typeOf({ name, content }: ProgramFile, { format }: LoadOptions): FileType {
  const type = fileTypeOf(name);
  const isModule = type.kind === 'either' && WASM_MAGIC.every((byte, at) => content[at] === byte);
  if (format === undefined) return isModule ? fileTypeOf('.wasm') : type;
  if (format === 'source') return { ...type, kind: 'source' };
  if (format === 'portable') return { ...type, kind: 'source', portable: true };
  if (format === 'c' || format === 'wasm') return fileTypeOf(`.${format}`);
  return { ...type, kind: 'image', format };
}
