// Fills a new build's bytecode cache. The launcher adds to it after each new kind of command line, so
// these runs differ in their files' extensions. Between them they reach the assembler, the image
// reader and the whole JIT, on a machine of bits and on one of words.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const LIBRARY = `
again: .mul N N X
.add X SUM SUM
.call keep
.dec N
.iflt =0 N again done
done: .prn SUM
.prs =" ok"
.halt
keep: .toref SUM P
.deref P X
.ret
X: .word 0
P: .word SUM
SUM: .word 0
N: .word 30
`;

/** The notation of 2009, and a loop that is long enough for the default engine to compile. */
const CLASSIC = `
.rep 2
.inc X
.endrep
again: .dec N
.ifzero N done again
done: .halt
X: .word 0
N: .word 100000
.old X 1
.def old A bit : cell
A'bit 2?'1 cell
local:0 A'(w-2)
.end
:cell:0 0 -1
.include lib
`;

const COMMANDS = [
  'run classic.bbj',
  'run library.oisc --engine jit',
  'asm library.oisc -m subleq -o words.sq',
  'run words.sq --engine jit',
];

export function warmUp(launcher) {
  const cwd = mkdtempSync(join(tmpdir(), 'oisc-warm-up-'));
  try {
    writeFileSync(join(cwd, 'classic.bbj'), CLASSIC);
    writeFileSync(join(cwd, 'library.oisc'), LIBRARY);
    for (const command of COMMANDS) {
      execFileSync(process.execPath, [launcher, ...command.split(' ')], {
        cwd,
        stdio: 'pipe',
        timeout: 60_000,
      });
    }
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
