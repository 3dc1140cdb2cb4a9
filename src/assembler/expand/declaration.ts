import { mentionsHere, type Constant, type Name, type Statement } from '../parse/syntax.ts';

/** Where a name is defined. All uses of a macro share it. */
export interface Declaration {
  readonly name: Name;
  /** The first statement that defines it. */
  readonly by: Statement;
  /** Its `.equ`, if that holds wherever the name is used and can be worked out from anywhere. */
  readonly constant: Constant | undefined;
  isMentioned: boolean;
}

export function declare(name: Name, by: Statement, isConditional: boolean): Declaration {
  const isFree = by.kind === 'constant' && !isConditional && !mentionsHere(by.value);
  return { name, by, constant: isFree ? by : undefined, isMentioned: false };
}
