import type { VariableEntity } from '../c/check/tree.ts';
import { predecessorsIn, reversePostorder } from '../ir/flow.ts';
import {
  calleeOf,
  constant,
  copyAll,
  instructionsOf,
  resultsOf,
  variablesSetBy,
  type Block,
  type Instruction,
  type Location,
  type Operand,
  type Procedure,
  type Unwinding,
  type Variable,
} from '../ir/ir.ts';
import { Liveness } from '../ir/liveness.ts';
import { Frame, type Convention } from './convention.ts';
import { moveStorageToFrame, moveVariablesToStorage } from './stack-storage.ts';

/** The variables that have an up-to-date copy in the frame, and whether that is the only one. */
type Saved = Map<Variable, 'both' | 'frame'>;

/** With more variables than this to save at a call, the code would grow as variables times calls. */
const MAX_PRESERVED = 48;

/**
 * Spells out the convention. Afterwards a call only sets the link and jumps, its arguments are the
 * callee's own parameters, and a return's arguments are the link and the results.
 *
 * When `isLazy`, a variable is restored only when it is next read, and saved again only if it has
 * changed. Otherwise all that are in scope go out and come back at each call, for the debugger.
 */
export function lowerCalls(procedure: Procedure, convention: Convention, isLazy: boolean): void {
  new CallLowering(procedure, convention, isLazy).run();
}

class CallLowering {
  readonly #procedure: Procedure;
  readonly #convention: Convention;
  readonly #isLazy: boolean;
  readonly #link: Variable;
  readonly #frame: Frame;
  /** Moves of the stack pointer, which wait to learn the frame's size. */
  readonly #shifts: Instruction[] = [];
  #saved: Saved = new Map();
  /** Each instruction of the block so far, followed by the saves that were put behind it. */
  #code: Instruction[][] = [];
  /** The earliest place in `code` at which each variable could be saved. */
  readonly #settledAt = new Map<Variable, number>();
  #afterLastCall = 0;

  constructor(procedure: Procedure, convention: Convention, isLazy: boolean) {
    this.#procedure = procedure;
    this.#convention = convention;
    this.#isLazy = isLazy;
    this.#link = convention.linkOf(procedure);
    this.#frame = convention.frames.get(procedure) ?? new Frame();
  }

