import { markSubmission } from '../../src/exercises/mark.ts';
import { readTask } from '../../src/exercises/task.ts';

export const HEAD = 'version = 1\ntitle = "Negate"\nmachine = "subleq"\nio = "decimal"\n';
export const CASES = '[[case]]\ninput = "7"\noutput = "-7"\n[[case]]\ninput = "0"\noutput = "0"\n';

export const NEGATE = 'IN x\nx Z\nZ OUT\nZ Z (-1)\n. x:0 Z:0\n';
export const ECHO = 'IN x\nx OUT\nZ Z (-1)\n. x:0 Z:0\n';
export const ENDLESS = 'again: Z Z again\n. Z:0\n';

/** Marks a source against the task "Negate", with further settings or other cases. */
export function mark(content, { settings = '', cases = CASES, name = 'a.sq', ...options } = {}) {
  const task = readTask(`${options.head ?? HEAD}${settings}\n${cases}`);
  return markSubmission(task, { name, content }, options);
}
