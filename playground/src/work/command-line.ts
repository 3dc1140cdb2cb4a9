import { DIALECTS } from '../../../src/machines/notation.ts';
import { IO_FORMATS, type Document } from './document.ts';

/**
 * The settings of an `oisc` command, for an example or a listing of the manual to open as that
 * command would run it. Flags that mean nothing here are passed over.
 */
export function settingsOf(args: readonly string[]): Partial<Document> {
  const valuesOf = (...flags: string[]): string[] =>
    args.flatMap((arg, at) => (flags.includes(args[at - 1]) ? arg.split(',') : []));
  const countOf = (...flags: string[]): number | undefined => {
    const [value] = valuesOf(...flags);
    return value === 'unbounded' ? Infinity : Number(value) || undefined;
  };
  return {
    machine: valuesOf('-m', '--machine').at(0),
    wordSize: countOf('-w', '--word-size'),
    options: Object.fromEntries(valuesOf('--option').map((option) => option.split('='))),
    memoryCells: countOf('--memory'),
    io: IO_FORMATS.find((io) => valuesOf('--io').includes(io)),
    dialect: DIALECTS.find((dialect) => valuesOf('--dialect').includes(dialect)),
    questionMark: valuesOf('--question-mark').includes('this') ? 'this' : undefined,
    optimise: args.includes('-O0') ? false : undefined,
    keys: args.includes('--keys') || undefined,
    watches: [
      ...valuesOf('--set').map((set) => set.replace('=', ' = ')),
      ...valuesOf('--show'),
    ].map(
      // To a flag a number names a cell, but in a watch it would stand for itself.
      (watch) => watch.replace(/^\d+/, '[$&]'),
    ),
  };
}
