import type { Span } from '../../../diagnostics/source.ts';
import { isLibraryFile } from '../../../stdlib/files.ts';
import { wrap } from '../../arithmetic.ts';
import { MAX_ARRAY_SIZE, MAX_NESTING } from '../../limits.ts';
import { bare, quote } from '../../reporter.ts';
import type {
  Derivation,
  Enumeration,
  Expression,
  MemberDeclaration,
  RecordSpecifier,
  Specifiers,
  StaticAssertion,
  TypeName,
} from '../parse/syntax.ts';
import type { Token } from '../preprocess/lexer.ts';
import {
  describeType,
  floatType,
  INT,
  longsIn,
  pointerTo,
  sizeOf,
  type CType,
  type IntegerType,
  type RecordType,
} from '../types.ts';
import { constOf } from './compatible.ts';
import { bindingOf, declare, requireFloats, temporary, type Context } from './context.ts';
import { cast, warnIfCut } from './conversions.ts';
import { integerIn } from './folding.ts';
import { operate } from './operations.ts';
import { RecordLayout } from './records.ts';
import type { Value } from './tree.ts';
import { sizeValue, store, UNKNOWN, variable } from './values.ts';
import { checkUnion } from './word-model.ts';

/** What a type needs of the expressions inside it. */
export interface Evaluator {
  expression(node: Expression): Value;
  value(node: Expression): Value;
  decayed(value: Value): Value;
  integer(node: Expression, what: string): bigint | undefined;
}

/** Turns the specifiers and declarators that were written into types. */
export class TypeResolver {
  readonly #context: Context;
  readonly #evaluator: Evaluator;
  /** The assignments that work out the sizes of variable-length arrays, which have yet to be placed. */
  #sizes: Value[] = [];
  /** In a prototype, a variable length is never evaluated. */
  #prototypes = 0;

  constructor(context: Context, evaluator: Evaluator) {
    this.#context = context;
    this.#evaluator = evaluator;
  }

  /** Runs `resolve`, and also gives what must be evaluated before its types have sizes. */
  withSizes<Result>(resolve: () => Result): [Result, Value[]] {
    const outer = this.#sizes;
    const sizes: Value[] = (this.#sizes = []);
    const result = resolve();
    this.#sizes = outer;
    return [result, sizes];
  }

  named({ specifiers, derivations }: TypeName): CType {
    return this.derived(this.base(specifiers), derivations);
  }

  of(operand: Expression | TypeName): CType {
    return operand.kind === 'type' ? this.named(operand) : this.#evaluator.expression(operand).type;
  }

  base({ base, isConst, span }: Specifiers): CType {
    const type = this.#unqualified(base, span);
    return isConst ? constOf(type) : type;
  }

  #unqualified(base: Specifiers['base'], span: Span): CType {
    const context = this.#context;
    switch (base.kind) {
      case 'enum':
        return this.#enumeration(base);
      case 'record-specifier':
        return this.#record(base);
      case 'named': {
        const binding = context.scopes.find(base.name.text);
        return binding?.kind === 'typedef' ? binding.type : UNKNOWN;
      }
      case 'typeof':
        return this.of(base.operand);
      case 'integer':
        return this.#fitted(base, span);
      case 'float':
        if (!isLibraryFile(span.file)) requireFloats(context, span);
        return floatType(
          base.bits === 32 ? 'float' : base.name === 'double' ? 'double' : 'long double',
          context.bits,
        );
      default:
        return base.kind === 'void' && context.isUntyped ? INT : base;
    }
  }

