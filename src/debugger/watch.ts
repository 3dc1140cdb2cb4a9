// Watchpoints on the value of an expression, for the console and the debug adapter alike.
import { sizeOf } from '../compiler/c/types.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { valueLayoutOf } from '../machines/notation.ts';
import { spellBriefly } from '../machines/words.ts';
import type { BreakpointSettings, Hit } from './breakpoints.ts';
import type { Datum } from './expression/datum.ts';
import { formatWords } from './format-words.ts';
import type { Session } from './session.ts';
import { splitIntoWords } from './symbols/c-memory.ts';

type Watch = Required<Pick<BreakpointSettings, 'description' | 'places' | 'read' | 'spell'>>;

/** `datum` is the value of `expression`. The watchpoint stays on the address that it has now. */
export function watchOn(session: Session, expression: string, datum: Datum): Watch {
  const { location } = datum;
  if (datum.inLinearMemory) fail("a module's memory can be read, but not followed");
  if (datum.length !== undefined || (!location && datum.address !== undefined))
    fail(`'${expression}' is too large to follow as a whole`, { hint: 'name one of its parts' });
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
    spell: (raw) => spellRaw(session, datum, raw),
  };
}

/** `raw` is what the datum's location read at some time. A bit-field, which has no address, reads as itself. */
function spellRaw(session: Session, { type, address }: Datum, raw: bigint): string {
  const { target } = session.machine;
  if (!type || address === undefined) return spellBriefly(target, raw);
  const words = splitIntoWords(raw, sizeOf(type) ?? 1, valueLayoutOf(target).bits);
  return formatWords(session, type, words);
}

/** As in `total: 3 -> 4`. */
export function describeChange(hit: Extract<Hit, { reason: 'watch' }>): string {
  const { description, spell = String } = hit.breakpoint;
  return `${description}: ${spell(hit.previous)} -> ${spell(hit.value)}`;
}
