// A file is written as a draft beside its destination and then renamed, so that a full disk or a
// crash leaves the old content whole.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { withSignalsDeferred } from './signals.ts';
import { codeOf, writeAll } from './streams.ts';

/** The file that a path leads to through symbolic links, whether or not it exists yet. */
export function destinationOf(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  const folder = fs.realpathSync.native(dirname(path));
  const file = join(folder, basename(path));
  const isDanglingLink = fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  return isDanglingLink ? destinationOf(resolve(folder, fs.readlinkSync(file))) : file;
}

/** Without a `mode`, a file that is replaced keeps its own. */
export function replaceFile(path: string, data: Uint8Array | string, mode?: number): void {
  const destination = destinationOf(path);
  const old = fs.statSync(destination, { throwIfNoEntry: false });
  const draft = join(dirname(destination), `.oisc-${process.pid}-${Date.now()}.tmp`);
  withSignalsDeferred(() => {
    const descriptor = fs.openSync(draft, 'wx', mode ?? (old && old.mode & 0o777));
    try {
      try {
        if (old && mode === undefined) copyPermissions(old, descriptor);
        writeAll(descriptor, data);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
      fs.renameSync(draft, destination);
    } catch (error) {
      fs.rmSync(draft, { force: true });
      throw error;
    }
  });
}

/** The mode given to `open` passes through the umask, which would turn 664 into 644. */
function copyPermissions({ mode, uid, gid }: fs.Stats, descriptor: number): void {
  const changes = [
    () => fs.fchownSync(descriptor, -1, gid),
    () => fs.fchmodSync(descriptor, mode & 0o777),
    () => fs.fchownSync(descriptor, uid, -1),
  ];
  for (const change of changes) {
    try {
      change();
    } catch {
      // Only root may give a file away, and some file systems keep no permissions.
    }
  }
}
