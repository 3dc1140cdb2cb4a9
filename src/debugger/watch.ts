// Watchpoints on the value of an expression, for the console and the debug adapter alike.
import { fail } from '../diagnostics/diagnostic.ts';
import { spellBriefly } from '../machines/words.ts';
import type { BreakpointSettings, Hit } from './breakpoints.ts';
import type { Datum } from './expression/evaluate.ts';
import type { Session } from './session.ts';

type Watch = Required<Pick<BreakpointSettings, 'description' | 'places' | 'read' | 'spell'>>;

/** `datum` is the value of `expression`. The watchpoint stays on the address that it has now. */
export function watchOn(session: Session, expression: string, datum: Datum): Watch {
  const { location } = datum;
  if (!location) {
    fail(`'${expression}' is not a place in memory`, {
      hint: 'name a label, a variable, or an address as in [12]',
    });
  }
  if (location.places.length === 0) fail(`'${expression}' is not in memory`);
  return {
    description: expression,
    places: location.places,
    read: () => location.read(),
    spell: (word) => spellBriefly(session.machine.target, word),
  };
}

/** As in `total: 3 -> 4`. */
export function describeChange(hit: Extract<Hit, { reason: 'watch' }>): string {
  const { description, spell = String } = hit.breakpoint;
  return `${description}: ${spell(hit.previous)} -> ${spell(hit.value)}`;
}
