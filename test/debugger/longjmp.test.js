import { describe, expect, test } from 'vitest';
import { Profiler } from '../../src/debugger/profile/profile.ts';
import { Machine } from '../../src/engine/machine.ts';
import { debuggerOn, load } from './support.js';

const SOURCE = `#include <setjmp.h>
jmp_buf env;
int n;
void leap(int depth) {
  if (depth > 0) leap(depth - 1);
  else longjmp(env, 1);
  n = -1;
}
int main(void) {
  if (!setjmp(env))
    leap(3);
  for (int i = 0; i < 1000; i++) n++;
  return 0;
}`;

describe.each(['subleq', 'bitbitjump'])('longjmp on %s', async (machine) => {
  const program = await load('p.c', SOURCE, { machine });

  test('ends next and finish where it lands, and reverse-next goes back over it', () => {
    const { linesAfter } = debuggerOn(program);
    expect(linesAfter('until 11, next, reverse-next')).toEqual([11, 12, 11]);
    expect(linesAfter('until 6, finish, next')).toEqual([6, 10, 12]);
  });

  test('ends the inclusive steps of the functions that it leaves', () => {
    const running = new Machine(program.image);
    const { steps } = new Profiler(program, running);
    running.run(1e7);
    const shares = new Map([...steps.shares('function')].map(([it, share]) => [it?.name, share]));
    expect(shares.get('leap').inclusive).toBeLessThan(shares.get('main').own / 5);
  });
});
