import { isArithmetic, type CType } from '../../compiler/c/types.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { lineSpan, positionOf, type SourceFile } from '../../diagnostics/source.ts';
import { spellPc } from '../../image/image.ts';
import { cellOfPc } from '../../machines/target.ts';
import { targetOf, type Datum } from '../expression/datum.ts';
import { nameOfFrame, type Frame } from '../symbols/frames.ts';
import { pcAfter, spellInstruction } from '../explain/instruction.ts';
import { listBreakpoints } from './breaking.ts';
import { FORMAT_HELP } from '../expression/format.ts';
import type { Command } from './command.ts';
import type { Context, MemoryPage } from './context.ts';
import { formatLocation, formatOrExplain, formatSpan, splitFormat } from './format.ts';
import { findLine, findPosition, lineOf, WHERE_HELP } from '../positions.ts';
import { showPosition, sourceLine } from './report.ts';

const PAGE_LINES = 10;
const MAX_ITEMS = 10_000;
const MAX_FRAMES = 50;
/** Of a struct among a frame's arguments. */
const MAX_ARGUMENT_NUMBERS = 4;

function listSource(context: Context, argument: string): void {
  const { session } = context;
  const [where, end] = argument.split(/\s*,\s*/, 2);
  const resumed = where === '' ? context.resume.source : undefined;
  const { file, line } = resumed ?? findLine(context, where) ?? lineToList(context, where);
  const first = resumed || end !== undefined ? line : Math.max(line - PAGE_LINES / 2, 1);
  const last = context.count(end ?? '', first + PAGE_LINES - 1);
  const spanOf = (number: number) => {
    const span = lineSpan(file, number);
    return span && span.start < file.text.length ? span : undefined;
  };
  if (!spanOf(first)) fail(`${file.name} has no line ${first}`);

  const present = context.frame === 0 ? session.line?.span : frameAt(context, context.frame).span;
  const stops = session.breakpoints.all.flatMap((each) =>
    each.pcs.length > 0 ? (lineOf(session, each) ?? []) : [],
  );
  for (let number = first, span; number <= last && (span = spanOf(number)); number++) {
    const hasStop = stops.some((stop) => stop.span.file === file && stop.line === number);
    const isPresent = present?.file === file && positionOf(present).line === number;
    context.say(sourceLine(span, `${hasStop ? '*' : ' '}${isPresent ? '>' : ' '}`));
  }
  context.resume.source = { file, line: last + 1 };
}

function lineToList(context: Context, where: string): { file: SourceFile; line: number } {
  const { session, frame } = context;
  const span =
    where !== ''
      ? lineOf(session, findPosition(context, where))?.span
      : frame > 0
        ? frameAt(context, frame).span
        : (session.line ?? session.lines.statements.find(({ kind }) => kind === 'code'))?.span;
  if (!span) fail('there is no source for that', { hint: "'disassemble' shows the instructions" });
  return { file: span.file, line: positionOf(span).line };
}

function disassemble(context: Context, argument: string): void {
  const [where, count = ''] = argument.split(/\s*,\s*/, 2);
  const first =
    (where === '' ? context.resume.pc : undefined) ?? findPosition(context, where).pcs[0];
  listInstructions(context, first, context.count(count, PAGE_LINES, MAX_ITEMS));
}

function listInstructions(context: Context, first: number, length: number): void {
  const { machine, names, program } = context.session;
  const { target } = machine;
  const pcs = Array.from({ length }, (_, at) => pcAfter(target, first, at)).filter(
    (pc) => !target.definition.words || pc < machine.imageSize,
  );
  const labels = pcs.map((pc) => names.labelAt(cellOfPc(target, pc))?.concat(':') ?? '');
  const width = widest(labels);
  pcs.forEach((pc, at) => {
    const address = `${pc === machine.pc ? '=>' : '  '} ${spellPc(program.image, pc).padStart(7)}`;
    context.say(`${address}  ${labels[at].padEnd(width)} ${spellInstruction(machine, names, pc)}`);
  });
  context.resume.pc = pcAfter(target, first, pcs.length);
}

