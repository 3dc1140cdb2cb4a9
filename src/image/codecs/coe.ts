// The coefficient file of Vivado's memory generators. A `;` ends a setting, and the rest of its line
// is a comment:
//
//   memory_initialization_radix = 16;
//   memory_initialization_vector = 0001, 0002;
import { blanked, tokensOf, type ImageBuilder } from '../builder.ts';
import { TextWriter, type Contents } from '../text-writer.ts';

const RADIX = 'memory_initialization_radix';
const VECTOR = 'memory_initialization_vector';
const RADIXES = [2, 10, 16] as const;

export function isCoe(start: string): boolean {
  return /^[ \t]*memory_initialization_(?:radix|vector)\s*=/im.test(start);
}

export function readCoe(image: ImageBuilder): void {
  const text = image.file.text.replaceAll(/^[ \t]*;.*|(?<=;).+/gm, (comment) =>
    // A line of nothing but `;` may be the one that ends the vector.
    comment.trim() === ';' ? comment : blanked(comment),
  );
  /** Where a setting's value starts and ends. */
  const valueOf = (name: string): { start: number; end: number } => {
    const found = new RegExp(`\\b${name}\\s*=`, 'i').exec(text);
    if (!found) return image.refuse({ start: 0, end: 0 }, `a COE file needs '${name} = ...;'`);
    const start = found.index + found[0].length;
    const end = text.indexOf(';', start);
    if (end >= 0) return { start, end };
    return image.refuse(
      { start: found.index, end: start },
      "this has no ';' to end it, so the file may be cut short",
    );
  };

  const given = valueOf(RADIX);
  const radix =
    RADIXES.find((each) => text.slice(given.start, given.end).trim() === String(each)) ??
    image.refuse(given, 'the radix of a COE file is 2, 10 or 16');
  const { start, end } = valueOf(VECTOR);
  for (const token of tokensOf(text.slice(0, end), /[^\s,]+/g, start)) {
    image.put(image.word(token, radix));
  }
}

export function writeCoe({ cells, cellBits, perLine = 1 }: Contents): Uint8Array {
  const writer = new TextWriter();
  writer.text(`${RADIX} = 16;\n${VECTOR} =`);
  for (let at = 0; at < cells.length; at++) {
    writer.text(at % perLine === 0 ? '\n' : ' ');
    writer.digits(cells[at], cellBits);
    if (at + 1 < cells.length) writer.text(',');
  }
  writer.text(';\n');
  return writer.finish();
}
