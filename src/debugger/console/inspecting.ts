import { fail } from '../../diagnostics/diagnostic.ts';
import { unescape } from '../expression/parse.ts';
import { chainOf, type Statement } from '../symbols/lines.ts';
import type { Task } from '../task.ts';
import { watchOn } from '../watch.ts';
import { FORMAT_HELP } from '../expression/format.ts';
import type { Command } from './command.ts';
import type { Context } from './context.ts';
import { formatSpan, splitFormat } from './format.ts';
import { showDisplays, sourceLine } from './report.ts';

const MAX_VALUES = 10_000;

function print(context: Context, argument: string): void {
  const { session, frame } = context;
  const { format, rest } = splitFormat(argument);
  const datum = session.inspect(rest, frame);
  const maxNumbers = datum.length === undefined ? undefined : MAX_VALUES;
  context.say(`${rest} = ${session.format(datum, format, maxNumbers)}`);
}

function set(context: Context, argument: string): void {
  const { session, frame } = context;
  const [, place, expression] =
    /^(?:var(?:iable)?\s+(?!=))?(.*?[^=!<>\s])\s*=(?!=)(.*)$/s.exec(argument) ??
    fail("there is no '=' in that", { hint: 'the form is: set PLACE = VALUE' });
  const hadFuture = session.furthestStep > session.steps;
  context.say(`${place} = ${session.format(session.assign(place, expression, frame))}`);
  if (hadFuture) context.say(`The steps after ${session.steps} will now run afresh.`);
}

/** A write often changes nothing, as most do on a bit machine. Then the last that did is shown too. */
function* who(context: Context, place: string): Task<void> {
  const { session } = context;
  const { spell } = watchOn(session, place, session.inspect(place, context.frame));
  const location = session.locate(place, context.frame);
  let shown: Statement | undefined;
  for (const changesOnly of [false, true]) {
    const write = yield* session.lastWrite(location, changesOnly);
    if (write === 'paused') return context.say('Paused.');
    if (write === 'never')
      return context.say(`Nothing has ${changesOnly ? 'changed' : 'written'} ${place} so far.`);
    const { step, pc, previous, value, linePc = -1 } = write;
    if (pc === undefined) return context.say(`You set ${place} at step ${step}.`);

    const line = session.lines.statementAt(linePc);
    const where = chainOf(line).map(({ span }) => formatSpan(span));
    const [before, after] = [previous, value].map(spell);
    const what =
      previous === value
        ? `wrote ${place}, which stayed ${after}`
        : `changed ${place} from ${before} to ${after}`;
    context.say(`Step ${step} ${what}, at ${where.join(', from ') || session.names.ofPc(pc)}`);
    if (line && line !== shown) context.say(sourceLine(line.span));
    if (previous !== value) return;
    shown = line;
  }
}

function input({ session }: Context, argument: string): void {
  if (argument === '-end') return session.endInput();
  if (session.hasInputEnded) fail('the input has been ended, so no more can follow');
  const quoted = /^"(.*)"$/s.exec(argument)?.[1];
  const parts = (quoted ?? `${argument}\n`).split(
    quoted === undefined ? /$^/ : /(\\x[\da-fA-F]{2}|\\.)/s,
  );
  for (const [at, part] of parts.entries()) {
    if (at % 2 === 0) session.supplyInput(part);
    else
      session.supplyInput(
        part.length === 4 ? Uint8Array.of(parseInt(part.slice(2), 16)) : unescape(part[1]),
      );
  }
}

export const INSPECTING: readonly Command[] = [
  {
    name: 'print',
    aliases: ['p'],
    takes: '[/FORMAT] VALUE',
    summary: 'show a value, in decimal unless asked otherwise',
    details: ['PLACE@N shows N values from there on.', FORMAT_HELP],
    run: print,
  },
  {
    name: 'display',
    takes: '[/FORMAT] [VALUE]',
    summary: 'show it after every motion',
    details: [FORMAT_HELP],
    run(context, argument) {
      if (argument === '') return showDisplays(context);
      context.session.inspect(splitFormat(argument).rest);
      showDisplays(context, context.displays.push(argument) - 1);
    },
  },
  {
    name: 'undisplay',
    takes: '[N]',
    summary: 'stop showing that one, or all',
    run(context, argument) {
      const number = context.count(argument, 0, context.displays.length);
      context.displays =
        argument === '' ? [] : context.displays.filter((_, at) => at + 1 !== number);
    },
  },
  {
    name: 'set',
    takes: 'PLACE = VALUE',
    summary: 'change a word, a bit, a register or $pc',
    details: ['The change becomes part of history. Whatever had followed this step is forgotten.'],
    run: set,
  },
  {
    name: 'who',
    aliases: ['last-write'],
    takes: 'PLACE',
    summary: 'find the last step that wrote or changed it',
    details: [
      'If that left it as it was, the last step that changed it is found too.',
      "'goto' with a step's number leads to the moment just after it.",
    ],
    run: who,
  },
  {
    name: 'input',
    takes: '[TEXT]',
    takesRawText: true,
    summary: 'give the program a line of input',
    details: [
      'In double quotes it gets no newline, and may hold \\n and \\xff.',
      "'input -end' ends the input.",
    ],
    run: input,
  },
];
