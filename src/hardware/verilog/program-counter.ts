// The Verilog that reads and moves the PC register. `Dimensions` says what that register holds.
import type { Design } from '../design/design.ts';
import type { Dimensions } from '../design/dimensions.ts';
import type { Action } from '../design/states.ts';
import type { Term, Terms } from '../design/terms.ts';
import { SIGNALS } from '../design/values.ts';
import type { Expressions } from './expressions.ts';
import { literal } from './text.ts';

/** Where a jump overlaps the next fetch, this wire is the PC with that jump already made. */
export const CURRENT_PC = 'current_pc';

export class ProgramCounter {
  readonly #dimensions: Dimensions;
  readonly #terms: Terms;
  readonly #expressions: Expressions;
  readonly #pc: Term;

  constructor({ dimensions, terms, overlapped }: Design, expressions: Expressions) {
    this.#dimensions = dimensions;
    this.#terms = terms;
    this.#expressions = expressions;
    this.#pc = terms.signal(overlapped ? CURRENT_PC : SIGNALS.pc, dimensions.pcBits);
  }

  /** The index of the cell that a fetch reads. */
  addressFor({ offset, distance }: Action & { kind: 'fetch' }): string {
    const { pcPerCell, addressBits, target } = this.#dimensions;
    const low = pcPerCell === 0 ? 0 : Math.log2(pcPerCell);
    const cell = this.#expressions.bits(this.#pc, addressBits, low);
    if (pcPerCell > 0) return cell + plus(addressBits, distance);
    const shift = Math.log2(target.cellsPerInstruction);
    if (!Number.isInteger(shift)) {
      return `${cell} * ${literal(addressBits, target.cellsPerInstruction)}${plus(addressBits, offset)}`;
    }
    if (shift === 0) return cell;
    if (shift >= addressBits) return literal(addressBits, offset);
    return `{${this.#expressions.bits(this.#pc, addressBits - shift)}, ${literal(shift, offset)}}`;
  }

  /** The statement that moves past so many cells of the instruction, if any is needed. */
  advance(cells: number): string[] {
    const { pcPerCell, pcBits } = this.#dimensions;
    if (cells * pcPerCell === 0) return [];
    return [`pc <= ${this.#expressions.bits(this.#pc, pcBits)}${plus(pcBits, cells * pcPerCell)};`];
  }

  /** The statement that moves to the next instruction, which lies so many cells on. */
  toNext(cells: number): string[] {
    const { pcPerCell, pcBits } = this.#dimensions;
    if (pcPerCell > 0) return this.advance(cells);
    return [`pc <= ${this.#expressions.bits(this.#pc, pcBits)}${plus(pcBits, 1)};`];
  }

  /** What the register holds after a jump. */
  valueFor(target: Term): string {
    const { pcShift, pcInsideBits, pcBits } = this.#dimensions;
    const { negativePc, pastEnd } = this.#dimensions.target.rules;
    const expressions = this.#expressions;
    const inside = (): string => expressions.bits(target, pcInsideBits, pcShift);
    if (pcBits === pcInsideBits) return inside();

    // A jump past the RAM is a fault on most machines, and then only the sign has to be kept.
    const { width } = this.#terms;
    const low = pastEnd === 'halt' ? pcShift + pcInsideBits : width - 1;
    const count = pastEnd === 'halt' || negativePc === 'halt' ? target.bits - low : 0;
    if (count <= 0) return `{1'b0, ${inside()}}`;
    const outside = `${count > 1 ? '|' : ''}${expressions.bits(target, count, low)}`;
    return `{${outside}, ${inside()}}`;
  }

  /** The condition on which the core halts instead of starting a step, if there is one. */
  hasLeftProgram(): string | undefined {
    const { pcLimit, pcBits, pcInsideBits } = this.#dimensions;
    if (pcLimit === 0) return "1'b1";
    if (pcLimit >= 2 ** pcBits) return undefined;
    if (pcLimit === 2 ** pcInsideBits) return this.#expressions.bits(this.#pc, 1, pcInsideBits);
    return `${this.#expressions.bits(this.#pc, pcBits)} >= ${literal(pcBits, pcLimit)}`;
  }

  /** The PC as a step begins. */
  start(): string {
    return this.#expressions.bits(this.#pc, this.#dimensions.pcInsideBits);
  }
}

function plus(bits: number, amount: number): string {
  if (amount === 0) return '';
  return ` ${amount < 0 ? '-' : '+'} ${literal(bits, Math.abs(amount))}`;
}
