// node scripts/compare-with-gcc.js [COUNT [FIRST_SEED [MACHINE,...]]]
// Holds a long batch of random C programs against gcc -fwrapv, with optimisation and without.
// With COUNT 0, prints the program of that seed.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { randomFullProgram } from '../test/compiler/random-full-c.js';

const [count = '1000', first = '100', machines = 'subleq,bitbitjump'] = process.argv.slice(2);

if (count === '0') process.stdout.write(randomFullProgram(Number(first)));
else {
  const { status } = spawnSync('npx', ['vitest', 'run', 'test/compiler/random.test.js'], {
    cwd: fileURLToPath(new URL('..', import.meta.url)),
    env: {
      ...process.env,
      CI: '1',
      RANDOM_C_COUNT: count,
      RANDOM_C_FIRST: first,
      RANDOM_C_MACHINES: machines,
    },
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
}
