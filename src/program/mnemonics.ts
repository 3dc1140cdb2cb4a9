import { usesMnemonicsOf } from '../assembler/parse/recognise.ts';
import type { MachineDefinition } from '../machines/definition.ts';
import { machines } from '../machines/registry.ts';

/** The machine whose mnemonics a source uses. SIC-1 shares Subleq's, but is known by more than them. */
export function machineOfMnemonics(text: string): MachineDefinition | undefined {
  const suited = machines.filter((machine) => usesMnemonicsOf(text, machine));
  return suited.find(({ notation }) => notation?.dialect === 'sic1') ?? suited.at(0);
}
