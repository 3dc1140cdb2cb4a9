// Binding turns an expression into a value: it puts in arguments, looks up names and folds constants.
// In a call where `n` is 3, `(n * 2)` becomes 6 at once, while `(table + n * 2)` becomes the deferred
// sum of the label `table` and 6, which waits for the layout.
import { fail } from '../../diagnostics/diagnostic.ts';
import { plural } from '../../diagnostics/plural.ts';
import type { Span } from '../../diagnostics/source.ts';
import type { AssembleOptions } from '../assembly.ts';
import { isInteger, narrow, OPERATORS, type Integer, type Operator } from '../integers.ts';
import type { Budget } from '../limits.ts';
import {
  GLOBAL,
  type Constant,
  type Expression,
  type Name,
  type Operation,
} from '../parse/syntax.ts';
import { remedyAt } from '../remedies.ts';
import type { Aliases } from './aliases.ts';
import { Globals, type GlobalsContext } from './globals.ts';
import { Pool } from './pool.ts';
import type { Frame, Scope } from './scope.ts';
import { circular, compute, Deferred, Reference, type Value } from './values.ts';

export interface BinderContext extends Omit<GlobalsContext, 'defer'> {
  readonly budget: Budget;
  readonly aliases: Aliases;
  readonly functions: NonNullable<AssembleOptions['functions']>;
  /** Whether a label is known to stand right after the macro call of this frame. */
  follows(label: Value, frame: Frame): boolean;
}

/** Functions that ask about the program or the machine, with the number of their operands. */
const QUERIES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    same: 2,
    known: 1,
    istext: 1,
    pooled: 1,
    isliteral: 1,
    literal: 1,
    follows: 1,
    machine: 1,
    option: 2,
  }),
);

const COST_OF_NAME = 12;
const COST_OF_DEFERRING = 10;

export class Binder {
  readonly globals: Globals;
  readonly #context: BinderContext;
  readonly #budget: Budget;
  readonly pool: Pool;
  /** What each mention of a global name means, so that it is looked up only once. */
  readonly #boundGlobals: Value[] = [];

  constructor(context: BinderContext) {
    this.#context = context;
    this.#budget = context.budget;
    this.pool = new Pool(context.sizes.valueBits, context.budget);
    this.globals = new Globals({ ...context, defer: (...args) => this.#defer(...args) });
  }

  bind(expression: Expression, frame: Frame): Value {
    if (typeof expression !== 'object') return expression;
    switch (expression.kind) {
      case 'name': {
        const value = this.#meaningOf(expression, frame);
        if (!(value instanceof Reference)) return value;
        return value.pending ? value.pending() : (value.value ?? value);
      }
      case 'operation':
        return this.#operate(expression, frame);
      case 'here':
        return expression;
      case 'literal':
        return this.pool.value(this.bind(expression.content, frame), expression.span);
      case 'text':
        return this.pool.text(expression);
    }
  }

  /** A value that has to be known now. `user` is what needs it. */
  constant(expression: Expression, frame: Frame, user: string, span: Span): Integer {
    const value = this.bind(expression, frame);
    if (isInteger(value)) return value;
    const culprit = this.#culpritOf(value);
    const undefinedName = culprit && this.globals.undefinedUses.get(culprit)?.at(-1);
    if (culprit && undefinedName) {
      const { span: use } = undefinedName.name;
      const remedy = remedyAt(use, this.globals.adviceFor(culprit.name));
      fail(`'${culprit.name}' is not defined`, { span: use, ...remedy });
    }
    fail(
      `${user} needs a constant, but ${culprit ? `'${culprit.name}'` : "'?'"} is not known until the program is laid out`,
      { span },
    );
  }

  /** What a label or an `.equ` of this name defines. */
  referenceFor(name: Name, frame: Frame): Reference {
    if (name.slot < 0) {
      name.slot = frame.scope.slots.get(name.name) ?? -1;
      const global = name.slot < 0 && this.globals.defined(name.name, frame.scope.inLibrary);
      if (global) this.#bindToGlobal(name, global);
    }
    const value = name.slot < 0 ? undefined : this.#meaningOf(name, frame);
    return value instanceof Reference
      ? value
      : fail(`'${name.name}' cannot be defined here`, { span: name.span });
  }

  #meaningOf(name: Name, frame: Frame): Value {
    if (name.slot < 0) this.#resolve(name, frame);
    if (name.hops === GLOBAL) return this.#boundGlobals[name.slot];
    let owner = frame;
    for (let hops = name.hops; hops > 0 && owner.outer; hops--) owner = owner.outer;
    return owner.slots[name.slot] ?? this.#local(owner, name.slot);
  }

  #resolve(name: Name, frame: Frame): void {
    let hops = 0;
    for (let scope: Scope | undefined = frame.scope; scope; scope = scope.outer, hops++) {
      const slot =
        (name.isBit ? scope.parameters.get(name.name) : undefined) ?? scope.slots.get(name.name);
      if (slot === undefined) continue;
      const declaration = scope.declarations[slot];
      if (declaration) declaration.isMentioned = true;
      name.slot = slot;
      name.hops = hops;
      return;
    }
    const global = this.globals.lookUp(name, frame);
    if (global instanceof Reference && global.declaration) global.declaration.isMentioned = true;
    this.#bindToGlobal(name, global);
  }

