import type { Command } from 'commander';
import type { MachineDefinition } from '../../machines/definition.ts';
import { machines } from '../../machines/registry.ts';
import { describeWordSize, wordSizesOf } from '../../machines/target.ts';
import { hasLibrary } from '../../program/compare.ts';
import { extensionsOf } from '../../program/file-types.ts';
import { machineNamed } from '../options.ts';
import { print } from '../io/streams.ts';
import { table } from '../io/text.ts';

export function define(command: Command): void {
  command
    .argument('[machine]', "a machine's name, or a .js file that defines one")
    .option('--json', 'print JSON')
    .action(async (name: string | undefined, { json }: { json?: boolean }) => {
      const chosen = name === undefined ? undefined : await machineNamed(name);
      if (!json) return print(chosen ? describe(chosen) : list());
      print(`${JSON.stringify(chosen ? factsOf(chosen) : machines.map(factsOf), null, 2)}\n`);
    });
}

function factsOf(machine: MachineDefinition) {
  return {
    name: machine.name,
    summary: machine.summary ?? '',
    inventor: machine.inventor ?? '',
    operands: machine.operands.map(({ name }) => name),
    addressing: machine.addressing ?? 'word',
    wordSizes: wordSizesOf(machine).map((size) => (Number.isFinite(size) ? size : 'unbounded')),
    io: machine.words ? 'word' : (machine.io ?? 'byte'),
    registers: machine.registers ?? [],
    dataCells: machine.dataCells ?? 0,
    library: hasLibrary(machine),
    extensions: machines.includes(machine) ? extensionsOf(machine.name) : [],
    options: machine.options ?? {},
    proposals: machine.proposals ?? [],
  };
}

function list(): string {
  const rows = machines
    .map(factsOf)
    .map(({ name, operands, library, summary }) => [
      name,
      operands.join(' '),
      library ? 'yes' : '',
      summary,
    ]);
  return table([['machine', 'operands', 'library', 'instruction'], ...rows]);
}

function describe(machine: MachineDefinition): string {
  const facts = factsOf(machine);
  const [usual, ...others] = wordSizesOf(machine).map(describeWordSize);
  const rows = [
    ['inventor', facts.inventor],
    ['operands', machine.operands.map(({ name, role }) => `${name} (${role})`).join(', ')],
    ['addresses', `count ${facts.addressing}s`],
    ['word sizes', [`${usual} (default)`, ...others].join(', ')],
    ['I/O', `a ${facts.io} at a time`],
    ['registers', facts.registers.join(', ')],
    ['data store', facts.dataCells > 0 ? `${facts.dataCells} cells, apart from the program` : ''],
    ['library', facts.library ? 'the whole standard library, and C' : ''],
    ['extensions', facts.extensions.join(' ')],
  ];
  const options = Object.entries(facts.options).map(
    ([name, { choices, help, takesNumber, takesAddress }]) =>
      `  ${name}=${choices.join('|')}${takesNumber ? '|NUMBER' : ''}${takesAddress ? '|ADDRESS' : ''}\n      ${help}\n`,
  );
  const proposals = facts.proposals.map((proposal) => `  - ${proposal}\n`);
  const section = (title: string, items: string[]): string =>
    items.length > 0 ? `\n${title}\n${items.join('')}` : '';
  return (
    `${facts.name}${facts.summary && `: ${facts.summary}`}\n\n` +
    table(rows.filter(([, value]) => value !== '')) +
    section('Options, set with --option (the first choice is the default):', options) +
    section('Left open by its sources, and settled here:', proposals)
  );
}