  run(): void {
    const procedure = this.#procedure;
    const convention = this.#convention;
    const isRecursive = convention.frames.has(procedure);
    const isCrowded = isRecursive && this.#isCrowded();
    if (isCrowded) moveVariablesToStorage(procedure);
    if (isRecursive) moveStorageToFrame(procedure, this.#frame, convention.stack);
    const liveness = isRecursive ? new Liveness(procedure) : undefined;
    const showsAll = !this.#isLazy && !isCrowded;
    const variables = new Map(
      [...procedure.parameters, ...instructionsOf(procedure).flatMap(variablesSetBy)].map(
        (variable) => [variable.entity, variable],
      ),
    );
    const predecessors = predecessorsIn(procedure);
    const atEnd = new Map<Block, Saved>();
    for (const block of reversePostorder(procedure)) {
      const [from, ...others] = predecessors(block);
      this.#saved = new Map(others.length === 0 ? atEnd.get(from) : []);
      this.#code = [[]];
      this.#settledAt.clear();
      this.#afterLastCall = 0;

      this.#lowerInstructions(block, liveness, showsAll ? variables : undefined);
      const meetsOthers = block.exit.targets.some((target) => predecessors(target).length > 1);
      this.#leave(
        block,
        (variable) =>
          meetsOthers && (variable === this.#link || !!liveness?.isLiveOut(block, variable)),
      );
      block.instructions = this.#code.flat();
      atEnd.set(block, this.#saved);
    }
    for (const shift of this.#shifts) shift.args[1] = constant(this.#frame.size);
    if (convention.graph.addressTaken.has(procedure)) this.#emptySharedInbox();
  }

  /** Those of `shown` that are in scope are kept across a recursive call, whether live or not. */
  #lowerInstructions(
    block: Block,
    liveness: Liveness | undefined,
    shown: ReadonlyMap<VariableEntity | undefined, Variable> | undefined,
  ): void {
    const kept = new Map<Instruction, Set<Variable>>();
    for (const [call, live] of liveness ? this.#recursiveCalls(block, liveness) : []) {
      const needed = new Set(live);
      for (let seen = shown && call.at?.visible; seen; seen = seen.previous) {
        const variable = shown?.get(seen.entity);
        if (variable) needed.add(variable);
      }
      kept.set(call, needed);
    }
    for (const instruction of block.instructions) {
      if (instruction.op === 'call') this.#call(instruction, kept.get(instruction));
      else this.#add(instruction);
    }
  }

  #isCrowded(): boolean {
    const { blocks, entity } = this.#procedure;
    if (!this.#isLazy && (entity?.body?.locals.length ?? 0) > MAX_PRESERVED) return true;
    const liveness = new Liveness(this.#procedure);
    for (const block of blocks) {
      for (const [, live] of this.#recursiveCalls(block, liveness))
        if (live.size > MAX_PRESERVED) return true;
    }
    return false;
  }

  /** Each call that may recurse, last first, with what is live across it. The set is reused. */
  *#recursiveCalls(
    block: Block,
    liveness: Liveness,
  ): Generator<[Instruction, ReadonlySet<Variable>]> {
    const mayRecurse = (instruction: Instruction): boolean =>
      instruction.op === 'call' &&
      this.#convention.graph.mayReenter(this.#procedure, calleeOf(instruction));
    if (!block.instructions.some(mayRecurse)) return;
    const live = liveness.beforeExit(block);
    for (const instruction of block.instructions.toReversed()) {
      for (const variable of variablesSetBy(instruction)) live.delete(variable);
      live.delete(this.#convention.stack);
      if (mayRecurse(instruction)) yield [instruction, live];
      for (const operand of instruction.args) if (operand.kind === 'variable') live.add(operand);
    }
  }

  #unwinding(isShifted = false): Unwinding {
    return {
      link: this.#saved.has(this.#link) ? this.#frame.offsetOf(this.#link) : this.#link,
      isShifted,
    };
  }

  #append(instruction: Instruction, isShifted = false): void {
    instruction.unwinding = this.#unwinding(isShifted);
    this.#code.push([instruction]);
  }

  #add(instruction: Instruction): void {
    this.#restore(instruction.args, instruction.at);
    this.#append(instruction);
    for (const variable of variablesSetBy(instruction)) {
      this.#saved.delete(variable);
      this.#settledAt.set(variable, this.#code.length - 1);
    }
  }

  #slotOf(variable: Variable): Operand[] {
    return [this.#convention.stack, constant(this.#frame.offsetOf(variable))];
  }

  #restore(operands: Iterable<Operand>, at: Location | undefined): void {
    for (const operand of operands) {
      if (operand.kind !== 'variable' || this.#saved.get(operand) !== 'frame') continue;
      this.#append({ op: 'load', to: operand, args: this.#slotOf(operand), at });
      this.#saved.set(operand, 'both');
    }
  }

  /** A save goes as early as it can, so that an argument can be computed in the parameter's own cell. */
  #save(variable: Variable, at: Location | undefined): void {
    if (this.#saved.has(variable)) return;
    const store: Instruction = {
      op: 'store',
      to: undefined,
      args: [...this.#slotOf(variable), variable],
      at,
    };
    if (this.#isLazy && variable !== this.#link) {
      variable.entity = undefined;
      this.#code[Math.max(this.#afterLastCall, this.#settledAt.get(variable) ?? 0)].push(store);
    } else this.#append(store);
    this.#saved.set(variable, 'both');
  }

  #call(call: Instruction, kept: ReadonlySet<Variable> | undefined): void {
    const convention = this.#convention;
    const { at } = call;
    const callee = calleeOf(call);
    const [target, ...args] = call.args;
    const { parameters } = convention.inboxOf(callee);
    const preserved = kept ? [...kept, this.#link] : [];
    this.#restore(call.args, at);
    for (const variable of preserved) this.#save(variable, at);
    for (const move of copyAll(parameters, args, at)) this.#append(move);

    const isShifted = convention.frames.has(this.#procedure) && convention.mayUseStack(callee);
    if (isShifted) this.#shift('add', at);
    const wanted = resultsOf(call);
    const [to, ...more] = wanted.map((place, index) => place && convention.resultAt(index));
    this.#append(
      { op: 'call', to, more, args: [target, ...parameters.slice(0, args.length)], at },
      isShifted,
    );
    if (isShifted) this.#shift('sub', at);
    this.#afterLastCall = this.#code.length - 1;

    if (kept) this.#saved = new Map(preserved.map((variable) => [variable, 'frame']));
    if (!this.#isLazy) {
      this.#restore(preserved, at);
      this.#saved.clear();
    }
    const results = wanted.map((_, index) => convention.resultAt(index));
    for (const move of copyAll(wanted, results, at)) this.#add(move);
  }

  #shift(op: 'add' | 'sub', at: Location | undefined): void {
    const { stack } = this.#convention;
    const shift: Instruction = { op, to: stack, args: [stack], at };
    this.#shifts.push(shift);
    this.#append(shift, op === 'sub');
  }

  #leave({ exit }: Block, isNeeded: (variable: Variable) => boolean): void {
    if (exit.op === 'return') {
      const results = exit.args.map((_, index) => this.#convention.resultAt(index));
      for (const move of copyAll(results, exit.args, exit.at)) this.#add(move);
      exit.args = [this.#link, ...results];
    }
    this.#restore([...exit.args, ...[...this.#saved.keys()].filter(isNeeded)], exit.at);
    exit.unwinding = this.#unwinding();
  }

  #emptySharedInbox(): void {
    const { link, parameters } = this.#convention.sharedInbox;
    const [entry] = this.#procedure.blocks;
    const moves = copyAll(
      [this.#link, ...this.#procedure.parameters],
      [link, ...parameters],
      (entry.instructions.at(0) ?? entry.exit).at,
    );
    for (const move of moves) move.unwinding = { link, isShifted: false };
    entry.instructions = moves.concat(entry.instructions);
  }
}
