import {
  DiagnosticError,
  UsageError,
  type Diagnostic,
  type Remark,
} from '../../diagnostics/diagnostic.ts';
import { DEFAULT_MAX_SHOWN, renderDiagnostics } from '../../diagnostics/render.ts';
import { respellDiagnostic } from '../../diagnostics/settings.ts';
import { STATUS } from '../status.ts';
import { spellAsFlag } from './flag-names.ts';
import { eraseProgress } from './progress.ts';
import { ClosedOutput, isTerminal, printError, STDERR } from './streams.ts';

let maxShown = DEFAULT_MAX_SHOWN;

export function setMaxErrors(count: number): void {
  maxShown = count;
}

/** Follows no-color.org and force-color.org. As in Node, a FORCE_COLOR that says no means no. */
function usesColour(descriptor: number): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return !/^(?:0|false|no|off|never)$/i.test(FORCE_COLOR);
  return TERM !== 'dumb' && isTerminal(descriptor);
}

export function report(diagnostics: readonly (Diagnostic | Remark)[]): void {
  eraseProgress();
  if (diagnostics.length === 0) return;
  const respelt = diagnostics.map((diagnostic) => respellDiagnostic(diagnostic, spellAsFlag));
  printError(renderDiagnostics(respelt, { colour: usesColour(STDERR), maxShown }));
}

/** Says why a command failed, and returns its exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof ClosedOutput) return STATUS.success;
  if (error instanceof DiagnosticError) {
    report(error.diagnostics);
    return error instanceof UsageError ? STATUS.usage : STATUS.error;
  }
  if (process.env.OISC_DEBUG) throw error;
  report([
    {
      severity: 'error',
      message: `internal error: ${error instanceof Error ? error.message : String(error)}`,
      hint: 'this is a bug in oisc; set OISC_DEBUG=1 to see where it happened',
    },
  ]);
  return STATUS.internal;
}
