import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { renderDiagnostics } from '../../src/diagnostics/render.ts';
import { Machine } from '../../src/engine/machine.ts';
import { describeFault, describeTrap } from '../../src/program/fault.ts';
import { loadProgram } from '../../src/program/load.ts';

test.each([
  ['far.sq', '0 90000 -1', 'if the address is meant, raise `memoryLimit`'],
  [
    'deep.c',
    'int f(int n) { return f(n + 1) * n; } int main() { __out f(1); }',
    expect.stringContaining('endless recursion'),
  ],
  ['negative.sq', '0 -7 -1', undefined],
])(
  'the hint for %s speaks of the memory limit only if that was passed',
  async (name, content, hint) => {
    const program = await loadProgram([{ name, content }]);
    const machine = new Machine(program.image, { memoryLimit: 10_000 });
    const { fault } = machine.run(1_000_000);
    expect(describeFault(program, fault, machine.steps).hint).toEqual(hint);
  },
);

/** What is said of a program's fault. With `input`, the run can be repeated only by `restart`. */
async function reportOf(content, { name = 'a.oisc', machine, input, canRestart = true } = {}) {
  const program = await loadProgram([{ name, content }], { machine });
  const restart = () => new Machine(program.image, { input, memoryLimit: 1 << 20 });
  const first = restart();
  const { fault } = first.run(50_000_000);
  const given = input !== undefined && canRestart ? restart : undefined;
  return renderDiagnostics([describeFault(program, fault, first.steps, given)]);
}

const slip = (name) => readFileSync(new URL(`../cases/slips/${name}`, import.meta.url));

describe.each(['bitbitjump', 'subleq'])('on %s', (machine) => {
  test.each([
    ['no-halt.oisc', /^a.oisc:1:1: .*past its last line\n[^]*hint: .*'.halt'/],
    ['data-first.oisc', /^a.oisc:1:1: .*into this data\n[^]*hint: .*'.halt'/],
  ])('%s is blamed on its own line, and on no library file', async (name, report) => {
    const text = await reportOf(slip(name), { machine });
    expect(text).toMatch(report);
    expect(text).not.toContain('stdlib');
  });

  const secondOfThree = '.prs "a"\n.prs bad\n.prs "b"\n.halt\nbad: .word -4096';
  test('a fault in a routine names the one line that called it', async () => {
    const text = await reportOf(secondOfThree, { machine });
    expect(text).toMatch(/^a.oisc:2:1: .*routine of the library that this line called/);
    expect(text).toMatch(/^stdlib.*note: the instruction that failed/m);
  });

  test('so it does after input, given a way to repeat the run', async () => {
    const source = `.getc TMP\n${secondOfThree}`;
    expect(await reportOf(source, { machine, input: 'x' })).toMatch(/^a.oisc:3:1: /);
    expect(await reportOf(source, { machine, input: 'x', canRestart: false })).toContain(
      'step back',
    );
  });

  test("a fault in a macro's own code names its call", async () => {
    const source = '.peek\n.halt\n.def peek\n  .toref =1 =-4096\n.end';
    expect(await reportOf(source, { machine })).toMatch(/^a.oisc:4:3: [^]*^a.oisc:1:1: note/m);
  });
});

test('the caller is found at the end of a long run', async () => {
  const source = 'go: .dec n\n.ifzero n on go\non: .prs =-9\n.halt\nn: .word 100000';
  expect(await reportOf(source, { machine: 'subleq' })).toMatch(/^a.oisc:3:1: /);
});

test('bare instructions that run out are told so', async () => {
  expect(await reportOf('0 0\n1 1')).toMatch(/^a.oisc:2:1: .*past its last line/);
  expect(await reportOf('x -1\n. x:65 y:-9', { name: 'a.asq' })).toMatch(/^a.asq:2:1: .*this data/);
});

test('a bad jump is not taken for running out', async () => {
  const text = await reportOf(slip('bad-jump.oisc'));
  expect(text).toMatch(/^a.oisc:3:1: .*jump to 5/);
  expect(text).not.toContain('.halt');
});

test('a trap is told with its function, and an ordinary halt is none', () => {
  const trapOf = (read) => (read(0) ? { message: 'unreachable', functionName: 'f' } : undefined);
  expect(describeTrap({ trapOf }, () => 1n, 12).message).toBe(
    "the program trapped after 12 steps, in 'f': unreachable",
  );
  expect(describeTrap({ trapOf }, () => 0n, 12)).toBeUndefined();
});
