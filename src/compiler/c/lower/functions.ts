import type { Case, FunctionEntity, Step, Value, VariableEntity } from '../check/tree.ts';
import {
  constant,
  newBlock,
  newVariable,
  type Block,
  type Operand,
  type Storage,
} from '../../ir/ir.ts';
import { INT } from '../types.ts';
import { ExpressionLowering } from './expressions.ts';
import { storageGroup } from './module.ts';

/** An array with more words than this left out of its initialiser is cleared by a loop. */
const MAX_CLEARED_INLINE = 12;

export class FunctionLowering extends ExpressionLowering {
  lower(entity: FunctionEntity): void {
    const { body, code, procedure } = this;
    const visible = body.steps[0].visible;
    code.at = { function: entity, span: entity.span, visible, inlinedAt: undefined };
    this.#placeParameters(entity);
    if (body.walksLocals) this.#placeInMemory(body.locals);
    else for (const local of body.locals) this.#place(local);

    code.start(newBlock('body'));
    for (const step of body.steps) {
      if (step.span)
        code.at = {
          function: entity,
          span: step.span,
          visible: step.visible,
          inlinedAt: undefined,
        };
      this.#step(step);
    }
    // Every computed goto passes through one block, or the edges would be gotos times labels.
    const { address, block } = this.#dispatch;
    code.start(block);
    code.leave('goto', [address], [...procedure.labelled]);
  }

  readonly #dispatch = { address: newVariable('goto'), block: newBlock('dispatch') };

  #place(entity: VariableEntity): void {
    if (entity.addressTaken || entity.type.kind === 'array') this.#placeInMemory([entity]);
    else this.locals.set(entity, newVariable(entity.name, entity));
  }

  #placeInMemory(entities: readonly VariableEntity[]): void {
    storageGroup(entities, this.procedure, true).forEach((storage, at) => {
      this.locals.set(entities[at], storage);
      this.procedure.storage.push(storage);
    });
  }

  /** A variadic function takes as many arguments as any call passes, and lays them out downwards. */
  #placeParameters(entity: FunctionEntity): void {
    const parameters = [...this.body.parameters];
    if (this.body.walksParameters) {
      const count = Math.max(
        entity.maxArguments,
        entity.addressTaken ? this.module.program.maxIndirectArguments : 0,
      );
      while (parameters.length < count)
        parameters.push({ ...parameters[0], name: `argument${parameters.length + 1}`, type: INT });
      this.#placeInMemory(parameters.toReversed());
    } else for (const parameter of parameters) this.#place(parameter);

    this.procedure.parameters = parameters.map((parameter) => {
      const place = this.placeOf(parameter);
      if (place.kind === 'variable') return place;
      const incoming = newVariable(`${parameter.name}_in`);
      this.code.perform('copy', [incoming], place);
      return incoming;
    });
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
        return this.#initialise(step.entity, step.words);
      case 'return':
        return code.leave('return', step.value && [this.value(step.value)]);
      case 'computed-goto':
        this.into(this.#dispatch.address, step.value);
        return code.jump(this.#dispatch.block);
      case 'switch': {
        const cases = step.cases.toSorted((a, b) => (a.value < b.value ? -1 : 1));
        return this.#search(this.value(step.value), cases, this.blockOf(step.otherwise));
      }
    }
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

  #initialise(entity: VariableEntity, words: ReadonlyMap<number, Value>): void {
    const home = this.locals.get(entity);
    const size = home?.kind === 'storage' ? home.size : 1;
    if (home?.kind === 'storage' && size - words.size > MAX_CLEARED_INLINE) this.#clear(home);
    else {
      for (let offset = 0; offset < size; offset++) {
        if (!words.has(offset))
          this.code.perform('copy', [constant(0)], this.placeOf(entity, offset));
      }
    }
    for (const [offset, value] of words) this.into(this.placeOf(entity, offset), value);
  }

  #clear(storage: Storage): void {
    const { code } = this;
    const [loop, done] = [newBlock('clear'), newBlock('cleared')];
    const left = code.compute('copy', [constant(storage.size)]);
    code.start(loop);
    code.perform('add', [left, constant(-1)], left);
    code.perform('store', [left, constant(0, storage), constant(0)]);
    code.branch('gt', left, constant(0), loop, done);
    code.start(done);
  }
}
