import { once } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { workspace } from '../support/cli.js';
import { ECHO, SQUARES } from './support.js';

const w = workspace({
  'p.bbj': SQUARES,
  'echo.bbj': ECHO,
  'spin.asq': 'h (-1)\nloop: z z loop\n. z:0 h:10',
  show: '\ufeffbreak here\r\n\r\ncontinue\r\nprint sum\r\nquit\r\nprint i\r\n',
  go: 'continue',
  'terminal.cjs': `process.stdin.isTTY = process.stdout.isTTY = true;
    require('node:tty').isatty = () => true;`,
  wrong: 'print nothing\nprint three\n',
});

/** `oisc debug`, made to take its pipes for a terminal. */
function debugAtTerminal(file) {
  const child = w.start(['debug', file], {
    NODE_OPTIONS: '--require ./terminal.cjs',
    TERM: 'xterm',
  });
  const closed = once(child, 'close');
  let screen = '';
  child.stdout.on('data', (chunk) => (screen += chunk));
  const type = (keys) => {
    screen = '';
    child.stdin.write(keys);
  };
  const shows = (text, prod) =>
    vi.waitFor(() => {
      prod?.();
      expect(screen).toContain(text);
    }, 20_000);
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });
  return { child, type, shows };
}

describe('oisc debug at a terminal', () => {
  test('Tab completes a command and the blank after it', async () => {
    const { type, shows } = debugAtTerminal('p.bbj');
    await shows('(oisc) ');
    type('brea\t');
    await shows('break ');
  });

  test('the session outlives Ctrl-Z and fg', async () => {
    const { child, type, shows } = debugAtTerminal('p.bbj');
    await shows('(oisc) ');
    type('\x1a');
    await shows('(oisc) ', () => child.kill('SIGCONT'));
    type('print 6 * 7\r');
    await shows('42');
  });
});

describe('oisc debug', () => {
  test('answers a script on standard output', () => {
    const { status, stdout, stderr } = w.oisc('debug p.bbj --script show');
    expect(stdout).toMatch(
      /^Breakpoint 1 at p.bbj:13.*\n9\nBreakpoint 1, here\n.*\n.*\nsum = 9\n$/,
    );
    expect([status, stderr]).toEqual([0, '']);
  });

  test("keeps the program's input apart from the commands", () => {
    expect(w.oisc('debug echo.bbj --script go', { input: 'quit' }).stdout).toMatch(
      /^quit\nThe program halted/,
    );
    expect(w.oisc('debug echo.bbj --input go', { input: 'c\np 1' }).stdout).toMatch(
      /^continue\nThe program halted.*\n1 = 1\n$/,
    );
    expect(w.oisc('debug echo.bbj', { input: 'input x\nc\np 1' }).stdout).toMatch(
      /^x\nThe program halted.*\n1 = 1\n$/,
    );
  });

  test('takes 120 MB of input', () => {
    w.write('large', Buffer.alloc(120e6, 'ab'));
    const input = 'break more\ncontinue 2\nprint/c c';
    const { status, stdout } = w.oisc('debug echo.bbj --input large', { input });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/c = 98 'b'\n$/)]);
  });

  test('points to a wrong command, goes on, and fails at the end', () => {
    const { status, stdout, stderr } = w.oisc('debug p.bbj --script wrong');
    expect(stderr).toMatch(/^wrong:1:1: error: there is no 'nothing' here/);
    expect([status, stdout]).toEqual([1, 'three = 3\n']);
  });

  test('is paused by Ctrl-C', async () => {
    const child = w.start('debug spin.asq --script go');
    let output = '';
    child.stdout.on('data', (chunk) => (output += chunk));
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect((await once(child, 'close'))[1]).toBe('SIGINT');
    expect(output).toMatch(/^\nPaused.\nStep \d+, at spin.asq:2/);
  });
});

describe('oisc profile', () => {
  test("prints tables whose own steps add up to the run's, and writes speedscope's file", () => {
    w.oisc('run p.bbj --stats-json stats.json');
    const { steps } = JSON.parse(w.read('stats.json'));
    const { status, stdout } = w.oisc('profile p.bbj --top 4 -o profile.json');
    const [head, ...tables] = stdout.replaceAll(',', '').trimEnd().split('\n\n');
    expect([status, head]).toEqual([0, expect.stringMatching(`^9\n13\n14\n${steps} steps`)]);
    const totalOf = (table) =>
      table
        .split('\n')
        .slice(1)
        .reduce((sum, row) => sum + parseInt(row), 0);
    expect(tables.map(totalOf)).toEqual([steps, steps]);
    expect(JSON.parse(w.read('profile.json')).profiles[0].endValue).toBe(steps);
  });

  test.each(['-', '/dev/stdout'])("keeps the program's output out of -o %s", (path) => {
    const { status, stdout, stderr } = w.oisc(`profile p.bbj -o ${path}`);
    expect(JSON.parse(stdout).exporter).toBe('oisc');
    expect([status, stderr]).toEqual([0, '9\n13\n14\n']);
  });

  test('starts its tables on a line of their own, in a file too', () => {
    w.shell('printf hi | oisc profile echo.bbj > tables.txt');
    expect(w.read('tables.txt')).toMatch(/^hi\n[\d,]+ steps/);
  });

  test('reports on a run that is cut short', () => {
    const { status, stdout } = w.oisc('profile spin.asq --max-steps 1000 --by line --sort own');
    expect(stdout).toMatch(/\n +999 +99.9% .* spin.asq:2 {2}loop: z z loop\n/);
    expect(status).toBe(4);
  });
});

describe('escape codes and newlines in a name or a comment stay text', () => {
  const name = 'a\x1b[2J\nb.asq';
  w.write(name, 'top: z z (-1) # \x1b[31m \x9b1m \u202e\n. z:0');
  const hasOnlyText = (text) => {
    expect(text).toContain('a\ufffd[2J\ufffdb.asq:1');
    expect(text).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  };

  test('in the debugger', () => {
    const input = 'break 1\ninfo breakpoints\nrun\nlist\nbt\nstep\nwho z';
    hasOnlyText(w.oisc(['debug', name], { input }).stdout);
  });
  test('in a trace', () => hasOnlyText(w.oisc(['run', name, '--trace']).stderr));
  test('in a profile', () => hasOnlyText(w.oisc(['profile', name]).stdout));
});
