// tsc writes a declaration file for every module that src/index.ts imports, however deep inside.
// This finds the declarations that the public ones name, directly or not, and deletes the rest.
import * as fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseSync } from 'vite';

/** One declaration file: its statements, and where each name in it comes from. */
class Module {
  /** A name's statements. An overloaded function has several. */
  declarations = new Map();
  /** Where each imported or re-exported name leads: a `file`, and a `name`, or `*` for all of it. */
  links = new Map();
  /** The items of import and export lists that carry each name. */
  specifiers = new Map();

  constructor(file) {
    this.file = file;
    this.text = fs.readFileSync(file, 'utf8');
    const { program, errors } = parseSync(file, this.text);
    if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
    this.statements = program.body;
    for (const statement of this.statements) this.#index(statement);
  }

  fileOf(path) {
    return resolve(dirname(this.file), path.replace(/\.[jt]s$/, '.d.ts'));
  }

  #index(statement) {
    const isNamespace = statement.type === 'ExportAllDeclaration';
    for (const specifier of isNamespace ? [statement] : (statement.specifiers ?? [])) {
      const { local, imported, exported } = specifier;
      const ownName = (exported ?? local).name;
      append(this.specifiers, ownName, specifier);
      if (!statement.source) continue;
      const name = isNamespace ? '*' : (imported ?? local).name;
      this.links.set(ownName, { file: this.fileOf(statement.source.value), name });
    }
    const node = statement.declaration ?? statement;
    for (const { id } of node.declarations ?? [node]) {
      if (id) append(this.declarations, id.name, statement);
    }
  }
}

function append(map, key, value) {
  map.set(key, [...(map.get(key) ?? []), value]);
}

/** The names that a piece of syntax mentions, each with the module that it is imported from in place. */
function* mentionsIn(node) {
  if (typeof node !== 'object' || node === null) return;
  const first = (name) => (name.left || name.object ? first(name.left ?? name.object) : name.name);
  const name = node.typeName ?? node.exprName ?? node.superClass ?? node.expression;
  if (name) yield [first(name)];
  if (node.computed) yield [first(node.key)];
  if (node.type === 'TSImportType') yield [first(node.qualifier), node.source.value];
  for (const child of Object.values(node)) yield* mentionsIn(child);
}

/**
 * Follows every name from `folder`/index.d.ts. Each of `declarations` has a `name`, its `module`, its
 * `statements`, and its `publicName` if the package exports it. `used` has the syntax that was needed.
 */
export function findPublicTypes(folder) {
  const modules = new Map();
  const moduleAt = (file) => modules.get(file) ?? modules.set(file, new Module(file)).get(file);
  const declarations = new Map();
  const used = new Set();

  function follow(module, name, publicName) {
    for (const specifier of module.specifiers.get(name) ?? []) used.add(specifier);
    const link = module.links.get(name);
    if (link) {
      if (link.name === '*') followAll(moduleAt(link.file), `${publicName}.`);
      else follow(moduleAt(link.file), link.name, publicName);
      return;
    }
    // Any other name is a type parameter, or the language's own.
    const statements = module.declarations.get(name);
    if (!statements) return;
    const known = declarations.get(statements);
    if (known) return void (known.publicName ??= publicName);
    declarations.set(statements, { name, module, statements, publicName });
    for (const statement of statements) used.add(statement);
    for (const [mentioned, path] of mentionsIn(statements)) {
      follow(path ? moduleAt(module.fileOf(path)) : module, mentioned);
    }
  }
  function followAll(module, prefix) {
    for (const name of [...module.links.keys(), ...module.declarations.keys()]) {
      follow(module, name, prefix + name);
    }
  }

  followAll(moduleAt(resolve(folder, 'index.d.ts')), '');
  /** The declaration that a name in a module stands for. */
  const lookUp = (module, name) => {
    const link = module.links.get(name);
    if (link) return lookUp(moduleAt(link.file), link.name);
    return declarations.get(module.declarations.get(name));
  };
  return { declarations: [...declarations.values()], modules, used, lookUp };
}

export function keepPublicTypes(folder) {
  const { modules, used } = findPublicTypes(folder);
  fs.rmSync(folder, { recursive: true });
  for (const module of modules.values()) {
    fs.mkdirSync(dirname(module.file), { recursive: true });
    fs.writeFileSync(module.file, textOfUsed(module, used));
  }
}

/** A statement keeps the comment above it. `export {}` keeps what is not exported private. */
function textOfUsed({ text, statements }, used) {
  const slice = ({ start, end }) => text.slice(start, end);
  const kept = statements.map((statement, at) => {
    const withComment = text.slice(statements[at - 1]?.end ?? 0, statement.end).trimStart();
    if (used.has(statement)) return withComment;
    const specifiers = statement.specifiers?.filter((specifier) => used.has(specifier)) ?? [];
    if (specifiers.length === 0) return '';
    return slice(statement).replace(/\{[^]*\}/, `{ ${specifiers.map(slice).join(', ')} }`);
  });
  return `${kept.filter(Boolean).join('\n')}\nexport {};\n`;
}
