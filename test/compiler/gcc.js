import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lacks } from '../support/tools.js';

export const lacksGcc = lacks('gcc');

/** What a C program prints when gcc compiles it with wrapping arithmetic. */
export function outputUnderGcc(source, input = '') {
  const folder = mkdtempSync(join(tmpdir(), 'oisc-gcc-'));
  try {
    const binary = join(folder, 'program');
    execFileSync(
      'gcc',
      ['-fwrapv', '-ffp-contract=off', '-w', '-x', 'c', '-', '-o', binary, '-lm'],
      { input: source },
    );
    return execFileSync(binary, { input, encoding: 'latin1', timeout: 10_000 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
