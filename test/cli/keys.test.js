import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { connect, lacksTerminal } from '../support/terminal.js';

/** Says when it finds no key, shows each key, and ends at q or faults at f. */
const GAME = String.raw`
#include <stdio.h>
int main() {
  printf("\x1b[?1049h\x1b[?25l\x1b[31m");
  for (int key, last = -1; (key = getchar()) != 'q'; last = key) {
    if (key == EOF) return puts("(end)");
    if (key == 'f') putchar(*(int *)-500);
    if (key != 0) printf("<%d>", key);
    else if (last != 0) printf("(none)");
  }
}`;
const [START, UNDO] = ['\x1b[?1049h\x1b[?25l\x1b[31m', '\x1b[0m\x1b[?1049l\x1b[?25h'];

const files = workspace({ 'game.c': GAME, moves: 'ab' });
files.oisc('cc game.c -o game.sq');

describe.skipIf(lacksTerminal)('--keys at a terminal', () => {
  const play = (...steps) =>
    connect(files, 'pty', 'exec oisc run --keys game.sq', 'see:(none)', 'mode', ...steps);

  test('a key arrives without Enter or an echo, and a read gives 0 in between', () => {
    expect(play('type:w', 'see:<119>(none)', 'type:\r', 'see:<13>(none)', 'type:q')).toEqual({
      status: 0,
      output: `${START}(none)<119>(none)<13>(none)${UNDO}`,
      modes: ['raw', 'cooked'],
    });
  });

  test.each([
    ['Ctrl-C', 'type:\x03', 'SIGINT'],
    ['SIGTERM', 'signal:SIGTERM', 'SIGTERM'],
    ['SIGHUP', 'signal:SIGHUP', 'SIGHUP'],
    ['a fault', 'type:f', 3],
  ])('the terminal and the screen are restored after %s, before any message', (_, step, status) => {
    const result = play(step);
    expect(result).toMatchObject({ status, modes: ['raw', 'cooked'] });
    expect(result.output.split('\r\n')[0]).toBe(`${START}(none)${UNDO}`);
  });

  test('Ctrl-C stops the script around the game', () => {
    const script = 'for round in 1 2; do oisc run --keys game.sq; echo again; done';
    const { status, output } = connect(files, 'pty', script, 'see:(none)', 'type:\x03');
    expect([status, output.trimEnd()]).toEqual(['SIGINT', `${START}(none)${UNDO}`]);
  });

  test('Ctrl-Z hands the terminal back, and fg takes it again', () => {
    const script = 'set -m; oisc run --keys game.sq; echo paused; read; fg';
    const steps = ['see:(none)', 'type:\x1a', `see:${UNDO}`, 'see:paused', 'mode', 'type:\n'];
    const resumed = ['see:\x1b[?1049h\x1b[?25l', 'type:w', 'see:<119>', 'mode', 'type:q'];
    expect(connect(files, 'pty', script, ...steps, ...resumed)).toMatchObject({
      status: 0,
      modes: ['cooked', 'raw', 'cooked'],
    });
  });
});

test('--keys replays a file, and leaves its output as it is', () => {
  expect(files.shell('oisc run --keys game.sq < moves').stdout).toBe(`${START}<97><98>(end)\n`);
});

test('--keys gives 0 while a pipe is open and empty', async () => {
  const child = files.start('run --keys game.sq');
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  while (!output.includes('(none)')) await once(child.stdout, 'data');
  child.stdin.write('aq');
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(output).toBe(`${START}(none)<97>`);
});

test('--keys refuses decimal input', () => {
  expect(files.oisc('run --keys --io decimal game.sq').status).toBe(2);
});
