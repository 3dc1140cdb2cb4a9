// The recorder follows a machine's behaviour on symbolic values, from one PC, and returns a trace.
//
// It runs nothing. It goes by the cells that are steady and by the interpreter's profile, so it can
// record ahead of the program. A path grows a step at a time. At a test whose answer is unknown, it
//
//   - guards, if the interpreter has only ever seen one answer;
//   - or joins the two arms, if they soon meet again (`join.ts`);
//   - or forks into two paths.
//
// A path ends at a computed jump, back at its start, when it is long enough, or where other code
// arrives too. That last rule keeps the work linear: each instruction is in a bounded number of traces.
//
// A Subleq load through a pointer shows the gain. It is eight steps, which patch one operand:
//
//     P Z;  Z from;  Z Z;  from:0 Z;  P from;  R R;  Z R;  Z Z
//
// The operand holds `p` when it is fetched, and is 0 again at the end, as is Z. So the trace is
//
//     guard Z and from are 0;  guard p is in bounds and unmarked;  R = memory[p];  8 steps
import { cellOfPc } from '../../../machines/target.ts';
import { hasManyPredecessors, heatIn } from '../../interpreter/profile.ts';
import { Algebra, BitVector, isConstant } from '../ir/algebra.ts';
import type { Bit } from '../ir/logic.ts';
import { isNode, type Node, type Word } from '../ir/node.ts';
import { EntryState } from './entry-state.ts';
import type { Environment, Limits, Start } from './environment.ts';
import { Inliner, type Subroutine } from './inline.ts';
import { join, type Arm, type JoinTools } from './join.ts';
import { NamedCells } from './named-cells.ts';
import { Path } from './path.ts';
import { SymbolicMemory } from './symbolic-memory.ts';
import { SymbolicStep, type Undecided } from './symbolic-step.ts';

/** Code with no good place to end is cut anyway, at this many times the limits. */
const OVERDRAFT = 4;
/** In instructions. Calls and returns jump further, and a loop within a macro does not. */
const FAR_JUMP = 100;
/** A load is compared with each of these. */
const MAX_ORDERED_STORES = 12;
/** Tests within one step that may fork after the limit is reached. */
const SPARE_FORKS = 4;
/** The arms of a fork end at once if each would have to repeat more stores than this. */
const MAX_REPEATED_STORES = 8;
/** A shorter subroutine is followed a step at a time, which makes more of what the caller knows. */
const MIN_INLINED_STEPS = 24;
/** Code that is this many times as hot as the way to it may be a subroutine. */
const CALLEE_HEAT = 2;

/** A stretch of a path, from one fork to the next fork or to an exit. */
export interface Segment {
  readonly path: Path;
  /** How many steps it adds for each of these bits that is 1. The constant 1 is among them. */
  readonly steps: ReadonlyMap<Bit, number>;
  readonly end:
    | { readonly kind: 'fork'; readonly bit: Bit; readonly yes: Segment; readonly no: Segment }
    | { readonly kind: 'exit'; readonly to: number | Node };
}

/** How far a path has come. */
interface Progress {
  /** Since the last fork. */
  readonly steps: Map<Bit, number>;
  certainSteps: number;
  length: number;
  readonly forks: number;
  /** Forks and guards so far. A loop that goes round without one has a constant count, and unrolls. */
  decisions: number;
  /** The decisions at the last visit to each jump target. */
  readonly visits: Map<number | string, number>;
  /** An exit from here would have many stores to repeat. */
  readonly isHeavy: boolean;
  /** It has gone into a loop whose operands it has set up, and which may turn a constant number of times. */
  isUnrolling: boolean;
}

type Arrival = 'next' | 'near' | 'far' | 'joined';

export class Recorder {
  readonly algebra: Algebra;
  readonly entry: EntryState;
  readonly named: NamedCells;
  readonly memory: SymbolicMemory;
  maxSteps = 0;
  /** Hot code at which a path has ended, and which it might have inlined had that a trace already. */
  readonly possibleCallees: number[] = [];
  readonly #environment: Environment;
  readonly #start: Start;
  readonly #limits: Limits;
  readonly #step: SymbolicStep;
  readonly #inliner: Inliner;
  readonly #inlined = new Set<Subroutine>();
  readonly #joinTools: JoinTools;
  /** Many places lead to the start, so the trace tries to get as far as a return. */
  readonly #mayBeSubroutine: boolean;

