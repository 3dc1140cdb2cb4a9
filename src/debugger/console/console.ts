// The text commands. Each is a `Command` in one of four tables: moving.ts, breaking.ts, inspecting.ts
// and listing.ts. This file finds the command that a line names, and makes the help and the
// completions from the same tables. It knows no terminal: its host supplies lines and takes text.
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import { closestName } from '../../diagnostics/suggest.ts';
import { BREAKING } from './breaking.ts';
import type { Command } from './command.ts';
import { Context, type ConsoleHost } from './context.ts';
import { INSPECTING } from './inspecting.ts';
import { LISTING } from './listing.ts';
import { MOVING } from './moving.ts';
import { positionNames } from '../positions.ts';
import { showPosition } from './report.ts';
import type { Session } from '../session.ts';
import type { Task } from '../task.ts';

const EXPRESSIONS = `
An expression has C's operators. A name stands for its value, &name for its address, [12] or *p for
what is at an address, name[2] for a later value, and name'3 for a bit. $pc, $steps, $data[5] and
registers such as $acc belong to the machine. In C, write p->next->value and s.x as usual.
A command may be shortened, and Enter repeats a motion.`;

const GENERAL: readonly Command[] = [
  {
    name: 'help',
    aliases: ['h', '?'],
    takes: '[COMMAND]',
    summary: 'list the commands, or describe one',
    run: (context, name) => context.say(name === '' ? overview() : describe(commandNamed(name))),
  },
  {
    name: 'quit',
    aliases: ['q', 'exit'],
    summary: 'leave the debugger',
    run: (context) => void (context.hasQuit = true),
  },
];

const GROUPS = {
  Moving: MOVING,
  Stopping: BREAKING,
  Values: INSPECTING,
  Listings: LISTING,
  General: GENERAL,
};

/** The debugger's text commands, with gdb's habits. */
export class Console {
  readonly #context: Context;
  #repeat = '';

  constructor(session: Session, host: ConsoleHost) {
    this.#context = new Context(session, host);
  }

  get hasQuit(): boolean {
    return this.#context.hasQuit;
  }

  /** For a host that lets the user choose the frame in a view of its own. */
  selectFrame(index: number): void {
    this.#context.frame = index;
  }

  showPosition(): void {
    showPosition(this.#context);
  }

  /** Carries out a line, or throws a DiagnosticError. An empty line repeats a motion or a listing. */
  *execute(line: string): Task<void> {
    const text = line.trim() || this.#repeat;
    this.#repeat = '';
    if (text === '' || text.startsWith('#')) return;
    const [, word, rest] = /^([a-z][a-z-]*|\S+)\s*(.*)$/is.exec(text) ?? ['', text, ''];
    const command = commandNamed(word.toLowerCase());
    const argument = command.takesRawText ? rest : rest.replace(/(?:^|\s+)#(?!').*$/s, '');
    const usage = `the form is: ${usageOf(command)}`;
    if (!command.takes && argument !== '') fail(`${command.name} takes no argument`);
    if (command.takes && /[A-Z]/.test(command.takes.replaceAll(/\[.*?]/g, '')) && argument === '') {
      fail(`${command.name} needs an argument`, { hint: usage });
    }
    const task = command.run(this.#context, argument);
    if (task) yield* task;
    if (command.repeats) this.#repeat = command.repeats === 'bare' ? command.name : text;
  }

  /** What the last word of a line might become, and that word. */
  complete(line: string): [candidates: string[], word: string] {
    const [first, ...others] = line.trimStart().split(/\s+/);
    const names = allCommands().map(({ name }) => name);
    const matches = (candidates: readonly string[], word: string): [string[], string] => [
      [...new Set(candidates)].filter((each) => each.startsWith(word)).sort(),
      word,
    ];
    if (others.length === 0) return matches(names, first);
    try {
      const command = commandNamed(first.split('/')[0]);
      if (command.name === 'help') return matches(names, others.at(-1) ?? '');
      const { session, frame } = this.#context;
      const word = /[$\w]*$/.exec(line)?.[0] ?? '';
      if (command.topics) return matches(command.topics, word);
      const takesPosition = command.takes?.includes('WHERE') && !others.includes('if');
      return matches(takesPosition ? positionNames(session) : session.scope(frame).names(), word);
    } catch (error) {
      if (error instanceof DiagnosticError) return [[], line];
      throw error;
    }
  }
}

function allCommands(): Command[] {
  return Object.values(GROUPS).flat();
}

function commandNamed(word: string): Command {
  const commands = allCommands();
  const exact = commands.find(({ name, aliases }) => name === word || aliases?.includes(word));
  const begun = commands.filter(({ name }) => name.startsWith(word));
  // `ne` is `next`, although `nexti` starts with it too.
  const stem = begun.find((each) => begun.every(({ name }) => name.startsWith(each.name)));
  const found = exact ?? stem;
  if (found) return found;
  if (begun.length > 1) fail(`'${word}' could be ${begun.map(({ name }) => name).join(', ')}`);
  const closest = closestName(
    word,
    commands.map(({ name }) => name),
  );
  fail(`there is no command '${word}'`, {
    hint: closest ? `did you mean '${closest}'?` : "'help' lists them",
  });
}

function usageOf({ name, takes }: Command): string {
  return takes ? `${name} ${takes}` : name;
}

function overview(): string[] {
  const width = Math.max(...allCommands().map((command) => usageOf(command).length));
  const groups = Object.entries(GROUPS).flatMap(([title, commands]) => [
    `${title}:`,
    ...commands.map((command) => `  ${usageOf(command).padEnd(width)}  ${command.summary}`),
  ]);
  return [...groups, ...EXPRESSIONS.split('\n')];
}

function describe(command: Command): string[] {
  const { aliases, summary, details } = command;
  const heading = `${usageOf(command)}${aliases ? `   (also ${aliases.join(', ')})` : ''}`;
  const lines = [`${summary[0].toUpperCase()}${summary.slice(1)}.`, ...(details ?? [])];
  return [heading, ...lines.map((line) => `  ${line}`)];
}
