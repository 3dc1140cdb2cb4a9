import { DiagnosticError, UsageError } from '../../diagnostics/diagnostic.ts';
import type { Image } from '../../image/image.ts';
import type { Word, Words } from '../../machines/words.ts';
import type { Core, Pause } from '../core.ts';
import { MachineFault } from '../fault.ts';
import { Mark } from '../memory.ts';
import { SparseMemory } from './memory.ts';
import { stepperFor, type Effects, type Stepper } from './stepper.ts';

/**
 * Runs a machine that brings its own words. The core's slots hold the words' numbers, for everything
 * that looks on from outside. A step only marks a slot as stale, and `refreshAll` brings it up to date.
 */
export class CustomRunner implements Effects {
  /** During a preview, its stand-in. */
  #core: Core;
  readonly #words: Words;
  readonly #memory: SparseMemory;
  readonly #step: Stepper;
  readonly #stale: number[] = [];
  #metEndOfInput = false;

  constructor(core: Core, image: Image, words: Words) {
    this.#core = core;
    this.#words = words;
    this.#memory = new SparseMemory(image, words);
    this.#step = stepperFor(image.target, words, this.#memory, this);
    core.pc = core.previousPc = this.#memory.entry;
  }

  run(maxSteps: number): Pause {
    const [core, memory, step] = [this.#core, this.#memory, this.#step];
    for (let taken = 0; ; taken++) {
      const { pc } = core;
      if (pc < 0) return 'halt';
      if (taken > 0 && pc < memory.size && core.memory.marks[pc] & Mark.breakpoint) {
        return 'breakpoint';
      }
      if (taken >= maxSteps) return 'limit';
      if (pc >= memory.size) {
        const message = `the next address, ${memory.spell(pc)}, is not defined by the image`;
        throw new MachineFault(message, true);
      }
      const inputPosition = core.input.position;
      let next: number | undefined;
      try {
        next = step(pc);
      } catch (error) {
        core.input.seek(inputPosition);
        throw error instanceof DiagnosticError ? new MachineFault(error.message) : error;
      }
      if (next === undefined) return 'input';
      core.previousPc = pc;
      core.pc = next;
      core.steps++;
      if (core.counts) core.counts[pc]++;
      core.observer?.step?.(pc, next);
      if (core.watchHit) return 'watch';
    }
  }

  /** Takes one step on a stand-in for the core. */
  rehearse(rehearsal: Core): Pause {
    const core = this.#core;
    this.#core = rehearsal;
    rehearsal.counts = rehearsal.watchHit = undefined;
    rehearsal.watches = [];
    try {
      return this.run(1);
    } finally {
      this.#core = core;
    }
  }

  refreshAll(): void {
    const { slots, marks } = this.#core.memory;
    for (const cell of this.#stale.splice(0)) {
      slots[cell] = this.#words.toNumber(this.#memory.cells[cell]);
      marks[cell] &= ~Mark.stale;
    }
  }

  overwrite(cell: number, value: number | bigint): void {
    if (cell >= this.#memory.size) {
      throw new UsageError(`there is no cell ${cell}`, 'memory is only what the image defines');
    }
    const word = this.#words.fromNumber(BigInt(value));
    this.#memory.cells[cell] = word;
    this.#core.memory.slots[cell] = this.#words.toNumber(word);
  }

  moveMark(mark: number, from: readonly number[], to: readonly number[]): void {
    const { marks } = this.#core.memory;
    for (const slot of from) marks[slot] &= ~mark;
    for (const slot of to) marks[slot] |= mark;
  }

  load(cell: number): Word {
    const word = this.#memory.cells[cell];
    if (this.#core.observer) this.#core.observeRead(cell, undefined, this.#words.toNumber(word));
    return word;
  }

  store(cell: number, word: Word): void {
    const core = this.#core;
    const { cells } = this.#memory;
    const { marks, slots } = core.memory;
    const before = cells[cell];
    cells[cell] = word;
    if (!(marks[cell] & Mark.stale)) {
      marks[cell] |= Mark.stale;
      this.#stale.push(cell);
    }
    if (marks[cell] & Mark.watched) core.noteWrite(cell, undefined, slots[cell]);
    if (!core.observer) return;
    this.refreshAll();
    core.observeWrite(cell, undefined, this.#words.toNumber(before));
  }

  input(): Word | undefined {
    const { input, observer } = this.#core;
    const unit = input.read();
    if (unit === undefined) return undefined;
    this.#metEndOfInput = unit === -1;
    const word = this.#words.fromNumber(unit === -1 ? this.#words.atEndOfInput() : BigInt(unit));
    observer?.input?.(this.#words.toNumber(word));
    return word;
  }

  output(word: Word, isEcho: boolean): void {
    if (isEcho && this.#metEndOfInput) return;
    const { output, observer } = this.#core;
    const number = this.#words.toNumber(word);
    output.writeText(this.#words.print(number, isEcho));
    observer?.output?.(number);
  }
}
