import type { Session } from '../../../src/debugger/session.ts';
import type { Machine } from '../../../src/engine/machine.ts';
import { spellPc } from '../../../src/image/image.ts';
import { cellOfPc, pcOfCell } from '../../../src/machines/target.ts';
import { abridgeNumbers, shorten } from '../ui/format.ts';
import type { Activity } from './activity.ts';
import { nameOf, operandsAt } from './inspect.ts';
import type { Cell, MemoryRows, MemoryWindow } from './protocol.ts';
import { RowWindow } from './row-window.ts';
import { spell } from './words.ts';

const MAX_LABEL = 100;

/** Lays memory out in rows that follow the source: each instruction starts one. */
export class MemoryLayout {
  readonly #session: Session;
  readonly #activity: Activity;
  #columns = 0;
  /** The first cell of each row of the assembled image, and then the cell after it. Plain rows follow. */
  #starts: number[] = [];
  readonly #window = new RowWindow();

  constructor(session: Session, activity: Activity) {
    this.#session = session;
    this.#activity = activity;
  }

  /** Whether a cell is known to be part of an instruction. BitBitJump's data is written as code too. */
  isCode(cell: number): boolean {
    const { machine, program } = this.#session;
    const { cellsPerInstruction } = machine.target;
    const ahead = cell - cellOfPc(machine.target, machine.pc);
    if (this.#activity.wasExecuted(cell)) return true;
    if (machine.pc >= 0 && ahead >= 0 && ahead < cellsPerInstruction) return true;
    const isInMacro = program.assembly?.sourceMap.originOf(cell)?.call !== undefined;
    return isInMacro && this.#instructionAround(cell) !== undefined;
  }

  rows(window: MemoryWindow, pcCell: number | undefined): MemoryRows {
    const { columns, visibleRows, at, selected } = window;
    if (columns !== this.#columns) this.#layOut(columns);
    const wanted = at === 'pc' ? pcCell : 'cell' in at ? at.cell : undefined;
    if (at === 'pc' && pcCell !== undefined) this.#alignTo(pcCell);
    const lastCell = Math.max(this.#activity.extent - 1, pcCell ?? 0, selected ?? 0);
    const rowCount = this.#rowOf(lastCell) + 1;

    if (at !== 'pc' && 'row' in at) this.#window.scrollTo(at.row);
    else if (wanted !== undefined) this.#window.reveal(this.#rowOf(wanted), visibleRows);
    const range = this.#window.rows(rowCount, visibleRows, (row) => {
      const start = this.#startOf(row);
      const length = Math.min(this.#startOf(row + 1), lastCell + 1) - start;
      return Array.from({ length }, (_, offset) => this.#cellAt(start + offset));
    });
    const chosen =
      selected === undefined
        ? undefined
        : {
            ...this.#cellAt(selected),
            name: nameOf(this.#session, { space: 'memory', cell: selected }),
          };
    return { ...range, columns, selected: chosen };
  }

  #cellAt(index: number): Cell {
    const { machine, names, program } = this.#session;
    const { target } = machine;
    const value = readOrZero(machine, index);
    const original = BigInt(program.image.cells[index] ?? 0);
    const label = names.labelAt(index);
    const isRewritten = value !== original && this.isCode(index);
    return {
      index,
      address: abridgeNumbers(spellPc(program.image, pcOfCell(target, index))),
      value,
      original,
      spelled: { value: spell(target, value), original: spell(target, original) },
      label: label && shorten(label, MAX_LABEL),
      meaning: this.#meaningOf(index),
      isRewritten,
    };
  }

  #meaningOf(cell: number): string | undefined {
    const { target } = this.#session.machine;
    const start = this.#instructionAround(cell);
    if (start === undefined || (cell - start) % target.cellsPerWord !== 0) return undefined;
    const operands = operandsAt(this.#session, pcOfCell(target, start));
    const meaning =
      target.cellsPerInstruction === 1
        ? operands.join(' ')
        : operands[(cell - start) / target.cellsPerWord];
    return /[a-z]/i.test(meaning ?? '') ? shorten(meaning, MAX_LABEL) : undefined;
  }

  /** The first cell of the instruction that the source wrote this cell as a part of. */
  #instructionAround(cell: number): number | undefined {
    const { assembly, image } = this.#session.program;
    const span = assembly?.sourceMap.originOf(cell)?.span;
    for (
      let first = cell;
      span && first >= 0 && first > cell - image.target.cellsPerInstruction;
      first--
    ) {
      if (assembly?.sourceMap.originOf(first)?.startsInstruction) return first;
    }
    return undefined;
  }

  #layOut(columns: number): void {
    const { assembly } = this.#session.program;
    const size = assembly?.image.cells.length ?? 0;
    this.#columns = columns;
    this.#starts = [];
    for (let cell = 0, start = -columns; cell < size; cell++) {
      if (cell - start === columns || assembly?.sourceMap.originOf(cell)?.startsInstruction) {
        this.#starts.push((start = cell));
      }
    }
    this.#starts.push(size);
  }

  /** An image does not say where its instructions start, but the one that is running does. */
  #alignTo(pcCell: number): void {
    const shift = pcCell % this.#columns;
    if (!this.#session.program.assembly) this.#starts = shift === 0 ? [0] : [0, shift];
  }

  #startOf(row: number): number {
    const last = this.#starts.length - 1;
    return row <= last ? this.#starts[row] : this.#starts[last] + (row - last) * this.#columns;
  }

  #rowOf(cell: number): number {
    const starts = this.#starts;
    let [low, high] = [0, starts.length - 1];
    if (cell >= starts[high]) return high + Math.floor((cell - starts[high]) / this.#columns);
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= cell) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** A wild jump can take the view past the end of memory. */
function readOrZero(machine: Machine, cell: number): bigint {
  try {
    return machine.read(cell);
  } catch {
    return 0n;
  }
}
