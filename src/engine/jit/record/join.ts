// If-conversion: a branch whose arms soon meet again becomes straight code that selects between values.
// This keeps a trace in one piece, and spares the processor branches that depend on data.
//
// From the branch on, each way that the machine could go is followed as a strand, with the condition
// under which it really goes that way. The strand that is furthest behind takes the next step. A
// strand that meets another branch splits, and two that stand at one PC merge. On Subleq,
//
//           P X low         x - p, and jump if that is not positive
//           Z Z done
//     low:  N X             add p back
//     done:
//
// becomes X = select(x - p > 0, x - p, x), with one step counted on either condition. A chain of tests
// that all leave for the same few places, such as a comparison by cases, becomes one branch among those.
import { isMergePoint } from '../../interpreter/profile.ts';
import type { Assumptions } from '../control/assumptions.ts';
import { BitVector, isConstant, type Algebra, type Value } from '../ir/algebra.ts';
import type { Bit } from '../ir/logic.ts';
import type { Context } from '../ir/trace.ts';
import type { NamedCells } from './named-cells.ts';
import { Path } from './path.ts';
import type { SymbolicStep } from './symbolic-step.ts';

/** Steps on single bits mostly end up as operations on whole words, and steps on words do not. */
const BIT_LIMITS = { steps: 600, strands: 6, arms: 6, splitsInPlace: 3 };
const WORD_LIMITS = { steps: 20, strands: 4, arms: 1, splitsInPlace: 1 };
/** What goes on while a strand waits this long is a piece of work of its own, and worth a real branch. */
const LONG_WAIT = 24;
/** Strands that have all moved within this many steps are still in the same chain of tests. */
const SHORT_WAIT = 4;
/** In bits. */
const WIDE_CHOICE = 12;

/** One way between the branch and the meeting point, from a split or a merge to the next. */
interface Strand {
  readonly path: Path;
  /** When the machine really goes this way. */
  readonly condition: Bit;
  /** The path's cells when the strand began. */
  readonly start: ReadonlyMap<number, Value>;
  /** How many steps the join had taken when this strand last moved. */
  movedAt: number;
  /** It has yet to take the step that it split on. */
  isSplitting: boolean;
}

export interface JoinTools {
  readonly algebra: Algebra;
  readonly assumptions: Assumptions;
  readonly named: NamedCells;
  readonly step: SymbolicStep;
  /** These slots must stay constant, so arms that disagree on one are not joined. */
  readonly context: Context;
  readonly isBitMachine: boolean;
  /** Whether paths that the interpreter has never taken may be left to a guard. */
  readonly trustsProfile: boolean;
  /** Whether there is an instruction of the image at this PC. */
  readonly isInImage: (pc: number) => boolean;
}

/** A way on from a join. The conditions of the arms exclude each other, and one of them holds. */
export interface Arm {
  readonly path: Path;
  readonly condition: Bit;
  /** It stands where it jumped to, waiting for the others. */
  readonly isParked: boolean;
}

export interface Joined {
  /** The condition of each step on the way. */
  readonly steps: readonly Bit[];
  /** These must be 1, or the machine takes a way that was not followed. */
  readonly guards: readonly Bit[];
  readonly arms: readonly Arm[];
}

/** Starts at the branch on `bit`, and leaves the path's state as it is. Undefined if nothing meets. */
export function join(tools: JoinTools, path: Path, bit: Bit): Joined | undefined {
  tools.named.beginJoin();
  return new Join(tools, path).run(bit);
}

class Join {
  readonly #tools: JoinTools;
  readonly #trunk: Path;
  /** The cells as they are whichever way the machine has gone, as far as the strands have ended. */
  readonly #common = new Map<number, Value>();
  readonly #steps: Bit[] = [];
  readonly #guards: Bit[] = [];
  readonly #splitsAt = new Map<number, number>();

  constructor(tools: JoinTools, trunk: Path) {
    this.#tools = tools;
    this.#trunk = trunk;
  }