  constructor(environment: Environment, start: Start, limits: Limits) {
    const { core, assumptions } = environment;
    const { target } = core;
    const algebra = new Algebra(assumptions.integers);
    this.#environment = environment;
    this.#start = start;
    this.#limits = limits;
    this.algebra = algebra;
    this.entry = new EntryState(environment, algebra, start);
    this.named = new NamedCells(environment, algebra, this.entry, start.expectsAliases);
    this.memory = new SymbolicMemory(environment, algebra, this.entry, this.named);
    this.#step = new SymbolicStep(environment, algebra, this.entry, this.named, this.memory);
    this.#mayBeSubroutine =
      target.addressing === 'bit' &&
      (start.isCalled || hasManyPredecessors(assumptions.profileAt(start.pc)));
    this.#inliner = new Inliner(algebra, this.named, this.memory);
    this.#joinTools = {
      algebra,
      assumptions,
      named: this.named,
      step: this.#step,
      context: start.context,
      isBitMachine: target.addressing === 'bit',
      trustsProfile: !start.expectsSurprises,
      isInImage: (pc) =>
        pc >= 0 && pc % target.addressesPerCell === 0 && cellOfPc(target, pc) < core.imageSize,
    };
  }

  get attempts(): number {
    return this.#step.attempts;
  }

  record(): Segment {
    return this.#grow(new Path(this.#start.pc), {
      steps: new Map(),
      certainSteps: 0,
      length: 0,
      forks: 0,
      decisions: 0,
      visits: new Map(),
      isHeavy: false,
      isUnrolling: false,
    });
  }

  /** Follows a path to its ends. With `isArm`, its first step is the one that it has forked on. */
  #grow(path: Path, progress: Progress, isArm = false): Segment {
    const { definition, cellsPerInstruction, addressesPerCell } = this.#environment.core.target;
    const size = definition.countsInstructions ? 1 : cellsPerInstruction * addressesPerCell;
    for (let hasForked = isArm; ; hasForked = false) {
      const { pc } = path;
      const outcome = this.#step.take(path);
      if (outcome.kind === 'refused') return this.#exit(path, progress, pc);
      if (outcome.kind === 'undecided') {
        const arms = this.#join(path, progress, outcome);
        if (arms && arms.length > 1) return this.#forkAmong(path, progress, arms);
        if (arms) this.named.adopt(path, arms[0].path);
        else if (outcome.usual === undefined) return this.#fork(path, progress, outcome.bit);
        else {
          this.named.guard(path, outcome.bit ^ outcome.usual ^ 1, 'cold');
          if (outcome.isBranch) progress.decisions++;
          continue;
        }
      } else {
        progress.length++;
        progress.certainSteps++;
        if (outcome.kind === 'computed') return this.#exit(path, progress, outcome.to);
      }
      let arrival: Arrival = 'next';
      if (outcome.kind === 'undecided' && path.pc > pc) arrival = 'joined';
      else if (path.pc !== pc + size)
        arrival = Math.abs(path.pc - pc) > FAR_JUMP * size ? 'far' : 'near';
      else if (this.#isMidRun(path, progress)) continue;

      for (
        let to;
        (to = this.#inlineSubroutine(path, progress, arrival)) !== undefined;
        arrival = 'far'
      ) {
        if (isNode(to)) return this.#exit(path, progress, to);
        path.pc = this.#step.pcOf(to);
      }
      if (this.#shouldEnd(path, progress, arrival, hasForked))
        return this.#exit(path, progress, path.pc);
    }
  }

  /** Most steps of a bit machine lie inside a run of copies, which is no place to end or to call. */
  #isMidRun({ pc }: Path, { length }: Progress): boolean {
    return (
      this.#joinTools.isBitMachine &&
      length < this.#limits.steps &&
      pc !== this.#start.pc &&
      !this.#environment.assumptions.isMergePoint(pc)
    );
  }

  /** If a subroutine starts at the path's PC, and is worth inlining, takes it and returns where it goes. */
  #inlineSubroutine(path: Path, progress: Progress, arrival: Arrival): Word | undefined {
    const { assumptions, subroutineAt } = this.#environment;
    // On a word machine a subroutine's steps are few and cheap, and are better followed one by one.
    const isWanted =
      this.#joinTools.isBitMachine && path.pc !== this.#start.pc && this.#start.context.size === 0;
    if (!isWanted || !assumptions.isMergePoint(path.pc)) return undefined;
    if (this.#isDone(progress) || this.#spent(path, progress) >= OVERDRAFT / 2) return undefined;
    const subroutine = subroutineAt(path.pc);
    if (subroutine === 'unknown' && arrival === 'far') this.#notePossibleCallee(path);
    if (typeof subroutine !== 'object' || subroutine.steps < MIN_INLINED_STEPS) return undefined;
    const to = this.#inliner.inline(path, subroutine);
    if (to === undefined) return undefined;
    if (!this.#inlined.has(subroutine)) this.entry.footprint.addAll(subroutine.footprint);
    this.#inlined.add(subroutine);
    progress.length += subroutine.steps;
    progress.certainSteps += subroutine.steps;
    return to;
  }

  /** How much of its limits a path has used, where 1 is all of one of them. */
  #spent(path: Path, { length }: Progress): number {
    return Math.max(
      length / this.#limits.steps,
      this.algebra.weight / this.#limits.weight,
      path.orderedStores.length / MAX_ORDERED_STORES,
    );
  }

  /** Whether a path that has forked should end as soon as it can. */
  #isDone({ isHeavy, forks }: Progress): boolean {
    return (
      isHeavy || (forks > 0 && (forks >= this.#limits.forks || this.attempts > this.#limits.work))
    );
  }

  #join(
    path: Path,
    progress: Progress,
    { bit, usual, isBranch }: Undecided,
  ): readonly Arm[] | undefined {
    const { divergent } = this.#environment.assumptions;
    const { isBitMachine, trustsProfile } = this.#joinTools;
    // A guard is cheaper, but on a bit machine the next bit of the same chain will go the other way.
    const isLopsided = usual !== undefined && !isBitMachine && trustsProfile;
    if (!isBranch || isLopsided || divergent.has(path.pc)) return undefined;
    const guesses = this.entry.idleSlots.length;
    const joined = join(this.#joinTools, path, bit);
    if (!joined || joined.guards.some((holds) => this.algebra.logic.given(holds, path) === 0)) {
      divergent.add(path.pc);
      this.entry.forgetIdleSlots(guesses);
      return undefined;
    }
    for (const holds of joined.guards)
      path.guards.push({ kind: 'cold', word: this.algebra.packer.flag(holds) });
    for (const condition of joined.steps) count(progress, condition);
    return joined.arms;
  }

  #fork(path: Path, progress: Progress, bit: Bit): Segment {
    if (progress.forks >= this.#limits.forks + SPARE_FORKS)
      return this.#exit(path, progress, path.pc);
    const yes = this.#grow(path.child(bit), forked(path, progress), true);
    const no = this.#grow(path.child(bit ^ 1), forked(path, progress), true);
    return { path, steps: stepsOf(progress), end: { kind: 'fork', bit, yes, no } };
  }

  #forkAmong(trunk: Path, progress: Progress, arms: readonly Arm[]): Segment {
    // All are adopted first, since the next join forgets what this one has pinned.
    const paths = arms.map(({ path: arm }) => {
      const path = new Path(arm.pc, trunk);
      this.named.adopt(path, arm);
      return path;
    });
    const segments = paths.map((path, at) => {
      const { isParked } = arms[at];
      const onward = forked(trunk, progress);
      const isSpent = onward.forks > this.#limits.forks;
      const ends = isSpent || this.#shouldEnd(path, onward, isParked ? 'far' : 'near', false);
      return ends ? this.#exit(path, onward, path.pc) : this.#grow(path, onward);
    });
    const { end } = segments.reduceRight((no, yes, at) => ({
      path: new Path(trunk.pc, trunk),
      steps: new Map(),
      end: { kind: 'fork', bit: arms[at].condition, yes, no },
    }));
    return { path: trunk, steps: stepsOf(progress), end };
  }

  #shouldEnd(path: Path, progress: Progress, arrival: Arrival, hasForked: boolean): boolean {
    const limits = this.#limits;
    const { pc } = path;
    const spent = this.#spent(path, progress);
    if (spent >= OVERDRAFT) return true;
    const hasJumped = arrival === 'near' || arrival === 'far';
    if ((hasJumped || pc === this.#start.pc) && this.#closesLoop(path, progress)) return true;

    const isMerge = this.#meetsOtherCode(pc, arrival);
    const isDone = this.#isDone(progress);
    const mayEnd = isDone || spent >= 1 || progress.length >= limits.minSteps;
    if (isMerge && mayEnd && this.#start.context.size === 0) {
      progress.isUnrolling ||= this.#joinTools.isBitMachine && this.#hasPatchedNext(path);
      const isOnWayBack =
        progress.isUnrolling ||
        (this.#mayBeSubroutine && progress.forks === 0) ||
        typeof this.#environment.subroutineAt(pc) === 'object';
      if (!isOnWayBack || isDone || spent >= OVERDRAFT / 2) return true;
    }
    if (!isDone && spent < 1) return false;
    // The best place to end is where the least is in flight.
    if (this.#joinTools.isBitMachine)
      return !hasForked && (arrival === 'far' || (hasJumped && (isDone || spent >= OVERDRAFT / 2)));
    if (this.#start.context.size > 0 && !isDone && arrival !== 'far')
      return spent >= OVERDRAFT / 2 && hasJumped;
    return (hasJumped && !hasForked) || this.#leavesScratchIdle(path);
  }

  /** Notes the visit to a jump target. Whether the path has been here before, and cannot unroll. */
  #closesLoop(path: Path, progress: Progress): boolean {
    let place: number | string = path.pc;
    let isAtStart = path.pc === this.#start.pc;
    for (const [slot, value] of this.#start.context) {
      const written = this.named.lastWritten(path, slot);
      const now = written === undefined ? undefined : this.algebra.given(written, path);
      if (now === undefined || !isConstant(now)) return true;
      place = `${place},${now}`;
      isAtStart &&= now === value;
    }
    const lastVisit = progress.visits.get(place);
    progress.visits.set(place, progress.decisions);
    return isAtStart || (lastVisit !== undefined && lastVisit < progress.decisions);
  }

  /** On a bit machine, paths also meet after each bit of a word, which is no place to end. */
  #meetsOtherCode(pc: number, arrival: Arrival): boolean {
    const { assumptions, isEntry, stepsOfTraceAt } = this.#environment;
    // Long straight code is cut into a chain of traces. A second chain must run into the first,
    // or the two would cover all of that code side by side.
    if (!this.#joinTools.isBitMachine && stepsOfTraceAt(pc) >= this.#limits.steps) return true;
    if (arrival === 'far') return assumptions.isMergePoint(pc) || isEntry(pc);
    if (arrival === 'joined' || !assumptions.isMergePoint(pc)) return false;
    return !this.#joinTools.isBitMachine || isEntry(pc);
  }

  #hasPatchedNext(path: Path): boolean {
    const { target, memory } = this.#environment.core;
    const first = memory.base + cellOfPc(target, path.pc);
    for (let slot = first; slot < first + target.cellsPerInstruction; slot++)
      if (path.written(slot) instanceof BitVector) return true;
    return false;
  }

  #notePossibleCallee({ pc, from }: Path): void {
    const { assumptions } = this.#environment;
    const profile = assumptions.profileAt(pc);
    const isHotter = heatIn(profile) >= heatIn(assumptions.profileAt(from)) * CALLEE_HEAT;
    if (isHotter && !this.#mayBeSubroutine) this.possibleCallees.push(pc);
  }

  #leavesScratchIdle(path: Path): boolean {
    const { assumptions } = this.#environment;
    return this.entry.idleSlots.every(
      (slot) =>
        (path.written(slot) ?? assumptions.idleValueOf(slot)) === assumptions.idleValueOf(slot),
    );
  }

  #exit(path: Path, progress: Progress, to: number | Node): Segment {
    // An exit that takes no step would come straight back here.
    if (progress.length === 0)
      path.guards.push({ kind: 'range', word: this.algebra.integers.zero });
    this.maxSteps = Math.max(this.maxSteps, progress.length);
    return { path, steps: stepsOf(progress), end: { kind: 'exit', to } };
  }
}

function forked(path: Path, progress: Progress): Progress {
  return {
    steps: new Map(),
    certainSteps: 0,
    length: progress.length,
    forks: progress.forks + 1,
    decisions: progress.decisions + 1,
    visits: new Map(progress.visits),
    isHeavy: path.storeCount > MAX_REPEATED_STORES,
    isUnrolling: false,
  };
}

/** Counts a step that is taken when the condition is 1. */
function count(progress: Progress, condition: Bit): void {
  const { steps } = progress;
  progress.length++;
  progress.certainSteps += condition & 1;
  if (condition >= 2)
    steps.set(condition & ~1, (steps.get(condition & ~1) ?? 0) + (condition & 1 ? -1 : 1));
}

function stepsOf({ steps, certainSteps }: Progress): Map<Bit, number> {
  return steps.set(1, certainSteps);
}
