import type { SettingSpeller } from '../../../src/diagnostics/settings.ts';

/** How the toolchain's hints refer to the page's controls, by the API's name for the setting. */
const CONTROLS = new Map([
  ['machine', 'the menu of machines'],
  ['machines', 'the menu of machines'],
  ['wordSize', 'the menu of word sizes'],
  ['Session', 'Step back'],
]);

export const nameOfControl: SettingSpeller = (name, value) => {
  const control = CONTROLS.get(name);
  if (control) return value === undefined ? control : `${value} in ${control}`;
  return undefined;
};
