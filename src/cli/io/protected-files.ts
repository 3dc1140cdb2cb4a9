// One slip, such as `oisc run --dump first.asq second.asq`, can name a source where an output was
// meant. What we wrote can be written again, and what a person wrote cannot, so this tells the two
// apart: by the name where that settles it, and else by the start of the content.
import { closeSync, openSync, readSync } from 'node:fs';
import { fileTypeOf } from '../../program/file-types.ts';

/** An output that looks like a source itself, and so may replace its own kind. */
export type SourceLikeOutput = 'assembly' | 'classic listing';

const SAMPLE_BYTES = 2 ** 16;

const KEY_NAME = /\.(?:key|pub|pem)$/i;
const KEY_CONTENT = /"oisc cryptoleq (?:public|private) key"|^-----BEGIN [A-Z ]*KEY-----/m;

/** Headers, machine definitions, exercises, and programs for other compilers. */
const OTHER_SOURCE_NAME = /\.(?:h|[cm]?[jt]s|toml|rs|zig|cpp|wat|fth)$/i;

/** Lines that no image, listing or report of ours has. */
const SOURCE_LINES = [
  /^[ \t]*[A-Za-z_]\w*[ \t]*:/m, // a label
  /^[ \t]*\.(?:[A-Za-z]|[ \t]+\S)/m, // a directive, a macro call, or Subleq's data
  /^[ \t]*[A-Za-z_]\w*,?[ \t]+.*(?:\(-1\)|\?|-1[ \t]*$)/m, // named operands
  /^[ \t]*subleq[ \t]+[-\w@]+[ \t,]+[-\w@]/im,
  /^[ \t]*(?:-?\d+[ \t,]+)+(?:#|;|\/\/)/m, // numbers with a comment
  /^[ \t]*(?:-?\d+[ \t]+){1,3}(?:\(-1\)|\?)[ \t]*$/m,
  /^[ \t]*#[ \t]*(?:include|define)\b|^[A-Za-z].*\)\s*\{/m, // C
];

/** Assembly of ours names its machine first, and then has one of these lines. */
const GENERATED_LINES = [
  /^\.bare$/m, // oisc disasm
  /^# .+:\d+ {2}/m, // a quoted line of C
  /^c_start:|^\.equ (?:endOfData|linearMemory) /m,
];

function isGeneratedAssembly(text: string): boolean {
  return text.startsWith('.machine ') && GENERATED_LINES.some((line) => line.test(text));
}

/** What would be lost if the file were replaced, or undefined if it can be made again. */
export function protectedKindOf(
  path: string,
  output?: SourceLikeOutput,
): 'source' | 'key' | undefined {
  const text = sampleOf(path);
  if (text === '') return undefined;
  if (KEY_NAME.test(path) || KEY_CONTENT.test(text ?? '')) return 'key';
  if (output === 'assembly' && isGeneratedAssembly(text ?? '')) return undefined;
  const { kind, usuallySource } = fileTypeOf(path);
  if (kind === 'image') return undefined;
  if (kind !== 'either' || usuallySource || OTHER_SOURCE_NAME.test(path)) return 'source';
  if (output === 'classic listing' || text === undefined) return undefined;
  return SOURCE_LINES.some((line) => line.test(text)) ? 'source' : undefined;
}

/** The start of a text file. Undefined if it cannot be read, or holds a picture or raw words. */
function sampleOf(path: string): string | undefined {
  const buffer = Buffer.alloc(SAMPLE_BYTES);
  let size: number;
  try {
    const descriptor = openSync(path, 'r');
    size = readSync(descriptor, buffer);
    closeSync(descriptor);
  } catch {
    return undefined;
  }
  // Without its mark and its zero bytes, UTF-16 reads as the ASCII that matters here.
  const marked = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;
  const text = buffer.toString('latin1', 0, size);
  if (text.includes('\0\0\0')) return undefined;
  return text.replace(marked, '').replaceAll('\0', '').replaceAll(/\r\n?/g, '\n');
}
