import { respell, type SettingSpeller } from '../../diagnostics/settings.ts';

/** The API's names whose flag or command does not follow from the name alone. */
const IRREGULAR: Readonly<Record<string, string>> = {
  machine: '-m',
  wordSize: '-w',
  format: '--from',
  includePaths: '-I',
  defines: '-D',
  memoryCells: '--memory',
  args: '--arg',
  guestFiles: '--file',
  heapSize: '--heap',
  machines: 'oisc machines',
  findMachine: 'oisc machines',
  Session: 'oisc debug',
  'cryptoleq.generateKey': 'oisc cryptoleq keygen',
  'cryptoleq.withKey': '--key',
};

/** `imageCells` as `image-cells`. */
export function hyphenated(name: string): string {
  return name.replaceAll(/[A-Z]/g, '-$&').toLowerCase();
}

function flagFor(name: string, value: string | undefined): string {
  const [group, member] = name.split('.');
  if (group === 'limits' && member) return `--limit ${hyphenated(member)}=${value ?? 'N'}`;
  if (group === 'options' && member) return `--option ${member}=${value ?? 'CHOICE'}`;
  if (name === 'optimise') return value === 'false' ? '-O0' : '-O1';
  const flag = Object.hasOwn(IRREGULAR, name) ? IRREGULAR[name] : `--${hyphenated(name)}`;
  return value === undefined || value === 'true' ? flag : `${flag} ${value}`;
}

export const spellAsFlag: SettingSpeller = (name, value) => `'${flagFor(name, value)}'`;

/** A message of the core, with the settings that it names as the command line spells them. */
export function withFlagNames(text: string): string {
  return respell(text, spellAsFlag);
}
