import { lineSpan, positionOf, textOf, type Span } from '../../diagnostics/source.ts';
import type { Fault } from '../../engine/events.ts';
import { spellPc } from '../../image/image.ts';
import { explainStep } from '../explain/explain.ts';
import { wasmTrapOf } from '../faults.ts';
import type { Outcome } from '../session.ts';
import { describeChange } from '../watch.ts';
import type { Context } from './context.ts';
import { formatOrExplain, formatSpan, splitFormat } from './format.ts';

const MAX_LINE_LENGTH = 200;

/** Says why a motion ended, and where. */
export function showOutcome(context: Context, outcome: Outcome, withInstruction: boolean): void {
  const { session } = context;
  context.frame = 0;
  context.resume = {};
  if (outcome.reason === 'halt') {
    context.say(
      `The program halted after ${session.steps} ${session.steps === 1 ? 'step' : 'steps'}.`,
    );
    return showDisplays(context);
  }
  if (outcome.reason === 'fault') return showFault(context, outcome.fault, withInstruction);
  const heading = headingOf(outcome);
  if (heading) context.say(heading);
  showPosition(context, withInstruction);
  showDisplays(context);
}

function showFault(context: Context, fault: Fault, withInstruction: boolean): void {
  const { session } = context;
  const diagnostic = session.describeFault(fault);
  // The diagnostic starts with the step, which is shown below, and may end with the cause.
  const what = diagnostic.message.slice(diagnostic.message.indexOf(fault.message));
  const address = spellPc(session.program.image, fault.pc);
  context.say(
    wasmTrapOf(session.program, session.machine)
      ? `The program trapped: ${what}`
      : `Machine fault at address ${address}: ${what}`,
  );
  showPosition(context, withInstruction);
  context.advise(diagnostic);
  showDisplays(context);
}

/** The step and the line, and the next instruction where the line does not tell enough. */
export function showPosition(context: Context, withInstruction = false): void {
  const { session } = context;
  const { machine, names, line, program } = session;
  const owner = program.debugInfo
    ? session.backtrace(1).find(({ kind }) => kind === 'function')?.name
    : line?.parent?.call && `.${line.parent.call.macro}`;
  const isMidLine = line && line.pc !== machine.pc;
  const where = line
    ? `${isMidLine ? 'within' : 'at'} ${formatSpan(line.span)}`
    : `at ${names.ofPc(machine.pc)}`;
  context.say(`Step ${session.steps}, ${where}${owner ? `, in ${owner}` : ''}`);
  if (line) context.say(sourceLine(line.span));
  if (line && !withInstruction) return;
  const { instruction, sentence } = explainStep(machine, names);
  context.say(
    instruction ? `   => ${names.ofPc(machine.pc)}: ${instruction}   # ${sentence}` : sentence,
  );
}

/** A line with its number. */
export function sourceLine(span: Span, marks = ''): string {
  const { line } = positionOf(span);
  const text = textOf(lineSpan(span.file, line) ?? span).trimEnd();
  const shown = text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}...` : text;
  return `${marks}${String(line).padStart(5 - Math.min(marks.length, 2))}  ${shown}`.trimEnd();
}

export function showDisplays(context: Context, first = 0): void {
  const { session } = context;
  context.displays.slice(first).forEach((display, at) => {
    const { format, rest } = splitFormat(display);
    context.say(
      `${first + at + 1}: ${rest} = ${formatOrExplain(session, () => session.inspect(rest), format)}`,
    );
  });
}

function headingOf(outcome: Outcome): string | undefined {
  switch (outcome.reason) {
    case 'breakpoint':
      return `Breakpoint ${outcome.breakpoint.id}, ${outcome.breakpoint.description}`;
    case 'watch':
      return `Watchpoint ${outcome.breakpoint.id}, ${describeChange(outcome)}`;
    case 'paused':
      return 'Paused.';
    case 'start':
      return 'This is the start of the program.';
    default:
      return undefined;
  }
}
