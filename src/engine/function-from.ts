import { UsageError } from '../diagnostics/diagnostic.ts';

/**
 * Runs source that returns a function, with the `given` names in its scope. The source is written out
 * from a machine's definition, and holds nothing from a program.
 */
export function functionFrom<Made>(source: string, given: Readonly<Record<string, unknown>>): Made {
  try {
    // oxlint-disable-next-line typescript/no-implied-eval
    return new Function(...Object.keys(given), source)(...Object.values(given)) as Made;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    throw new UsageError(
      'oisc writes its interpreters as it runs, and this host does not allow code to be made from strings',
      "add 'unsafe-eval' to script-src in the page's Content-Security-Policy, or start Node without --disallow-code-generation-from-strings",
    );
  }
}
