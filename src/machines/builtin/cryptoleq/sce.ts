// The `.sce` image:   { "#" line }  { [ address ":" ] value }
import { abridge } from '../../../diagnostics/abridge.ts';
import { plainCharacter } from '../../../diagnostics/decode.ts';
import { DiagnosticError, fail } from '../../../diagnostics/diagnostic.ts';
import type { SourceFile, Span } from '../../../diagnostics/source.ts';
import { configure, type Target } from '../../target.ts';
import type { ImageReading, SparseImage } from '../../definition.ts';
import { MAX_CELLS, numbersOf, type Form, type Numbers } from './numbers.ts';

const IGNORED_KEYS = ['id', 'ver'];
const MAX_WARNINGS = 20;

interface Header {
  readonly options: Record<string, string>;
  readonly entry: { text: string; span: Span } | undefined;
  readonly end: number;
}

export function readSce(saved: SourceFile, asked: Target, reading: ImageReading): SparseImage {
  const file = { ...saved, text: saved.text.replaceAll(/\P{ASCII}/gu, plainCharacter) };
  const header = readHeader(file, asked, reading);
  const { N = header.options.N } = reading.options;
  if (header.options.N !== undefined && BigInt(N) !== BigInt(header.options.N)) {
    fail(
      `wrong key: ${file.name} was made for N = ${abridge(header.options.N)}, not ${abridge(N)}`,
      {
        hint: 'an image needs no key to run, but only its own key decrypts its output',
      },
    );
  }
  const target = configure(asked.definition, {
    options: { ...header.options, ...reading.options },
  });
  const own = { N: target.options.N, cqtype: header.options.cqtype ?? 'ts' };
  const numbers = at({ file, start: 0, end: header.end }, () => numbersOf(own));
  checkSize(file, header.end, Math.min(reading.maxCells, MAX_CELLS));
  const body = readBody(file, header.end, numbers, own.cqtype as Form);
  const { entry } = header;
  return { target, ...body, entry: entry && at(entry.span, () => numbers.parse(entry.text, 'ts')) };
}

function readHeader(file: SourceFile, { definition }: Target, { warn }: ImageReading): Header {
  const options: Header['options'] = {};
  let entry: Header['entry'];
  let [end, warnings] = [0, 0];
  for (const { 0: line, index } of file.text.matchAll(/#.*\n?/gy)) {
    end = index + line.length;
    if (!/^#pragma\s/.test(line)) continue;
    for (const { 0: word, index: column } of [...line.matchAll(/\S+/g)].slice(1)) {
      const span = { file, start: index + column, end: index + column + word.length };
      const [key, text = ''] = word.split('=', 2);
      if (key === 'entry') entry = { text, span };
      else if (Object.hasOwn(definition.options ?? {}, key)) {
        options[key] = key === 'io' && text === 'a' ? 'ascii' : text;
        at(span, () => configure(definition, { options: { [key]: options[key] } }));
      } else if (!IGNORED_KEYS.includes(key) && warnings++ < MAX_WARNINGS) {
        warn({ severity: 'warning', message: `the key '${abridge(key)}' is ignored`, span });
      }
    }
  }
  return { options, entry, end };
}

/** A value, an address with its colon, or a stray colon. */
function tokensOf({ text }: SourceFile, start: number): Iterable<RegExpExecArray> {
  const tokens = /([^\s:]+)(\s*:)?|:/g;
  tokens.lastIndex = start;
  return text.matchAll(tokens);
}

/** Counting refuses an oversized image before it takes time and memory. */
function checkSize(file: SourceFile, start: number, maxCells: number): void {
  if (file.text.length - start <= 2 * maxCells) return;
  let cells = 0;
  for (const { 2: colon } of tokensOf(file, start)) {
    if (!colon && ++cells > maxCells) fail(`${file.name} passes the limit of ${maxCells} cells`);
  }
}

function readBody(
  file: SourceFile,
  start: number,
  numbers: Numbers,
  form: Form,
): Pick<SparseImage, 'cells' | 'addresses'> {
  const cells: bigint[] = [];
  const addresses: bigint[] = [];
  // Keyed by text, since a set hashes only the low bits of a big integer, and those lack s.
  const defined = new Set<string>();
  let address = 0n;
  let label: Span | undefined;

  for (const { 0: token, 1: text = token, 2: colon, index } of tokensOf(file, start)) {
    const span = { file, start: index, end: index + token.length };
    at(span, () => {
      if (text.startsWith('#')) fail("'#' lines may stand only at the very top of the file");
      const number = numbers.parse(text, form);
      numbers.checkInvertible(number);
      if (colon && label) fail('the address before this one has no value');
      label = colon ? span : undefined;
      if (colon) return void (address = number);
      const key = address.toString(32);
      if (defined.has(key)) {
        fail(`the address ${abridge(numbers.spell(address, form))} is defined twice`);
      }
      defined.add(key);
      cells.push(number);
      addresses.push(address);
      address = numbers.after(address);
    });
  }
  if (label) fail('this address has no value', { span: label });
  if (cells.length === 0) fail(`${file.name} has no cells`);
  const isDense = addresses.every((it, cell) => it === numbers.signed(BigInt(cell)));
  return isDense ? { cells } : { cells, addresses };
}

/** Points whatever goes wrong at a place in the file. */
function at<Result>(span: Span, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    throw new DiagnosticError(error.diagnostics.map((diagnostic) => ({ ...diagnostic, span })));
  }
}

export function writeSce({ target, cells, addresses, entry }: SparseImage): string {
  const numbers = numbersOf(target.options);
  const { io, cqtype } = target.options;
  const spell = (number: bigint): string => numbers.spell(number, cqtype as Form);
  const header = [
    `#pragma N=${numbers.modulus}`,
    ...(io === 'ts' ? [] : [`io=${io === 'ascii' ? 'a' : io}`]),
    ...(entry === undefined ? [] : [`entry=${numbers.spell(entry, 'ts')}`]),
    ...(cqtype === 'ts' ? [] : [`cqtype=${cqtype}`]),
    'id=cryptoleq ver=0.8',
  ];
  let text = header.join(' ');
  let [expected, column] = [0n, 0];
  cells.forEach((value, cell) => {
    const address = addresses?.[cell] ?? expected;
    if (address !== expected) column = 0;
    text += column++ % target.cellsPerInstruction === 0 ? '\n' : ' ';
    text += address === expected ? spell(value) : `${spell(address)}:${spell(value)}`;
    expected = numbers.after(address);
  });
  return `${text}\n`;
}
