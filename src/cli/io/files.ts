import * as fs from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { checkFileSize, MAX_FILE_BYTES } from '../../diagnostics/decode.ts';
import { DiagnosticError, fail, UsageError } from '../../diagnostics/diagnostic.ts';
import type { FileSystem } from '../../diagnostics/source.ts';
import { closestName } from '../../diagnostics/suggest.ts';
import { joinBytes } from '../../image/write.ts';
import type { ProgramFile } from '../../program/load.ts';
import { STATUS } from '../status.ts';
import { protectedKindOf, type SourceLikeOutput } from './protected-files.ts';
import { destinationOf, replaceFile } from './replace-file.ts';
import { reportFailure } from './report.ts';
import { releaseSignals } from './signals.ts';
import {
  codeOf,
  print,
  printTo,
  readSome,
  reasonOf,
  STDERR,
  STDIN,
  STDOUT,
  writeAll,
} from './streams.ts';

const CHUNK_BYTES = 2 ** 16;
/** Room for the largest image, in decimal. */
const MAX_IMAGE_BYTES = 2 ** 30;

export type InputFile = ProgramFile & { readonly content: Uint8Array };

export class UnreadableFile extends DiagnosticError {
  constructor(name: string, reason: string, hint?: string) {
    super([{ severity: 'error', message: `cannot read ${name}: ${reason}`, hint }]);
  }
}

/** Every file read so far, by device and inode, which sees through links and spellings. */
const inputs = new Set<string>();

const identityOf = ({ dev, ino }: fs.BigIntStats): string => `${dev}:${ino}`;

/** A file named on the command line, where `-` is standard input. */
export function readInput(path: string): InputFile {
  return readNamed(path, MAX_FILE_BYTES);
}

/** The same for a file that may be an image. One of text has its own, lower limit when decoded. */
export function readProgramFile(path: string): InputFile {
  return readNamed(path, MAX_IMAGE_BYTES);
}

function readNamed(path: string, maxBytes: number): InputFile {
  const name = path === '-' ? '<stdin>' : path;
  const content = read(path === '-' ? STDIN : path, name, maxBytes);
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
  read: (path) => (statOf(path)?.isFile() ? read(path, path, MAX_FILE_BYTES) : undefined),
};

function read(source: string | number, name: string, maxBytes: number): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = typeof source === 'number' ? source : fs.openSync(source, 'r');
    const stats = fs.fstatSync(descriptor, { bigint: true });
    const checkSize = (size: number): void => checkFileSize(size, name, maxBytes);
    checkSize(Number(stats.size));
    inputs.add(identityOf(stats));
    return readToEnd(descriptor, Number(stats.size), checkSize);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    if (error instanceof DiagnosticError) throw error;
    throw new UnreadableFile(name, reasonOf(error));
  } finally {
    if (descriptor !== undefined && descriptor !== source) fs.closeSync(descriptor);
  }
}

