import type { SettingSpeller } from '../../../src/diagnostics/settings.ts';

/** The headings of the options dialog, by the API's name for each setting. */
export const OPTION_TITLES = {
  io: 'Input and output',
  memoryCells: 'Memory',
  format: 'Read the file as',
  dialect: 'Dialect',
  questionMark: 'A bare ? is',
  join: 'Other sources',
  optimise: 'Optimisation',
  args: 'Arguments',
  guestFiles: 'Files',
  boundsChecks: 'Bounds checks',
};

const CONTROLS = new Map([
  ['machine', 'the menu of machines'],
  ['machines', 'the menu of machines'],
  ['wordSize', 'the menu of word sizes'],
  ['Session', 'Step back'],
  ['includePaths', 'the + above the editor'],
  ...Object.entries(OPTION_TITLES).map(
    ([name, title]) => [name, `“${title}” in the options`] as const,
  ),
]);

/** Settings that the page does not offer. */
const ELSEWHERE = /^(limits\.|cryptoleq\.|memoryLimit|heapSize|maxMemory)/;

/** A setting with its value, as in `the machine subleq`. */
export function describeChoice(name: string, value: string | number): string {
  if (name.startsWith('options.')) return `${name.slice('options.'.length)}=${value}`;
  if (name === 'wordSize') return `word size ${value}`;
  return name === 'machine' ? String(value) : `the ${name} ${value}`;
}

/** What the toolchain's hints should call a setting here. */
export const nameOfControl: SettingSpeller = (name, value) => {
  if (ELSEWHERE.test(name)) return `${name} (on the command line or in the API)`;
  const isOption = name.startsWith('options.');
  if (value !== undefined && (isOption || CONTROLS.has(name))) return describeChoice(name, value);
  return isOption ? `the option ${name.slice('options.'.length)}` : CONTROLS.get(name);
};
