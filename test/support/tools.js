import { accessSync, constants } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';

function isInstalled(program) {
  const folders = isAbsolute(program) ? [''] : (process.env.PATH ?? '').split(delimiter);
  const names = process.platform === 'win32' ? [`${program}.exe`] : [program];
  return folders.some((folder) =>
    names.some((name) => {
      try {
        accessSync(join(folder, name), constants.X_OK);
        return true;
      } catch {
        return false;
      }
    }),
  );
}

/**
 * For `test.skipIf(lacks('gcc'))`. It says which programs are missing. With CI set it throws
 * instead, since .ci/run installs them all.
 */
export function lacks(...programs) {
  const missing = programs.filter((program) => !isInstalled(program));
  if (missing.length === 0) return false;
  const problem = `Some tests need ${missing.join(' and ')}, which could not be found.`;
  if (process.env.CI) throw new Error(problem);
  process.stderr.write(`\n${problem} They are skipped.\n\n`);
  return true;
}
