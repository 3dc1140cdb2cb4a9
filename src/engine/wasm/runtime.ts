// Runs a machine in WebAssembly: it makes the instances, and carries the PC, the input and the output
// between them and the core.
import type { Target } from '../../machines/target.ts';
import type { Core } from '../core.ts';
import type { Instruments } from '../interpreter/instrumentation.ts';
import { writeInterpreter } from '../interpreter/webassembly.ts';
import { fitsField } from './addressing.ts';
import { writeDispatcher } from './dispatcher.ts';
import { Field, IO_BUFFER_UNITS, type Layout, type LinearMemory } from './layout.ts';
import { ModuleWriter } from './module.ts';

type Dispatcher = (
  fuel: number,
  interpreterFuel: number,
  stopMarks: number,
  stopsWhenShort: number,
) => number;

/** A run that reads little, or is stepped, should not pay for copying a whole buffer of input. */
const FIRST_INPUT_UNITS = 16;

/** Machines of one target share their code, and with it the host's work on optimising that. */
const modules = new WeakMap<Target, Map<string, WebAssembly.Module>>();

/** Whether the host has refused a module: for its size, for lack of memory, or by a page's policy. */
export function isRefusal(error: unknown): boolean {
  return [RangeError, EvalError, WebAssembly.CompileError].some((kind) => error instanceof kind);
}

export class Runtime {
  readonly linear: LinearMemory;
  /** The `main` of each module of traces. */
  readonly table = new WebAssembly.Table({ element: 'anyfunc', initial: 0 });
  /** What the last `run` did in compiled code. */
  compiledSteps = 0;
  transfers = 0;
  readonly #core: Core;
  readonly #dispatchers: (Dispatcher | undefined)[] = [];
  readonly #lanes: Int32Array | BigInt64Array;
  /** The state of the core's input that the buffer agrees with. */
  #inputPosition = 0;
  #inputRevision = -1;
  #inputUnits = FIRST_INPUT_UNITS;

  constructor(core: Core, linear: LinearMemory) {
    this.#core = core;
    this.linear = linear;
    this.#lanes =
      linear.layout.laneBytes === 8 ? new BigInt64Array(linear.memory.buffer) : linear.int32s;
    linear.set(Field.imageCells, core.imageSize);
    linear.set(Field.outputNext, linear.layout.output);
  }

  /** Makes an interpreter ready. Undefined if the host refuses it. */
  dispatcherFor(instruments: Instruments): Dispatcher | undefined {
    const variant = instruments.hotCount > 0 ? 2 : Number(instruments.marked);
    if (this.#dispatchers[variant]) return this.#dispatchers[variant];
    const { layout, memory } = this.linear;
    try {
      const module = moduleFor(this.#core.target, layout, instruments);
      const { exports } = new WebAssembly.Instance(module, { env: { memory, table: this.table } });
      return (this.#dispatchers[variant] = exports.main as Dispatcher);
    } catch (error) {
      if (isRefusal(error)) return undefined;
      throw error;
    }
  }

  /** Calls a dispatcher, and returns its `Status`. The core's PC must satisfy `fitsField`. */
  run(
    dispatcher: Dispatcher,
    fuel: number,
    interpreterFuel: number,
    stopMarks: number,
    stopsWhenShort: boolean,
  ): number {
    const core = this.#core;
    const { linear } = this;
    linear.set(Field.pc, core.pc);
    linear.set(Field.previousPc, fitsField(core.previousPc) ? core.previousPc : core.pc);
    linear.set(Field.capacity, core.memory.capacity);
    linear.set(Field.compiledSteps, 0);
    linear.set(Field.transfers, 0);
    this.#fillInput();
    const firstInput = linear.get(Field.inputNext);

    const steps = fuel - dispatcher(fuel, interpreterFuel, stopMarks, Number(stopsWhenShort));

    const pc = linear.get(Field.pc);
    core.steps += steps;
    core.pc = core.target.rules.negativePc === 'wrap' ? pc >>> 0 : pc;
    if (steps > 0) core.previousPc = linear.get(Field.previousPc);
    this.compiledSteps = linear.get(Field.compiledSteps);
    this.transfers = linear.get(Field.transfers);
    core.input.advance((linear.get(Field.inputNext) - firstInput) / linear.layout.laneBytes);
    this.#inputPosition = core.input.position;
    this.#drainOutput();
    return linear.get(Field.status);
  }

  /** Copies what lies ahead in the input, unless the buffer has some of that already. */
  #fillInput(): void {
    const { input } = this.#core;
    const { linear } = this;
    const { input: start, laneBytes } = linear.layout;
    const isSpent = linear.get(Field.inputNext) === linear.get(Field.inputLimit);
    const isCurrent =
      input.position === this.#inputPosition && input.revision === this.#inputRevision;
    if (isCurrent && !isSpent) return;

    const most = isSpent ? Math.min(this.#inputUnits * 2, IO_BUFFER_UNITS) : FIRST_INPUT_UNITS;
    const lanes = this.#lanes as { [index: number]: number | bigint };
    const toLane = laneBytes === 8 ? BigInt : Number;
    const first = start / laneBytes;
    let count = 0;
    for (let unit; count < most && (unit = input.peek(count)) !== undefined; count++)
      lanes[first + count] = toLane(unit);
    linear.set(Field.inputEnd, start + count * laneBytes);
    if (input.endsWithin(count)) {
      linear.bytes.fill(0xff, start + count * laneBytes, start + most * laneBytes);
      count = most;
    }
    linear.set(Field.inputNext, start);
    linear.set(Field.inputLimit, start + count * laneBytes);
    this.#inputUnits = most;
    this.#inputRevision = input.revision;
  }

  #drainOutput(): void {
    const { linear } = this;
    const { output: start, laneBytes } = linear.layout;
    const end = linear.get(Field.outputNext) / laneBytes;
    linear.set(Field.outputNext, start);
    for (let at = start / laneBytes; at < end; at++) this.#core.output.write(this.#lanes[at]);
  }
}

function moduleFor(target: Target, layout: Layout, instruments: Instruments): WebAssembly.Module {
  let variants = modules.get(target);
  if (!variants) modules.set(target, (variants = new Map()));
  const key = `${layout.reservedCells} ${instruments.marked} ${instruments.hotCount}`;
  let module = variants.get(key);
  if (!module) {
    const writer = new ModuleWriter();
    writer.addFunction(4, writeDispatcher(target, layout, instruments.hotCount));
    writer.addFunction(2, writeInterpreter(target, layout, instruments));
    variants.set(key, (module = new WebAssembly.Module(writer.finish('imported'))));
  }
  return module;
}
