// What the source became, as rows that each know the line that they came from. There are two levels:
//
//   C                 macros                      instructions
//   total += n;  ->   .add total n total    ->    n Z ?
//                                                 Z total ?
//                                                 Z Z ?
//
// An assembly source has only the second. A program may have millions of instructions, so the rows
// are indexed in blocks, one for each statement, and only those in sight are spelled out.
import type { Assembly, MacroCall, Stretch } from '../../../src/assembler/assembly.ts';
import type { Session } from '../../../src/debugger/session.ts';
import { positionOf, textOf, type Span } from '../../../src/diagnostics/source.ts';
import { Machine } from '../../../src/engine/machine.ts';
import { spellPc } from '../../../src/image/image.ts';
import { pcOfCell } from '../../../src/machines/target.ts';
import { isLibraryFile } from '../../../src/stdlib/files.ts';
import { abridgeNumbers, plural, shorten } from '../ui/format.ts';
import { operandsAt } from './inspect.ts';
import { ownFileName } from './own-files.ts';
import type { CodeLevel, CodeRow, CodeRows, CodeWindow, Line, Source } from './protocol.ts';
import { RowWindow } from './row-window.ts';
import { spell } from './words.ts';

const DATA_CELLS_PER_ROW = 8;
const MAX_TEXT = 160;
/** The compiler quotes each line of C above its code. Here the colours do that. */
const BLANK_OR_COMMENT = /^\s*(#|$)/;

interface Block {
  readonly firstRow: number;
  readonly origin: Line | undefined;
  /** The cells for which it holds the running row; `end` is exclusive. */
  readonly start: number;
  readonly end: number;
  readonly cellsPerRow: number;
  /** The row that begins at this cell. */
  describe(cell: number): Omit<CodeRow, 'origin'>;
}

class Blocks {
  readonly all: Block[] = [];
  readonly window = new RowWindow();
  rowCount = 0;
  /** The first row of each line that has code, by file. */
  readonly firstRows = new Map<string, Map<number, number>>();

  add(block: Omit<Block, 'firstRow'>): void {
    const { origin, start, end, cellsPerRow } = block;
    this.all.push({ ...block, firstRow: this.rowCount });
    if (origin) {
      const lines = this.firstRows.get(origin.file) ?? new Map<number, number>();
      if (!lines.has(origin.line)) lines.set(origin.line, this.rowCount);
      this.firstRows.set(origin.file, lines);
    }
    this.rowCount += Math.max(1, Math.ceil((end - start) / cellsPerRow));
  }

  rowAt(row: number): CodeRow {
    let low = 0;
    for (let high = this.all.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.all[middle].firstRow <= row) low = middle;
      else high = middle;
    }
    const block = this.all[low];
    const cell =
      block.start + (row > block.firstRow ? (row - block.firstRow) * block.cellsPerRow : 0);
    return { ...block.describe(cell), origin: block.origin };
  }

  rowOfCell(cell: number): number | undefined {
    const block = this.all.find(({ start, end }) => start <= cell && cell < end);
    return block && block.firstRow + Math.floor((cell - block.start) / block.cellsPerRow);
  }
}

export class GeneratedCode {
  readonly #session: Session;
  readonly #assembly: Assembly;
  readonly #source: Source;
  readonly #levels: Partial<Record<CodeLevel, Blocks>> = {};
  /** Memory as it was assembled. The running machine rewrites its own. */
  #unstarted: Machine | undefined;

  constructor(session: Session, assembly: Assembly, source: Source) {
    this.#session = session;
    this.#assembly = assembly;
    this.#source = source;
  }

  rows({ level, visibleRows, at }: CodeWindow, pcCell: number | undefined): CodeRows {
    const blocks = (this.#levels[level] ??=
      level === 'macros' ? this.#macros() : this.#instructions());
    const { window, firstRows } = blocks;
    const runningRow = pcCell === undefined ? undefined : blocks.rowOfCell(pcCell);
    if (at !== 'pc' && 'row' in at) window.scrollTo(at.row);
    else {
      const wanted = at === 'pc' ? runningRow : firstRows.get(at.file)?.get(at.line);
      if (wanted !== undefined) window.reveal(wanted, visibleRows);
    }
    const lines = Array.from(firstRows, ([file, rows]) => [file, [...rows.keys()]]);
    return {
      ...window.rows(blocks.rowCount, visibleRows, (row) => blocks.rowAt(row)),
      runningRow,
      linesWithCode: Object.fromEntries(lines),
    };
  }

  /** The assembly that the compiler wrote, a row for each of its lines. */
  #macros(): Blocks {
    const stretches = this.#assembly.sourceMap.stretches();
    const calls = new Set(stretches.flatMap(({ call }) => callsAround(call).at(0) ?? []));
    const file = [...calls].find(({ span }) => !isLibraryFile(span.file))?.span.file;
    const own = [...calls].filter(({ span }) => span.file === file);
    const byLine = new Map(own.map((call) => [positionOf(call.span).line, call]));
    const blocks = new Blocks();
    for (const [index, line] of (file?.text.split('\n') ?? []).entries()) {
      if (BLANK_OR_COMMENT.test(line)) continue;
      const call = byLine.get(index + 1);
      const { start = 0, end = 0 } = call ?? {};
      const describe = (): Omit<CodeRow, 'origin'> => ({
        kind: call ? 'call' : 'directive',
        address: call && this.#addressOf(start),
        depth: 0,
        text: shorten(line, MAX_TEXT),
        aside: call && this.#sizeOf(call),
      });
      const origin = call && this.#originOfC(start);
      blocks.add({ origin, start, end, cellsPerRow: Infinity, describe });
    }
    return blocks;
  }

