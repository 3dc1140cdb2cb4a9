// What a value unfolds into in a tree of variables: an array's elements, a struct's members, or what a
// pointer points to. Each part is given as an expression, so that it can be evaluated, set or watched.
import { describeType, memberNames } from '../../compiler/c/types.ts';
import type { Datum } from './datum.ts';

export interface Part {
  readonly name: string;
  readonly expression: string;
}

export interface Parts {
  readonly count: number;
  readonly isIndexed: boolean;
  part(index: number): Part;
}

/** Undefined for a value that has none. `datum` is the value of `expression`. */
export function partsOf(expression: string, datum: Datum): Parts | undefined {
  const { type, value, length = type?.kind === 'array' ? type.length : undefined } = datum;
  const operand = asOperand(type ? expression : expression.replace(/^([$\w]+)@\d+$/, '$1'));
  if (length !== undefined) {
    const part = (at: number): Part => ({ name: `[${at}]`, expression: `${operand}[${at}]` });
    return length > 0 ? { count: length, isIndexed: true, part } : undefined;
  }
  if (type?.kind === 'record') return members(memberNames(type.record), `${operand}.`);
  if (type?.kind !== 'pointer' || value === 0n) return undefined;
  if (type.target.kind === 'record')
    return members(memberNames(type.target.record), `${operand}->`);
  if (type.target.kind === 'void' || type.target.kind === 'function') return undefined;
  return listed([{ name: `*${operand}`, expression: `*${operand}` }]);
}

/** Only what comes from C has one. */
export function typeNameOf({ type, length }: Datum): string | undefined {
  if (!type) return undefined;
  return describeType(length === undefined ? type : { kind: 'array', element: type, length });
}

function members(names: readonly string[], prefix: string): Parts | undefined {
  if (names.length === 0) return undefined;
  return listed(names.map((name) => ({ name, expression: prefix + name })));
}

function listed(parts: readonly Part[]): Parts {
  return { count: parts.length, isIndexed: false, part: (at) => parts[at] };
}

/** In parentheses, unless `[`, `.` and `->` would apply to the whole of it anyway. */
function asOperand(expression: string): string {
  return /^[$\w]+(?:(?:\.|->)\w+|\[\w+])*$/.test(expression) ? expression : `(${expression})`;
}
