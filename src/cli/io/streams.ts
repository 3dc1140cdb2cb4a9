// The standard streams by descriptor. Touching `process.stdout` and its kin loads Node's stream and
// socket modules, which takes longer than a short program does.
import { readSync, writeSync } from 'node:fs';
import { fail } from '../../diagnostics/diagnostic.ts';

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** Whoever read standard output has gone, as `head` does. That ends a command quietly. */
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
  for (let done = 0; done < bytes.length;) {
    done += untilReady(() => writeSync(descriptor, bytes, done));
  }
}

export function failToPrint(error: unknown): never {
  if (['EPIPE', 'ECONNRESET'].includes(codeOf(error) ?? '')) throw new ClosedOutput();
  fail(`cannot write to standard output: ${reasonOf(error)}`);
}

/** Writes to standard output. */
export function print(data: Uint8Array | string): void {
  try {
    writeAll(STDOUT, data);
  } catch (error) {
    failToPrint(error);
  }
}

export function printError(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {
    // There is nowhere left to say so, and the exit status still tells the result.
  }
}

/** Standard error as the stream that the user is reading: when it closes, the command ends. */
export function printTrace(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {
    throw new ClosedOutput();
  }
}
