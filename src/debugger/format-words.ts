import type { CType } from '../compiler/c/types.ts';
import type { Session } from './session.ts';
import { ProgramScope } from './symbols/scope.ts';
import { Formatter } from './expression/format.ts';

/** No program has an object here, so the words hide nothing that a pointer among them may lead to. */
const UNUSED_POINTER = 2 ** 48;

/** The text of a C value that is not in memory: a watched one's old value, or a function's result. */
export function formatWords(session: Session, type: CType, words: readonly bigint[]): string {
  const { program, machine, names } = session;
  const scope = new ProgramScope(program, machine, [], { pointer: UNUSED_POINTER, words });
  return new Formatter(scope, program, names, '').text(scope.at(BigInt(UNUSED_POINTER), type));
}
