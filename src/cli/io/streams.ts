// The standard streams by descriptor. Touching `process.stdout` and its kin loads Node's stream and
// socket modules, which takes longer than a short program does.
import { fstatSync, readSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { fail } from '../../diagnostics/diagnostic.ts';

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** On a socket of packets each write is one, and a reader loses what its buffer cannot hold. */
const MAX_WRITE_BYTES = 2 ** 16;

/** Whoever read the output has gone, as `head` does. That ends a command quietly. */
export class ClosedOutput extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
  EIO: 'the device failed',
  EBADF: 'it is not open for that',
  ELOOP: 'its symbolic links form a loop',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a system call failed, in plain words. */
export function reasonOf(error: unknown): string {
  return REASONS[codeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

export function isTerminal(descriptor: number): boolean {
  return process.getBuiltinModule('node:tty').isatty(descriptor);
}

const streams = new Map<number, Socket | undefined>();

/**
 * Node's stream for a standard terminal, pipe or socket. A file needs none, and for a kind that Node
 * does not know, such as a socket of packets, it makes a stand-in that drops whatever it is given.
 */
export function streamFor(descriptor: number): Socket | undefined {
  if (!streams.has(descriptor)) {
    const stats = fstatSync(descriptor);
    const name = (['stdin', 'stdout', 'stderr'] as const)[descriptor];
    const stream: object | false = !stats.isFile() && !stats.isDirectory() && process[name];
    const isReal = stream && stream instanceof process.getBuiltinModule('node:net').Socket;
    // Readers and writers get the error too; without a listener, Node would throw it.
    streams.set(descriptor, isReal ? stream.on('error', () => {}) : undefined);
  }
  return streams.get(descriptor);
}

/**
 * Node makes a pipe non-blocking, for every process that shares it, and undoes that only on a
 * normal exit. Call this before any other, or the next program in a script would fail to read.
 */
export function makeStreamsBlocking(): void {
  for (const stream of streams.values()) {
    const { _handle } = (stream ?? {}) as { _handle?: { setBlocking?(on: boolean): void } };
    _handle?.setBlocking?.(true);
  }
}

/** Another process that shares the descriptor may have made it non-blocking. */
function untilReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Blocks until there is something to read. Returns 0 at the end. */
export function readSome(descriptor: number, buffer: Uint8Array): number {
  try {
    return untilReady(() => readSync(descriptor, buffer));
  } catch (error) {
    // This is how Windows ends a pipe.
    if (codeOf(error) === 'EOF') return 0;
    throw error;
  }
}

export function writeAll(descriptor: number, data: Uint8Array | string): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  // A Windows console takes plain bytes in its old code page. Node's stream decodes them as UTF-8.
  if (process.platform === 'win32' && descriptor <= STDERR && isTerminal(descriptor)) {
    return void streamFor(descriptor)?.write(bytes);
  }
  for (let done = 0, most = MAX_WRITE_BYTES; done < bytes.length;) {
    try {
      const length = Math.min(most, bytes.length - done);
      done += untilReady(() => writeSync(descriptor, bytes, done, length));
    } catch (error) {
      // A socket of packets refuses one that it cannot carry whole.
      if (codeOf(error) !== 'EMSGSIZE' || most === 1) throw error;
      most /= 2;
    }
  }
}

/** Only a reader that has gone is a quiet end. Any other failure has lost output. */
export function failToWrite(descriptor: number, error: unknown): never {
  if (['EPIPE', 'ECONNRESET'].includes(codeOf(error) ?? '')) throw new ClosedOutput();
  const stream = descriptor === STDERR ? 'standard error' : 'standard output';
  fail(`cannot write to ${stream}: ${reasonOf(error)}`);
}

/** Writes what the user asked for to standard output or standard error, or fails. */
export function printTo(descriptor: number, data: Uint8Array | string): void {
  try {
    writeAll(descriptor, data);
  } catch (error) {
    failToWrite(descriptor, error);
  }
}

export function print(data: Uint8Array | string): void {
  printTo(STDOUT, data);
}

/** Writes a message. */
export function printError(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {
    // There is nowhere left to say so, and the exit status still tells the result.
  }
}
