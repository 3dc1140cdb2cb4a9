#!/usr/bin/env node
// Starts a command from the bundles beside it. Compiling a bundle takes longer than a short program
// runs, so V8's bytecode for it is kept in a cache. Any trouble with the cache means doing without.
//
// A cache file is a line of JSON, { version, stamp, uses }, and then the bytecode, twice.
// - V8 checks only the length of the source. `stamp` notices any change to the bundle's file.
// - V8 crashes on damaged bytecode. Comparing two copies takes a tenth of the time that Node needs
//   to load a module with a checksum in it.
// - V8 compiles a function at its first call, so the cache holds only what has run. `uses` lists the
//   kinds of run that it has seen, and a new kind adds to it.
const fs = require('node:fs');
const path = require('node:path');
const { Script } = require('node:vm');

const CACHE_VERSION = 1;
const MAX_USES = 64;
const LONG_RUN_MICROSECONDS = 300_000;
const PIECE_BYTES = 2 ** 16;

const tool = path.basename(__filename, '.cjs');

/** Such as `oisc run .bbj long`. Only a long run reaches the JIT. */
function kindOfRun() {
  const args = process.argv.slice(2);
  const [command, extension] = [/^[a-z]+$/.exec(args[0]), /\.[a-z]+(?= |$)/i.exec(args.join(' '))];
  const length = process.cpuUsage().user > LONG_RUN_MICROSECONDS ? 'long' : 'short';
  return [tool, command, extension, length].join(' ');
}

/** Runs a bundle once, and returns its exports. `require` gives it the other bundles too. */
const bundles = new Map();
function load(name) {
  if (!/^\.\/[\w-]+\.cjs$/.test(name)) return require(name);
  // A script made this way has no `import()` of its own.
  if (!bundles.has(name))
    bundles.set(
      name,
      compile(name).runInThisContext()(load, __dirname, (url) => import(url)),
    );
  return bundles.get(name);
}

function compile(name) {
  const filename = path.join(__dirname, name);
  const { size, mtimeMs, ctimeMs } = fs.statSync(filename);
  const stamp = `${size} ${mtimeMs} ${ctimeMs}`;
  const cache = findCache(name, stamp);
  const source = fs.readFileSync(filename, 'latin1');
  const script = new Script(source, { filename, cachedData: cache?.bytecode });
  const { uses = [], bytecode: old } = (!script.cachedDataRejected && cache) || {};
  process.on('exit', (status) => {
    const use = kindOfRun();
    if (status !== 0 || uses.includes(use) || uses.length >= MAX_USES) return;
    // In a long run, V8 drops the bytecode of functions that have lain idle.
    const fresh = script.createCachedData();
    const bytecode = old?.length > fresh.length ? old : fresh;
    saveCache(name, { version: CACHE_VERSION, stamp, uses: [...uses, use] }, bytecode);
  });
  return script;
}

/** The user's cache starts as a copy of the package's, and grows where that one cannot. */
function findCache(name, stamp) {
  const own = readCache(ownCachePath(name), stamp);
  const users = readCache(userCachePath(name), stamp, true);
  return users && !(own?.uses.length >= users.uses.length) ? users : own;
}

/** Bytecode suits one release of Node, started with one set of flags. */
function ownCachePath(name) {
  const flags = `${process.execArgv.join(' ')}${process.env.NODE_OPTIONS ?? ''}`;
  const parts = [path.basename(name, '.cjs'), process.version, process.platform, process.arch];
  return path.join(__dirname, `${parts.join('-')}${flags && `-${hashOf(flags)}`}.cache`);
}

/** For a package in a folder that its user cannot write to, as after `sudo npm install -g`. */
function userCachePath(name) {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const folder = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, '.cache'));
  const file = `${hashOf(__dirname)}-${path.basename(ownCachePath(name))}`;
  return folder && path.isAbsolute(folder) ? path.join(folder, 'oisc', file) : undefined;
}

function hashOf(text) {
  let hash = 0;
  for (const character of text) hash = (hash * 31 + character.codePointAt(0)) >>> 0;
  return hash.toString(36);
}

/** Bytecode is code, so outside the package only the user's own file is trusted. */
function readCache(file, stamp, mustBeOwn = false) {
  if (!file || !fs.existsSync(file)) return undefined;
  let descriptor;
  try {
    descriptor = fs.openSync(file, 'r');
    const { size, uid } = fs.fstatSync(descriptor);
    if (mustBeOwn && uid !== (process.getuid?.() ?? uid)) return undefined;
    const piece = Buffer.allocUnsafeSlow(PIECE_BYTES);
    const readPiece = (at) => piece.subarray(0, fs.readSync(descriptor, piece, 0, PIECE_BYTES, at));
    const start = readPiece(0).indexOf('\n') + 1;
    const header = JSON.parse(piece.toString('utf8', 0, start));
    if (header.version !== CACHE_VERSION || header.stamp !== stamp) return undefined;

    const bytecode = Buffer.allocUnsafeSlow((size - start) >> 1);
    const { length } = bytecode;
    if (fs.readSync(descriptor, bytecode, 0, length, start) !== length) return undefined;
    for (let at = 0; at < length; at += PIECE_BYTES) {
      const copy = readPiece(start + length + at);
      if (!copy.equals(bytecode.subarray(at, at + PIECE_BYTES))) return undefined;
    }
    return { uses: [...header.uses], bytecode };
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function saveCache(name, header, bytecode) {
  for (const file of [ownCachePath(name), userCachePath(name)].filter(Boolean)) {
    const draft = `${file}.${process.pid}.cache`;
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(draft, `${JSON.stringify(header)}\n`);
      fs.appendFileSync(draft, Buffer.concat([bytecode, bytecode]));
      return fs.renameSync(draft, file);
    } catch {
      if (fs.existsSync(draft)) fs.rmSync(draft);
    }
  }
}

// Node 21, and 22 before 22.3, lack this.
if (!('getBuiltinModule' in process)) process.getBuiltinModule = (name) => require(name);
load('./cli.cjs').main(tool);
