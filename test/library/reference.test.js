// The second half of docs/library.md is made from the contracts in stdlib/. To bring it up to date:
//   npx vitest run test/library/reference --update
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { findMachine, machines } from '../../src/machines/registry.ts';
import { contractsOf } from '../../src/stdlib/contracts.ts';
import { evaluateCost } from './costs.js';
import { VOCABULARY } from './vocabulary.js';

const PAGE = fileURLToPath(new URL('../../docs/library.md', import.meta.url));
const MARK = '<!-- The rest is made from stdlib/ by test/library/reference.test.js. -->';

const SUBJECTS = {
  core: 'The core',
  arithmetic: 'Arithmetic',
  bits: 'Bits',
  branches: 'Branches',
  pointers: 'Pointers and arrays',
  calls: 'Subroutines and the stack',
  text: 'Input and output',
  jumps: 'On the BitBitJump family only',
};

const contracts = contractsOf(findMachine('bitbitjump'));
const portable = contractsOf({ notation: { library: ['portable'] } });
const macros = Object.keys(SUBJECTS).flatMap((subject) =>
  contracts.filter((contract) => contract.kind === 'macro' && contract.subject === subject),
);

const code = (text) => (text ? `\`${text}\`` : '');
const escaped = (text = '') => text.replaceAll(/[|*]|<(?=\S)/g, '\\$&');
const at32 = (formula) => (formula ? evaluateCost(formula, 32).toLocaleString('en') : '');
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function subjectSection([subject, title]) {
  const rows = macros
    .filter((macro) => macro.subject === subject)
    .map(({ name, parameters, effect, changes }) => [
      code([`.${name}`, ...parameters].join(' ')),
      escaped(effect),
      escaped(changes),
    ]);
  return `### ${title}\n\n${table(['macro', 'effect', 'changes'], rows)}`;
}

function cellSection() {
  const cells = contracts.filter(({ kind }) => kind === 'cell');
  const rows = cells.map(({ name, effect }) => [code(name), effect]);
  return `### Cells\n\n${table(['cell', 'meaning'], rows)}`;
}

function bitBitJumpCosts() {
  const rows = macros
    .filter(({ folder }) => folder === 'bitbitjump')
    .map(({ name, cost: { steps, size, once } }) => [
      code(name),
      code(steps),
      ...[steps, size, once].map(at32),
    ]);
  return table(['macro', 'steps', 'at 32 bits', 'size', 'once'], rows);
}

/** The steps that each machine outside the BitBitJump family states. */
function costsByMachine() {
  const columns = machines
    .filter(({ notation }) => notation?.library?.includes('portable'))
    .filter(({ notation }) => !notation.library.includes('bitbitjump'))
    .map((machine) => ({
      title: machine.name,
      own: contractsOf(machine).filter(({ folder }) => folder !== 'portable'),
    }));
  const all = [{ title: 'portable', own: portable }, ...columns];
  const rows = macros
    .filter(({ costsAs }) => !costsAs)
    .map(({ name }) => [
      code(name),
      ...all.map(({ own }) => at32(own.find((macro) => macro.name === name)?.cost.steps)),
    ])
    .filter(([, ...costs]) => costs.some(Boolean));
  return table(['macro', ...all.map(({ title }) => title)], rows);
}

const reference = () => `
## Reference

${[...Object.entries(SUBJECTS).map(subjectSection), cellSection()].join('\n\n')}

## Costs on BitBitJump

With 32-bit values, \`.copy\` takes at most 32 steps, and each use of it adds 32 instructions to the image. The
table gives these two figures for each macro, whatever its operands are. The column "once" is the further
instructions that the first use adds, for a routine that all uses share. In a formula, \`W\` is the number of
bits in a value, and \`k\` is 5 when that is 32.

The packed and relative machines run the same code, with one step more in a branch. On the relative machine,
following a pointer also costs an addition.

${bitBitJumpCosts()}

## Costs on the other machines

Each figure is the most steps that one use takes, with 32-bit values. Where a machine has no figure, it
builds that macro from simpler ones. The column "portable" says how many uses of [the core](#the-core) that takes.

${costsByMachine()}
`;

test('every macro has a model, a place on the page and a cost', () => {
  const names = contracts.filter(({ kind }) => kind === 'macro').map(({ name }) => name);
  const expected = [...Object.keys(VOCABULARY), 'link', 'jump01'].toSorted();
  expect(names.toSorted()).toEqual(expected);
  expect(macros).toHaveLength(names.length);
  expect(macros.filter(({ cost }) => !cost.size)).toEqual([]);
});

test('a machine keeps the portable words and states its own cost', () => {
  expect(contracts.find(({ name }) => name === 'copy')).toMatchObject({
    parameters: ['X', 'Y'],
    effect: 'Y = X.',
    changes: 'Y',
    folder: 'bitbitjump',
    cost: { steps: 'W', size: 'W' },
  });
});

test('docs/library.md is up to date', async () => {
  const [introduction] = readFileSync(PAGE, 'utf8').split(MARK);
  const style = { ...(await resolveConfig(PAGE)), parser: 'markdown' };
  const page = await format(introduction + MARK + reference(), style);
  await expect(page).toMatchFileSnapshot(PAGE);
});