  #bindToGlobal(name: Name, value: Value): void {
    name.slot = this.#boundGlobals.push(value) - 1;
    name.hops = GLOBAL;
  }

  #local(frame: Frame, slot: number): Value {
    const existing = frame.slots[slot];
    const declaration = frame.scope.declarations[slot];
    if (existing !== undefined || !declaration) return existing ?? 0;
    this.#budget.spend(COST_OF_NAME);
    const reference = new Reference(
      declaration.name.name,
      frame.scope.inLibrary,
      frame.call,
      declaration,
    );
    if (declaration.constant) this.#defer(reference, declaration.constant, frame);
    return (frame.slots[slot] = reference);
  }

  #defer(reference: Reference, { value }: Constant, frame: Frame): void {
    reference.pending = () => {
      reference.pending = () => circular(reference);
      // If it has an error, its uses go on with this.
      let result: Value = 1;
      try {
        return (result = this.bind(value, frame));
      } finally {
        reference.pending = undefined;
        reference.value = result;
      }
    };
  }

  #operate(expression: Operation, frame: Frame): Value {
    const { operator: name, operands, span } = expression;
    const operator = OPERATORS.get(name) ?? this.#suppliedFunction(expression);
    if (!operator)
      return QUERIES.has(name) ? this.#query(expression, frame) : this.#choose(expression, frame);
    checkArity(expression, operator.arity);

    const values = operands.map((operand) => this.bind(operand, frame));
    // Folding `address(n)` would leave a plain number.
    if (values.every(isInteger) && name !== 'address')
      return compute(operator, values, span, this.#budget);
    this.#budget.spend(COST_OF_DEFERRING);
    return new Deferred(name, operator, values, span);
  }

  #suppliedFunction({ operator: name, operands }: Operation): Operator | undefined {
    const { functions } = this.#context;
    if (!Object.hasOwn(functions, name)) return undefined;
    return {
      arity: operands.length,
      apply: (...values) => narrow(functions[name](...values.map(BigInt))),
    };
  }

  /** `?:`, `&&` and `||`. A branch that is known not to be taken is never looked at. */
  #choose({ operator, operands, span }: Operation, frame: Frame): Value {
    const [condition, first, second] = operands;
    const truth = (): Expression => ({
      kind: 'operation',
      operator: '!=',
      operands: [first, 0],
      span,
    });
    let branches: [yes: Expression, no: Expression];
    if (operator === '?:') branches = [first, second];
    else if (operator === '&&') branches = [truth(), 0];
    else if (operator === '||') branches = [1, truth()];
    else {
      const known = [
        ...OPERATORS.keys(),
        ...QUERIES.keys(),
        ...Object.keys(this.#context.functions),
      ];
      const advice = this.#context.report.suggest(operator, [
        known.filter((name) => /^\w/.test(name)),
      ]);
      const { hint, fix } = remedyAt({ ...span, end: span.start + operator.length }, advice);
      fail(`there is no function '${operator}'`, { span, hint, fix });
    }
    const test = this.bind(condition, frame);
    this.#budget.spend(isInteger(test) ? 1 : COST_OF_DEFERRING);
    if (isInteger(test)) return this.bind(branches[test === 0 ? 1 : 0], frame);
    return new Deferred(
      '?:',
      undefined,
      [test, ...branches.map((it) => this.bind(it, frame))],
      span,
    );
  }

  #query(expression: Operation, frame: Frame): Value {
    const { operator, operands, span } = expression;
    const { definition, options } = this.#context.sizes.target;
    checkArity(expression, QUERIES.get(operator) ?? 0);
    this.#budget.spend(1);
    if (operator === 'machine' || operator === 'option') {
      const [name, choice] = operands.map((operand) =>
        !isInteger(operand) && operand.kind === 'text'
          ? operand.text
          : fail(`'${operator}' takes text in double quotes`, { span }),
      );
      return Number(operator === 'machine' ? definition.name === name : options[name] === choice);
    }

    const value = this.bind(operands[0], frame);
    if (operator === 'same')
      return Number(this.#context.aliases.same(value, this.bind(operands[1], frame)));
    if (operator === 'known') return Number(isInteger(value));
    if (operator === 'follows') return Number(this.#context.follows(value, frame));
    if (operator === 'istext') return Number(this.pool.isText(value));
    const content = this.pool.contentAt(value);
    if (operator === 'pooled') return Number(content !== undefined);
    if (operator === 'isliteral') return Number(isInteger(content));
    return content ?? fail("'literal' needs an argument of the form =value", { span });
  }

  #culpritOf(value: Value): Reference | undefined {
    while (value instanceof Deferred)
      value = value.operands.find((operand) => !isInteger(operand)) ?? 0;
    return value instanceof Reference ? value : undefined;
  }
}

function checkArity({ operator, operands, span }: Operation, arity: number): void {
  if (operands.length === arity) return;
  fail(`'${operator}' takes ${plural(arity, 'operand')}, not ${operands.length}`, { span });
}
