import { fail } from '../../diagnostics/diagnostic.ts';
import { plural } from '../../diagnostics/plural.ts';
import { spellPc } from '../../image/image.ts';
import type { Breakpoint } from '../breakpoints.ts';
import { watchOn } from '../watch.ts';
import type { Command } from './command.ts';
import type { Context } from './context.ts';
import { formatSpan } from './format.ts';
import { findPosition, lineOf, WHERE_HELP } from '../positions.ts';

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
  const settings = watchOn(session, description, session.inspect(description, frame));
  const condition = test === undefined ? undefined : session.condition(test);
  const { id } = session.breakpoints.add({ ...settings, condition });
  context.say(`Watchpoint ${id} on ${description}, which is ${settings.spell(settings.read())}`);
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

/** Removes the breakpoints at a position. Without one, those at which the program has stopped. */
function clear(context: Context, where: string): void {
  const { breakpoints } = context.session;
  const pcs = new Set(findPosition(context, where).pcs);
  const there = breakpoints.all.filter((each) => each.pcs.some((pc) => pcs.has(pc)));
  if (there.length === 0) fail(`there is no breakpoint ${where ? `at ${where}` : 'here'}`);
  for (const { id } of there) breakpoints.remove(id);
  const ids = there.map(({ id }) => id).join(', ');
  context.say(`Deleted ${there.length === 1 ? 'breakpoint' : 'breakpoints'} ${ids}`);
}

function ignore(context: Context, argument: string): void {
  const [, number, times] =
    /^(\S+)\s+(.+)$/s.exec(argument) ??
    fail('ignore needs a breakpoint and a count', { hint: 'as in: ignore 1 10' });
  const [{ id }] = chosen(context, number);
  const count = context.count(times, 0);
  context.session.breakpoints.ignore(id, count);
  context.say(
    count === 0
      ? `Breakpoint ${id} will stop the program next time.`
      : `Breakpoint ${id} will be passed ${plural(count, 'time')}.`,
  );
}

export function listBreakpoints(context: Context): void {
  const { breakpoints } = context.session;
  const lines = breakpoints.all.map(
    ({ id, places, temporary, description, condition, enabled }) => {
      const ignored = breakpoints.ignoreCount(id);
      return [
        `${id}: ${places ? 'watch' : temporary ? 'tbreak' : 'break'} ${description}`,
        condition ? ` if ${condition.text}` : '',
        ignored > 0 ? ` (ignore the next ${ignored})` : '',
        enabled ? '' : ' (disabled)',
      ].join('');
    },
  );
  context.say(lines.length > 0 ? lines : 'There are no breakpoints.');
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
    summary: 'stop there once only',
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
  {
    name: 'clear',
    takes: '[WHERE]',
    summary: 'remove the breakpoints there, or here',
    details: [WHERE_HELP],
    run: clear,
  },
  { name: 'ignore', takes: 'N COUNT', summary: 'pass breakpoint N that many times', run: ignore },
  {
    name: 'disable',
    takes: '[N...]',
    summary: 'switch these breakpoints off, or all',
    run: setEnabled(false),
  },
  { name: 'enable', takes: '[N...]', summary: 'switch them on again', run: setEnabled(true) },
];
