import { join } from 'node:path';
import { lacks } from './tools.js';

export const lacksTerminal = lacks('python3', 'bash');

/** Runs terminal.py, which explains the arguments, in a workspace. */
export function connect({ run }, ...args) {
  const { status, stdout, stderr } = run('python3', [
    join(import.meta.dirname, 'terminal.py'),
    ...args,
  ]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
