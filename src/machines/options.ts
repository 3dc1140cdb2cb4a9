import { UsageError } from '../diagnostics/diagnostic.ts';
import type { MachineDefinition, MachineOption, Options } from './definition.ts';

const NUMBER = /^\d{1,10000}$/;
/** A double holds 15 digits exactly. */
const ADDRESS = /^(?:-?\d{1,15}|0x[\da-f]{1,12})$/i;

/** Every option of the machine, with the first choice for those that are not in `wanted`. */
export function chooseOptions(
  definition: MachineDefinition,
  wanted: Options,
  wordSize: number,
): Options {
  const offered = new Map(Object.entries(definition.options ?? {}));
  for (const [name, choice] of Object.entries(wanted)) {
    const option = offered.get(name);
    if (!option) {
      throw new UsageError(
        `${definition.name} has no option '${name}'`,
        offered.size > 0 ? `it has ${[...offered.keys()].join(', ')}` : 'it has no options',
      );
    }
    if (!allows(option, choice, wordSize)) {
      throw new UsageError(
        `the option ${name} of ${definition.name} cannot be '${choice}'`,
        adviceOn(option),
      );
    }
  }
  return Object.fromEntries(
    [...offered].map(([name, { choices }]) => [name, wanted[name] ?? choices[0]]),
  );
}

/** An address is given as the signed word that an operand holds, however the option spells it. */
export function symbolsOf(
  definition: MachineDefinition,
  options: Options,
  wordSize: number,
): Record<string, number> {
  const symbols = { ...definition.notation?.symbols };
  for (const [name, { symbol }] of Object.entries(definition.options ?? {})) {
    if (symbol === undefined || !ADDRESS.test(options[name])) continue;
    const address = Number(options[name]);
    symbols[symbol] = address >= 2 ** (wordSize - 1) ? address - 2 ** wordSize : address;
  }
  return symbols;
}

function allows(option: MachineOption, choice: string, wordSize: number): boolean {
  if (option.choices.includes(choice)) return true;
  if (!option.takesAddress) return option.takesNumber === true && NUMBER.test(choice);
  const address = Number(choice);
  return ADDRESS.test(choice) && address >= -(2 ** (wordSize - 1)) && address < 2 ** wordSize;
}

function adviceOn({ choices, takesAddress, takesNumber }: MachineOption): string {
  if (takesAddress) return 'give an address that fits a word, such as -2 or 0xfe';
  return takesNumber ? 'give a whole number' : `choose one of ${choices.join(', ')}`;
}
