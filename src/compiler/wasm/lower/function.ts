// Translates a function in one pass, by running its instructions on a stack of IR operands.
import { constant, numberIn, type Procedure, type Variable } from '../../ir/ir.ts';
import { opensBlock } from '../binary/instructions.ts';
import {
  wordsIn,
  type Expression,
  type FunctionType,
  type Instruction,
  type ValueType,
} from '../binary/module.ts';
import { isCondition, not, operandsOf, type Value, type Words } from './conditions.ts';
import { Control, variablesFor } from './control.ts';
import type { Emitter } from './emitter.ts';
import { FLOAT_OPERATIONS } from './floats.ts';
import type { Instance } from './instance.ts';
import { INTEGER_OPERATIONS } from './integers.ts';
import { OperandStack } from './operand-stack.ts';

const OPERATIONS = new Map(Object.entries({ ...INTEGER_OPERATIONS, ...FLOAT_OPERATIONS }));
const NOTHING: FunctionType = { parameters: [], results: [] };
/** Conditions are joined into one only up to this size, since walking one is recursive. */
const MAX_CONDITION_OPERANDS = 32;

export function lowerFunction(
  instance: Instance,
  index: number,
  procedure: Procedure,
  code: Emitter,
): void {
  const { type, locals, body } = instance.module.functions[index];
  const variables = [...type.parameters, ...locals].map((local, at) =>
    variablesFor(local, `local${at}`),
  );
  procedure.parameters = variables.slice(0, type.parameters.length).flat();
  for (const local of variables.slice(type.parameters.length)) code.assign(local, [0, 0]);
  code.leave('return', new Translator(instance, code, variables).run(body, type.results));
}

/** The value of a global's initialiser, a segment's offset or an element. */
export function evaluate(instance: Instance, code: Emitter, expression: Expression): Words {
  const translator = new Translator(instance, code, []);
  for (const instruction of expression)
    if (instruction.name !== 'end') translator.translate(instruction);
  return translator.stack.pop();
}

class Translator {
  readonly stack: OperandStack;
  readonly #instance: Instance;
  readonly #code: Emitter;
  readonly #locals: readonly Variable[][];
  readonly #control: Control;

  constructor(instance: Instance, code: Emitter, locals: readonly Variable[][]) {
    this.#instance = instance;
    this.#code = code;
    this.#locals = locals;
    this.stack = new OperandStack(code);
    this.#control = new Control(code, this.stack);
  }

  /** Returns the function's results. */
  run(body: Expression, results: readonly ValueType[]): Words {
    const control = this.#control;
    control.block({ parameters: [], results });
    let skippedBlocks = 0;
    for (const instruction of body) {
      const { name } = instruction;
      if (control.isReachable) this.translate(instruction);
      else if (opensBlock(instruction)) skippedBlocks++;
      else if (skippedBlocks > 0) skippedBlocks -= Number(name === 'end');
      else if (name === 'else' || name === 'end') this.translate(instruction);
    }
    return control.isReachable ? this.stack.top(results.length) : [];
  }

  translate(instruction: Instruction): void {
    const { name, words } = instruction;
    const { stack } = this;
    const operation = OPERATIONS.get(name);
    if (words) stack.push(words.map((word) => constant(word)));
    else if (operation) {
      const joined = this.#joinConditions(name);
      if (joined) return stack.push(joined);
      const second = operation.length > 2 ? stack.pop() : [];
      stack.push(operation(this.#code, stack.pop(), second));
    } else if (/^memory|^data|\.load|\.store/.test(name))
      this.#instance.memory.translate(this.#code, stack, instruction);
    else if (/^table|^elem/.test(name))
      this.#instance.tables.translate(this.#code, stack, instruction);
    else this.#other(instruction);
  }

  /** Logic on comparisons that are yet to be made gives another such. */
  #joinConditions(name: string): Value | undefined {
    const { stack } = this;
    const right = stack.peek();
    if (name === 'i32.eqz' && isCondition(right)) return not(stack.popCondition());
    if (name !== 'i32.and' && name !== 'i32.or' && name !== 'i32.xor') return undefined;
    const left = stack.peek(1);
    if (!isCondition(left)) return undefined;
    let joined: Value | undefined;
    if (!isCondition(right)) {
      if (name !== 'i32.or' && numberIn(right[0]) === 1n)
        joined = name === 'i32.and' ? left : not(left);
    } else if (name !== 'i32.xor')
      joined = { kind: name === 'i32.and' ? 'and' : 'or', left, right };
    if (!joined || operandsOf(joined).length > MAX_CONDITION_OPERANDS) return undefined;
    stack.truncate(stack.height - 2);
    return joined;
  }

  #other({ name, immediates, type = NOTHING }: Instruction): void {
    const [index] = immediates;
    const { stack } = this;
    const [instance, code, control] = [this.#instance, this.#code, this.#control];
    switch (name) {
      case 'nop':
        return;
      case 'unreachable':
        control.isReachable = false;
        return code.jump(code.trap('unreachable'));
      case 'block':
      case 'loop':
      case 'if':
        return void control[name](type);
      case 'else':
      case 'end':
        return control[name]();
      case 'br':
        return control.branch(index);
      case 'br_if':
        return control.branchIf(index);
      case 'br_table':
        return control.branchTable(immediates);
      case 'return':
        return control.branch(control.outermost);
      case 'call':
        return this.#call(instance.procedure(index), instance.module.functions[index].type, 0);
      case 'call_indirect':
        return this.#call(instance.dispatcher(index, type), type, 1);
      case 'drop':
        return void stack.popValue();
      case 'select': {
        const [condition, no, yes] = [stack.popCondition(), stack.pop(), stack.pop()];
        return stack.push(code.select(condition, yes, no));
      }
      case 'local.get':
        return stack.push(this.#locals[index]);
      case 'local.set':
      case 'local.tee': {
        const [value, local] = [stack.pop(), this.#locals[index]];
        stack.release(local);
        code.assign(local, value);
        return name === 'local.tee' ? stack.push(local) : undefined;
      }
      case 'global.get':
        return stack.push(code.snapshot(instance.globals[index]));
      case 'global.set':
        return code.assign(instance.globals[index], stack.pop());
      case 'ref.null':
        return stack.push([constant(0)]);
      case 'ref.func':
        return stack.push([constant(index + 1)]);
      default:
        throw new Error(`no translation for ${name}`);
    }
  }

  #call(callee: Procedure, { parameters, results }: FunctionType, moreArguments: number): void {
    const args = this.stack.take(parameters.length + moreArguments);
    const words = this.#code.call(callee, args, wordsIn(...results));
    for (const type of results) this.stack.push(words.splice(0, wordsIn(type)));
  }
}
