import type { Span } from '../../../diagnostics/source.ts';
import { MAX_CHARACTERS, MAX_TOKENS } from '../../limits.ts';
import type { Reporter } from '../../reporter.ts';

/** What a whole program may spend on preprocessing. */
export class Budget {
  readonly #reporter: Reporter;
  #tokens = 0;
  #characters = 0;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  spend(at: Span, tokens: number, characters = 0): void {
    const hint = 'look for a macro or an #include that multiplies itself';
    if ((this.#tokens += tokens) > MAX_TOKENS) {
      this.#reporter.fatal(at, `the program passes the limit of ${MAX_TOKENS} tokens`, { hint });
    }
    if ((this.#characters += characters) > MAX_CHARACTERS) {
      this.#reporter.fatal(at, `the program passes the limit of ${MAX_CHARACTERS} characters`, {
        hint,
      });
    }
  }
}