  /** A type is not narrow if it fills the word, or if words are unbounded and so never wrap. */
  #fitted(type: IntegerType, span: Span): IntegerType {
    const { bits, reporter } = this.#context;
    const { narrow } = type;
    if (longsIn(type) === 2 && bits < 64) {
      if (bits < 32 && !isLibraryFile(span.file))
        reporter.warn(span, `'long long' is two words, which here make only ${2 * bits} bits`);
      return { ...type, isWide: true };
    }
    if (!narrow || (narrow.bits < bits && bits !== Infinity)) return type;
    return { ...type, narrow: undefined, unsigned: !narrow.isSigned && bits !== Infinity };
  }

  derived(type: CType, derivations: readonly Derivation[]): CType {
    for (const derivation of derivations) {
      if (derivation.kind === 'pointer') type = { ...pointerTo(type), isConst: derivation.isConst };
      else if (derivation.kind === 'array') type = this.#array(type, derivation);
      else {
        if (type.kind === 'array' || type.kind === 'function')
          type = this.#refuse(derivation.span, `a function cannot return '${describeType(type)}'`);
        const parameters = derivation.parameters && this.prototype(derivation.parameters);
        type = { kind: 'function', result: type, parameters, variadic: derivation.variadic };
      }
    }
    return type;
  }

  /** Each parameter is in scope for those after it, as in `int n, int grid[n][n]`. */
  prototype(written: readonly TypeName[]): CType[] {
    const { scopes, linker } = this.#context;
    scopes.enter();
    this.#prototypes++;
    const types = written.map((parameter) => {
      const [type, span] = [this.parameter(parameter), parameter.name];
      if (span)
        scopes.declare(span.text, bindingOf(linker.variable(span.text, span, type, 'parameter')));
      return type;
    });
    this.#prototypes--;
    scopes.leave();
    return types;
  }

  parameter({ specifiers, derivations }: TypeName): CType {
    // The length of the outermost array means nothing, and may name another parameter.
    const last = derivations.at(-1);
    const written =
      last?.kind === 'array' ? derivations.with(-1, { ...last, length: undefined }) : derivations;
    const type = this.derived(this.base(specifiers), written);
    if (type.kind === 'array') return pointerTo(type.element);
    return type.kind === 'function' ? pointerTo(type) : type;
  }

  assertion({ condition, message }: StaticAssertion): void {
    if (this.#evaluator.integer(condition, 'a static assertion') !== 0n) return;
    const reason = message ? `: ${message.replace(/\p{Cc}/gu, ' ')}` : '';
    this.#context.reporter.error(condition.span, `static assertion failed${reason}`);
  }

  #enumeration({ tag, members }: Enumeration): CType {
    const context = this.#context;
    const found = tag && !members ? context.scopes.find(tagKey(tag)) : undefined;
    if (!members) return found?.kind === 'tag' && found.type.kind === 'integer' ? found.type : INT;
    const enumerators = new Map<string, bigint>();
    let value = -1n;
    for (const { name, value: written } of members) {
      const given = written && this.#evaluator.integer(written, "an enumerator's value");
      if (written && given !== undefined && !context.isUntyped)
        warnIfCut(context, written, given, context.bits);
      value = wrap(given ?? value + 1n, context.bits);
      enumerators.set(name.text, value);
      declare(context, name.text, { kind: 'enumerator', span: name, value });
    }
    const type = { ...INT, enumerators };
    if (tag) context.scopes.declare(tagKey(tag), { kind: 'tag', span: tag, type });
    return type;
  }

  #record({ span, keyword, tag, members, standsAlone }: RecordSpecifier): CType {
    const { scopes, reporter } = this.#context;
    const found =
      tag &&
      (members || standsAlone ? scopes.findInInnermost(tagKey(tag)) : scopes.find(tagKey(tag)));
    let type: RecordType = {
      kind: 'record',
      record: { keyword, tag: tag?.text, members: undefined, size: 0 },
    };
    if (found?.kind === 'tag') {
      const known =
        found.type.kind === 'record' && found.type.record.keyword === keyword
          ? found.type
          : undefined;
      if (known && !(members && known.record.members)) type = known;
      else {
        const problem = known ? 'is defined twice' : `was declared before as another kind of type`;
        reporter.error(tag, `${quote(`${keyword} ${tag?.text}`)} ${problem}`, {
          notes: [{ message: 'the first is here', span: bare(found.span) }],
        });
        if (!members) return UNKNOWN;
      }
    } else if (tag) {
      // A struct that a prototype is the first to mention means the one that the file goes on to define.
      const binding = { kind: 'tag', span: tag, type } as const;
      if (this.#prototypes > 0 && !members) scopes.declareOutermost(tagKey(tag), binding);
      else scopes.declare(tagKey(tag), binding);
    }
    if (!members) return type;
    const layout = new RecordLayout(this.#context, type.record);
    for (const member of members) {
      if (member.kind === 'assertion') this.assertion(member);
      else this.#addMembers(layout, member);
    }
    const placed = layout.finish(span);
    if (keyword === 'union') checkUnion(this.#context, span, placed);
    return type;
  }

  #addMembers(layout: RecordLayout, { span, specifiers, declarators }: MemberDeclaration): void {
    const base = this.base(specifiers);
    const written = specifiers.base;
    if (declarators.length === 0 && written.kind === 'record-specifier' && !written.tag)
      layout.add(span, undefined, base);
    else if (declarators.length === 0 && written.kind !== 'enum')
      this.#context.reporter.warn(span, 'this declares no member', { hint: 'give it a name' });
    for (const { name, derivations, width } of declarators) {
      const type = this.derived(base, derivations);
      const bits = width && this.#evaluator.integer(width, "a bit-field's width");
      if (bits === undefined || type === UNKNOWN) layout.add(name ?? span, name, type);
      else layout.addField(name ?? span, name, type, bits);
    }
  }

  #array(element: CType, { span, length: written }: Derivation & { kind: 'array' }): CType {
    const context = this.#context;
    const at = written && written !== '*' ? written.span : span;
    if (element === UNKNOWN) return UNKNOWN;
    const size = element.kind === 'void' ? undefined : sizeValue(span, element, INT);
    if (!size)
      return this.#refuse(
        at,
        `an array cannot hold '${describeType(element)}', whose size is unknown`,
      );
    if (dimensions(element) >= MAX_NESTING)
      return this.#refuse(at, `this passes the limit of ${MAX_NESTING} dimensions`);
    if (!written) return { kind: 'array', element, length: undefined };
    if (written === '*') return this.#variableArray(at, element, undefined);

    const count = this.#evaluator.value(written);
    if (count.type === UNKNOWN) return UNKNOWN;
    if (count.type.kind !== 'integer' && !(context.isUntyped && count.kind === 'constant'))
      return this.#refuse(
        at,
        `an array's length must be an integer, not '${describeType(count.type)}'`,
      );
    if (count.kind !== 'constant' || size.kind !== 'constant')
      return this.#variableArray(
        at,
        element,
        operate(context, at, INT, 'mul', cast(context, count, INT), size),
      );
    const length = context.isUntyped
      ? count.value
      : integerIn(count.value, count.type, context.bits);
    if (length < 0n) return this.#refuse(at, `an array cannot have ${length} elements`);
    if (length * BigInt(sizeOf(element) || 1) > MAX_ARRAY_SIZE)
      return this.#refuse(at, `this array passes the limit of ${MAX_ARRAY_SIZE} words`);
    return { kind: 'array', element, length: Number(length) };
  }

  #variableArray(span: Span, element: CType, words: Value | undefined): CType {
    const context = this.#context;
    const isEvaluated = this.#prototypes === 0;
    if (isEvaluated && !words)
      return this.#refuse(span, "only a prototype can have an array of length '*'");
    if (isEvaluated && !context.current)
      return this.#refuse(span, "outside a function, an array's length must be a constant");
    const sizeVariable = temporary(context, span, INT, 'size');
    // In memory, a debugger finds it in every frame.
    sizeVariable.addressTaken = true;
    if (isEvaluated && words) this.#sizes.push(store(variable(span, sizeVariable), words));
    return { kind: 'array', element, length: undefined, sizeVariable };
  }

  #refuse(span: Span, message: string): CType {
    this.#context.reporter.error(span, message);
    return UNKNOWN;
  }
}

/** Tags have names of their own, beside those of variables and types. */
function tagKey({ text }: Token): string {
  return `tag ${text}`;
}

function dimensions(type: CType): number {
  let count = 0;
  for (; type.kind === 'array'; type = type.element) count++;
  return count;
}
