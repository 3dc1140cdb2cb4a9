import type { CompileOptions } from '../compiler/compile.ts';
import type { ImageFormat } from '../image/formats.ts';
import { fileTypeOf, type FileType } from './file-types.ts';
import type { ProgramFile } from './program.ts';

export interface LoadOptions extends CompileOptions {
  /** What the files are, whatever their names and contents suggest. */
  readonly format?: 'source' | 'portable' | 'c' | ImageFormat;
  /** Assemble the sources as one text, so that each can use the others' names. */
  readonly join?: boolean;
}

/** What a file is, by its name or by the caller's word. */
export function typeOf({ name }: ProgramFile, { format }: LoadOptions): FileType {
  const type = fileTypeOf(name);
  if (format === undefined) return type;
  if (format === 'source') return { ...type, kind: 'source' };
  if (format === 'portable') return { ...type, kind: 'source', portable: true };
  if (format === 'c') return fileTypeOf('.c');
  return { ...type, kind: 'image', format };
}
