import { forEachDefinition, type Choice, type Statement, type Unit } from '../parse/syntax.ts';
import type { Report } from '../report.ts';
import type { Binder } from './binder.ts';

/**
 * Declares the program's macros, names and units, so that each can be used above its definition.
 * What a top-level `.if` defines depends on the branch, so those are settled here, in order, and
 * the result has none left.
 */
export function declareProgram(
  program: readonly Statement[],
  binder: Binder,
  report: Report,
): Statement[] {
  const { globals } = binder;
  const settled: Statement[] = [];
  const units: Unit[] = [];

  function attempt(statement: Statement, action: () => void): boolean {
    try {
      action();
      return true;
    } catch (thrown) {
      report.recover(thrown, statement.span);
      return false;
    }
  }

  function settle({ branches }: Choice): void {
    const taken = branches.find(
      ({ condition, span }) =>
        binder.constant(condition, globals.programFrame, "'.if'", span) !== 0,
    );
    if (taken) visit(taken.body);
  }

  function visit(statements: readonly Statement[]): void {
    const unconditional = statements.filter(({ kind }) => kind !== 'choice');
    forEachDefinition(unconditional, (name, by, isConditional) =>
      globals.addName(name, by, isConditional),
    );
    for (const statement of statements) {
      if (statement.kind === 'macro') attempt(statement, () => globals.addMacro(statement));
      else if (statement.kind === 'unit') units.push(statement);
      else if (statement.kind !== 'choice') settled.push(statement);
      // Without the branch, any name could be missing.
      else if (!attempt(statement, () => settle(statement))) report.stopIfFailed();
    }
  }

  visit(program);
  for (const unit of units) attempt(unit, () => globals.addUnit(unit));
  return settled;
}
