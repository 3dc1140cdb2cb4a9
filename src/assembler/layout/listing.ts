import { printable } from '../../diagnostics/printable.ts';
import { lineSpan, positionOf, textOf, type Span } from '../../diagnostics/source.ts';
import { pcOfCell } from '../../machines/target.ts';
import type { Assembly, Label, MacroCall, Stretch } from '../assembly.ts';
import { decodeInstruction } from '../disassemble/decoder.ts';

const MAX_SOURCE_WIDTH = 100;
const MAX_INDENT = 16;

/**
 * Each address with its contents, and the place and text that it came from. A macro call gets a
 * line of its own, with what it laid down indented below it.
 */
export function formatListing({ image, sourceMap }: Assembly): string {
  const { target, cells } = image;
  const rows: [address: string, contents: string, place: string, source: string][] = [];
  let shownCalls: MacroCall[] = [];

  function addRow(cell: number, contents: string, span?: Span, depth = 0): void {
    const address = String(pcOfCell(target, cell));
    if (!span) return void rows.push([address, contents, '', '']);
    const { line } = positionOf(span);
    // A call's span leaves out its labels, and the whole line has them, and the comment too.
    const whole = lineSpan(span.file, line) ?? span;
    const isShort = whole.end - whole.start <= MAX_SOURCE_WIDTH && !textOf(whole).includes(';');
    const shown = isShort
      ? whole
      : { ...span, end: Math.min(span.end, span.start + MAX_SOURCE_WIDTH) };
    const source =
      '  '.repeat(Math.min(depth, MAX_INDENT)) + textOf(shown).replaceAll(/\s+/g, ' ').trim();
    rows.push([address, contents, `${printable(span.file.name)}:${line}`, printable(source)]);
  }

  function addStretch({ start, end, span, kind }: Stretch, depth: number): void {
    if (kind === 'padding') return addRow(start, `(${end - start} cells)`, span, depth);
    const step =
      kind === 'instructions'
        ? target.cellsPerInstruction
        : Math.max(3, target.cellsPerInstruction);
    for (let cell = start; cell < end; cell += step) {
      const isWhole = kind === 'instructions' && cell + step <= end;
      const numbers = isWhole
        ? decodeInstruction(target, cells, cell).map(({ value }) => value)
        : cells.slice(cell, Math.min(end, cell + step));
      addRow(cell, numbers.join(' '), cell === start ? span : undefined, depth);
    }
  }

  let innermost: MacroCall | undefined;
  for (const stretch of sourceMap.stretches()) {
    if (stretch.call !== innermost) {
      const calls = chainOf((innermost = stretch.call));
      calls.forEach((call, depth) => {
        if (call !== shownCalls[depth]) addRow(stretch.start, '', call.span, depth);
      });
      shownCalls = calls;
    }
    addStretch(stretch, shownCalls.length);
  }

  const [addressWidth, contentsWidth, placeWidth] = [0, 1, 2].map((column) =>
    widest(rows.map((row) => row[column])),
  );
  return asLines(
    rows.map(([address, contents, place, source]) =>
      `${address.padStart(addressWidth)}  ${contents.padEnd(contentsWidth)}  ${place.padEnd(placeWidth)}  ${source}`.trimEnd(),
    ),
  );
}

/** The program's own labels, a line each: the address, then the name. */
export function formatSymbolMap({ symbols }: Assembly): string {
  const sorted = [...symbols].sort(([, a], [, b]) => a - b);
  const width = widest(sorted.map(([, address]) => String(address)));
  return asLines(
    sorted.map(([name, address]) => `${String(address).padStart(width)} ${printable(name)}`),
  );
}

/** What `bbjasm -t` writes: each word as `label:value'bit`, with `?` kept. */
export function formatClassicListing(assembly: Assembly): string {
  const { image, sourceMap } = assembly;
  const labels = classicLabels(assembly);
  const words = Array.from({ length: image.cells.length }, (_, cell) => {
    const { wordsAhead, bit = 0 } = sourceMap.spellingOf(cell) ?? {};
    const value =
      wordsAhead === undefined
        ? BigInt(image.cells[cell]) - BigInt(bit)
        : `${wordsAhead === 1 ? '' : wordsAhead}?`;
    const names = labels.get(cell)?.toSorted() ?? [];
    return `${names.map((name) => `${name}:`).join('')}${value}${bit === 0 ? '' : `'${bit}`}`;
  });
  const lines: string[] = [];
  const { cellsPerInstruction } = image.target;
  for (let cell = 0; cell < words.length; cell += cellsPerInstruction) {
    lines.push(words.slice(cell, cell + cellsPerInstruction).join(' '));
  }
  return asLines(lines);
}

/**
 * The 2009 assembler numbers the labels of each macro call as it expands it: those on words, then
 * those on calls, each in name order. It shows only the ones that the body mentions.
 */
function classicLabels(assembly: Assembly): Map<number, string[]> {
  const names = new Map<number, string[]>();
  const show = (cell: number, name: string): void => {
    if (!names.get(cell)?.push(name)) names.set(cell, [name]);
  };
  const locals = new Map<MacroCall, Label[]>();
  for (const label of assembly.labels()) {
    if (!label.call) {
      if (/^\w+$/.test(label.name)) show(label.cell, label.name);
    } else if (!locals.get(label.call)?.push(label)) locals.set(label.call, [label]);
  }

  const isOnCall = ({ cell, call }: Label): number =>
    Number(assembly.sourceMap.originOf(cell)?.call !== call);
  const calls = [...locals.keys()].sort(
    (a, b) => a.start - b.start || chainOf(a).length - chainOf(b).length,
  );
  let number = 0;
  for (const call of calls) {
    const sorted = locals
      .get(call)
      ?.sort((a, b) => isOnCall(a) - isOnCall(b) || (a.name < b.name ? -1 : 1));
    for (const { cell, isMentioned } of sorted ?? []) {
      number++;
      if (isMentioned) show(cell, `_${number}`);
    }
  }
  return names;
}

/** Outermost first. */
function chainOf(innermost: MacroCall | undefined): MacroCall[] {
  const calls: MacroCall[] = [];
  for (let call = innermost; call; call = call.parent) calls.push(call);
  return calls.reverse();
}

/** One very long entry does not widen the whole column. */
function widest(texts: readonly string[]): number {
  return texts.reduce((width, { length }) => (length > 48 ? width : Math.max(width, length)), 0);
}

function asLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}
