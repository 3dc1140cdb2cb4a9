// Lowers one function. The layers are places, expressions, compounds, calls, and here its steps.
import { LINK_REGISTER } from '../../ir/registers.ts';
import {
  constant,
  newBlock,
  newVariable,
  type Block,
  type Operand,
  type Place,
  type Variable,
} from '../../ir/ir.ts';
import type { Case, FunctionEntity, Step, Value, VariableEntity } from '../check/tree.ts';
import { wordsPassed } from '../check/values.ts';
import { splitWords } from '../representation.ts';
import { INT, isLargeRecord, isWide, sizeOf } from '../types.ts';
import { CallLowering } from './calls.ts';
import { advance, placeAt } from './places.ts';

export class FunctionLowering extends CallLowering {
  /** Every computed goto passes through one block, or the edges would be gotos times labels. */
  readonly #dispatch = { address: newVariable('goto'), block: newBlock('dispatch') };
  /** Holds the address at which the caller wants a large struct. */
  #resultAddress: Place | undefined;

  lower(entity: FunctionEntity): void {
    const { body, code, procedure, module } = this;
    const visible = body.steps[0].visible;
    code.at = { function: entity, span: entity.span, visible, inlinedAt: undefined };
    this.#receiveParameters(entity);
    if (body.walksLocals) this.allocateInMemory(body.locals);
    else for (const local of body.locals) this.allocate(local);
    if (body.arrayMark)
      code.perform(
        'call',
        [constant(0, module.routine('__top_of_arrays'))],
        this.placeOf(body.arrayMark),
      );
    if (body.isResumable) {
      // A procedure with a label whose address is taken is never inlined.
      procedure.labelled.add(code.start(newBlock('resumable')));
      this.savedLink = placeAt(this.scratch('link', 1))!;
      code.copy(this.savedLink, module.libraryCell(LINK_REGISTER));
    }

    code.start(newBlock('body'));
    this.steps(body.steps);
    const { address, block } = this.#dispatch;
    code.start(block);
    code.leave('goto', [address], [...procedure.labelled]);
  }

  /** A variadic function takes as many words as any call passes, and lays them out downwards. */
  #receiveParameters(entity: FunctionEntity): void {
    const { body, procedure, module } = this;
    const parameters = [...body.parameters];
    if (body.walksParameters) {
      const most = Math.max(
        entity.maxArguments,
        entity.addressTaken ? module.program.maxIndirectArguments : 0,
      );
      for (
        let count = parameters.reduce((sum, { type }) => sum + wordsPassed(type), 0);
        count < most;
        count++
      )
        parameters.push({ ...parameters[0], name: `argument${count + 1}`, type: INT });
      this.allocateInMemory(parameters.toReversed());
    } else for (const parameter of parameters) this.allocate(parameter);

    if (entity.type.kind === 'function' && isLargeRecord(entity.type.result)) {
      this.#resultAddress = body.isResumable
        ? placeAt(this.scratch('result', 1))!
        : newVariable('result');
      procedure.parameters.push(this.#incoming(this.#resultAddress, 'result'));
    }
    for (const parameter of parameters)
      for (const word of this.#receive(parameter)) procedure.parameters.push(word);
  }

  #receive(parameter: VariableEntity): Variable[] {
    const { name, type } = parameter;
    const [address, size] = [this.addressOfVariable(parameter), sizeOf(type) ?? 1];
    if (!isLargeRecord(type))
      return Array.from({ length: size }, (_, at) =>
        this.#incoming(placeAt(advance(address, at))!, name),
      );
    const pointer = newVariable(`${name}_in`);
    this.copyLarge(address, { kind: 'indirect', pointer, offset: 0 }, size);
    return [pointer];
  }

  /** The variable in which the word for a place arrives. */
  #incoming(place: Place, name: string): Variable {
    if (place.kind === 'variable') return place;
    const incoming = newVariable(`${name}_in`);
    this.code.copy(place, incoming);
    return incoming;
  }

  protected steps(steps: readonly Step[]): void {
    const { code } = this;
    const outer = code.at!;
    for (const step of steps) {
      if (step.span) code.at = { ...outer, span: step.span, visible: step.visible };
      this.#step(step);
    }
    code.at = outer;
  }

  #step(step: Step): void {
    const { code } = this;
    switch (step.kind) {
      case 'label':
        return void code.start(this.blockOf(step.label));
      case 'goto':
        return code.leave('jump', [], [this.blockOf(step.label)], step.span !== undefined);
      case 'evaluate':
        return this.effect(step.value);
      case 'branch':
        return this.branch(step.condition, this.blockOf(step.yes), this.blockOf(step.no));
      case 'initialise':
        return this.initialise(step.entity, step.parts);
      case 'return':
        return this.#leave(step.value);
      case 'computed-goto':
        this.into(this.#dispatch.address, step.value);
        return code.jump(this.#dispatch.block);
      case 'switch': {
        if (isWide(step.value.type))
          return this.#testEach(step.value, step.cases, this.blockOf(step.otherwise));
        const cases = step.cases.toSorted((a, b) => (a.value < b.value ? -1 : 1));
        return this.#search(this.value(step.value), cases, this.blockOf(step.otherwise));
      }
    }
  }

  #leave(value: Value | undefined): void {
    const { code, body, module } = this;
    const pointer = this.#resultAddress;
    if (pointer && value) this.put({ kind: 'indirect', pointer, offset: 0 }, value);
    const results = pointer ? [pointer] : value ? [...this.words(value)] : [];
    if (body.arrayMark)
      code.perform('call', [
        constant(0, module.routine('__pop_arrays')),
        this.placeOf(body.arrayMark),
      ]);
    code.leave('return', results);
  }

  #testEach(value: Value, cases: readonly Case[], otherwise: Block): void {
    const words = this.words(value);
    for (const { value: wanted, label } of cases) {
      const next = newBlock('switch');
      const constants = splitWords(wanted, value.type, this.module.settings.bits).map((word) =>
        constant(word),
      );
      this.emulation.compare('i64', 'eq', words, constants, this.blockOf(label), next);
      this.code.start(next);
    }
    this.code.jump(otherwise);
  }

  /** A binary search takes no more steps than a table would, whose look-up goes through a pointer. */
  #search(
    value: Operand,
    cases: readonly Case[],
    otherwise: Block,
    low?: bigint,
    high?: bigint,
  ): void {
    const { code } = this;
    if (cases.length === 1 && low === cases[0].value && high === low)
      return code.jump(this.blockOf(cases[0].label));
    const isDense = low !== undefined && high !== undefined && high - low < cases.length;
    if (cases.length <= 3 && !isDense) {
      for (const { value: wanted, label } of cases) {
        const next = newBlock('switch');
        code.branch('eq', value, constant(wanted), this.blockOf(label), next);
        code.start(next);
      }
      return code.jump(otherwise);
    }
    const half = cases.length >> 1;
    const pivot = cases[half].value;
    const [below, above] = [newBlock('switch'), newBlock('switch')];
    code.branch('lt', value, constant(pivot), below, above);
    code.start(below);
    this.#search(value, cases.slice(0, half), otherwise, low, pivot - 1n);
    code.start(above);
    this.#search(value, cases.slice(half), otherwise, pivot, high);
  }
}