  /** The image in address order, under a heading for each macro call. */
  #instructions(): Blocks {
    const { cellsPerInstruction } = this.#assembly.image.target;
    const blocks = new Blocks();
    let openCalls: MacroCall[] = [];
    for (const stretch of this.#assembly.sourceMap.stretches()) {
      const { start, end, span, kind } = stretch;
      const calls = callsAround(stretch.call);
      const spans = calls.map((call) => call.span);
      for (const [depth, call] of calls.entries()) {
        if (call === openCalls[depth]) continue;
        const describe = (): Omit<CodeRow, 'origin'> => ({
          kind: 'call',
          depth,
          text: shorten(textOf(call.span).replaceAll(/\s+/g, ' '), MAX_TEXT),
          aside: call.start === start ? this.#sizeOf(call) : 'continued',
        });
        const origin = this.#originOf(start, spans.slice(0, depth + 1));
        blocks.add({ origin, start, end: start, cellsPerRow: Infinity, describe });
      }
      openCalls = calls;
      const cellsPerRow = {
        instructions: cellsPerInstruction,
        data: DATA_CELLS_PER_ROW,
        padding: Infinity,
      }[kind];
      blocks.add({
        origin: this.#originOf(start, [...spans, span]),
        start,
        end,
        cellsPerRow,
        describe: (cell) => this.#describe(stretch, cell, cellsPerRow, calls.length),
      });
    }
    return blocks;
  }

  #describe(stretch: Stretch, cell: number, size: number, depth: number): Omit<CodeRow, 'origin'> {
    const { image } = this.#assembly;
    const { names } = this.#session;
    const place = { address: this.#addressOf(cell), label: names.labelAt(cell), depth };
    const end = Math.min(stretch.end, cell + size);
    if (stretch.kind === 'padding') {
      return { ...place, kind: 'data', text: '', aside: `${plural(end - cell, 'cell')} of 0` };
    }
    const words = Array.from({ length: end - cell }, (_, at) =>
      spell(image.target, BigInt(image.cells[cell + at])),
    );
    const numbers = shorten(abridgeNumbers(words.join(' ')), MAX_TEXT);
    if (stretch.kind === 'data' || end - cell < size) {
      return { ...place, kind: 'data', text: numbers };
    }
    const machine = (this.#unstarted ??= new Machine(image, { engine: 'interpreter' }));
    const operands = operandsAt({ machine, names }, pcOfCell(image.target, cell)).join(' ');
    const text = shorten(abridgeNumbers(operands), MAX_TEXT);
    return { ...place, kind: 'instruction', text, aside: numbers };
  }

  /** `spans` are the calls around a cell, outermost first. The user's innermost one is its origin. */
  #originOf(cell: number, spans: readonly Span[]): Line | undefined {
    if (!this.#session.program.debugInfo) return this.#firstOwn(spans.toReversed());
    return this.#originOfC(cell);
  }

  #originOfC(cell: number): Line | undefined {
    const { debugInfo, image } = this.#session.program;
    const spans: Span[] = [];
    let position = debugInfo?.rangeAt(pcOfCell(image.target, cell))?.position;
    for (; position; position = position.inlinedAt) spans.push(position.span);
    return this.#firstOwn(spans);
  }

  #firstOwn(spans: readonly Span[]): Line | undefined {
    for (const span of spans) {
      const file = ownFileName(this.#source, span.file.name);
      if (file !== undefined) return { file, line: positionOf(span).line };
    }
    return undefined;
  }

  #addressOf(cell: number): string {
    const { image } = this.#assembly;
    return abridgeNumbers(spellPc(image, pcOfCell(image.target, cell)));
  }

  #sizeOf({ start, end }: MacroCall): string {
    const { cellsPerInstruction, addressing } = this.#assembly.image.target;
    const instructions = (end - start) / cellsPerInstruction;
    if (Number.isInteger(instructions)) return plural(instructions, 'instruction');
    return plural(end - start, addressing === 'byte' ? 'byte' : 'word');
  }
}

/** Outermost first. */
function callsAround(innermost: MacroCall | undefined): MacroCall[] {
  const calls: MacroCall[] = [];
  for (let call = innermost; call; call = call.parent) calls.unshift(call);
  return calls;
}