/** `x`, which lists values or, with the format `i`, instructions. Without a place it goes on. */
function examine(context: Context, argument: string): void {
  const [, count, where] = /^\/(\d*)i\b\s*(.*)$/s.exec(argument) ?? [];
  const { pc, examinedInstructions } = context.resume;
  if (argument === '' && examinedInstructions && pc !== undefined)
    return listInstructions(context, pc, examinedInstructions);
  context.resume.examinedInstructions = undefined;
  if (where === undefined) return listMemory(context, argument);
  const length = context.count(count, 1, MAX_ITEMS);
  listInstructions(
    context,
    (where === '' ? pc : undefined) ?? addressOfCode(context, where),
    length,
  );
  context.resume.examinedInstructions = length;
}

/** As in gdb, a number is an address here and not a line. A label or a function stands for its code. */
function addressOfCode(context: Context, where: string): number {
  const isName = /^(?:\*|\.?[a-z_]\w*\s*(?:\+\s*\d+)?$|$)/i.test(where);
  return findPosition(context, isName ? where : `*${where}`).pcs[0];
}

function listMemory(context: Context, argument: string): void {
  const { session } = context;
  const { first, skipped, length, format } =
    argument === '' && context.resume.memory
      ? context.resume.memory
      : memoryToList(context, argument);
  if (format === 's') return context.say(session.format(first, format));
  const scope = session.scope();
  const values = Array.from({ length }, (_, at) => scope.after(first, BigInt(skipped + at)));
  const texts = values.map((value) => session.format(value, format));
  const width = widest(texts);
  const perLine = width > 24 ? 1 : width > 6 ? 4 : 8;
  const heads = values
    .filter((_, at) => at % perLine === 0)
    .map((value) => `${formatLocation(session, value)}:`);
  const headWidth = widest(heads);
  heads.forEach((head, row) => {
    const cells = texts
      .slice(row * perLine, (row + 1) * perLine)
      .map((text) => text.padStart(width));
    context.say([head.padEnd(headWidth), ...cells].join('  '));
  });
  context.resume.memory = { first, skipped: skipped + length, length, format };
}

/** A place stands for itself, and a number or a C pointer for what it points to. */
function memoryToList(context: Context, argument: string): MemoryPage {
  const { session, frame } = context;
  const { count, format, rest } = splitFormat(argument);
  if (rest === '') fail('x needs a place or an address', { hint: 'as in: x/8 buffer' });
  const datum = session.inspect(rest, frame);
  const first =
    datum.address === undefined || targetOf(datum)
      ? session.scope().at(datum.value, scalarTargetOf(datum))
      : datum;
  return { first, skipped: 0, length: context.count(count, 8, MAX_ITEMS), format };
}

/** `x` lists a pointer's integers and floating-point numbers as such, and anything else word by word. */
function scalarTargetOf(datum: Datum): CType | undefined {
  const target = targetOf(datum);
  return target && isArithmetic(target) ? target : undefined;
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, text.length), 0);
}

function frameAt({ session }: Context, index: number): Frame {
  return session.backtrace(index + 1).at(index) ?? fail(`there is no frame ${index}`);
}

function describeFrame({ session }: Context, frame: Frame, index: number): string {
  const parameters = frame.variables
    ?.filter(({ isParameter }) => isParameter)
    .map(
      ({ name }) =>
        `${name}=${formatOrExplain(session, () => session.inspect(name, index), 'd', MAX_ARGUMENT_NUMBERS)}`,
    );
  const name = `${nameOfFrame(frame)}${parameters ? `(${parameters.join(', ')})` : ''}`;
  return `#${index}  ${name ? `${name} at ` : ''}${frame.span ? formatSpan(frame.span) : ''}`;
}

