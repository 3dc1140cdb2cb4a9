import { describe, expect, test } from 'vitest';
import { startAdapter } from '../editors/dap-client.js';
import { workspace } from '../support/cli.js';
import { debuggerOn, load } from './support.js';

const sized = (bytes) => [bytes.length, ...bytes];
const text = (string) => sized([...Buffer.from(string)]);
const section = (id, items) => [id, ...sized([items.length, ...items.flat()])];
const [GET, CONST, CALL, IF, ELSE, END, DROP] = [0x20, 0x41, 0x10, 0x04, 0x05, 0x0b, 0x1a];
const [I32, SUBTRACT, DIVIDE] = [0x7f, 0x6b, 0x6d];

/** `_start` calls `main`, and that `down(2)`, which calls itself until it divides by 0. "hi" lies at 8. */
const BODIES = {
  _start: [CALL, 1],
  main: [CONST, 2, CALL, 2, DROP],
  down: [GET, 0, IF, I32, GET, 0, CONST, 1, SUBTRACT, CALL, 2, ELSE, CONST, 1, GET, 0, DIVIDE, END],
};
const NAMES = Object.keys(BODIES).map((name, index) => [index, ...text(name)]);
const MODULE = Uint8Array.from([
  ...Buffer.from('\0asm\x01\0\0\0'),
  ...section(1, [
    [0x60, 0, 0],
    [0x60, 1, I32, 1, I32],
  ]),
  ...section(3, [0, 0, 1]),
  ...section(5, [[0, 1]]),
  ...section(7, [[...text('_start'), 0, 0]]),
  ...section(
    10,
    Object.values(BODIES).map((code) => sized([0, ...code, END])),
  ),
  ...section(11, [[0, CONST, 8, END, ...text('hi')]]),
  0,
  ...sized([...text('name'), ...section(1, NAMES)]),
]);

describe.each(['subleq', 'bitbitjump'])('WebAssembly on %s', async (machine) => {
  const program = await load('p.wasm', MODULE, { machine });
  const functionsIn = (session) => session.backtrace().map(({ name }) => name);

  test('is stepped by function, and shows its memory', () => {
    const { ask, session } = debuggerOn(program);
    expect(ask('start')).toMatch(/, in main\n/);
    ask('break down\ncontinue 2');
    expect(functionsIn(session)).toEqual(['down', 'down', 'main', '_start']);
    expect(ask('p/s $memory[8]\np $memory[8]@3')).toBe(
      '$memory[8] = "hi"\n$memory[8]@3 = {104, 105, 0}',
    );
  });

  test('stops at a trap, with the calls that led to it', () => {
    const { ask, session } = debuggerOn(program);
    expect(ask('continue')).toMatch(/\nThe program trapped: integer divide by zero\n/);
    expect(functionsIn(session).join(' ')).toMatch(/ down down down main _start$/);
    expect(ask('continue')).toMatch(/^The program trapped/);
  });
});

describe('the commands', () => {
  const w = workspace({ 'p.wasm': MODULE });

  test('profile a module by function', () => {
    const { stdout } = w.oisc('profile p.wasm --top 0');
    expect(stdout).toMatch(/ {2}function\n[^]* {2}down\n/);
    expect(stdout).not.toMatch(/ {2}(?:line|macro)\n/);
  });

  test('give an editor a listing in place of the binary', async () => {
    const dap = await startAdapter(w);
    expect(await dap.launch('p.wasm')).toMatchObject({ reason: 'exception' });
    const { source } = (await dap.frames()).find(({ name }) => name === 'down');
    expect((await dap.ask('source', source)).content).toContain('func down(i32) -> i32');
  });
});
