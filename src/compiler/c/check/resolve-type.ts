import { wrap } from '../../arithmetic.ts';
import { MAX_ARRAY_SIZE, MAX_NESTING } from '../../limits.ts';
import type { Derivation, Enumeration, Expression, Specifiers, TypeName } from '../parse/syntax.ts';
import { describeType, INT, pointerTo, sizeOf, type CType, type IntegerType } from '../types.ts';
import { bindingOf, declare, type Context } from './context.ts';
import { UNKNOWN } from './values.ts';

type EvaluateConstant = (node: Expression, what: string) => bigint | undefined;

/** Turns the specifiers and declarators that were written into types. */
export class TypeResolver {
  readonly #context: Context;
  readonly #integer: EvaluateConstant;

  constructor(context: Context, integer: EvaluateConstant) {
    this.#context = context;
    this.#integer = integer;
  }

  base({ base, isConst }: Specifiers): CType {
    let type: CType;
    if (base.kind === 'enum') type = this.#enumeration(base);
    else if (base.kind === 'named') {
      const binding = this.#context.scopes.find(base.name.text);
      type = binding?.kind === 'typedef' ? binding.type : UNKNOWN;
    } else if (base.kind === 'integer') type = fitted(base, this.#context.bits);
    else type = base.kind === 'void' && this.#context.isUntyped ? INT : base;
    return isConst && type !== UNKNOWN ? constOf(type) : type;
  }

  derived(type: CType, derivations: readonly Derivation[]): CType {
    for (const derivation of derivations) {
      if (derivation.kind === 'pointer') type = { ...pointerTo(type), isConst: derivation.isConst };
      else if (derivation.kind === 'array') type = this.#array(type, derivation);
      else {
        if (type.kind === 'array' || type.kind === 'function') {
          this.#context.reporter.error(
            derivation.span,
            `a function cannot return '${describeType(type)}'`,
          );
          type = UNKNOWN;
        }
        const parameters = derivation.parameters && this.#parameters(derivation.parameters);
        type = { kind: 'function', result: type, parameters, variadic: derivation.variadic };
      }
    }
    return type;
  }

  /** Each is in scope for those after it, as in `int n, int grid[n][n]`. */
  #parameters(written: readonly TypeName[]): CType[] {
    const { scopes, linker } = this.#context;
    scopes.enter();
    const types = written.map((parameter) => {
      const [type, span] = [this.#parameter(parameter), parameter.name];
      if (span) {
        const entity = linker.variable(span.text, span, type, 'parameter');
        scopes.declare(span.text, bindingOf(entity));
      }
      return type;
    });
    scopes.leave();
    return types;
  }

  #parameter({ specifiers, derivations }: TypeName): CType {
    // The length of the outermost array means nothing, and may name another parameter.
    const last = derivations.at(-1);
    const written =
      last?.kind === 'array' ? derivations.with(-1, { ...last, length: undefined }) : derivations;
    const type = this.derived(this.base(specifiers), written);
    if (type.kind === 'array') return pointerTo(type.element);
    return type.kind === 'function' ? pointerTo(type) : type;
  }

  #enumeration({ members }: Enumeration): CType {
    let value = -1n;
    for (const member of members) {
      const given = member.value && this.#integer(member.value, "an enumerator's value");
      value = wrap(given ?? value + 1n, this.#context.bits);
      declare(this.#context, member.name.text, { kind: 'enumerator', span: member.name, value });
    }
    return INT;
  }

  #array(element: CType, { span, length: written }: Derivation & { kind: 'array' }): CType {
    const refuse = (message: string): CType => {
      this.#context.reporter.error(written?.span ?? span, message);
      return UNKNOWN;
    };
    if (element === UNKNOWN) return UNKNOWN;
    const size = element.kind === 'void' ? undefined : sizeOf(element);
    if (size === undefined)
      return refuse(`an array cannot hold '${describeType(element)}', whose size is unknown`);
    if (dimensions(element) >= MAX_NESTING)
      return refuse(`this passes the limit of ${MAX_NESTING} dimensions`);
    if (!written) return { kind: 'array', element, length: undefined };

    const length = this.#integer(
      written,
      "variable-length arrays are not supported: an array's length",
    );
    if (length === undefined) return UNKNOWN;
    const mayBeEmpty = this.#context.isUntyped && this.#context.current;
    if (length < (mayBeEmpty ? 0 : 1)) return refuse(`an array cannot have ${length} elements`);
    if (length * BigInt(size) > MAX_ARRAY_SIZE)
      return refuse(`this array passes the limit of ${MAX_ARRAY_SIZE} words`);
    return { kind: 'array', element, length: Number(length) };
  }
}

/** A type is not narrow if it fills the word, or if words are unbounded and so never wrap. */
function fitted(type: IntegerType, bits: number): IntegerType {
  const { narrow } = type;
  if (!narrow || (narrow.bits < bits && bits !== Infinity)) return type;
  return { ...type, narrow: undefined, unsigned: !narrow.isSigned && bits !== Infinity };
}

function constOf(type: CType): CType {
  return type.kind === 'array'
    ? { ...type, element: constOf(type.element) }
    : { ...type, isConst: true };
}

function dimensions(type: CType): number {
  let count = 0;
  for (; type.kind === 'array'; type = type.element) count++;
  return count;
}
