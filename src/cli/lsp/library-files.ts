// The library is embedded in the build, but an editor can open only a file.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { SourceFile } from '../../diagnostics/source.ts';

const paths = new Map<SourceFile, string>();
let copies: string | undefined;

/** The package's own file, or else a read-only copy that lasts as long as the server. */
export function pathOfLibraryFile(file: SourceFile): string {
  let path = paths.get(file);
  if (!path) paths.set(file, (path = installed(file) ?? copy(file)));
  return path;
}

function installed({ name, text }: SourceFile): string | undefined {
  const path = join(import.meta.dirname, '..', name);
  const isSame =
    fs.existsSync(path) && fs.readFileSync(path, 'utf8').replaceAll('\r\n', '\n') === text;
  return isSame ? path : undefined;
}

function copy({ name, text }: SourceFile): string {
  if (!copies) {
    const folder = (copies = fs.mkdtempSync(join(tmpdir(), 'oisc-')));
    process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  }
  const path = join(copies, name);
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text, { mode: 0o444 });
  return path;
}
