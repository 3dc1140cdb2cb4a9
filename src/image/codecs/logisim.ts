// The memory file of Logisim, which Digital reads too: a header, and then hex words, where `4*0` is
// a run of four. Logisim-evolution's own two forms for words are read as well.
import { blanked, parseNumber, tokensOf, type ImageBuilder, type Token } from '../builder.ts';
import { TextWriter, type Contents } from '../text-writer.ts';

const HEADER = /^\s*v(?:2\.0 raw|3\.0 hex words (?:plain|addressed))[ \t]*(?=#|\n|$)/;
const SHORTEST_RUN = 4;

export function isLogisim(start: string): boolean {
  return /^\s*v(?:2\.0 raw|3\.0 hex)/.test(start);
}

export function readLogisim(image: ImageBuilder): void {
  const text = image.file.text.replaceAll(/#.*/g, blanked);
  const header = HEADER.exec(text)?.[0];
  if (header === undefined) {
    image.refuse(
      { start: 0, end: /^.*/.exec(text)![0].length },
      "a Logisim image starts with the line 'v2.0 raw'",
      "save it in that form, or as 'v3.0 hex words'",
    );
  }
  for (const token of tokensOf(text, /[^\s:]+:?|:/g, header.length)) {
    if (token.text.endsWith(':')) {
      image.address = Number(image.number({ ...token, text: token.text.slice(0, -1) }, 16) ?? 0);
    } else if (token.text.includes('*')) readRun(image, token);
    else image.put(image.word(token, 16));
  }
}

/** The count of a run is decimal, although its word is hex. */
function readRun(image: ImageBuilder, token: Token): void {
  const star = token.text.indexOf('*');
  const count = parseNumber(token.text.slice(0, star), 10);
  const word = { text: token.text.slice(star + 1), start: token.start + star + 1, end: token.end };
  if (count !== undefined && count >= 0) image.put(image.word(word, 16), Number(count));
  else image.report(token, `'${token.text}' is not a run of words, such as 4*ff`);
}

/** Runs are written only where the caller has not asked for so many words to a line. */
export function writeLogisim(contents: Contents): Uint8Array {
  const { cells, cellBits, perLine = contents.cellsPerInstruction } = contents;
  const writer = new TextWriter();
  writer.text('v2.0 raw\n');
  for (let at = 0, column = 1; at < cells.length; column++) {
    let run = 1;
    while (contents.perLine === undefined && cells[at + run] === cells[at]) run++;
    if (run >= SHORTEST_RUN) writer.text(`${run}*`);
    writer.digits(cells[at], cellBits);
    at += run >= SHORTEST_RUN ? run : 1;
    if (column === perLine || at === cells.length) column = 0;
    writer.text(column === 0 ? '\n' : ' ');
  }
  return writer.finish();
}
