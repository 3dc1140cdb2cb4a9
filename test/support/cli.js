import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { inject } from 'vitest';

const scratch = inject('scratch');
const built = join(scratch, 'built');
const bin = join(built, 'bin');

/** A fresh build, so that no test depends on the state of dist/. The first file to ask makes it. */
export const builtFolder = join(built, 'dist');
if (!fs.existsSync(built)) await build();

async function build() {
  const { buildCli, TOOLS } = await import('../../scripts/build.js');
  const draft = fs.mkdtempSync(join(scratch, 'draft-'));
  await buildCli(join(draft, 'dist'));
  fs.mkdirSync(join(draft, 'bin'));
  for (const tool of TOOLS) fs.symlinkSync(`../dist/${tool}.cjs`, join(draft, 'bin', tool));
  try {
    fs.renameSync(draft, built);
  } catch (error) {
    // Another worker may have got there first.
    if (!fs.existsSync(built)) throw error;
  }
}

const plainEnv = {
  ...process.env,
  PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter),
  FORCE_COLOR: undefined,
  NO_COLOR: undefined,
  // Node would spend most of a short run loading these.
  NODE_EXTRA_CA_CERTS: undefined,
};

/** A new folder that holds these files, with ways to run the commands in it. */
export function workspace(files = {}) {
  const folder = fs.mkdtempSync(join(scratch, 'work-'));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  const argumentsOf = (tool, args) => [
    join(builtFolder, `${tool}.cjs`),
    ...(typeof args === 'string' ? args.split(' ').filter(Boolean) : args),
  ];
  const run = (command, args, { env, ...options } = {}) => {
    const defaults = { cwd: folder, encoding: 'utf8', timeout: 50_000, maxBuffer: 2 ** 28 };
    const result = spawnSync(command, args, {
      ...defaults,
      ...options,
      env: { ...plainEnv, ...env },
    });
    return { status: result.status, stdout: result.stdout, stderr: result.stderr };
  };
  const tool = (name) => (args, options) => run(process.execPath, argumentsOf(name, args), options);

  return {
    folder,
    path,
    write,
    read: (name, encoding = 'utf8') => fs.readFileSync(path(name), encoding),
    /** `args` is a list, or a string that is split at blanks. `options` are those of `spawnSync`. */
    oisc: tool('oisc'),
    bbjasm: tool('bbjasm'),
    bbjrun: tool('bbjrun'),
    /** Any program, with a list of arguments. */
    run,
    /** A shell command line, in which the three commands are at hand. */
    shell: (line, options) => run('sh', ['-c', line], options),
    /** Starts `oisc` without waiting for it. */
    start: (args, env) =>
      spawn(process.execPath, argumentsOf('oisc', args), {
        cwd: folder,
        env: { ...plainEnv, ...env },
      }),
  };
}
