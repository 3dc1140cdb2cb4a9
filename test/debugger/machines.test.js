import { describe, expect, test } from 'vitest';
import { debuggerOn, load } from './support.js';

describe('SIC-1', async () => {
  const source = `subleq @n, @IN
subleq @zero, @zero, @far
.data "${'-'.repeat(130)}"
!@far: subleq @OUT, @n
subleq @zero, @zero, @HALT
@n: .data 0
@zero: .data 0`;
  const program = await load('p.sic1', source);

  test('a line marked with ! is a breakpoint', () => {
    const { ask } = debuggerOn(program, { input: '7' });
    expect(ask('continue')).toMatch(/^Breakpoint 1, far, set by the source\nStep 2, at p.sic1:4/);
    expect(ask('p @n\np n\ndelete\nrun')).toMatch(/^@n = -7\nn = -7\n7\s+The program halted/);
  });

  test('ports and addresses above 127 have their names', () => {
    const { ask } = debuggerOn(program, { input: '7' });
    expect(ask('x/2i 0\nx/2i far').replaceAll(/ +/g, ' ')).toBe(
      '=> 0 n IN ?\n 3 zero zero far\n 137 far: OUT n ?\n 140 zero zero HALT',
    );
  });
});

test("Muxleq's selection names its mask", async () => {
  const source = 'a b (mask + 32768)\nb b (-1)\n. a:12 b:3 mask:6';
  const { ask } = debuggerOn(await load('p.muxleq', source));
  expect(ask('info position')).toMatch(/=> 0: a b mask\+32768 {3}# Set b to 10, then go on.$/);
  expect(ask('step\nwho b')).toMatch(/Step 1 changed b from 3 to 10/);
});
