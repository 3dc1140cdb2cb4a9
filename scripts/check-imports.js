// Fails unless imports run one way and the core stays free of Node and the DOM.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';

/** What each folder of src/ may import, and through those, whatever they may. */
const LAYERS = {
  diagnostics: [],
  machines: ['diagnostics'],
  stdlib: ['machines'],
  image: ['machines'],
  assembler: ['image', 'stdlib'],
  engine: ['image'],
  bytepusher: ['engine'],
  compiler: ['assembler'],
  cryptoleq: ['assembler', 'engine'],
  program: ['compiler', 'cryptoleq'],
  debugger: ['program'],
  experiments: ['program'],
  exercises: ['program'],
  hardware: ['program'],
  language: ['program'],
  api: ['debugger', 'experiments', 'bytepusher', 'exercises', 'hardware', 'language'],
  'index.ts': ['api'],
  cli: ['index.ts'],
  playground: ['index.ts'],
};

const IMPORT = /(?:^(?:import|export)\b[^;'"=(]*?|\bimport\(\s*)['"]([^'"\n]+)['"]/gm;
const NODE_GLOBAL = /(?<![\w.$'"`-])(?:process\.\w|Buffer[.(]\w|require\(|setImmediate\()/;
const DOM_GLOBAL = /(?<![\w.$'"`-])(?:document|window|localStorage|navigator)\.\w/;

const mayImport = (from, to) => from === to || LAYERS[from].some((next) => mayImport(next, to));
const layerOf = (path) => path.split('/')[path.startsWith('src/') ? 1 : 0];

/** What is wrong with one file, whose path counts from the root of the project. */
export function violationsIn(path, text) {
  const layer = layerOf(path);
  if (!Object.hasOwn(LAYERS, layer)) return [`${path}: ${layer} is not a known layer`];
  const code = text.replaceAll(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '');
  const problems = [];
  for (const [, name] of code.matchAll(IMPORT)) {
    if (name.startsWith('node:') && layer !== 'cli') problems.push(`only cli may import ${name}`);
    if (!name.startsWith('.')) continue;
    const imported = layerOf(posix.join(posix.dirname(path), name));
    if (Object.hasOwn(LAYERS, imported) && !mayImport(layer, imported)) {
      problems.push(`${layer} may not import ${imported} (${name})`);
    }
  }
  if (layer !== 'cli' && NODE_GLOBAL.test(code)) problems.push("only cli may use Node's globals");
  if (layer !== 'playground' && DOM_GLOBAL.test(code)) {
    problems.push('only the playground may use the DOM');
  }
  return problems.map((problem) => `${path}: ${problem}`);
}

if (process.argv[1] === import.meta.filename) {
  const root = join(import.meta.dirname, '..');
  const violations = ['src', 'playground/src']
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map(
        (path) => `${folder}/${path.replaceAll(sep, '/')}`,
      ),
    )
    .filter((path) => /(?<!\.generated)\.tsx?$/.test(path))
    .flatMap((path) => violationsIn(path, readFileSync(join(root, path), 'utf8')));
  for (const violation of violations) console.error(violation);
  process.exitCode = violations.length > 0 ? 1 : 0;
}
