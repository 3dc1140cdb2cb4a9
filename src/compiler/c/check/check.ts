// The checker turns syntax into the tree of tree.ts. In one pass over each file it resolves names,
// gives every expression a type, makes conversions explicit and folds constants. A file of the
// runtime library is checked at the moment when one of its names is first used. An error yields a
// value of the type UNKNOWN, which fits anywhere, so that checking goes on to the next error.
import type { SourceFile } from '../../../diagnostics/source.ts';
import type { Unit } from '../parse/syntax.ts';
import type { Dialect } from '../preprocess/lexer.ts';
import type { Reporter } from '../../reporter.ts';
import { Scopes } from '../scopes.ts';
import type { Binding } from './context.ts';
import { Linker, type Origin } from './linker.ts';
import { Checker } from './functions.ts';
import type { CheckedProgram } from './tree.ts';

export interface CheckSettings {
  readonly bits: number;
  readonly reporter: Reporter;
  /** Where to report that there is no `main`. Without it, the units are more of the library. */
  readonly firstFile: SourceFile | undefined;
  readonly parseLibrary: (file: SourceFile, dialect: Dialect) => Unit;
}

/** Checks the files of a program and links them with as much of the runtime as they use. */
export function check(
  units: readonly Unit[],
  { bits, reporter, firstFile, parseLibrary }: CheckSettings,
): CheckedProgram {
  const checkUnit = (
    { dialect, items, skippedNames }: Unit,
    origin: Origin,
    scopes = new Scopes<Binding>(),
  ): void => {
    const isUntyped = dialect === 'hsq';
    const checker = new Checker({
      dialect,
      isUntyped,
      origin,
      bits,
      reporter,
      linker,
      scopes,
      skippedNames,
      current: undefined,
    });
    for (const item of items) {
      if (item.kind === 'definition') checker.definition(item);
      else if (item.kind === 'assertion') checker.assertion(item);
      else checker.declaration(item);
    }
  };
  const linker: Linker = new Linker(firstFile ? units : [], reporter, (file, origin) =>
    checkUnit(parseLibrary(file, origin), origin),
  );

  if (!firstFile) {
    for (const unit of units) checkUnit(unit, 'c');
    return linker.finish(undefined);
  }
  // All the Higher Subleq files have one global scope.
  const shared = new Scopes<Binding>();
  for (const unit of units) checkUnit(unit, 'program', unit.dialect === 'hsq' ? shared : undefined);
  return linker.finish({ file: firstFile, start: 0, end: 0 });
}
