import { fail } from '../../diagnostics/diagnostic.ts';
import { spellPc } from '../../image/image.ts';
import { spellBriefly } from '../../machines/words.ts';
import type { Breakpoint } from '../breakpoints.ts';
import type { Location } from '../symbols/locations.ts';
import type { Command } from './command.ts';
import type { Context } from './context.ts';
import { formatSpan } from './format.ts';
import { findPosition, lineOf, WHERE_HELP } from './positions.ts';

function splitCondition(argument: string): [subject: string, condition: string | undefined] {
  const [, subject, condition] = /^(.*?)(?:(?:^|\s+)if\b\s*(.*))?$/s.exec(argument) ?? [];
  return [subject, condition];
}

function setBreakpoint(context: Context, argument: string, temporary: boolean): void {
  const { session } = context;
  const [where, test] = splitCondition(argument);
  const position = findPosition(context, where);
  const condition = test === undefined ? undefined : session.condition(test, position.pcs[0]);
  const line = lineOf(session, position);
  const isLine = line && /(?:^|:)\d+$/.test(where);
  const description = isLine ? formatSpan(line.span) : where || session.names.ofPc(position.pcs[0]);
  const { id, pcs } = session.breakpoints.add({ ...position, description, condition, temporary });
  const addresses =
    pcs.length === 1
      ? `address ${spellPc(session.program.image, pcs[0])}`
      : `${pcs.length} addresses`;
  context.say(`Breakpoint ${id} at ${line ? `${formatSpan(line.span)}, ` : ''}${addresses}`);
}

function setWatch(context: Context, argument: string): void {
  const { session, frame } = context;
  const [description, test] = splitCondition(argument);
  const location = inMemory(context, description);
  const condition = test === undefined ? undefined : session.condition(test);
  const { places } = location;
  const { id } = session.breakpoints.add({
    description,
    places,
    read: () => location.read(),
    condition,
  });
  const value = spellBriefly(session.machine.target, session.inspect(description, frame).value);
  context.say(`Watchpoint ${id} on ${description}, which is ${value}`);
}

export function inMemory({ session, frame }: Context, expression: string): Location {
  const location = session.locate(expression, frame);
  return location.places.length > 0 ? location : fail(`'${expression}' is not in memory`);
}

/** Those whose numbers are listed, or else all. */
function chosen({ session }: Context, numbers: string): readonly Breakpoint[] {
  const { all } = session.breakpoints;
  if (numbers === '') return all;
  return numbers.split(/[\s,]+/).map(
    (number) =>
      all.find(({ id }) => String(id) === number) ??
      fail(`there is no breakpoint '${number}'`, {
        hint: "'info breakpoints' gives their numbers",
      }),
  );
}

function setEnabled(enabled: boolean): Command['run'] {
  return (context, numbers) => {
    for (const { id } of chosen(context, numbers))
      context.session.breakpoints.change(id, { enabled });
  };
}

export function listBreakpoints(context: Context): void {
  const lines = context.session.breakpoints.all.map(
    ({ id, places, temporary, description, condition, enabled }) => {
      const kind = places ? 'watch' : temporary ? 'tbreak' : 'break';
      return `${id}: ${kind} ${description}${condition ? ` if ${condition.text}` : ''}${enabled ? '' : ' (disabled)'}`;
    },
  );
  context.say(lines.join('\n') || 'There are no breakpoints.');
}

export const BREAKING: readonly Command[] = [
  {
    name: 'break',
    aliases: ['b', 'br'],
    takes: '[WHERE] [if TEST]',
    summary: 'stop before a label, a line or an address',
    details: [WHERE_HELP],
    run: (context, argument) => setBreakpoint(context, argument, false),
  },
  {
    name: 'tbreak',
    takes: '[WHERE] [if TEST]',
    summary: 'the same, once only',
    details: [WHERE_HELP],
    run: (context, argument) => setBreakpoint(context, argument, true),
  },
  {
    name: 'watch',
    takes: 'PLACE [if TEST]',
    summary: 'stop when a word or a bit changes',
    details: [
      "As in: watch total, watch x'3, watch [96], watch row[i]. The address is worked out once.",
    ],
    run: setWatch,
  },
  {
    name: 'condition',
    takes: 'N [TEST]',
    summary: "change or remove a breakpoint's condition",
    run(context, argument) {
      const [, number, test] = /^(\S+)\s*(.*)$/s.exec(argument) ?? [];
      const [{ id, pcs }] = chosen(context, number);
      const condition = test === '' ? undefined : context.session.condition(test, pcs.at(0));
      context.session.breakpoints.change(id, { condition });
    },
  },
  {
    name: 'delete',
    aliases: ['d'],
    takes: '[N...]',
    summary: 'remove these breakpoints, or all',
    run(context, numbers) {
      for (const { id } of chosen(context, numbers)) context.session.breakpoints.remove(id);
    },
  },
  { name: 'disable', takes: '[N...]', summary: 'switch them off', run: setEnabled(false) },
  { name: 'enable', takes: '[N...]', summary: 'switch them on again', run: setEnabled(true) },
];
