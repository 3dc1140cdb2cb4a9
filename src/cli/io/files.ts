import * as fs from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { checkFileSize } from '../../diagnostics/decode.ts';
import { DiagnosticError, fail, UsageError } from '../../diagnostics/diagnostic.ts';
import type { FileSystem } from '../../diagnostics/source.ts';
import { closestName } from '../../diagnostics/suggest.ts';
import { joinBytes } from '../../image/write.ts';
import type { ProgramFile } from '../../program/load.ts';
import { codeOf, print, readSome, reasonOf, STDERR, STDIN, STDOUT, writeAll } from './streams.ts';

const CHUNK_BYTES = 2 ** 16;

export class UnreadableFile extends DiagnosticError {
  constructor(name: string, reason: string, hint?: string) {
    super([{ severity: 'error', message: `cannot read ${name}: ${reason}`, hint }]);
  }
}

/** Every file read so far, by device and inode, which sees through links and spellings. */
const inputs = new Set<string>();

const identityOf = ({ dev, ino }: fs.BigIntStats): string => `${dev}:${ino}`;

/** A file named on the command line, where `-` is standard input. */
export function readInput(path: string): ProgramFile & { content: Uint8Array } {
  const name = path === '-' ? '<stdin>' : path;
  const content = read(path === '-' ? STDIN : path, name);
  if (content) return { name, content };
  const closest = closestFile(basename(path), namesIn(dirname(path)));
  const hint = closest && `did you mean ${join(dirname(path), closest)}?`;
  throw new UnreadableFile(path, 'there is no such file', hint);
}

/** A shared extension does not make two names alike, and a forgotten one is no great slip. */
function closestFile(name: string, names: readonly string[]): string | undefined {
  const stemOf = (file: string): string => basename(file, extname(file));
  const stem = stemOf(name);
  const others = names.filter((each) => each !== name);
  const namesakes = others.filter((each) => stemOf(each) === stem);
  const alike = others.filter((each) => closestName(stem, [stemOf(each)]));
  return closestName(name, [...namesakes, ...alike]) ?? namesakes.at(0);
}

/** The disk, for includes. A folder of the wanted name counts as no file. */
export const diskFiles: FileSystem = {
  read: (path) => (statOf(path)?.isFile() ? read(path, path) : undefined),
};

function read(source: string | number, name: string): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = typeof source === 'number' ? source : fs.openSync(source, 'r');
    const stats = fs.fstatSync(descriptor, { bigint: true });
    checkFileSize(Number(stats.size), name);
    inputs.add(identityOf(stats));
    return readToEnd(descriptor, Number(stats.size), name);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    if (error instanceof DiagnosticError) throw error;
    throw new UnreadableFile(name, reasonOf(error));
  } finally {
    if (descriptor !== undefined && descriptor !== source) fs.closeSync(descriptor);
  }
}

/** A pipe or a device has no size, and may have no end. */
function readToEnd(descriptor: number, expectedSize: number, name: string): Uint8Array {
  const buffer = new Uint8Array(Math.max(expectedSize, CHUNK_BYTES));
  const pieces: Uint8Array[] = [];
  for (let size = 0, count; (count = readSome(descriptor, buffer)) > 0;) {
    checkFileSize((size += count), name);
    if (size === expectedSize && count === size) return buffer.subarray(0, size);
    pieces.push(buffer.slice(0, count));
  }
  return joinBytes(pieces);
}

function statOf(path: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** Opening `/dev/stdout` and its kin afresh fails on a socket, and loses the position in a file. */
function descriptorNamed(path: string): number | undefined {
  if (path === '/dev/stdout') return STDOUT;
  if (path === '/dev/stderr') return STDERR;
  return /^\/dev\/fd\/\d+$/.test(path) ? Number(basename(path)) : undefined;
}

/** Devices and pipes are written in place. */
function isStream(path: string): boolean {
  const stats = statOf(path);
  if (descriptorNamed(path) !== undefined) return true;
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Refuses outputs that could not be written. Call it after reading the inputs, before long work. */
export function checkOutputs(...paths: (string | undefined)[]): void {
  const seen = new Set<string>();
  for (const path of paths) {
    if (path === undefined || path === '-' || isStream(path)) continue;
    if (path === '') throw new UsageError('the name of an output file is empty');
    if (seen.has(resolve(path))) throw new UsageError(`${path} is named for two outputs`);
    seen.add(resolve(path));

    const stats = statOf(path);
    const stdin = identityOf(fs.fstatSync(STDIN, { bigint: true }));
    if (stats && (inputs.has(identityOf(stats)) || identityOf(stats) === stdin)) {
      throw new UsageError(
        `${path} is an input, and will not be overwritten`,
        'choose another name for the output',
      );
    }
    if (stats?.isDirectory()) fail(`cannot write ${path}: it is a folder`);
    if (!statOf(dirname(path))?.isDirectory()) {
      fail(`cannot write ${path}: there is no folder ${dirname(path)}`);
    }
    try {
      fs.accessSync(stats ? path : dirname(path), fs.constants.W_OK);
    } catch (error) {
      fail(`cannot write ${path}: ${reasonOf(error)}`);
    }
  }
}

/**
 * Writes a file whole or not at all, and never over an input; `-` is standard output. Without a
 * `mode`, a file that is replaced keeps its own.
 */
export function writeOutput(path: string, data: Uint8Array | string, mode?: number): void {
  const open = descriptorNamed(path);
  if (path === '-' || open === STDOUT) return print(data);
  checkOutputs(path);
  try {
    if (open !== undefined) writeAll(open, data);
    else if (isStream(path)) withFile(path, 'w', mode, (descriptor) => writeAll(descriptor, data));
    else replaceFile(path, data, mode);
  } catch (error) {
    fail(`cannot write ${path}: ${reasonOf(error)}`);
  }
}

function replaceFile(path: string, data: Uint8Array | string, mode: number | undefined): void {
  const old = statOf(path);
  const destination = old ? fs.realpathSync(path) : path;
  const draft = join(dirname(destination), `.oisc-${process.pid}-${Date.now()}.tmp`);
  try {
    withFile(draft, 'wx', mode ?? (old && Number(old.mode) & 0o777), (descriptor) => {
      writeAll(descriptor, data);
      fs.fsyncSync(descriptor);
    });
    fs.renameSync(draft, destination);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

function withFile(
  path: string,
  flags: string,
  mode: number | undefined,
  use: (descriptor: number) => void,
): void {
  const descriptor = fs.openSync(path, flags, mode);
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A path in the folder that the build made, such as `playground`. */
export function builtPath(path: string): string {
  return join(import.meta.dirname, path);
}
