// The clocked half of the core: for each state, what happens at the edge that ends it.
import type { Design } from '../design/design.ts';
import {
  exitsOf,
  type Assignment,
  type State,
  type Transition,
  type Value,
} from '../design/states.ts';
import { hasRole, isOperation, valueOf } from '../design/terms.ts';
import type { Describer } from './describe.ts';
import type { Expressions } from './expressions.ts';
import { HALTED, type Names } from './names.ts';
import { CURRENT_PC, type ProgramCounter } from './program-counter.ts';
import { comment, indent, range, remarked } from './text.ts';

/** The helpers that the writers of one core share. */
export interface Writing {
  readonly design: Design;
  readonly describer: Describer;
  readonly names: Names;
  readonly expressions: Expressions;
  readonly pc: ProgramCounter;
}

export class Control {
  readonly #writing: Writing;

  constructor(writing: Writing) {
    this.#writing = writing;
  }

  /** Call it after all else that names registers. */
  write(): string[] {
    const { design, names, pc } = this.#writing;
    const [first, ...rest] = design.states;
    const later = rest
      .filter((state) => state !== design.overlapped)
      .flatMap((state) => this.#case([state], this.#body(state)));
    const starting = design.overlapped ? [first, design.overlapped] : [first];
    const registers = [...names.registers];

    const here = registers.find(([term]) => hasRole(term, 'here'));
    const left = pc.hasLeftProgram();
    const start = [
      ...(here ? [`${here[1]} <= ${pc.start()};`] : []),
      ...this.#body(first),
      ...(left
        ? [remarked(`if (${left}) state <= ${HALTED};`, 'the PC has left the program')]
        : []),
    ];
    const cleared = registers.filter(([term]) => hasRole(term, 'register'));
    return [
      'always @(posedge clk) begin',
      ...indent([
        'case (state)',
        ...indent([...this.#case(starting, start), ...later, `default: state <= ${HALTED};`]),
        'endcase',
        '',
        '// Coming last, the reset wins over all of the above.',
        'if (reset) begin',
        ...indent([
          `state <= ${names.state(first)};`,
          'pc <= ENTRY;',
          ...cleared.map(([{ bits }, name]) => `${name} <= ${bits}'d0;`),
        ]),
        'end',
      ]),
      'end',
    ];
  }

  /** The wire by which an overlapped jump reaches the fetch that shares its cycle. */
  overlap(): string[] {
    const { design, names, pc, describer } = this.#writing;
    const { overlapped, dimensions } = design;
    if (overlapped?.transition.kind !== 'jump') return [];
    const { wiring, meaning } = overlapped.transition.target;
    const state = names.state(overlapped);
    return [
      ...comment(
        `${state} goes to ${describer.term(meaning)}, and in the same cycle starts to fetch from there.`,
      ),
      `wire ${range(dimensions.pcBits)}${CURRENT_PC} = state == ${state} ? ${pc.valueFor(wiring)} : pc;`,
    ];
  }

  /** A condition for each state in which a step can end, which holds if one does. */
  stepEndings(): string[] {
    const { design, names } = this.#writing;
    return design.states.flatMap((state) => {
      const ends = this.#endsStep(state.transition);
      if (ends === false) return [];
      const conditions = [`state == ${names.state(state)}`, this.#handshake(state), ends];
      return [conditions.filter((each) => typeof each === 'string').join(' && ')];
    });
  }

  #endsStep(transition: Transition): string | boolean {
    if (transition.kind !== 'branch') return !['goto', 'stop'].includes(transition.kind);
    const [yes, no] = [this.#endsStep(transition.yes), this.#endsStep(transition.no)];
    if (yes === no) return yes;
    const { expressions, design } = this.#writing;
    const { wiring } = transition.condition;
    const [holds, fails] = [wiring, design.terms.apply('xor', wiring, 1)].map((each) =>
      expressions.bits(each, 1),
    );
    if (no === false) return yes === true ? holds : `${holds} && ${yes}`;
    if (yes === false) return no === true ? fails : `${fails} && ${no}`;
    if (yes === true) return `(${holds} || ${no})`;
    return no === true ? `(${fails} || ${yes})` : `(${holds} ? ${yes} : ${no})`;
  }

  #case(states: readonly State[], body: readonly string[]): string[] {
    const { names, describer } = this.#writing;
    return [
      remarked(
        `${states.map((state) => names.state(state)).join(', ')}: begin`,
        describer.action(states[0].action),
      ),
      ...indent(body),
      'end',
    ];
  }

  #body(state: State): string[] {
    const { action, latches, transition } = state;
    const advances = action.kind === 'fetch' && action.movesPc;
    const onlyEnds = exitsOf(transition).every(({ kind }) => kind !== 'goto');
    const edge = this.#transition(transition);
    const handshake = this.#handshake(state);
    return [
      ...latches.map((latch) => this.#assignment(latch)),
      ...(advances && !onlyEnds ? this.#writing.pc.advance(1) : []),
      ...(handshake
        ? [`if (${handshake.replace(/^\((.*)\)$/, '$1')}) begin`, ...indent(edge), 'end']
        : edge),
    ];
  }

  /** What a state that uses a port waits for. */
  #handshake({ action }: State): string | undefined {
    const { expressions, design } = this.#writing;
    if (action.kind === 'input')
      return `(${expressions.select('in_valid', 1)} || ${expressions.select('in_end', 1)})`;
    if (action.kind !== 'output') return undefined;
    return design.dimensions.unitBits === 1 ? '!byte_is_full' : expressions.select('out_ready', 1);
  }

  #assignment({ register, value }: Assignment): string {
    const { names, expressions, describer } = this.#writing;
    const name = names.register(register);
    expressions.watch(name, register.bits);
    const code = `${name} <= ${expressions.alone(value.wiring, register.bits)};`;
    const isPlain =
      value.meaning.kind === 'constant' || describer.operand(value.meaning) !== undefined;
    return isPlain ? code : remarked(code, describer.term(value.meaning));
  }

  #transition(transition: Transition): string[] {
    const { names, design, pc, describer } = this.#writing;
    const assignments = transition.assignments.map((each) => this.#assignment(each));
    const restart = `state <= ${names.state(design.states[0])};`;
    switch (transition.kind) {
      case 'goto':
        return [...assignments, `state <= ${names.state(transition.state)};`];
      case 'next':
        return [...assignments, ...pc.toNext(transition.cells), restart];
      case 'jump': {
        const { wiring, meaning } = transition.target;
        return [
          ...assignments,
          remarked(`pc <= ${pc.valueFor(wiring)};`, `jump to ${describer.term(meaning)}`),
          restart,
        ];
      }
      case 'halt':
      case 'stop':
        return [...assignments, `state <= ${HALTED};`];
      case 'branch':
        return [...assignments, ...this.#branch(transition, 'if')];
    }
  }

  #branch({ condition, yes, no }: Transition & { kind: 'branch' }, opening: string): string[] {
    const { expressions, describer } = this.#writing;
    const opposite = this.#oppositeOf(condition);
    const [test, first, second] = opposite
      ? [opposite.wiring, no, yes]
      : [condition.wiring, yes, no];
    const remark = opposite?.remark ?? describer.term(condition.meaning);
    const head = remarked(`${opening} (${expressions.alone(test, 1)}) begin`, remark);
    const taken = this.#transition(first);
    if (second.kind === 'branch' && second.assignments.length === 0) {
      return [head, ...indent(taken), ...this.#branch(second, 'end else if')];
    }
    // A last statement that both arms have is written once, after them.
    const other = this.#transition(second);
    const isShared = opening === 'if' && taken.at(-1) === other.at(-1) && taken.at(-1) !== 'end';
    const after = isShared ? taken.splice(-1) : [];
    if (isShared) other.pop();
    const otherwise = other.length > 0 ? ['end else begin', ...indent(other)] : [];
    return [head, ...indent(taken), ...otherwise, 'end', ...after];
  }

  /** `0 < x` reads better as `x <= 0` with its arms swapped. */
  #oppositeOf({ wiring, meaning }: Value): { wiring: Value['wiring']; remark: string } | undefined {
    const { design, describer } = this.#writing;
    if (
      !isOperation(wiring, 'less') ||
      !isOperation(meaning, 'less') ||
      valueOf(wiring.operands[0]) !== 0n
    )
      return undefined;
    return {
      wiring: design.terms.apply('less', wiring.operands[1], 1),
      remark: `${describer.term(meaning.operands[1])} <= 0`,
    };
  }
}
