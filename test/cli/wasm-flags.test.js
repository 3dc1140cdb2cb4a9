import { describe, expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { IMAGES } from '../support/small-programs.js';
import { lacks } from '../support/tools.js';

/** Prints its arguments, then the start of the file `note.txt`, and exits with 7. */
const SHOW = `(module
  (import "wasi_snapshot_preview1" "args_sizes_get" (func $sizes (param i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "args_get" (func $args (param i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "path_open"
    (func $open (param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "fd_read" (func $read (param i32 i32 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
  (memory (export "memory") 1)
  (data (i32.const 0) "\\00\\01\\00\\00\\40\\00\\00\\00")
  (data (i32.const 32) "note.txt")
  (func (export "_start")
    (drop (call $sizes (i32.const 8) (i32.const 4)))
    (drop (call $args (i32.const 64) (i32.const 256)))
    (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 8)))
    (if (i32.eqz (call $open (i32.const 3) (i32.const 0) (i32.const 32) (i32.const 8) (i32.const 0)
                             (i64.const 2) (i64.const 0) (i32.const 0) (i32.const 12)))
      (then
        (drop (call $read (i32.load (i32.const 12)) (i32.const 0) (i32.const 1) (i32.const 4)))
        (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 8)))))
    (call $exit (i32.const 7))))`;

/** Writes past its memory, unless that can grow. */
const STRAY = `(module (memory 1)
  (func $stray (export "_start")
    (drop (memory.grow (i32.const 1)))
    (i32.store (i32.const 70000) (i32.const 1))))`;

const files = workspace({ ...IMAGES, 'show.wat': SHOW, 'stray.wat': STRAY, 'note.txt': 'noted' });
const { oisc, shell } = files;

describe.skipIf(lacks('wat2wasm'))('a .wasm file', () => {
  shell('wat2wasm show.wat && wat2wasm --debug-names stray.wat');
  const GIVEN = '--arg -v --arg two --file note.txt';
  const SHOWN = 'show.wasm\0-v\0two\0noted';

  test('takes --arg, --file and --exit-status, in a run or into an image', () => {
    const result = { status: 7, stdout: SHOWN, stderr: '' };
    expect(oisc(`run show.wasm ${GIVEN} --exit-status`)).toEqual(result);
    expect(oisc(`cc show.wasm ${GIVEN} --exit-status -o show.sq`).status).toBe(0);
    expect(oisc('run show.sq --exit-status')).toEqual(result);
  });

  test('becomes assembly, which can be made again', () => {
    const line = `oisc cc -S show.wasm ${GIVEN} -o show.oisc`;
    expect(shell(`${line} && ${line} && oisc run show.oisc`).stdout).toBe(SHOWN);
  });

  test('is compared, profiled and debugged', () => {
    const compared = oisc(`compare show.wasm ${GIVEN} -m subleq,subneg --json`);
    expect(JSON.parse(compared.stdout)).toMatchObject({ agree: true, output: SHOWN });
    expect(oisc('profile stray.wasm --by function').stdout).toMatch(/ stray$/m);
    expect(oisc(`debug show.wasm ${GIVEN}`, { input: 'continue\n' }).stdout).toContain('noted');
  });

  test('traps as --bounds-checks and --max-memory say', () => {
    expect(oisc('run stray.wasm --bounds-checks').status).toBe(0);
    const cramped = 'stray.wasm --bounds-checks --max-memory 64K';
    expect(oisc(`run ${cramped}`)).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^error: the program trapped .* in 'stray': out of bounds/),
    });
    expect(oisc(`run ${cramped} --exit-status`).status).toBe(134);
  });

  test('stays safe from an output, and so does a file given to it', () => {
    expect(oisc('cc show.wasm -o stray.wasm').status).toBe(2);
    expect(oisc('cc show.wasm --file note.txt -o note.txt').status).toBe(2);
  });
});

test.each(['--arg x', '--file note.txt', '--bounds-checks', '--max-memory 1M'])(
  '%s is refused for any other program',
  (flag) => {
    expect(oisc(`run hi.sq ${flag}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is for a WebAssembly module, which hi.sq is not'),
    });
  },
);
