import type { Program } from '../../program/program.ts';
import { chainOf, type Lines, type Statement } from './lines.ts';

/** In a WebAssembly module, clang may have given `main` one of these names. */
const NAMES_OF_MAIN = ['main', '__main_argc_argv', '__original_main'];

/** The first statement of each function of this name. By then, its parameters are in place. */
export function startsOfFunction({ debugInfo }: Program, lines: Lines, name: string): Statement[] {
  const functions = [...(debugInfo?.entries ?? [])];
  const actual = (name === 'main' ? NAMES_OF_MAIN : [name]).find((candidate) =>
    functions.some(([each]) => each.name === candidate),
  );
  return functions
    .filter(([each]) => each.name === actual)
    .flatMap(([, entry]) => {
      const first = debugInfo?.ranges().find((each) => each.start >= entry && each.startsStatement);
      return chainOf(lines.statementAt(first?.start ?? entry)).slice(-1);
    });
}
