// Traps, tables, and modules that are refused.
import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { compileWasm, compileWasmToAssembly } from '../../src/compiler/wasm/compile.ts';
import { decodeModule } from '../../src/compiler/wasm/binary/decode.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { Machine } from '../../src/engine/machine.ts';
import { runImage } from '../support/run.js';
import { seededRandom } from '../support/seeded.js';
import { lacks } from '../support/tools.js';
import { instantiate, instantiateOnHost, isSameOutcome, runModule } from './harness.js';
import { randomModule } from './random-module.js';
import { fromText } from './tools.js';

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const START = '(func (export "_start"))';

function refusalOf(content, options) {
  try {
    compileWasm({ name: 'a.wasm', content: Uint8Array.from(content) }, options);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return `${error.diagnostics[0].message} (${error.diagnostics[0].hint})`;
  }
  return 'accepted';
}

describe('a file is refused', () => {
  test.each([
    ['when it is empty', [], /^a.wasm is not a WebAssembly module/],
    ['when it is text', Buffer.from('(module)'), /not a WebAssembly module .*wat2wasm/],
    ['when it is cut short', [...HEADER, 1, 9, 1], /damaged at byte 10: the file ends too soon/],
    [
      'when it is a component',
      [0, 0x61, 0x73, 0x6d, 13, 0, 1, 0],
      /component model.*wasm32-wasip1/,
    ],
    ['when it defines a struct', [...HEADER, 1, 3, 1, 0x5f, 0], /uses garbage collection.*-mno-gc/],
    ['when it has nothing to run', HEADER, /exports no function '_start'/],
  ])('%s', (_, content, message) => expect(refusalOf(content)).toMatch(message));
});

