// Calls a module's exports on a machine, and on the host's own WebAssembly, in the same terms.
// Values are 32-bit words, low word first. A call gives `{ words }` or `{ trap }`.
import { compileWasm, compileWith } from '../../src/compiler/wasm/compile.ts';
import { findExitStatus } from '../../src/compiler/exit-status.ts';
import { newBlock } from '../../src/compiler/ir/ir.ts';
import { decodeModule } from '../../src/compiler/wasm/binary/decode.ts';
import { wordsIn } from '../../src/compiler/wasm/binary/module.ts';
import { test } from '../../src/compiler/wasm/lower/conditions.ts';
import { newArray } from '../../src/compiler/wasm/lower/data.ts';
import { Machine } from '../../src/engine/machine.ts';
import { runImage } from '../support/run.js';

const MAILBOX_SIZE = 256;

/** Builds and runs a program as `oisc run` would. */
export function runModule(content, { input, maxSteps = 2e9, engine, ...options } = {}) {
  const program = compileWasm({ name: 'test.wasm', content }, { exitStatus: true, ...options });
  const run = runImage(program.image, { input, maxSteps, engine });
  if (run.stop.reason !== 'halt')
    throw new Error(`the run stopped with ${JSON.stringify(run.stop)}`);
  const read = (cell) => run.machine.read(cell);
  return {
    ...run,
    program,
    read,
    status: findExitStatus(program.image)(read),
    trap: program.trapOf(read),
  };
}

/**
 * The machine is started afresh for each call, with its memory as the last call left it. It finds
 * the export's number and the arguments in a mailbox, and leaves the results there.
 */
export function instantiate(
  content,
  { maxSteps = 50_000_000, engine = 'interpreter', ...options } = {},
) {
  const exports = new Map();
  const start = (instance, code) => {
    const storage = newArray('mailbox', Array(MAILBOX_SIZE).fill(-1));
    const cells = (count) =>
      Array.from({ length: count }, (_, at) => ({ kind: 'cell', storage, offset: at + 1 }));
    const selector = { kind: 'cell', storage, offset: 0 };
    const done = newBlock('done');
    code.when(test(selector, 'lt', 0), () => instance.initialise(code));
    const calls = [...instance.module.exportedFunctions].map(([name, index], first) => {
      const { parameters, results } = instance.module.functions[index].type;
      exports.set(name, { number: first, results: wordsIn(...results) });
      return { first, target: newBlock('call'), index, name, parameters: wordsIn(...parameters) };
    });
    code.switch(selector, calls, done);
    for (const { target, index, name, parameters } of calls) {
      const { results } = exports.get(name);
      code.start(target);
      code.assign(cells(results), code.call(instance.procedure(index), cells(parameters), results));
      code.jump(done);
    }
    code.start(done);
    // Otherwise the mailbox is optimised away with a module whose exports do nothing.
    code.assign([selector], [0]);
  };
  const program = compileWith(start, { name: 'test.wasm', content }, options);
  const machine = new Machine(program.image, { engine, input: '', onOutput: () => {} });
  const { debugInfo, assembly, image } = program;
  const read = (cell) => machine.read(cell);
  const pointerTo = (label) => {
    const address = assembly.symbols.get(label) ?? Number(assembly.constants.get(label));
    return address / image.target.addressesPerCell / debugInfo.cellsAt(0, 0n).length;
  };
  const write = (pointer, value) => {
    for (const { cell, content: word } of debugInfo.cellsAt(pointer, BigInt(value)))
      machine.write(cell, word);
  };
  const mailbox = pointerTo('c_mailbox');
  const entry = machine.pc;
  const run = () => {
    machine.pc = entry;
    const stop = machine.run(maxSteps);
    if (stop.reason !== 'halt') throw new Error(`the run stopped with ${JSON.stringify(stop)}`);
    const trap = program.trapOf(read)?.message;
    if (!trap) return undefined;
    write(pointerTo('c_trapped'), 0);
    if (assembly.symbols.has('c_stack_pointer'))
      write(pointerTo('c_stack_pointer'), pointerTo('c_call_stack'));
    return { trap };
  };
  return {
    startUp: run(),
    byteAt: (address) => program.byteAt(address, read),
    call(name, ...words) {
      const { number, results } = exports.get(name);
      [number, ...words].forEach((word, at) => write(mailbox + at, word));
      const resultAt = (_, at) => Number(debugInfo.valueAt(mailbox + 1 + at, read));
      return run() ?? { words: Array.from({ length: results }, resultAt) };
    },
  };
}

/** V8's words for a trap, as ours. It has the same words for some that we tell apart. */
const HOST_TRAPS = [
  [/by zero/, /^integer divide by zero$/],
  [/divide result unrepresentable/, /^integer overflow$/],
  [/float unrepresentable/, /^(integer overflow|invalid conversion to integer)$/],
  [/memory access|data segment/, /^out of bounds memory access$/],
  [/table|element segment/, /^(out of bounds table access|undefined element)$/],
  [/null function|signature mismatch/, /^(uninitialized element|indirect call type mismatch)$/],
  [/unreachable/, /^unreachable$/],
];

/** For exports whose parameters and results are integers. A trap is a pattern for our message. */
export function instantiateOnHost(content) {
  const { functions, exportedFunctions } = decodeModule('test.wasm', content);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(content));
  return {
    exports,
    call(name, ...words) {
      const { parameters } = functions[exportedFunctions.get(name)].type;
      const args = parameters.map((type) =>
        type === 'i64' ? joinWords(words.splice(0, 2)) : words.shift(),
      );
      try {
        return { words: [exports[name](...args) ?? []].flat().flatMap(wordsOf) };
      } catch (error) {
        if (!(error instanceof WebAssembly.RuntimeError)) throw error;
        return { trap: HOST_TRAPS.find(([theirs]) => theirs.test(error.message))[1] };
      }
    },
  };
}

export function isSameOutcome(ours, hosts) {
  return hosts.trap ? hosts.trap.test(ours.trap) : ours.words?.join() === hosts.words.join();
}

/** A number is one word, and a BigInt two. */
export function wordsOf(value) {
  if (typeof value === 'number') return [value | 0];
  return [value, value >> 32n].map((word) => Number(BigInt.asIntN(32, word)));
}

function joinWords([low, high]) {
  return (BigInt(high) << 32n) | BigInt(low >>> 0);
}
