// The commands become two bundles, because start-up costs about a millisecond for each megabyte read:
//   cli.cjs    what it takes to assemble and run
//   tools.cjs  the compilers, the debugger, the servers and the other commands
// The sources know nothing of this. An `import()` of a heavy module leads into tools.cjs, which in
// turn takes from cli.cjs every module that is there already, so that each has one instance.
import { join, relative, sep } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');

/** Modules that stay out of cli.cjs, as long as it reaches them only by `import()`. */
const HEAVY = [
  /^src\/(?:compiler|debugger|cryptoleq|exercises|experiments|hardware|language)\//,
  /^src\/cli\/commands\/(?!(?:run|asm)\.ts)/,
  /node_modules\//,
];

/** Commander loads this for a feature that we do not use, and it is slow to load. */
const withoutChildProcess = {
  name: 'without-child-process',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes('commander') ? { path, namespace: 'empty' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** Returns each bundle's text by its file name, and the paths of all that went into them. */
export async function bundleCommands() {
  const [heavy, shared] = [new Set(), new Set()];
  const toTools = leaveOut('tools', heavy, (path, kind) => {
    return kind === 'dynamic-import' && HEAVY.some((pattern) => pattern.test(path));
  });
  const main = "export { main } from './src/cli/main.ts';";

  // The first pass only finds out what cli.cjs holds, and what it asks of tools.cjs.
  const { inputs } = await bundle(main, [], toTools);
  const toCli = leaveOut('cli', shared, (path) => inputs.includes(path));
  const tools = await bundle('', heavy, toCli);
  const cli = await bundle(main, shared, toTools);
  return {
    files: { 'cli.cjs': cli.text, 'tools.cjs': tools.text },
    inputs: [...cli.inputs, ...tools.inputs],
  };
}

/** A plugin that turns some imports into `require('BUNDLE:PATH')`, and adds their paths to `paths`. */
function leaveOut(other, paths, isLeftOut) {
  const setup = (bundler) =>
    bundler.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData) return undefined;
      const found = await bundler.resolve(path, { kind, resolveDir, pluginData: true });
      const name = relative(root, found.path).replaceAll(sep, '/');
      if (found.external || !isLeftOut(name, kind)) return undefined;
      paths.add(name);
      return { path: `${other}:${name}`, external: true };
    });
  return { name: `leave-to-${other}`, setup };
}

/**
 * A bundle is a function that scripts/launcher.cjs calls. It returns `modules`, a loader for each
 * module that it offers. The copy that a loader makes is quicker to call through than esbuild's
 * getters, and is sound because no module exports a variable that changes.
 */
async function bundle(entry, offered, plugin) {
  const loaders = [...offered]
    .toSorted((a, b) => (a < b ? -1 : 1))
    .map((path) => `'${path}': () => ({ ...require('./${path}') })`);
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    stdin: { contents: `${entry} export const modules = { ${loaders.join()} };`, resolveDir: root },
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'iife',
    globalName: 'bundle',
    supported: { 'dynamic-import': false },
    banner: {
      js: `(function (load, __dirname, importModule) {
const require = (name) => {
  const [, other, path] = /^(cli|tools):(.*)/.exec(name) ?? [];
  return other ? load(\`./\${other}.cjs\`).modules[path]() : load(name);
};`,
    },
    footer: { js: 'return bundle; })' },
    define: { 'import.meta.dirname': '__dirname' },
    plugins: [withoutChildProcess, plugin],
    // Names stay, for profiles and for OISC_DEBUG.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 500,
    logLevel: 'warning',
    metafile: true,
    write: false,
  });
  return { text: asAscii(outputFiles[0].text), inputs: Object.keys(metafile.inputs) };
}

/** The launcher can then skip decoding. esbuild escapes all but regular expressions itself. */
function asAscii(code) {
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replaceAll(/[\x80-\uffff]/g, escape);
}
