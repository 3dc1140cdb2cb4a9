// A program's arguments as one line, with a shell's quotes and nothing else of a shell's.

/** A quote that is never closed stands for itself. */
const ARGUMENT = /(?:"[^"]*"|'[^']*'|\S)+/g;
const QUOTED = /"([^"]*)"|'([^']*)'/g;

export function splitArguments(line: string): string[] {
  return (line.match(ARGUMENT) ?? []).map((argument) => argument.replaceAll(QUOTED, '$1$2'));
}

export function joinArguments(args: readonly string[]): string {
  const quoted = (argument: string): string => `"${argument.replaceAll('"', `"'"'"`)}"`;
  return args
    .map((argument) => (/^[^\s"']+$/.test(argument) ? argument : quoted(argument)))
    .join(' ');
}
