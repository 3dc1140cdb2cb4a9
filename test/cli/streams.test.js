import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { IMAGES } from '../support/small-programs.js';

const files = workspace(IMAGES);
const stats = () => JSON.parse(files.read('stats.json'));

function start(args) {
  const child = files.start(`run ${args} --stats-json stats.json --dump memory`);
  onTestFinished(() => void child.kill('SIGKILL'));
  const stderr = child.stderr.toArray();
  const exit = once(child, 'exit');
  const ended = async () => ({
    status: (await exit).find((it) => it !== null),
    stderr: (await stderr).join(''),
  });
  const answer = async () => String((await once(child.stdout, 'data'))[0]);
  return { child, ended, answer };
}

test('output arrives while input is still open, and a halt does not wait for its end', async () => {
  const { child, ended, answer } = start('echo.sq');
  for (const line of ['one\n', 'two\n']) {
    child.stdin.write(line);
    expect(await answer()).toBe(line);
  }
  child.stdin.write('\0');
  expect(await ended()).toEqual({ status: 0, stderr: '' });
});

test('Ctrl-C ends an endless loop, and the dump matches the step count', async () => {
  const { child, ended, answer } = start('spin.sq -w 64');
  await answer();
  child.kill('SIGINT');
  expect(await ended()).toEqual({ status: 'SIGINT', stderr: '' });
  expect(stats().stop).toBe('interrupt');
  expect(files.read('memory').split(/\s/)[10]).toBe(String(-Math.floor(stats().steps / 2)));
});

test('Ctrl-C ends a wait for input', async () => {
  const { child, ended, answer } = start('echo.sq');
  child.stdin.write('a');
  await answer();
  child.kill('SIGINT');
  expect(await ended()).toEqual({ status: 'SIGINT', stderr: '' });
  expect(stats()).toMatchObject({ stop: 'interrupt', steps: 5 });
});

test('Ctrl-C ends a wait for a reader that has stalled', async () => {
  const { child, ended } = start('yes.sq');
  await once(child.stdout, 'readable');
  await sleep(300);
  child.kill('SIGINT');
  expect(await ended()).toEqual({ status: 'SIGINT', stderr: '' });
});

test('a closed pipe ends the run quietly', async () => {
  const { child, ended, answer } = start('yes.sq');
  await answer();
  child.stdout.destroy();
  expect(await ended()).toEqual({ status: 0, stderr: '' });
  expect(stats().stop).toBe('closed');
  expect(files.shell('oisc run yes.sq | head -c 3')).toEqual({
    status: 0,
    stdout: 'yyy',
    stderr: '',
  });
});

test('a slow reader loses nothing, even when the statistics share its pipe', () => {
  const line = 'oisc run yes.sq --max-steps 1000000 --stats 2>&1 | (sleep 0.5; tr -cd y | wc -c)';
  expect(files.shell(line).stdout.trim()).toBe('500000');
});