function backtrace(context: Context, argument: string): void {
  const most = context.count(argument, MAX_FRAMES, MAX_ITEMS);
  const frames = context.session.backtrace(most + 1);
  if (frames.length === 0) {
    return context.say(
      context.session.machine.pc < 0
        ? 'The program has halted.'
        : 'There is no source for this address.',
    );
  }
  frames
    .slice(0, most)
    .forEach((frame, index) => context.say(describeFrame(context, frame, index)));
  if (frames.length > most)
    context.say(`More frames follow; 'backtrace ${2 * most}' shows further.`);
}

function selectFrame(context: Context, index: number): void {
  if (index < 0) fail('this is the innermost frame');
  const frame = frameAt(context, index);
  context.frame = index;
  context.resume = {};
  context.say(describeFrame(context, frame, index));
  if (frame.span) context.say(sourceLine(frame.span));
}

function listValues(context: Context, names: readonly string[]): void {
  const { session, frame } = context;
  const scope = session.scope(frame);
  const lines = names.map(
    (name) => `${name} = ${formatOrExplain(session, () => scope.lookUp(name))}`,
  );
  context.say(lines.length > 0 ? lines : 'There are none.');
}

function parametersOf(context: Context): string[] {
  const { variables = [] } = context.session.backtrace(context.frame + 1).at(context.frame) ?? {};
  return variables.filter(({ isParameter }) => isParameter).map(({ name }) => name);
}

const TOPICS = new Map<string, (context: Context) => void>([
  ['breakpoints', listBreakpoints],
  ['locals', (context) => listValues(context, context.session.scope(context.frame).localNames())],
  ['args', (context) => listValues(context, parametersOf(context))],
  ['globals', (context) => listValues(context, context.session.scope().globalNames())],
  [
    'registers',
    (context) => {
      const registers = context.session.machine.target.definition.registers ?? [];
      listValues(
        context,
        ['pc', 'steps', ...registers].map((name) => `$${name}`),
      );
    },
  ],
  ['position', (context) => showPosition(context, true)],
]);

export const LISTING: readonly Command[] = [
  {
    name: 'list',
    aliases: ['l'],
    takes: '[WHERE[, LAST]]',
    summary: 'show source lines',
    details: ['> marks the present line, and * a breakpoint.', WHERE_HELP],
    repeats: 'bare',
    run: listSource,
  },
  {
    name: 'disassemble',
    takes: '[WHERE[, N]]',
    summary: 'show instructions as they stand in memory',
    details: [WHERE_HELP],
    repeats: 'bare',
    run: disassemble,
  },
  {
    name: 'x',
    aliases: ['memory'],
    takes: '[/N FORMAT] [PLACE]',
    summary: 'show N values from a place or an address',
    details: ['As in: x/16 buffer, x/4x 96. x/5i $pc shows five instructions.', FORMAT_HELP],
    repeats: 'bare',
    run: examine,
  },
  {
    name: 'backtrace',
    aliases: ['bt', 'where'],
    takes: '[N]',
    summary: 'show the macros, subroutines and functions in progress',
    run: backtrace,
  },
  {
    name: 'frame',
    aliases: ['f'],
    takes: '[N]',
    summary: 'look at names from that frame',
    run: (context, index) => selectFrame(context, context.count(index, context.frame)),
  },
  {
    name: 'up',
    takes: '[N]',
    summary: "move to the caller's frame",
    repeats: 'whole',
    run: (context, count) => selectFrame(context, context.frame + context.count(count, 1)),
  },
  {
    name: 'down',
    takes: '[N]',
    summary: "move to the callee's frame",
    repeats: 'whole',
    run: (context, count) => selectFrame(context, context.frame - context.count(count, 1)),
  },
  {
    name: 'info',
    aliases: ['i'],
    takes: 'TOPIC',
    topics: [...TOPICS.keys()],
    summary: 'breakpoints, locals, args, globals, registers, position',
    run(context, word) {
      const topic = [...TOPICS].find(([name]) => name.startsWith(word));
      if (!topic)
        fail(`there is no topic '${word}'`, { hint: `there are ${[...TOPICS.keys()].join(', ')}` });
      topic[1](context);
    },
  },
];