  run(bit: Bit): Joined | undefined {
    const { step, isBitMachine, algebra, trustsProfile } = this.#tools;
    const limits = isBitMachine ? BIT_LIMITS : WORD_LIMITS;
    const steps = this.#steps;
    this.#countSplit(this.#trunk.pc);
    const strands = this.#split(this.#strand(this.#branchOff(this.#trunk), 1), bit);
    let best: { steps: number; guards: number; arms: Arm[] } | undefined;
    while (strands.length > 1 && steps.length < limits.steps) {
      const strand = strands.reduce((a, b) => (this.#turnOf(b) < this.#turnOf(a) ? b : a));
      if (this.#longestWait(strands, strand) > LONG_WAIT) break;
      const outcome = step.take(strand.path);
      if (outcome.kind === 'undecided') {
        // On a bit machine, the next bit of the same chain will go the other way.
        if (outcome.usual !== undefined && trustsProfile && !(isBitMachine && outcome.isBranch)) {
          const usual = outcome.bit ^ outcome.usual ^ 1;
          this.#guards.push(algebra.logic.or(strand.condition ^ 1, usual));
          strand.path.learn(usual);
          continue;
        }
        const isLoopTest = this.#countSplit(strand.path.pc) > limits.splitsInPlace;
        if (isLoopTest || strands.length === limits.strands) break;
        strands.splice(strands.indexOf(strand), 1, ...this.#split(strand, outcome.bit));
        continue;
      }
      if (outcome.kind !== 'taken') break;
      strand.movedAt = steps.push(strand.condition);
      strand.isSplitting = false;
      const met = strands.find(
        (it) => it !== strand && !it.isSplitting && it.path.pc === strand.path.pc,
      );
      if (!met) continue;
      const merged = this.#merge(strand, met);
      if (!merged) break;
      strands.splice(strands.indexOf(strand), 1);
      strands.splice(strands.indexOf(met), 1, merged);
      // Every arm must have taken a step, or a trace could come back to its entry having taken none.
      if (strands.length > limits.arms || strands.some(({ isSplitting }) => isSplitting)) continue;
      if (this.#longestWait(strands, merged) > SHORT_WAIT) continue;
      const arms = strands.map(({ path, condition }) => ({
        path: this.#copy(path),
        condition,
        isParked: path !== merged.path,
      }));
      best = { steps: steps.length, guards: this.#guards.length, arms };
    }
    if (!best) return undefined;
    const arms = best.arms.filter(({ condition }) => condition !== 0);
    return { steps: steps.slice(0, best.steps), guards: this.#guards.slice(0, best.guards), arms };
  }

  /**
   * Code mostly runs forwards, so the strand that is furthest behind has to catch up. On a word
   * machine a strand first waits where paths are known to meet, as rare arms often lie out of line.
   */
  #turnOf({ path: { pc }, isSplitting }: Strand): number {
    if (isSplitting) return -1;
    const { assumptions, isBitMachine } = this.#tools;
    const isWaiting = !isBitMachine && isMergePoint(assumptions.profileAt(pc));
    return pc + (pc < this.#trunk.pc ? 2 ** 32 : 0) + (isWaiting ? 2 ** 33 : 0);
  }

  #longestWait(strands: readonly Strand[], except: Strand): number {
    let wait = 0;
    for (const strand of strands)
      if (strand !== except) wait = Math.max(wait, this.#steps.length - strand.movedAt);
    return wait;
  }

  #countSplit(pc: number): number {
    const splits = (this.#splitsAt.get(pc) ?? 0) + 1;
    this.#splitsAt.set(pc, splits);
    return splits;
  }

  #copy(original: Path): Path {
    const path = this.#branchOff(original);
    original.cells.forEach((value, slot) => {
      if (value instanceof BitVector) value.owner = undefined;
      path.cells.set(slot, value);
    });
    path.learnAllFrom(original);
    return path;
  }

  #branchOff({ pc, from }: Path): Path {
    const path = new Path(pc, this.#trunk);
    path.from = from;
    path.isTentative = true;
    return path;
  }

  #strand(path: Path, condition: Bit, isSplitting = false): Strand {
    return {
      path,
      condition,
      start: new Map(path.cells),
      movedAt: this.#steps.length,
      isSplitting,
    };
  }

  #split(strand: Strand, bit: Bit): Strand[] {
    this.#end(strand);
    return [bit, bit ^ 1].map((half) => {
      const path = this.#copy(strand.path);
      path.learn(half);
      return this.#strand(path, this.#tools.algebra.logic.and(strand.condition, half), true);
    });
  }

  /** What a slot holds on a strand's path. */
  #valueIn(path: Path, slot: number): Value {
    return path.cells.get(slot) ?? this.#tools.named.readInPlace(this.#trunk, slot);
  }

  /** Adds the strand's writes to the common cells, under its condition. */
  #end(strand: Strand): void {
    if (this.#tools.isBitMachine) return this.#endBits(strand);
    const { algebra, named } = this.#tools;
    const { path, condition, start } = strand;
    const elsewhere = {
      hasFacts: condition >= 2,
      factAbout: (bit: Bit) => (bit === (condition & ~1) ? condition & 1 : undefined),
    };
    path.cells.forEach((value, slot) => {
      const original = named.readInPlace(this.#trunk, slot);
      if ((start.get(slot) ?? original) === value) return;
      const otherwise = algebra.given(this.#common.get(slot) ?? original, elsewhere);
      this.#common.set(slot, algebra.select(condition, value, otherwise));
    });
  }

  #endBits({ path, condition, start }: Strand): void {
    const { algebra, named } = this.#tools;
    const changes: { bits: Bit[]; at: number; value: Bit }[] = [];
    path.cells.forEach((value, slot) => {
      if (start.get(slot) === value) return;
      const original = named.readInPlace(this.#trunk, slot);
      const before = algebra.bitsOf(start.get(slot) ?? original);
      const after = algebra.bitsOf(value);
      const bits = algebra.bitsOf(this.#common.get(slot) ?? original);
      for (let at = 0; at < bits.length; at++)
        if (after[at] !== before[at]) changes.push({ bits, at, value: after[at] });
      this.#common.set(slot, new BitVector(bits));
    });
    // A choice between whole numbers must not lift their bits into the column of its condition.
    const choice = changes.length >= WIDE_CHOICE ? algebra.packer.opaque(condition) : condition;
    for (const { bits, at, value } of changes)
      bits[at] = algebra.logic.select(choice, value, bits[at]);
  }

  #merge(a: Strand, b: Strand): Strand | undefined {
    const { algebra, context, isInImage } = this.#tools;
    // A fault blames the jump that led to it, and after a merge that could be either.
    if (!isInImage(a.path.pc)) return undefined;
    this.#end(a);
    this.#end(b);
    const path = this.#branchOff(a.path);
    a.path.facts.forEach((value, bit) => {
      if (b.path.facts.get(bit) === value) path.learn(bit ^ value ^ 1);
    });
    for (const slot of new Set([...a.path.cells.keys(), ...b.path.cells.keys()])) {
      const value = this.#reconcile(this.#valueIn(a.path, slot), this.#valueIn(b.path, slot), slot);
      if (context.has(slot) && !isConstant(algebra.given(value, path))) return undefined;
      path.cells.set(slot, value);
    }
    return this.#strand(path, algebra.logic.or(a.condition, b.condition));
  }

  /** What two strands agree on is simpler than the common value, and just as true for them. */
  #reconcile(first: Value, second: Value, slot: number): Value {
    const { algebra, isBitMachine, named } = this.#tools;
    if (first === second) return first;
    const common = this.#common.get(slot) ?? named.readInPlace(this.#trunk, slot);
    if (!isBitMachine) return common;
    const [bits, others, commonBits] = [first, second, common].map((it) => algebra.bitsOf(it));
    let differences = 0;
    for (let at = 0; at < bits.length; at++) {
      if (bits[at] === others[at]) continue;
      bits[at] = commonBits[at];
      differences++;
    }
    const vector = new BitVector(bits);
    vector.newTables = differences;
    return vector;
  }
}
