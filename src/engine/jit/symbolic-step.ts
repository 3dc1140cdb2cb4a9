import type { Result } from '../../machines/behaviour.ts';
import { cellOfPc } from '../../machines/target.ts';
import type { Core } from '../core.ts';
import { Mark } from '../memory.ts';

import { REFUSAL, type Access } from './access.ts';
import type { Algebra } from './algebra.ts';
import type { EntryState } from './entry-state.ts';
import type { Knowledge } from './knowledge.ts';
import { MAX_OUTPUTS_PER_EXIT } from './layout.ts';
import type { Path } from './path.ts';
import type { Branch, Copy, Remaining, Residue, Specialised } from './specialiser.ts';
import { isSame, type Bit, type Constant, type Word } from './values.ts';

/** A jump with no more unknown bits than this is a branch, and any other is computed. */
const MAX_BRANCH_BITS = 2;

/** The step hangs on a bit. It has not been taken; take it again on paths that know the bit. */
export interface Undecided {
  readonly kind: 'undecided';
  readonly bit: Bit;
  /** Whether the interpreter has seen the bit at 0, and at 1. */
  readonly seen: readonly [boolean, boolean];
  /** Only the next PC depends on it, not what the instruction reads. */
  readonly isBranch: boolean;
}

export type Outcome =
  | { readonly kind: 'taken' }
  | { readonly kind: 'computed'; readonly to: Word }
  /** Only the interpreter can take it. */
  | { readonly kind: 'refused' }
  | Undecided;

const TAKEN: Outcome = { kind: 'taken' };
const REFUSED: Outcome = { kind: 'refused' };

/** Takes one step of any machine on symbolic values, by walking its behaviour. */
export class SymbolicStep {
  hasMetIo = false;
  attempts = 0;
  readonly #core: Core;
  readonly #algebra: Algebra;
  readonly #knowledge: Knowledge;
  readonly #access: Access;
  readonly #entry: EntryState;
  readonly #results: Word[] = [];
  #constants: readonly Constant[] = [];
  #slot = 0;

  constructor(
    core: Core,
    algebra: Algebra,
    knowledge: Knowledge,
    access: Access,
    entry: EntryState,
  ) {
    this.#core = core;
    this.#algebra = algebra;
    this.#knowledge = knowledge;
    this.#access = access;
    this.#entry = entry;
  }

