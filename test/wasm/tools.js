// Other people's compilers, which turn the tests' sources into modules.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Debian's has the WASI target in its own package. One from rustup may come first on the path. */
export const RUSTC = existsSync('/usr/bin/rustc') ? '/usr/bin/rustc' : 'rustc';

function build(program, flags, sourceName, text) {
  const folder = mkdtempSync(join(tmpdir(), 'oisc-wasm-'));
  try {
    writeFileSync(join(folder, sourceName), text);
    execFileSync(program, [...flags, sourceName, '-o', 'out.wasm'], { cwd: folder, stdio: 'pipe' });
    return new Uint8Array(readFileSync(join(folder, 'out.wasm')));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function fromText(text, ...flags) {
  return build('wat2wasm', ['--debug-names', ...flags], 'module.wat', text);
}

export function fromC(text, ...flags) {
  const sysroot = process.env.WASI_SYSROOT ?? '/usr';
  return build(
    'clang',
    ['--target=wasm32-wasi', `--sysroot=${sysroot}`, '-O2', ...flags],
    'main.c',
    text,
  );
}

export function fromRust(text) {
  const targets = execFileSync(RUSTC, ['--print', 'target-list'], { encoding: 'utf8' });
  const target = targets.includes('wasm32-wasip1') ? 'wasm32-wasip1' : 'wasm32-wasi';
  return build(
    RUSTC,
    ['--target', target, '-O', '-C', 'lto', '-C', 'panic=abort'],
    'main.rs',
    text,
  );
}