/** A pipe or a device has no size, and may have no end. */
function readToEnd(
  descriptor: number,
  expectedSize: number,
  checkSize: (size: number) => void,
): Uint8Array {
  const buffer = new Uint8Array(Math.max(expectedSize, CHUNK_BYTES));
  const pieces: Uint8Array[] = [];
  for (let size = 0, count; (count = readSome(descriptor, buffer)) > 0;) {
    checkSize((size += count));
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

export interface OutputOptions {
  /** Without it, a file that is replaced keeps its own. */
  readonly mode?: number;
  readonly holds?: SourceLikeOutput;
}

let isForced = false;

/** What `--force` does. An input of the same command stays safe even so. */
export function allowReplacingSources(): void {
  isForced = true;
}

/** Refuses outputs that could not be written. Call it after reading the inputs, before long work. */
export function checkOutputs(...paths: (string | undefined)[]): void {
  const seen = new Set<string>();
  for (const path of paths) {
    const destination = checkOutput(path);
    if (destination === undefined) continue;
    if (seen.has(destination)) throw new UsageError(`${path} is named for two outputs`);
    seen.add(destination);
  }
}

/** The same for one output. Returns the file that would be written, unless it is a stream. */
export function checkOutput(path?: string, { holds }: OutputOptions = {}): string | undefined {
  if (path === undefined || path === '-' || isStream(path)) return undefined;
  if (path === '') throw new UsageError('the name of an output file is empty');
  const stats = statOf(path);
  if (stats?.isDirectory()) fail(`cannot write ${path}: it is a folder`);
  if (stats) checkUnused(path, identityOf(stats));
  const destination = writableDestinationOf(path, stats !== undefined);
  const names = stats && !isForced ? new Set([path, destination]) : [];
  for (const name of names) {
    const kind = protectedKindOf(name, holds);
    if (!kind) continue;
    throw new UsageError(
      `${path} looks like a ${kind}, and will not be overwritten`,
      "choose another name for the output, or replace it with '--force'",
    );
  }
  return destination;
}

function checkUnused(path: string, identity: string): void {
  const isOpenAs = (descriptor: number): boolean =>
    identity === identityOf(fs.fstatSync(descriptor, { bigint: true }));
  if (inputs.has(identity) || isOpenAs(STDIN)) {
    throw new UsageError(
      `${path} is an input, and will not be overwritten`,
      'choose another name for the output',
    );
  }
  if (isOpenAs(STDOUT) || isOpenAs(STDERR)) {
    throw new UsageError(
      `${path} is standard ${isOpenAs(STDOUT) ? 'output' : 'error'} too, which would be lost`,
      'give the two different files',
    );
  }
}

function writableDestinationOf(path: string, exists: boolean): string {
  if (!statOf(dirname(path))?.isDirectory() || /[/\\]$/.test(path)) {
    fail(`cannot write ${path}: there is no folder ${/[/\\]$/.test(path) ? path : dirname(path)}`);
  }
  try {
    const destination = destinationOf(path);
    // The new content is drafted beside the old, so the folder must be writable as well.
    fs.accessSync(dirname(destination), fs.constants.W_OK);
    if (exists) fs.accessSync(destination, fs.constants.W_OK);
    return destination;
  } catch (error) {
    const isDangling = codeOf(error) === 'ENOENT';
    fail(`cannot write ${path}: ${isDangling ? 'it links into no folder' : reasonOf(error)}`);
  }
}

/** Writes a file whole or not at all, and never over an input; `-` is standard output. */
export function writeOutput(
  path: string,
  data: Uint8Array | string,
  options: OutputOptions = {},
): void {
  const open = descriptorNamed(path);
  if (path === '-') return print(data);
  if (open === STDOUT || open === STDERR) return printTo(open, data);
  checkOutput(path, options);
  try {
    if (open !== undefined) writeAll(open, data);
    else if (isStream(path)) fs.writeFileSync(path, data);
    else replaceFile(path, data, options.mode);
  } catch (error) {
    fail(`cannot write ${path}: ${reasonOf(error)}`);
  }
}

/** An output that may not have been asked for, and how to make its content. */
export type Result = readonly [path: string | undefined, content: () => Uint8Array | string];

/**
 * Writes what a run leaves behind, and returns whether all went well. One that fails is reported,
 * and does not take the others with it. Files come first, since a stream's reader may have stalled.
 */
export async function writeResults(...results: Result[]): Promise<boolean> {
  let isWhole = true;
  const writeThose = (areStreams: boolean): void => {
    for (const [path, content] of results) {
      if (path === undefined || (path === '-' || isStream(path)) !== areStreams) continue;
      try {
        writeOutput(path, content());
      } catch (error) {
        if (reportFailure(error) !== STATUS.success) isWhole = false;
      }
    }
  };
  writeThose(false);
  await releaseSignals();
  writeThose(true);
  return isWhole;
}

/** A path in the folder that the build made, such as `playground`. */
export function builtPath(path: string): string {
  return join(import.meta.dirname, path);
}
