// Takes one step of any machine on symbolic values, by walking its behaviour.
import type { Calculation, Space, Test } from '../../../machines/behaviour.ts';
import { cellOfPc } from '../../../machines/target.ts';
import type { Core } from '../../core.ts';
import { heatIn, pathsIn } from '../../interpreter/profile.ts';
import { Mark } from '../../memory.ts';
import { IO_BUFFER_UNITS } from '../../wasm/layout.ts';
import type { Assumptions } from '../control/assumptions.ts';
import { BitVector, isConstant, type Algebra, type Value } from '../ir/algebra.ts';
import type { Constant } from '../ir/integers.ts';
import type { Bit } from '../ir/logic.ts';
import { isNode, type Node } from '../ir/node.ts';
import type { EntryState } from './entry-state.ts';
import type { Environment } from './environment.ts';
import { REFUSAL, type NamedCells } from './named-cells.ts';
import type { Path } from './path.ts';
import type { Instruction, Part } from './step-program.ts';
import type { SymbolicMemory } from './symbolic-memory.ts';

/** A jump with no more unknown bits than this is a branch, and any other is computed. */
const MAX_BRANCH_BITS = 2;
/** The input buffer is refilled only when it is empty, and a trace that needs more than is left fails. */
const MAX_INPUTS = 64;
/** Compiled code holds a PC in 32 bits. */
const PC_LIMIT = 2 ** 31;

/** The step hangs on a bit. It has not been taken; take it again on paths that know the bit. */
export interface Undecided {
  readonly kind: 'undecided';
  readonly bit: Bit;
  /** The bit's value, if the interpreter has only ever seen one. */
  readonly usual: Bit | undefined;
  /** Only the next PC depends on it, not what the instruction reads. */
  readonly isBranch: boolean;
}

export type Outcome =
  | { readonly kind: 'taken' }
  | { readonly kind: 'computed'; readonly to: Node }
  /** Only the interpreter can take it. */
  | { readonly kind: 'refused' }
  | Undecided;

const TAKEN: Outcome = { kind: 'taken' };
const REFUSED: Outcome = { kind: 'refused' };

export class SymbolicStep {
  /** Calls of `take`, which is a measure of the work done. */
  attempts = 0;
  readonly #core: Core;
  readonly #root: Part;
  readonly #algebra: Algebra;
  readonly #assumptions: Assumptions;
  readonly #entry: EntryState;
  readonly #named: NamedCells;
  readonly #memory: SymbolicMemory;
  readonly #results: Value[];
  /** The first slot of the instruction. */
  #slot = 0;

  constructor(
    { core, program, assumptions }: Environment,
    algebra: Algebra,
    entry: EntryState,
    named: NamedCells,
    memory: SymbolicMemory,
  ) {
    this.#core = core;
    this.#root = program.root;
    this.#algebra = algebra;
    this.#assumptions = assumptions;
    this.#entry = entry;
    this.#named = named;
    this.#memory = memory;
    // A vector comes last, so that V8 takes this for a list of anything from the start.
    this.#results = [...program.constants.map((it) => algebra.integers.of(it)), new BitVector([])];
  }

