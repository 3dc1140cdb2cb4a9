// usage: node scripts/build.js [--cli] [FOLDER]
// Builds the package into FOLDER, or dist/. With --cli it leaves out the types and the playground.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { bundleCommands } from './bundle-commands.js';
import { embedStdlib } from './embed-stdlib.js';
import { warmUp } from './warm-up.js';

export const TOOLS = ['oisc', 'bbjasm', 'bbjrun'];

const root = join(import.meta.dirname, '..');
const common = { absWorkingDir: root, bundle: true, target: 'node20', logLevel: 'warning' };

/** The three commands, and the API, which a user's own machine may import. */
export async function buildCli(folder) {
  embedStdlib();
  const { files, inputs } = await bundleCommands();
  await build({
    ...common,
    entryPoints: ['src/index.ts'],
    outfile: join(folder, 'index.js'),
    format: 'esm',
  });

  for (const name of fs.readdirSync(folder))
    if (name.endsWith('.cache')) fs.rmSync(join(folder, name));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(folder, name), text);
  fs.writeFileSync(join(folder, 'licenses.txt'), licencesOf(inputs));
  const launcher = fs.readFileSync(join(root, 'scripts/launcher.cjs'));
  for (const tool of TOOLS)
    fs.writeFileSync(join(folder, `${tool}.cjs`), launcher, { mode: 0o755 });
  warmUp(join(folder, 'oisc.cjs'));
}

/** The notices of the packages that went into a bundle. */
export function licencesOf(inputs) {
  const folders = inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].map((folder) => {
    const name = fs.readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
    return `# ${basename(folder)}\n\n${fs.readFileSync(join(root, folder, name), 'utf8')}`;
  });
  return notices.join('\n');
}

export async function buildTypes(folder) {
  fs.rmSync(folder, { recursive: true, force: true });
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const args = [tsc, '--project', join(root, 'tsconfig.build.json'), '--outDir', folder];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
  (await import('./public-types.js')).keepPublicTypes(folder);
}

async function buildPlayground(folder) {
  const vite = await import('vite');
  await vite.build({ root: join(root, 'playground'), logLevel: 'warn', build: { outDir: folder } });
}

if (process.argv[1] === import.meta.filename) {
  const { values, positionals } = parseArgs({
    options: { cli: { type: 'boolean' } },
    allowPositionals: true,
  });
  const folder = resolve(positionals[0] ?? join(root, 'dist'));
  await buildCli(folder);
  if (!values.cli) {
    await buildTypes(join(folder, 'types'));
    await buildPlayground(join(folder, 'playground'));
  }
}