describe.skipIf(lacks('wat2wasm'))('a module', () => {
  test.each([
    ['(func (drop (v128.const i64x2 0 0)))', /uses SIMD.*-mno-simd128/],
    ['(func (param v128))', /uses SIMD/],
    ['(import "env" "memory" (memory 1 1 shared))', /uses threads.*-mno-atomics/],
    ['(tag)', /uses exceptions.*-fno-exceptions/],
    ['(func (return_call 0))', /uses tail calls.*-mno-tail-call/],
    ['(memory i64 1)', /uses 64-bit memory/],
    ['(memory 1) (memory 1)', /uses multiple memories/],
    ['(func (result i32) (i64.const 0))', /is not a valid module: .*expected i32/],
    [
      '(import "env" "draw\\1b" (func))',
      /imports the function 'env.draw\ufffd', which is not in WASI/,
    ],
    ['(import "env" "table" (table 1 funcref))', /imports the table 'env.table'/],
    [
      '(import "wasi_snapshot_preview1" "proc_exit" (func))',
      /proc_exit' as \(\) \(in WASI it is \(i32\)\)/,
    ],
    ['(memory 20000)', /does not fit subleq: .*1310720000 bytes/],
    ['(table 2000000 funcref)', /tables of 2000000 elements/],
  ])('with %s is refused', (fields, message) => {
    expect(
      refusalOf(fromText(`(module ${fields} ${START})`, '--enable-all', '--no-check')),
    ).toMatch(message);
  });

  test.each([
    [{ machine: 'bitbitjump-packed' }, /does not fit bitbitjump-packed/],
    [{ machine: 'subleq', wordSize: 16 }, /needs values of 32 bits/],
    [{ machine: 'subleq', memoryCells: 100_000 }, /131072 bytes, and there is room for 100000/],
    [
      { machine: 'subleq', memoryCells: 135_000 },
      /with its memory it needs \d+ words, and there are 135000/,
    ],
    [{ maxMemory: 65_536 }, /starts with 131072 bytes of memory/],
    [{ guestFiles: [{ name: '/', content: Uint8Array.of() }] }, /cannot be called '\/'/],
  ])('is refused with %j', (options, message) => {
    expect(refusalOf(fromText(`(module (memory 2) ${START})`), options)).toMatch(message);
  });

  test('that is damaged at random is read or refused, and never crashes the reader', () => {
    const whole = fromText(randomModule(1));
    const { below, chance } = seededRandom(1);
    let refused = 0;
    for (let turn = 0; turn < 300; turn++) {
      const content = whole.slice(0, chance(0.1) ? below(whole.length) : undefined);
      content[below(chance(0.5) ? 200 : content.length)] = below(256);
      try {
        decodeModule('a.wasm', content);
      } catch (error) {
        expect(error).toBeInstanceOf(DiagnosticError);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(150);
  });

  const callThrough = (slot) => `(call_indirect (i32.load (i32.const ${slot})))`;
  test.each([
    ['unreachable', '(unreachable)', 'culprit'],
    [
      'integer divide by zero',
      '(i32.store (i32.const 0) (i32.rem_u (i32.const 1) (i32.load (i32.const 0))))',
      'culprit',
    ],
    ['integer overflow', '(drop (i32.div_s (i32.const 0x80000000) (i32.const -1)))', 'culprit'],
    ['invalid conversion to integer', '(drop (i32.trunc_f32_s (f32.const nan)))', 'culprit'],
    [
      'out of bounds memory access',
      '(memory.fill (i32.const 65535) (i32.const 0) (i32.const 2))',
      'culprit',
    ],
    ['uninitialized element', callThrough(0), undefined],
    ['indirect call type mismatch', callThrough(4), undefined],
    ['undefined element', callThrough(8), undefined],
    ['call stack exhausted', '(call $culprit)', undefined],
  ])('stops at the trap: %s', (message, body, functionName) => {
    const module = fromText(`(module
      (memory 1) (data (i32.const 4) "\\01\\00\\00\\00\\02")
      (table 2 funcref) (elem (i32.const 1) $other) (func $other (param i32))
      (func $culprit ${body})
      (func (export "_start") (call $culprit)))`);
    expect(runModule(module)).toMatchObject({
      output: `trap: ${message}\n`,
      status: 134,
      trap: { message, functionName },
    });
  });

  test('can change its tables', () => {
    const content = fromText(`(module
      (table $table 3 5 funcref)
      (elem (table $table) (i32.const 1) func $ten $twenty)
      (elem $spare funcref (ref.func $thirty) (ref.null func) (ref.func $other))
      (func $ten (result i32) (i32.const 10))
      (func $twenty (result i32) (i32.const 20))
      (func $thirty (result i32) (i32.const 30))
      (func $other)
      (func (export "call") (param i32) (result i32) (call_indirect $table (result i32) (local.get 0)))
      (func (export "init") (param i32 i32 i32) (table.init $table $spare (local.get 0) (local.get 1) (local.get 2)))
      (func (export "copy") (param i32 i32 i32) (table.copy (local.get 0) (local.get 1) (local.get 2)))
      (func (export "fill") (param i32 i32 i32) (table.fill $table (local.get 0) (table.get $table (local.get 1)) (local.get 2)))
      (func (export "set") (param i32) (table.set $table (local.get 0) (ref.func $twenty)))
      (func (export "grow") (param i32) (result i32 i32) (table.grow $table (ref.func $ten) (local.get 0)) (table.size $table))
      (func (export "drop") (elem.drop $spare)))`);
    const [ours, host] = [instantiate(content), instantiateOnHost(content)];
    const { between, pick } = seededRandom(2);
    for (let turn = 0; turn < 400; turn++) {
      const name =
        turn === 300
          ? 'drop'
          : pick(['call', 'call', 'call', 'init', 'copy', 'fill', 'set', 'grow']);
      const args = [between(-1, 6), between(0, 4), between(0, 4)];
      const [actual, expected] = [ours.call(name, ...args), host.call(name, ...args)];
      expect(isSameOutcome(actual, expected), JSON.stringify({ name, args, actual })).toBe(true);
    }
  });

  test('keeps the names of its functions in backtraces', () => {
    const content = fromText(`(module
      (func $a::b<T> (param i32) (if (local.get 0) (then (call $a::b<T> (i32.sub (local.get 0) (i32.const 1))) (return))) (call $leaf))
      (func $leaf)
      (func $main (export "_start") (call $a::b<T> (i32.const 1))))`);
    const { image, debugInfo } = compileWasm({ name: 'a.wasm', content }, { optimise: false });
    const machine = new Machine(image);
    machine.setBreakpoints([[...debugInfo.entries].find(([{ name }]) => name === 'leaf')[1]]);
    machine.run(10_000);
    const frames = debugInfo.backtrace(machine.pc, (cell) => machine.read(cell));
    expect(frames.map(({ position }) => position.function.name)).toEqual([
      'leaf',
      'a::b<T>',
      'a::b<T>',
      'main',
    ]);
  });

  test.each(['subleq', 'bitbitjump'])(
    'can be saved as assembly for %s, and reports its progress',
    (machine) => {
      const content = fromText(`(module
      (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
      (memory 1) (data (i32.const 0) "\\08\\00\\00\\00\\03\\00\\00\\00Hi\\n")
      (func (export "_start") (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 16)))))`);
      const stages = new Set();
      const onProgress = ({ stage }) => stages.add(stage);
      const { text } = compileWasmToAssembly({ name: 'a.wasm', content }, { machine, onProgress });
      expect(runImage(assemble(text, { portable: true }).image).output).toBe('Hi\n');
      expect([...stages]).toEqual(['translating', 'optimising', 'generating']);
    },
  );
});