  take(path: Path): Outcome {
    const { target, memory } = this.#core;
    const { instructions } = this.#knowledge;
    const { pc } = path;
    const cell = cellOfPc(target, pc);
    const isSkewed = pc % target.addressesPerCell !== 0;
    this.attempts++;
    if (pc < 0 || cell >= memory.capacity || (isSkewed && !target.rules.unalignedJumps))
      return REFUSED;
    this.#slot = memory.base + cell;
    if (memory.marks[this.#slot] & Mark.breakpoint) return REFUSED;
    return (
      this.#attempt(path, instructions.at(pc)) ?? this.#attempt(path, instructions.general(pc))!
    );
  }

  /**
   * Takes the plain copies of a bit that come next, short of `stopPc`, and returns how many they
   * were. They are most of a bit machine's steps, and in a run each costs a tenth of what `take` does.
   */
  takeCopies(path: Path, most: number, stopPc: number): number {
    const { target, memory, imageSize } = this.#core;
    const { cellsPerInstruction: cells, wordSize } = target;
    const first = path.pc / wordSize;
    if (first < 0 || !Number.isInteger(first) || this.#access.hasOverwrittenConstants) return 0;

    const drafts = new Map<number, Bit[]>();
    let taken = 0;
    for (let cell = first; taken < most && cell < imageSize; cell += cells, taken++) {
      const copy = this.#knowledge.instructions.copyAt(path.pc);
      const next = path.pc + cells * wordSize;
      if (!copy || next === stopPc || !this.#isUnhindered(copy, memory.base + cell)) break;
      const from = drafts.get(copy.fromSlot) ?? this.#bitsIn(path, copy.fromSlot);
      let to = drafts.get(copy.toSlot);
      if (!to) drafts.set(copy.toSlot, (to = this.#bitsIn(path, copy.toSlot).slice()));
      to[copy.toBit] = from[copy.fromBit];
      path.from = path.pc;
      path.pc = next;
    }
    if (taken > 0) this.#entry.baked.add(memory.base + first, taken * cells);
    drafts.forEach((bits, slot) => path.cells.set(slot, this.#algebra.draft(bits)));
    this.attempts += taken;
    return taken;
  }

  /** Whether a copy needs no guard, stops nothing and changes no constant. */
  #isUnhindered({ fromSlot, toSlot, toBit }: Copy, slot: number): boolean {
    const { marks } = this.#core.memory;
    if (marks[slot] & Mark.breakpoint || marks[toSlot] & Mark.watched) return false;
    const isShared = (marks[fromSlot] | marks[toSlot]) & Mark.shared;
    return !isShared && this.#knowledge.isBitVolatile(toSlot, toBit);
  }

  #bitsIn(path: Path, slot: number): readonly Bit[] {
    return this.#algebra.bitsOf(this.#access.readSlot(path, slot));
  }

  /** Undefined if an operand that was worked into the instruction has been written, even by itself. */
  #attempt(path: Path, instruction: Specialised): Outcome | undefined {
    const access = this.#access;
    if (!access.stillHolds(instruction)) return undefined;
    const { pc, from, orderedStores, outputs, inputs } = path;
    access.beginStep();
    this.#constants = instruction.constants;
    this.#entry.relyOn(instruction.baked);
    let outcome = REFUSED;
    try {
      // The trace must depend on the first slot, so that it is dropped when a breakpoint is set there.
      if (instruction.baked[0] !== this.#slot) access.readSlot(path, this.#slot);
      this.#guardAgainstBlank(path);
      outcome = this.#follow(path, instruction.residue);
    } catch (thrown) {
      if (thrown !== REFUSAL) throw thrown;
    }
    const holds = access.stillHolds(instruction);
    if (holds && (outcome.kind === 'taken' || outcome.kind === 'computed')) return outcome;

    access.takeBackStep(path);
    Object.assign(path, { pc, from, orderedStores, outputs, inputs });
    return holds ? outcome : undefined;
  }

  /** Whether there is an instruction of the image at this address. */
  canRunAt(pc: number): boolean {
    const { target, imageSize } = this.#core;
    return pc >= 0 && pc % target.addressesPerCell === 0 && cellOfPc(target, pc) < imageSize;
  }

  /** Past the image, a blank instruction may be a halt or a fault. */
  #guardAgainstBlank(path: Path): void {
    const { target, memory, imageSize } = this.#core;
    if (this.#slot < memory.base + imageSize || target.rules.pastEnd === 'run') return;

    const { logic } = this.#algebra;
    let isBlank = 1;
    for (let offset = 0; offset < target.cellsPerInstruction; offset++) {
      isBlank = logic.and(
        isBlank,
        this.#algebra.test('equal', this.#fetch(path, offset), this.#algebra.number(0)),
      );
    }
    this.#access.guard(path, isBlank ^ 1, { kind: 'refused' });
  }

  #follow(path: Path, residue: Residue): Outcome {
    this.#operate(path, residue);
    const { ending } = residue;
    if (ending.kind === 'jump') return this.#jump(path, this.#valueOf(ending.target));
    if (ending.kind !== 'branch') return REFUSED;

    const test = this.#algebra.test(ending.test, this.#valueOf(ending.a), this.#valueOf(ending.b));
    const bit = this.#algebra.logic.given(test, path);
    if (bit < 2) return this.#follow(path, bit ? ending.yes : ending.no);
    if (this.#leadsToOnePlace(path, ending)) return this.#follow(path, ending.no);

    const ways = this.#knowledge.waysOf(path.pc) || -1;
    const seen = [(ways & ending.no.ways) !== 0, (ways & ending.yes.ways) !== 0] as const;
    const isBranch = onlyJumps(ending.yes, true) && onlyJumps(ending.no, true);
    return { kind: 'undecided', bit, seen, isBranch };
  }

  /** A patched target may turn out to be the next instruction. */
  #leadsToOnePlace(path: Path, { yes, no }: Branch): boolean {
    if (!onlyJumps(yes, false) || !onlyJumps(no, false)) return false;
    const targetOf = (arm: Residue): Word => {
      this.#operate(path, arm);
      return this.#valueOf((arm.ending as { target: Result }).target);
    };
    return isSame(targetOf(yes), targetOf(no));
  }

  #jump(path: Path, word: Word): Outcome {
    const algebra = this.#algebra;
    const to = algebra.given(word, path);
    if (to.kind === 'constant') {
      path.from = path.pc;
      path.pc = this.#pcOf(to);
      return TAKEN;
    }
    const choice = choiceIn(to);
    const unknowns = choice === undefined ? algebra.unknownsOf(to, MAX_BRANCH_BITS) : [choice];
    if (!unknowns) {
      path.from = path.pc;
      return { kind: 'computed', to };
    }
    const seen: [boolean, boolean] = [true, true];
    if (choice === undefined && this.#knowledge.heatOf(path.pc) > 0) {
      const isWarm = algebra.casesOf(to, unknowns).map((value) => {
        const pc = this.#pcOf(algebra.constant(value));
        return this.#knowledge.heatOf(pc) > 0;
      });
      for (const value of [0, 1])
        seen[value] = isWarm.some((warm, row) => warm && row % 2 === value);
    }
    return { kind: 'undecided', bit: unknowns[0], seen, isBranch: true };
  }

  #pcOf(word: Constant): number {
    return this.#core.target.rules.negativePc === 'wrap'
      ? this.#algebra.unsigned(word)
      : word.number;
  }

  #operate(path: Path, { first, operations }: Residue): void {
    for (let at = 0; at < operations.length; at++) {
      const result = this.#perform(path, operations[at]);
      if (result) this.#results[first + at] = result;
    }
  }

  #perform(path: Path, operation: Remaining): Word | void {
    const algebra = this.#algebra;
    const access = this.#access;
    switch (operation.kind) {
      case 'fetch':
        return this.#fetch(path, operation.offset);
      case 'load':
        return access.load(path, operation.space, this.#valueOf(operation.address));
      case 'store':
        return access.store(
          path,
          operation.space,
          this.#valueOf(operation.address),
          this.#valueOf(operation.value),
        );
      case 'register':
        return algebra.given(access.readSlot(path, operation.cell), path);
      case 'setRegister':
        return access.writeSlot(path, operation.cell, this.#valueOf(operation.value));
      case 'calculate':
        return algebra.calculate(
          operation.by,
          this.#valueOf(operation.a),
          this.#valueOf(operation.b),
        );
      case 'flag':
        return algebra.flag(
          algebra.test(operation.test, this.#valueOf(operation.a), this.#valueOf(operation.b)),
        );
      case 'input':
        this.#beginIo(path);
        access.guard(path, algebra.ready(path.inputs), { kind: 'input' });
        return algebra.input(path.inputs++);
      case 'inputEnded':
        throw REFUSAL;
      case 'output':
        if (path.outputs.length === MAX_OUTPUTS_PER_EXIT) throw REFUSAL;
        this.#beginIo(path);
        path.outputs = [...path.outputs, this.#valueOf(operation.value)];
    }
  }

  #valueOf(result: Result): Word {
    return result < 0 ? this.#constants[~result] : this.#results[result];
  }

  #beginIo(path: Path): void {
    if (path.isTentative) throw REFUSAL;
    this.hasMetIo = true;
  }

  #fetch(path: Path, offset: number): Word {
    return this.#algebra.given(this.#access.readSlot(path, this.#slot + offset), path);
  }
}

/** The bit that chooses a target, if it is a selection, or one selection and a constant. */
function choiceIn(target: Word): Bit | undefined {
  if (target.kind === 'select') return target.bit;
  const isOneTerm = target.kind === 'sum' && target.terms.length === 1;
  return isOneTerm ? choiceIn(target.terms[0].word) : undefined;
}

/** Whether an arm does no more than work out where to go. */
function onlyJumps({ operations, ending }: Residue, mayStore: boolean): boolean {
  return (
    ending.kind === 'jump' &&
    operations.every(({ kind }) =>
      kind === 'store' || kind === 'setRegister'
        ? mayStore
        : kind !== 'load' && kind !== 'input' && kind !== 'output',
    )
  );
}
