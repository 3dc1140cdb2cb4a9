// Builds the extension, with the toolchain inside it, into editors/vscode/oisc.vsix.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { buildCli, licencesOf } from '../../../scripts/build.js';

const extension = join(import.meta.dirname, '..');
const root = join(extension, '../..');
const dist = join(extension, 'dist');

/** The package as npm would install it, but for the manual and the playground. */
async function packToolchain(folder) {
  await buildCli(join(folder, 'dist'));
  for (const name of fs.readdirSync(join(folder, 'dist')))
    if (name.endsWith('.cache')) fs.rmSync(join(folder, 'dist', name));
  // Go-to-definition opens the library's files.
  fs.cpSync(join(root, 'stdlib'), join(folder, 'stdlib'), { recursive: true });
  fs.writeFileSync(join(folder, 'package.json'), '{ "type": "module" }\n');
}

async function bundleExtension() {
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', extension], { stdio: 'inherit' });
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [join(extension, 'src/extension.ts')],
    outfile: join(dist, 'extension.cjs'),
    bundle: true,
    minify: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    metafile: true,
    logLevel: 'warning',
  });
  fs.writeFileSync(join(dist, 'licenses.txt'), licencesOf(Object.keys(metafile.inputs)));
  fs.copyFileSync(join(root, 'LICENSE'), join(dist, 'LICENSE'));
}

fs.rmSync(dist, { recursive: true, force: true });
await packToolchain(join(dist, 'toolchain'));
await bundleExtension();
await createVSIX({
  cwd: extension,
  packagePath: join(extension, 'oisc.vsix'),
  // They are bundled.
  dependencies: false,
  allowMissingRepository: true,
  // The licence is the project's, copied into dist/.
  skipLicense: true,
});
