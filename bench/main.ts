import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { contest, type Setting } from './contest.ts';
import { BenchError } from './process.ts';
import { SUITES } from './suites.ts';
import { benchWasm } from './wasm.ts';

const PEERS = {
  bbjasm: "Mazonka's assembler",
  bbjrun: "Mazonka's emulator",
  lib2009: "Mazonka's lib.bbj",
  gifford: "the listing of Gifford's Subleq self-interpreter",
  eforth: 'a folder with subleq.dec and subleq.fth from howerj/subleq',
  jserv: 'the machine of jserv/subleq',
  muxleq: 'a folder with muxleq.dec, muxleq.fth and the built muxleq, from howerj/muxleq',
  ceal: 'the Cryptoleq emulator of momalab/cryptoleq',
};

const USAGE = `usage: npm run bench -- [SUITE | FILE]... [--input FILE] [--cc=OPTIONS] [--runs N] [--PEER PATH]...

Times whole processes side by side. A ratio is a contender's time over that of oisc run.
Suites: ${Object.keys(SUITES).join(', ')}; without a suite or a file, all of them.
A FILE is a workload of your own, and --input is what it reads. A .wasm is translated for Subleq and
for BitBitJump, with the options of oisc cc that --cc gives, parted by blanks.

${Object.entries(PEERS)
  .map(([name, help]) => `  --${name.padEnd(9)} ${help}`)
  .join('\n')}
`;

/** npm runs scripts in the checkout, but paths are meant from where it was called. */
function existingPath(path: string): string {
  const absolute = resolve(process.env.INIT_CWD ?? '.', path);
  if (!existsSync(absolute)) throw new BenchError(`there is no ${path}\n\n${USAGE}`);
  return absolute;
}

function parseArguments(): {
  values: Record<string, string | boolean | undefined>;
  positionals: string[];
} {
  const names = ['input', 'cc', 'runs', ...Object.keys(PEERS)];
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' } as const]));
  try {
    return parseArgs({
      options: { ...options, help: { type: 'boolean' } },
      allowPositionals: true,
    });
  } catch (error) {
    throw new BenchError(`${(error as Error).message}\n\n${USAGE}`);
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArguments();
  if (values.help) return console.log(USAGE);
  const pathOf = (name: string): string | undefined =>
    values[name] ? existingPath(String(values[name])) : undefined;
  const peers = Object.fromEntries(Object.keys(PEERS).map((name) => [name, pathOf(name)]));
  const setting: Setting = { root: process.cwd(), runs: Number(values.runs ?? 3), peers };

  function benchFile(name: string): Iterable<string> {
    const [path, input] = [existingPath(name), pathOf('input')];
    if (!name.endsWith('.wasm'))
      return [contest(setting, { name: basename(name), args: [path], input })];
    const options = String(values.cc ?? '')
      .split(' ')
      .filter(Boolean);
    return benchWasm(setting, { path, options, input, cwd: process.env.INIT_CWD });
  }

  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
  for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
    const results = Object.hasOwn(SUITES, name) ? SUITES[name](setting) : benchFile(name);
    for await (const result of results) console.log(result);
  }
}

try {
  await main();
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
