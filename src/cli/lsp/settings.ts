import type { AssembleOptions } from '../../assembler/assembly.ts';
import { checkOptions } from '../../diagnostics/options.ts';
import { setting } from '../../diagnostics/settings.ts';
import { UNBOUNDED } from '../../machines/definition.ts';
import { DIALECTS } from '../../machines/notation.ts';
import { machines } from '../../machines/registry.ts';
import { withFlagNames } from '../io/flag-names.ts';

/** A machine can only be named. Settings may come with a folder, and must not be able to load code. */
const RULES = {
  machine: machines.map(({ name }) => name),
  wordSize: 'count',
  dialect: DIALECTS,
  questionMark: ['next', 'this'],
  includePaths: 'list',
} as const;

/** An editor's settings, as options of the assembler. Throws a `UsageError` for a wrong one. */
export function readSettings(given: unknown): AssembleOptions {
  // An editor's form has an empty text, or 0, for a setting that is not made.
  const made = Object.entries(given ?? {}).filter(([, value]) => Boolean(value));
  const settings = Object.fromEntries(made);
  if (typeof settings.wordSize === 'string')
    settings.wordSize = settings.wordSize === 'unbounded' ? UNBOUNDED : Number(settings.wordSize);
  checkOptions(settings, RULES);
  const { machine, wordSize, dialect, questionMark, includePaths } = settings as AssembleOptions;
  return { machine, wordSize, dialect, questionMark, includePaths: includePaths?.map(String) };
}

/** How a hint names an option: as the editor's setting if there is one, or else as the flag. */
export function spellSetting(name: string, value: string | undefined): string {
  if (!Object.hasOwn(RULES, name)) return withFlagNames(setting(name, value));
  return value === undefined ? `the setting oisc.${name}` : `the setting oisc.${name} = ${value}`;
}
