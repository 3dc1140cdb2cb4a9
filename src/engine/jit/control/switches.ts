// Many programs for these machines are interpreters: Forth's threaded code, a machine that runs its own
// kind. Such a program has a cell that works as a program counter: it points at memory that does not
// change, and what is read there says where to jump or which cell to use.
//
// An entry that uses such a cell gets a switch on it, and a special version, called a case, for each
// value that turns out common. In a case the cell is a constant. The guest's fetches then fold away, and
// the trace follows the guest's code as if it were the machine's own.
import type { Core } from '../../core.ts';
import { MAX_SWITCHES, SWITCH_CASES, type LinearMemory } from '../../wasm/layout.ts';
import { isNode, type Node, type Word } from '../ir/node.ts';
import { blocksOf, eachNodeOnce, type Trace } from '../ir/trace.ts';
import type { Assumptions } from './assumptions.ts';
import type { Bundles } from './bundles.ts';
import { Entry } from './entry.ts';
import { presentState } from './guard-failure.ts';

/** Switches within switches: an interpreter that runs an interpreter. */
const MAX_CONTEXT = 2;
const MAX_CASES = 2048;

export class Switches {
  readonly #core: Core;
  readonly #linear: LinearMemory;
  readonly #assumptions: Assumptions;
  readonly #bundles: Bundles | undefined;
  #count = 0;

  constructor(
    core: Core,
    linear: LinearMemory,
    assumptions: Assumptions,
    bundles: Bundles | undefined,
  ) {
    this.#core = core;
    this.#linear = linear;
    this.#assumptions = assumptions;
    this.#bundles = bundles;
  }

  /** Gives the entry a switch, if its trace uses a program counter. */
  consider(entry: Entry, trace: Trace): void {
    const { cellBits, wordSize } = this.#core.target;
    if (entry.switch || entry.context.size === MAX_CONTEXT || this.#count === MAX_SWITCHES) return;
    // A pointer that is spread over several cells has no one value.
    const slot = cellBits === wordSize ? this.#findProgramCounter(trace) : undefined;
    if (slot === undefined || this.#bundles?.homesOf(slot)) return;
    this.#assumptions.programCounters.add(slot);
    const table = this.#linear.layout.switches + this.#count++ * SWITCH_CASES * 8;
    entry.switch = { slot, table, cases: new Map() };
  }

  /** The case for the value that the switch's cell has now. That value's count starts again. */
  presentCase(parent: Entry): Entry | undefined {
    const { slot, table, cases } = parent.switch!;
    const value = this.#assumptions.valueOf(slot);
    const key = Number(BigInt.asIntN(32, BigInt(value)));
    const place = (key >>> Math.log2(this.#core.target.addressesPerCell)) % SWITCH_CASES;
    const link = table + 8 * place + 4;
    this.#linear.set(link, 0);
    if (!cases.has(value) && cases.size < MAX_CASES) {
      const entry = new Entry(parent.pc, link, new Map(parent.context).set(slot, value), key);
      entry.isJumpedTo = true;
      for (const busy of parent.busy) entry.busy.add(busy);
      cases.set(value, entry);
    }
    return cases.get(value);
  }

  #findProgramCounter({ root, exits }: Trace): number | undefined {
    const deciding: Word[] = exits.map(({ to }) => to).filter(isNode);
    for (const { guards } of blocksOf(root))
      for (const guard of guards) if (guard.kind === 'bounds') deciding.push(guard.word);
    for (const load of inputsOf(deciding)) {
      if (load.operator !== 'load') continue;
      const [pointer, ...others] = inputsOf([load.a]);
      if (pointer?.operator !== 'cell' || pointer.place < 0 || others.length > 0) continue;
      const index = presentState(this.#core, this.#linear, this.#assumptions).unsigned(load.a);
      if (index < this.#core.memory.capacity && this.#assumptions.isSteady(load.place + index))
        return pointer.place;
    }
    return undefined;
  }
}

/** The loads and the input that the words are computed from. */
function inputsOf(words: readonly Word[]): Node[] {
  const inputs: Node[] = [];
  words.forEach(
    eachNodeOnce((node) => {
      const isInput = ['cell', 'load', 'input'].includes(node.operator);
      if (isInput) inputs.push(node);
      return !isInput;
    }),
  );
  return inputs;
}