  /** Unless the step is taken, the path is left as it was. */
  take(path: Path): Outcome {
    const { target, memory, imageSize } = this.#core;
    const { pc, orderedStores, outputs, inputs } = path;
    const cell = cellOfPc(target, pc);
    this.attempts++;
    if (pc < 0 || cell >= memory.capacity || pc & (target.addressesPerCell - 1)) return REFUSED;
    this.#slot = memory.base + cell;
    if (this.#assumptions.marks[this.#slot] & Mark.breakpoint) return REFUSED;
    // The trace relies on the first slot, so that it is dropped when a breakpoint is set there.
    this.#entry.footprint.addNear(this.#slot);

    this.#entry.pc = pc;
    this.#named.beginStep();
    let outcome = REFUSED;
    try {
      if (cell >= imageSize && target.rules.pastEnd !== 'run') this.#guardAgainstBlank(path);
      outcome = this.#follow(path);
    } catch (thrown) {
      if (thrown !== REFUSAL) throw thrown;
    }
    if (outcome === TAKEN || outcome.kind === 'computed') path.from = pc;
    else {
      this.#named.takeBackStep(path);
      path.orderedStores = orderedStores;
      path.outputs = outputs;
      path.inputs = inputs;
    }
    return outcome;
  }

  pcOf(word: Constant): number {
    const wraps = this.#core.target.rules.negativePc === 'wrap';
    return wraps ? this.#algebra.integers.unsigned(word) : Number(word);
  }

  /** Past the image, an instruction that is all zeros is a halt or a fault. */
  #guardAgainstBlank(path: Path): void {
    const algebra = this.#algebra;
    let all: Value = algebra.integers.zero;
    for (let offset = 0; offset < this.#core.target.cellsPerInstruction; offset++)
      all = algebra.calculate('or', all, this.#fetch(path, offset));
    this.#named.guard(path, algebra.test('equal', all, algebra.integers.zero) ^ 1, 'range');
  }

  #follow(path: Path): Outcome {
    const results = this.#results;
    for (let part = this.#root; ;) {
      this.#perform(path, part.instructions);
      if (part.ending === 'jump') return this.#jump(path, results[part.a]);
      if (part.ending === 'stop') return REFUSED;
      const a = results[part.a];
      const b = results[part.b];
      const verdict =
        isConstant(a) && isConstant(b)
          ? Number(this.#algebra.integers.holds(part.test, a, b))
          : this.#decide(path, part);
      if (typeof verdict !== 'number') return verdict;
      part = verdict ? part.yes! : part.no!;
    }
  }

  #decide(path: Path, branch: Part): Bit | Undecided {
    const results = this.#results;
    const yes = branch.yes!;
    const no = branch.no!;
    if (yes.onlyJumps && no.onlyJumps) {
      // Most conditional instructions name the next one as their target, and so do not branch.
      this.#perform(path, yes.instructions);
      const target = results[yes.a];
      this.#perform(path, no.instructions);
      if (target === results[no.a]) return 0;
    }
    const seen = pathsIn(this.#assumptions.profileAt(path.pc));
    const isYesSeen = (seen & yes.paths) !== 0;
    const isNoSeen = (seen & no.paths) !== 0;
    if (branch.isImpliedByBounds && isNoSeen && !isYesSeen) return 0;

    const test = this.#algebra.test(branch.test, results[branch.a], results[branch.b]);
    const bit = this.#algebra.logic.given(test, path);
    if (bit < 2) return bit;
    const usual = isYesSeen === isNoSeen ? undefined : Number(isYesSeen);
    return {
      kind: 'undecided',
      bit,
      usual,
      isBranch: yes.onlyStoresAndJumps && no.onlyStoresAndJumps,
    };
  }

  #jump(path: Path, target: Value): Outcome {
    if (typeof target === 'number' && target >= 0) {
      path.pc = target;
      return TAKEN;
    }
    const algebra = this.#algebra;
    const to = algebra.given(target, path);
    if (to instanceof BitVector && algebra.unknownsOf(to).length <= MAX_BRANCH_BITS)
      return this.#branchOn(to);
    const word = algebra.toWord(to);
    if (!isNode(word)) {
      const pc = this.pcOf(word);
      if (pc >= PC_LIMIT || pc < -PC_LIMIT) return REFUSED;
      path.pc = pc;
      return TAKEN;
    }
    const choice = word.terms.length === 1 ? word.terms[0].node : word;
    const bit =
      choice.operator === 'select' && algebra.logic.given(algebra.bitOf(choice.a, 0), path);
    if (bit && bit >= 2) return { kind: 'undecided', bit, usual: undefined, isBranch: true };
    const { integers } = algebra;
    if (integers.size > 32)
      this.#named.guard(path, algebra.test('lessUnsigned', word, integers.of(PC_LIMIT)), 'range');
    return { kind: 'computed', to: word };
  }

  /** The interpreter has gone to a target if it has run the instruction there. */
  #branchOn(target: BitVector): Undecided {
    const unknowns = this.#algebra.unknownsOf(target);
    const seen = [false, false];
    for (let row = 0; row < 1 << unknowns.length; row++) {
      const pc = this.pcOf(this.#algebra.valueInRow(target, unknowns, row));
      seen[row & 1] ||= heatIn(this.#assumptions.profileAt(pc)) > 0;
    }
    const usual = seen[0] === seen[1] ? undefined : Number(seen[1]);
    return { kind: 'undecided', bit: unknowns[0], usual, isBranch: true };
  }

  #perform(path: Path, instructions: readonly Instruction[]): void {
    const results = this.#results;
    const algebra = this.#algebra;
    for (let at = 0; at < instructions.length; at++) {
      const { kind, result, a, b, detail } = instructions[at];
      if (kind === 'fetch') results[result] = this.#fetch(path, a);
      else if (kind === 'load')
        results[result] = this.#memory.load(path, detail as Space, results[a]);
      else if (kind === 'store') this.#memory.store(path, detail as Space, results[a], results[b]);
      else if (kind === 'pc') results[result] = algebra.integers.of(path.pc);
      else if (kind === 'calculate')
        results[result] = algebra.calculate(detail as Calculation, results[a], results[b]);
      else results[result] = this.#performRare(path, instructions[at]);
    }
  }

  #performRare(path: Path, { kind, a, b, detail }: Instruction): Value {
    const results = this.#results;
    const algebra = this.#algebra;
    if (kind === 'register') return algebra.given(this.#named.read(path, a), path);
    if (kind === 'flag')
      return algebra.fromBit(algebra.test(detail as Test, results[a], results[b]));
    if (kind === 'setRegister') this.#memory.setRegister(path, a, results[b]);
    else if (path.isTentative) throw REFUSAL;
    else if (kind === 'input') {
      if (path.inputs === MAX_INPUTS) throw REFUSAL;
      this.#guardInput(path, path.inputs + 1, false);
      return algebra.graph.input(path.inputs++);
    } else if (kind === 'inputEnded') this.#guardInput(path, path.inputs, true);
    else {
      if (path.outputs.length === IO_BUFFER_UNITS) throw REFUSAL;
      if (path.outputs.length === 0) path.guards.push({ kind: 'output', word: 0 });
      path.outputs = [...path.outputs, results[a]];
    }
    return algebra.integers.zero;
  }

  #guardInput(path: Path, units: number, beforeEnd: boolean): void {
    path.guards.push({ kind: 'input', word: 0, units, beforeEnd });
  }

  #fetch(path: Path, offset: number): Value {
    const slot = this.#slot + offset;
    const assumptions = this.#assumptions;
    if (!assumptions.isSteady(slot)) {
      this.#entry.fetched.add(slot);
      return this.#algebra.given(this.#named.read(path, slot), path);
    }
    assumptions.marks[slot] |= Mark.baked;
    this.#entry.footprint.addNear(slot);
    return assumptions.valueOf(slot);
  }
}
