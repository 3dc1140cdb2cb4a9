// What happens to the output, the dump and the shell when a run is cut short from outside.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { IMAGES } from '../support/small-programs.js';
import { connect, lacksTerminal } from '../support/terminal.js';

/** An environment in which Node runs this code before the command. */
const preloading = (code) => ({
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(code)}`,
});

async function running(files, args) {
  const child = files.start(args);
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return child;
}

test.each(['SIGTERM', 'SIGHUP'])(
  'the dump is written on %s, even if it comes twice',
  async (signal) => {
    const files = workspace(IMAGES);
    const child = await running(files, 'run spin.sq -w 64 --dump memory --stats-json stats.json');
    child.kill(signal);
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    const { stop, steps } = JSON.parse(files.read('stats.json'));
    expect([stop, files.read('memory').split(/\s/)[10]]).toEqual([
      'interrupt',
      `${-Math.floor(steps / 2)}`,
    ]);
  },
);

test('the dump is written although nobody reads the trace', async () => {
  const files = workspace(IMAGES);
  const child = await running(files, 'run spin.sq --trace --dump memory');
  await once(child.stderr, 'readable');
  await new Promise((resolve) => setTimeout(resolve, 300));
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([null, 'SIGTERM']);
  expect(files.read('memory')).toMatch(/^9 -1 3\n/);
});

test('the dump is written although the statistics cannot be', () => {
  const files = workspace(IMAGES);
  expect(files.shell('oisc run hi.sq --stats-json /dev/fd/7 --dump memory 7< hi.sq')).toMatchObject(
    {
      status: 1,
      stderr: expect.stringContaining('cannot write /dev/fd/7'),
    },
  );
  expect(files.read('memory')).toMatch(/^0 -1 3\n/);
});

test('a trace that cannot be written is an error, and one whose reader has gone is not', () => {
  const { shell, read } = workspace(IMAGES);
  expect(shell('oisc run hi.sq --trace 2< echo.sq').status).toBe(1);
  expect(shell('oisc run hi.sq --stats 2< echo.sq').status).toBe(1);
  shell('(oisc run spin.sq --trace 2>&1; echo $? > status) | head -n 1');
  expect(read('status')).toBe('0\n');
});

test.each(['SIGINT', 'SIGTERM'])(
  '%s during a write leaves the whole file and no draft',
  async (signal) => {
    const files = workspace({ 'a.bbj': '0 0 -1\n', out: 'old' });
    const env = preloading(`
    import fs from 'node:fs';
    const { fsyncSync } = fs;
    fs.fsyncSync = (descriptor) => (process.kill(process.pid, '${signal}'), fsyncSync(descriptor));`);
    expect(await once(files.start('asm a.bbj -o out', env), 'exit')).toEqual([null, signal]);
    expect(fs.readdirSync(files.folder).toSorted()).toEqual(['a.bbj', 'out']);
    expect(files.read('out')).toBe('0 0 -1\n');
  },
);

describe.skipIf(lacksTerminal)('with a terminal or a socket', () => {
  const files = workspace({ ...IMAGES, 'accent.sq': '9 -1 3  10 -1 6  0 0 -1  195 169\n' });

  test.each([
    ['oisc run spin.sq', '!'],
    ['oisc automaton --bits 200', 'lead-in'],
  ])('Ctrl-C stops a shell loop over %s', (command, sign) => {
    const loop = `for turn in 1 2; do ${command}; exit 0; done`;
    expect(connect(files, 'pty', loop, `see:${sign}`, 'type:\x03').status).toBe('SIGINT');
  });

  test('Ctrl-C leaves a shared pipe blocking, for the next program', () => {
    const check = `python3 -c 'import os; print(os.get_blocking(0))'`;
    const writer = '(trap : INT; echo ready; read < /dev/tty)';
    const script = `trap : INT; ${writer} | (trap : INT; oisc run echo.sq; ${check})`;
    const steps = ['see:ready', 'type:\x03', 'see:e\r\n', 'type:\n'];
    expect(connect(files, 'pty', script, ...steps).output).toContain('True');
  });

  test('a socket of packets carries all of the output, and the input', () => {
    const { status, output } = connect(files, 'packets', 'oisc run yes.sq --max-steps 400000', '');
    expect([status, output.length]).toEqual([4, 200_000]);
    expect(connect(files, 'packets', 'oisc run echo.sq', 'abc')).toEqual({
      status: 0,
      output: 'abc',
    });
  });

  test("on Windows, text reaches a console through Node's stream, which knows UTF-8", () => {
    const { NODE_OPTIONS } = preloading(`
      Object.defineProperty(process, 'platform', { value: 'win32' });
      for (const stream of [process.stdout, process.stderr]) {
        const write = stream.write.bind(stream);
        stream.write = (bytes) => write('[' + Buffer.from(bytes) + ']');
      }`);
    const commands = 'oisc run accent.sq; oisc run é.sq; oisc run accent.sq | cat';
    const line = `export NODE_OPTIONS="${NODE_OPTIONS}"; ${commands}`;
    expect(connect(files, 'pty', line).output).toMatch(/^\[é\]\[.*cannot read é.sq.*\r\n\]é$/);
  });
});
