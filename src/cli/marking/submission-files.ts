import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { FileSystem } from '../../diagnostics/source.ts';
import type { ProgramFile } from '../../program/load.ts';
import { diskFiles, readInput } from '../io/files.ts';

/**
 * The disk as a submission sees it. A symbolic link that leads out of its folder is no file, and
 * nor is the task, whose hidden cases an error message would quote.
 */
export function submissionFiles(submission: string, task: string): FileSystem {
  const mayRead = (path: string): boolean => {
    try {
      const way = relative(realpathSync(dirname(submission)), realpathSync(path));
      if (way.split(sep)[0] === '..' || isAbsolute(way)) return false;
      const [file, taskFile] = [path, task].map((each) =>
        statSync(each, { bigint: true, throwIfNoEntry: false }),
      );
      return file?.ino !== taskFile?.ino || file?.dev !== taskFile?.dev;
    } catch {
      return false;
    }
  };
  return { read: (path) => (mayRead(path) ? diskFiles.read(path) : undefined) };
}

/** A pipe or a device among the submissions could keep the marking waiting for ever. */
export function readSubmission(path: string): ProgramFile {
  const stats = path !== '-' && existsSync(path) ? statSync(path) : undefined;
  if (stats && !stats.isFile() && !stats.isDirectory()) fail(`${path} is not an ordinary file`);
  return readInput(path);
}
