import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { lacks } from '../support/tools.js';

const ECHO = 'IN x\nx OUT\nZ Z (-1)\n. x:0 Z:0\n';
const SIMULATE = 'cd cpu && iverilog -g2005 -s testbench -o sim *.v && vvp -n sim';
const hasNoSimulator = lacks('iverilog', 'vvp');

test.skipIf(hasNoSimulator)('the folder simulates with the commands of its README', () => {
  const files = workspace({ 'echo.sq': ECHO, in: 'Q' });
  expect(files.oisc('verilog echo.sq -w 16 --memory 64 -o cpu').status).toBe(0);
  const { stdout } = files.shell(`${SIMULATE} +input=../in +output=out +vcd=wave.vcd`);
  expect(stdout).toMatch(/^steps 3\ncycles \d+\n$/m);
  expect(files.read('cpu/out')).toBe('Q');
  expect(files.read('cpu/wave.vcd')).toMatch(/\$var reg \d+ \S+ pc /);
  expect(files.read('cpu/image.hex').trim().split('\n')).toHaveLength(64);
  expect(files.shell(`${SIMULATE} +input=missing`).stderr).toContain('cannot open missing');
});

test.skipIf(hasNoSimulator)("the names in a user's machine stay names and comments", () => {
  const files = workspace({
    'mine.mjs': `export default {
      name: 'verilator lint_off\\nmodule */ \`include "x"',
      summary: 'ends in a backslash \\\\',
      operands: [{ name: 'wire\\n;', role: 'address' }, { name: 'é', role: 'target' }],
      registers: ['state', 'State'],
      step(m) {
        m.output(m.add(m.load(m.operand(0)), m.register('state')));
        m.setRegister('state', m.add(m.register('State'), 1));
        m.setRegister('State', m.register('state'));
        m.jump(m.operand(1));
      },
    };`,
    'image.txt': '4 2 4 -1 65',
  });
  expect(files.oisc('verilog image.txt -m ./mine.mjs -o cpu').status).toBe(0);
  expect(files.shell(SIMULATE).stdout).toMatch(/^AB\nsteps 2\n/);
  expect(files.read('cpu/core.v')).not.toMatch(/\bverilator|`/);
});

test('a folder can be generated again, unless one of its files was edited', () => {
  const files = workspace({ 'echo.sq': ECHO });
  expect(files.oisc('verilog -m rssb -o cpu').status).toBe(0);
  expect(files.oisc('verilog echo.sq -o cpu').status).toBe(0);
  const edited = `${files.read('cpu/core.v')}// mine\n`;
  files.write('cpu/core.v', edited);
  expect(files.oisc('verilog -m toga -o cpu')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('core.v'),
  });
  expect(files.read('cpu/core.v')).toBe(edited);
  expect(files.read('cpu/README.md')).toContain('A CPU for subleq');
  expect(files.oisc('verilog -m toga -o cpu --force').status).toBe(0);
});

test('a program that soon outgrows its RAM gets a warning', () => {
  const files = workspace({ 'far.sq': '=1 5000\nZ Z (-1)\n. Z:0' });
  expect(files.oisc('verilog far.sq -o cpu').stderr).toMatch(
    /far.sq:1:1: warning: .*5000[^]*--memory/,
  );
  expect(files.oisc('verilog far.sq -o cpu --memory 8192').stderr).not.toContain('warning');
});

test.each([
  ['-m cryptoleq', /no fixed word size/],
  ['-m subleq -w unbounded', /unbounded words[^]*-w 32/],
  ['echo.sq --memory 8', /needs 11 words, and the memory has 8/],
])('verilog %s is refused, and writes nothing', (flags, message) => {
  const files = workspace({ 'echo.sq': ECHO });
  expect(files.oisc(`verilog ${flags} -o cpu`).stderr).toMatch(message);
  expect(existsSync(files.path('cpu'))).toBe(false);
});
