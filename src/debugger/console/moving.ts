import { formatWords } from '../format-words.ts';
import type { Outcome, Session } from '../session.ts';
import type { Task } from '../task.ts';
import type { Command } from './command.ts';
import type { Context } from './context.ts';
import { findPosition, WHERE_HELP } from '../positions.ts';
import { showOutcome } from './report.ts';

function* move(context: Context, motion: Task<Outcome>, withInstruction = false): Task<void> {
  showOutcome(context, yield* motion, withInstruction);
}

/** Makes a motion several times, while it ends for the given reason. */
function repeated(
  motion: (session: Session) => Task<Outcome>,
  usual: Outcome['reason'][],
  withInstruction = false,
): Command['run'] {
  return function* (context, argument) {
    let outcome: Outcome = { reason: 'done' };
    for (let left = context.count(argument, 1); left > 0; left--) {
      outcome = yield* motion(context.session);
      if (!usual.includes(outcome.reason) || left === 1) break;
      yield 'busy';
      if (!context.session.isPaused) continue;
      outcome = { reason: 'paused' };
      break;
    }
    showOutcome(context, outcome, withInstruction);
  };
}

function* finish(context: Context): Task<void> {
  const { session } = context;
  const { debugInfo } = session.program;
  const { name, result: type } = session.backtrace(1).at(0) ?? {};
  const outcome = yield* session.finish();
  if (debugInfo && type && type.kind !== 'void' && outcome.reason === 'done') {
    const words = debugInfo.resultWords(type, (cell) => session.machine.read(cell));
    context.say(`${name} returned ${formatWords(session, type, words)}`);
  }
  showOutcome(context, outcome, false);
}

function* until(context: Context, where: string): Task<void> {
  const { breakpoints } = context.session;
  const { id } = breakpoints.add(
    { ...findPosition(context, where), description: where },
    'unnumbered',
  );
  const outcome = yield* context.session.continue();
  breakpoints.remove(id);
  const arrived = outcome.reason === 'breakpoint' && outcome.breakpoint.id === id;
  showOutcome(context, arrived ? { reason: 'done' } : outcome, false);
}

function* run(context: Context): Task<void> {
  const { session } = context;
  const rewound = yield* session.goTo(0);
  showOutcome(context, rewound.reason === 'paused' ? rewound : yield* session.continue(), false);
}

export const MOVING: readonly Command[] = [
  {
    name: 'continue',
    aliases: ['c'],
    takes: '[N]',
    summary: 'run to the next breakpoint, or the Nth',
    repeats: 'whole',
    run: repeated((session) => session.continue(), ['breakpoint', 'watch']),
  },
  {
    name: 'step',
    aliases: ['s', 'st', 'stepi', 'si'],
    takes: '[N]',
    summary: 'run one instruction, or N',
    details: ["This is gdb's stepi. To step by lines, and into calls, use 'into'."],
    repeats: 'whole',
    run: (context, count) => move(context, context.session.step(context.count(count, 1)), true),
  },
  {
    name: 'nexti',
    aliases: ['ni'],
    takes: '[N]',
    summary: 'run one instruction, over calls and library routines',
    repeats: 'whole',
    run: repeated((session) => session.nextInstruction(), ['done'], true),
  },
  {
    name: 'next',
    aliases: ['n'],
    takes: '[N]',
    summary: 'run to the next line, over macros and calls',
    repeats: 'whole',
    run: repeated((session) => session.next(), ['done']),
  },
  {
    name: 'into',
    aliases: ['step-line', 'sl'],
    takes: '[N]',
    summary: 'run to the next line, into macros and calls',
    details: [
      "This is gdb's step. It enters your own macros and functions, and not the library's.",
    ],
    repeats: 'whole',
    run: repeated((session) => session.stepLine(), ['done']),
  },
  {
    name: 'finish',
    aliases: ['fin'],
    summary: 'run out of this macro, subroutine or function',
    repeats: 'whole',
    run: finish,
  },
  {
    name: 'until',
    aliases: ['u', 'advance'],
    takes: 'WHERE',
    summary: 'run to a position',
    details: [WHERE_HELP],
    repeats: 'whole',
    run: until,
  },
  {
    name: 'start',
    summary: 'go back to step 0, and run to the first line',
    run: (context) => move(context, context.session.start()),
  },
  { name: 'run', aliases: ['r'], summary: 'go back to step 0, and continue', run },
  {
    name: 'reverse-continue',
    aliases: ['rc'],
    takes: '[N]',
    summary: 'run backwards to a breakpoint',
    details: ['A watchpoint stops it just before the step that made the change.'],
    repeats: 'whole',
    run: repeated((session) => session.reverseContinue(), ['breakpoint', 'watch']),
  },
  {
    name: 'reverse-step',
    aliases: ['rs', 'back', 'reverse-stepi', 'rsi'],
    takes: '[N]',
    summary: 'undo one instruction, or N',
    repeats: 'whole',
    run: (context, count) =>
      move(context, context.session.reverseStep(context.count(count, 1)), true),
  },
  {
    name: 'reverse-next',
    aliases: ['rn'],
    takes: '[N]',
    summary: 'go back a line, over macros and calls',
    repeats: 'whole',
    run: repeated((session) => session.reverseNext(), ['done']),
  },
  {
    name: 'reverse-finish',
    aliases: ['rf'],
    summary: 'go back to where this was called',
    repeats: 'whole',
    run: (context) => move(context, context.session.reverseFinish()),
  },
  {
    name: 'goto',
    takes: 'STEP',
    summary: 'go to the moment after that many steps',
    details: ["Breakpoints do not stop it. 'goto end' is the furthest step that has been reached."],
    run(context, step) {
      const { session } = context;
      return move(
        context,
        session.goTo(step === 'end' ? session.furthestStep : context.count(step, 0)),
        true,
      );
    },
  },
];
