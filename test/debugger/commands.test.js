import { describe, expect, test } from 'vitest';
import { COUNTDOWN, debuggerOn, ECHO, load, SQUARES } from './support.js';

describe.each(['bitbitjump', 'subleq', 'bytebytejump', 'rssb'])(
  'assembly on %s',
  async (machine) => {
    const squares = await load('p.oisc', SQUARES, { machine });
    const countdown = await load('p.oisc', COUNTDOWN, { machine });
    /** Past the prologue that some machines have. */
    const start = (program = squares) => {
      const opened = debuggerOn(program);
      if (!opened.session.line) opened.ask('next');
      return opened;
    };

    test('break, continue and print', () => {
      const { ask } = start();
      expect(ask('break here')).toMatch(/^Breakpoint 1 at p.oisc:13, address \d+$/);
      expect(ask('continue')).toMatch(
        /^9\nBreakpoint 1, here\nStep \d+, at p.oisc:13\n {3}13 {2}here: {3}.ifzero i end loop$/,
      );
      expect(ask('print sum\np i')).toBe('sum = 9\ni = 2');
      expect(ask('c 2\np sum')).toMatch(/^13\n14\nBreakpoint 1[^]*sum = 14$/);
      expect(ask('c')).toMatch(/^The program halted after \d+ steps.$/);
    });

    test('breakpoints on lines, addresses and macros', () => {
      const { ask, linesAfter } = start();
      ask('break p.oisc:2\nbreak *&here\nbreak 15\nbreak .add\nbreak done');
      expect(linesAfter('c, c, c, c, c, c')).toEqual([2, 6, 10, 16, 13, 2]);
      expect(linesAfter('delete, break square, c')).toEqual([2, 2, 2]);
      expect(ask('print i')).toBe('i = 1');
    });

    test('conditions, and breakpoints that are temporary or switched off', () => {
      const { ask } = start();
      ask('break here if sum > 9 && i == 1\ntbreak show\nwatch count\ndisable 3');
      expect(ask('info breakpoints')).toBe(
        '1: break here if sum > 9 && i == 1\n2: tbreak show\n3: watch count (disabled)',
      );
      expect(ask('c\nc\np sum')).toMatch(/Breakpoint 2[^]*Breakpoint 1[^]*sum = 13$/);
      expect(ask('condition 1 i == 2\nrc\np sum')).toMatch(/sum = 9$/);
      expect(ask('condition 1\nenable 3\ndelete 1\ninfo b')).toBe('3: watch count');
    });

    test('watching a word and a bit', () => {
      const { ask } = start();
      expect(ask('watch count')).toBe('Watchpoint 1 on count, which is 0');
      expect(ask('c')).toMatch(/^Watchpoint 1, count: 0 -> 1\n.* p.oisc:(6|10)/);
      expect(ask("delete\nuntil here\nwatch sum'2 if sum'2\nc")).toMatch(
        /Watchpoint 2, sum'2: 0 -> 1\n/,
      );
    });

    test('next goes over macros and calls, and reverse-next retraces it', () => {
      const { session, ask } = start();
      const route = [];
      for (let lines = 0; lines < 8; lines++, ask('next'))
        route.push([session.line.line, session.steps]);
      expect(route.map(([line]) => line)).toEqual([8, 9, 10, 11, 12, 13, 9, 10]);
      for (const place of route.toReversed()) {
        ask('reverse-next');
        expect([session.line.line, session.steps]).toEqual(place);
      }
    });

    test('into, finish and reverse-finish', () => {
      const { linesAfter } = start();
      expect(linesAfter('n, into, n, n, n, rn, reverse-finish, into, finish')).toEqual([
        9, 2, 3, 4, 6, 4, 9, 2, 10,
      ]);
      expect(linesAfter('n, into, into, rf, into, finish')).toEqual([11, 16, 17, 11, 16, 12]);
    });

    test('next and finish count the depth of a recursion', () => {
      const { ask, linesAfter } = start(countdown);
      expect(linesAfter('into, n 2, n')).toEqual([3, 5, 6]);
      expect(ask('p returns')).toBe('returns = 3');
      expect(linesAfter('rn, into, finish')).toEqual([5, 3, 6]);
      expect(ask('p returns')).toBe('returns = 3');
      expect(linesAfter('n, n')).toEqual([7, 2]);
    });

    test('step, reverse-step, goto and run', () => {
      const { ask, session } = debuggerOn(squares);
      const stepsAfter = (script) => script.split(', ').map((line) => (ask(line), session.steps));
      expect(stepsAfter('step, s 10, , rs, reverse-step 5, goto 2 * 20, goto 3, goto end')).toEqual(
        [1, 11, 21, 20, 15, 40, 3, 40],
      );
      expect(ask('rs 41')).toMatch(/^This is the start of the program.\nStep 0/);
      expect(ask('c')).toMatch(/^9\n13\n14\nThe program halted/);
      expect(ask('run')).toMatch(/^The program halted/);
    });

    test('who names the line, also for a write by a routine of the library', () => {
      const { ask } = start();
      expect(ask('who sum')).toBe('Nothing has written sum so far.');
      ask('until 10');
      expect(ask('who sq')).toMatch(
        /^Step \d+ .* sq.* at p.oisc:3, from p.oisc:9\n {4}3 +.mul t t Y/,
      );
      expect(ask('who count')).toMatch(
        /Step \d+ changed count from 0 to 1, at p.oisc:6, from p.oisc:9/,
      );
      expect(ask('set sum = 5\nstep\nrs\nwho sum')).toMatch(/You set sum at step \d+.$/);
    });

    test('set changes what follows', () => {
      const { ask } = start();
      expect(ask("until here\nset sum = -100\nset var i = 0\nset i'0 = 1\nc")).toMatch(
        /sum = -100\ni = 0\ni'0 = 1\n-99\nThe program halted/,
      );
      expect(ask('set $pc = &show\nnext 2')).toMatch(/-99\n/);
    });

    test('the backtrace shows macro calls, and each frame its labels', () => {
      const { ask } = start();
      ask('until 3');
      expect(ask('backtrace')).toBe('#0  .square at p.oisc:3\n#1  p.oisc:9');
      expect(ask('info locals')).toMatch(/^t = 3\ndone = /);
      expect(ask('up')).toBe('#1  p.oisc:9\n    9  loop:   .square i sq');
      expect(ask('up\ndown\ndown\nframe')).toMatch(
        /^error: there is no frame 2\n#0[^]*innermost frame\n#0/,
      );
    });

    test('inside a routine of the library, the line is still the one that called it', () => {
      const { ask, session } = start();
      ask('until 17\nrs 5');
      while (session.lines.statementAt(session.machine.pc)) ask('rs');
      expect(ask('info position')).toMatch(/within p.oisc:16/);
      expect(ask('bt')).toMatch(/stdlib[^]*\.prn at stdlib.*\n#\d+ {2}show at p.oisc:16\n.*:11$/);
      expect(ask('next')).toMatch(/at p.oisc:17/);
    });

    test('formats, arrays and displays', () => {
      const { ask } = start();
      expect(ask('p/x newline\np/c text\np/s text\np text[2]\np text@4\np/t 5\np answer + 1')).toBe(
        `newline = 0xa\ntext = 97 'a'\ntext = "a\\tb"\ntext[2] = 98\ntext@4 = {97, 9, 98, 0}\n5 = 0b101\nanswer + 1 = 43`,
      );
      expect(ask('set i = -1\np/u i\np/a &sum')).toMatch(/i = 4294967295\n&sum = \d+ <sum>$/);
      expect(ask('x/2 three\n')).toMatch(/^\d+ <three>: +3 +10\n\d+ <count>: +0 +97$/);
      expect(ask('display/x three\nnext')).toMatch(/^1: three = 0x3\n[^]*\n1: three = 0x3$/);
      expect(ask('undisplay 1\nnext')).not.toMatch(/three = /);
      expect(ask('info globals')).toMatch(/\nthree = 3\nnewline = 10\n/);
    });

    test('list marks the present line and the breakpoints', () => {
      const { ask } = start();
      ask('break 9');
      expect(ask('list 8, 9')).toBe(' >  8  start:  .copy three i\n*   9  loop:   .square i sq');
      expect(ask('list')).toMatch(/^ {3}10 [^]*\n {3}19 [^\n]*$/);
      expect(ask('list show')).toMatch(/^ {3}11 /);
    });

    test('input is recorded, and output is never repeated', async () => {
      const { ask } = debuggerOn(await load('p.oisc', ECHO, { machine }), {});
      expect(ask('input a # b\ninput "\\x41\\n"\ninput -end\nc')).toMatch(
        /^a # b\nA\nThe program halted/,
      );
      expect(ask('goto 0\nuntil more\np/c c\nc')).toMatch(/c = 97 'a'\nThe program halted/);
      expect(ask('input more')).toMatch(/^error: the input has been ended/);
    });
  },
);

describe('single instructions', () => {
  test('on a bit machine', async () => {
    const { ask } = debuggerOn(await load('p.bbj', "A'0 B'1 end\nend: B'1 -1 -1\nA:1 B:0"));
    expect(ask('info position')).toMatch(
      /=> 0: A'0 B'1 \? {3}# Copy A'0 \(1\) to B'1, then go on.$/,
    );
    expect(ask('step')).toMatch(/=> end: B'1 -1 -1 {3}# Output B'1 \(1\), then halt.$/);
    expect(ask('disassemble *0, 2')).toBe("         0       A'0 B'1 ?\n=>      96  end: B'1 -1 -1");
    expect(ask("p A'33\np [225]\np/t B")).toBe(
      `A'33 = 1\n[225] = 1\nB = 0b${'10'.padStart(32, '0')}`,
    );
    expect(ask('break *5')).toMatch(/^error: there is no instruction at 5/);
  });

  test('on a word machine, from an image', async () => {
    const { ask } = debuggerOn(await load('p.sq', '6 7 0 -2 0 0 5 7'));
    expect(ask('info position')).toBe(
      'Step 0, at 0\n   => 0: 6 7 0   # Set [7] to [7] - [6] (7 - 5 = 2), then go on.',
    );
    expect(ask('next\nwho [7]')).toMatch(
      /Fault: the address -2 is negative.\nStep 1 changed \[7\] from 7 to 2, at 0$/,
    );
    expect(ask('c')).toMatch(/^Machine fault at address 3: the address -2 is negative\nStep 1/);
    expect(ask('set [3] = 7\nset [4] = 7\nset [5] = -1\nc')).toMatch(/halted after 2 steps.$/);
    expect(ask('list\nbreak 3\nbt')).toMatch(
      /no source for that[^]*an image has no lines \(for an address, write \*3\)/,
    );
  });

  test('with a data store', async () => {
    const { ask } = debuggerOn(await load('p.minsky', '.var a b\ninc b\nhere: inc b\nhalt'));
    expect(ask('watch b\nc')).toMatch(/Watchpoint 1, b: 0 -> 1/);
    expect(ask('info position')).toMatch(/# Set b to b \+ 1 \(1 \+ 1 = 2\), then go on.$/);
    expect(ask('set a = 1 << 80\np $data@2')).toMatch(
      /\$data@2 = \{1208925819614629174706176, 1\}$/,
    );
  });

  test('with registers', async () => {
    const { ask } = debuggerOn(
      await load('p.asq', 'five ACC\nfive ADD\n. five:5', { machine: 'move' }),
    );
    expect(ask('watch $acc\nc\nc')).toMatch(/\$acc: 0 -> 5[^]*\$acc: 5 -> 10/);
    expect(ask('info registers')).toMatch(/^\$pc = 4\n\$steps = 2\n\$acc = 10\n/);
  });

  test('with cells that the machine names', async () => {
    const { ask } = debuggerOn(await load('p.rssb', 'rssb five\nrssb acc\nfive: rssb 5'));
    expect(ask('step')).toMatch(/# Set acc to acc - acc \(5 - 5 = 0\), set ip to 7, then go on.$/);
    expect(ask('print acc')).toBe('acc = 5');
  });

  test("on a user's own machine", async () => {
    const machine = {
      name: 'xorjump',
      operands: [
        { name: 'A', role: 'address' },
        { name: 'B', role: 'address' },
        { name: 'C', role: 'target' },
      ],
      step(m) {
        m.store(m.operand(1), m.xor(m.load(m.operand(1)), m.load(m.operand(0))));
        m.jump(m.operand(2));
      },
    };
    const { ask } = debuggerOn(
      await load('p.oisc', 'top: a b top\na: .word 6\nb: .word 3', { machine }),
    );
    expect(ask('step 1001\nrs')).toMatch(/Set b to b \^ a \(3 \^ 6 = 5\), then jump to top.$/);
    expect(ask('who b')).toMatch(/^Step 1000 changed b from 5 to 3, at p.oisc:1/);
  });
});

describe('the console', async () => {
  const program = await load('p.bbj', SQUARES);

  test.each([
    ['1 + 2 * 3 - -4', 11],
    ['7 / 2 + -7 % 3', 2],
    ['1 << 4 | 3 & 1 ^ 2', 19],
    ['1 < 2 == 2 >= 2 && !0', 1],
    ['0 && 1 / 0 || ~-1', 0],
    ["0x10 + 0b11 + 1e3 + 'a' + '\\n'", 1126],
    ['*&three + [&three] + three[1]', 16],
    ['three’0 − 2', -1],
  ])('%s is %i', (expression, value) => {
    expect(debuggerOn(program).session.evaluate(expression)).toBe(BigInt(value));
  });

  test.each([
    ['contnue', "there is no command 'contnue' (did you mean 'continue'?)"],
    ['rev', "'rev' could be reverse-continue, reverse-step, reverse-next, reverse-finish"],
    ['print', 'print needs an argument (the form is: print [/FORMAT] VALUE)'],
    ['finish 2', 'finish takes no argument'],
    ['p summ', "there is no 'summ' here (did you mean 'sum'?)"],
    ['p (1', "expected ')' at the end"],
    ['p 1 / 0', 'division by zero'],
    ['p/q 1', "there is no format 'q'"],
    ['p [-1]', 'there is nothing at the address -1'],
    ['break heer', "the program has no label or macro 'heer' (did you mean 'here'?)"],
    ['break 99', 'there is no code at line 99 of p.bbj, or after it'],
    ['break q.bbj:1', "the program has no code from a file 'q.bbj' (it has p.bbj)"],
    ['break here if i = 1', "expected an operator before '= 1' ('==' compares"],
    ['break here if j', "there is no 'j' here"],
    ['watch 1 + 2', "'1 + 2' is not a place in memory"],
    ['delete 7', "there is no breakpoint '7'"],
    ['set i = 1 << 32', '4294967296 does not fit in 32 bits'],
    ['step -1', '-1 is not between 0 and'],
  ])('%s is refused', (command, message) => {
    expect(debuggerOn(program).ask(command)).toContain(`error: ${message}`);
  });

  test('help lists every command that completion offers, and describes each', () => {
    const { ask, commands } = debuggerOn(program);
    const [names] = commands.complete('');
    expect(names).toEqual(expect.arrayContaining(['break', 'reverse-next', 'who', 'quit']));
    for (const name of names) {
      expect(ask('help')).toContain(`\n  ${name} `);
      expect(ask(`help ${name}`)).toMatch(new RegExp(`^${name}.*\n {2}[A-Z]`));
    }
  });

  test('completion knows commands, positions, names and topics', () => {
    const { commands } = debuggerOn(program);
    expect(commands.complete('wat')).toEqual([['watch'], 'wat']);
    expect(commands.complete('b sq')).toEqual([['sq', 'square'], 'sq']);
    expect(commands.complete('p/x 1+su')).toEqual([['sum'], 'su']);
    expect(commands.complete('info re')).toEqual([['registers'], 're']);
  });

  test('a breakpoint on the first instruction stops each run once', () => {
    const { ask } = debuggerOn(program);
    ask('break start');
    for (const start of ['continue', 'run']) {
      expect(ask(start)).toMatch(/^Breakpoint 1, start\nStep 0,/);
      expect(ask('continue')).toMatch(/The program halted/);
    }
  });

  test('comments are ignored, and quit is noted', () => {
    const { ask, commands } = debuggerOn(program);
    expect(ask("# note\np '#' # a hash\nquit")).toBe("'#' = 35");
    expect(commands.hasQuit).toBe(true);
  });
});
