// Boils the recorded paths down to a trace: words only, and only the stores that change something.
import type { Origin } from '../control/bundles.ts';
import { BitVector, isConstant, type Algebra, type Value } from '../ir/algebra.ts';
import { ANY } from '../ir/carry-chain.ts';
import type { Constant } from '../ir/integers.ts';
import { isTable, literal, nodeIdOf, positionOf, repeated, type Bit } from '../ir/logic.ts';
import type { Word } from '../ir/node.ts';
import type { Block, Exit, StepTerm, Trace } from '../ir/trace.ts';
import type { EntryState } from './entry-state.ts';
import type { Environment, Start } from './environment.ts';
import type { Path } from './path.ts';
import type { Recorder, Segment } from './recorder.ts';

/** What a path has written so far. */
interface Written {
  readonly stores: Map<number, Word>;
  /** The bits of each word of the bundles that are new, whose cells the paths have written in place. */
  readonly bundled: Map<number, readonly Bit[]>;
}

export class NetEffect {
  /** The slots that the trace writes, and whether its exits leave them idle. Undefined if they differ. */
  readonly leftIdle = new Map<number, boolean | undefined>();
  /** The cells that it has made into bundles. */
  readonly newlyBundled = new Set<number>();
  readonly #environment: Environment;
  readonly #start: Start;
  readonly #recorder: Recorder;
  readonly #algebra: Algebra;
  readonly #entry: EntryState;
  readonly #exits: Exit[] = [];

  constructor(environment: Environment, start: Start, recorder: Recorder) {
    this.#environment = environment;
    this.#start = start;
    this.#recorder = recorder;
    this.#algebra = recorder.algebra;
    this.#entry = recorder.entry;
  }

  traceOf(recorded: Segment): Trace {
    if (this.#environment.bundles) this.#bundleRows(recorded);
    const { guards, ...rest } = this.#blockOf(recorded, { stores: new Map(), bundled: new Map() });
    return {
      pc: this.#start.pc,
      integers: this.#algebra.integers,
      root: { guards: [...this.#entry.idleGuards(), ...guards], ...rest },
      exits: this.#exits,
      maxSteps: this.#recorder.maxSteps,
    };
  }

  #bundleRows({ path, end }: Segment): void {
    const { bundles, dropDependents } = this.#environment;
    const originOf = (slot: number, position: number): Origin | undefined => {
      const value = path.written(slot);
      if (value === undefined) return undefined;
      const [source] = this.#algebra.packer.sourcesOf([this.#algebra.bitOf(value, position)]);
      return source < 2 ? undefined : { word: nodeIdOf(source), index: positionOf(source) };
    };
    for (const slot of path.cells.keys()) {
      const row = slot < 0 ? undefined : bundles!.rowThrough(slot);
      if (!row) continue;
      for (const cell of row) {
        dropDependents(cell);
        this.newlyBundled.add(cell);
      }
      bundles!.create(row, originOf);
    }
    if (end.kind === 'exit') return;
    this.#bundleRows(end.yes);
    this.#bundleRows(end.no);
  }

  #blockOf({ path, steps, end }: Segment, before: Written): Block {
    const { guards } = path;
    const flag = end.kind === 'fork' ? this.#algebra.packer.flag(end.bit) : 0;
    const written = this.#withStoresOf(path, before);
    const [certain, stepTerms] = [steps.get(1) ?? 0, this.#stepTermsOf(steps)];
    if (end.kind === 'exit')
      return { guards, steps: certain, stepTerms, end: this.#exitOf(path, end.to, written) };
    const [yes, no] = [this.#blockOf(end.yes, written), this.#blockOf(end.no, written)];
    return { guards, steps: certain, stepTerms, end: { kind: 'fork', flag, yes, no } };
  }

  /** What is stored before a fork is the same word in both arms, so the emitter can store it once. */
  #withStoresOf(path: Path, before: Written): Written {
    if (path.cells.size === 0) return before;
    const algebra = this.#algebra;
    const { bundles } = this.#environment;
    const { named } = this.#recorder;
    const stores = new Map(before.stores);
    const changed = new Map<number, Bit[]>();
    const bundledCells: [number, Value][] = [];
    path.cells.forEach((value, slot) => {
      if (this.newlyBundled.has(slot)) bundledCells.push([slot, value]);
      else stores.set(slot, named.wordToStore(slot, value));
    });
    for (const [slot, value] of bundledCells) {
      const homes = bundles!.homesOf(slot)!;
      for (const { position, word, bit } of homes) {
        let bits = changed.get(word);
        if (!bits)
          changed.set(word, (bits = before.bundled.get(word)?.slice() ?? this.#bitsAtEntry(word)));
        bits[bit] =
          value instanceof BitVector ? value.bits[position] : algebra.bitOf(value, position);
      }
    }
    changed.forEach((bits, word) => stores.set(word, algebra.packer.pack(bits)));
    return {
      stores,
      bundled: changed.size > 0 ? new Map([...before.bundled, ...changed]) : before.bundled,
    };
  }

  #bitsAtEntry(word: number): Bit[] {
    const { id } = this.#entry.cell(word);
    const used = this.#environment.bundles!.usedBitsOf(word);
    return used.map((isUsed, at) => (isUsed ? literal(id, at) : ANY));
  }

  #exitOf(path: Path, to: Exit['to'], written: Written): Exit {
    const algebra = this.#algebra;
    const { assumptions } = this.#environment;
    const stores = new Map<number, Word>();
    written.stores.forEach((value, slot) => {
      if (this.#changes(slot, value)) stores.set(slot, value);
    });
    const orderedStores = path.orderedStores.map((store) => ({
      ...store,
      value: algebra.toWord(store.value),
    }));
    for (const { base, index, value } of orderedStores)
      if (isConstant(index)) this.#changes(base + algebra.integers.unsigned(index), value);

    const context = new Map<number, Constant>();
    for (const slot of assumptions.programCounters) {
      if (!this.#entry.named.has(slot)) continue;
      const last = this.#recorder.named.lastWritten(path, slot);
      const value = last === undefined ? undefined : algebra.given(last, path);
      if (value !== undefined && isConstant(value)) context.set(slot, value);
    }
    const outputs = path.outputs.map((value) => algebra.toWord(value));
    const { from, inputs } = path;
    const exit: Exit = { kind: 'exit', to, from, stores, orderedStores, outputs, inputs, context };
    this.#exits.push(exit);
    return exit;
  }

  /** Whether the slot may differ from how it was found. Also notes whether it is left idle. */
  #changes(slot: number, value: Word): boolean {
    const entry = this.#entry;
    if (slot < 0) return value !== entry.cell(slot);
    const found = entry.valueIfRead(slot);
    const isSame = found !== undefined && this.#recorder.named.wordToStore(slot, found) === value;
    // An operand that is patched and then restored is a scratch cell too.
    const isIdle =
      value === this.#environment.assumptions.idleValueOf(slot) ||
      (isSame && entry.fetched.has(slot));
    const agrees = !this.leftIdle.has(slot) || this.leftIdle.get(slot) === isIdle;
    this.leftIdle.set(slot, agrees ? isIdle : undefined);
    return !isSame;
  }

  /** Bits of one weight that lie in different columns are packed into a word, and counted at once. */
  #stepTermsOf(steps: ReadonlyMap<Bit, number>): StepTerm[] {
    const { logic, packer, graph, integers } = this.#algebra;
    const terms: StepTerm[] = [];
    const rows: { weight: number; shape: number; bits: Bit[]; count: number }[] = [];
    steps.forEach((weight, bit) => {
      if (bit < 2 || weight === 0) return;
      const column = logic.column(bit);
      if (column < 0) return void terms.push({ count: packer.flag(bit), weight });
      const shape = isTable(bit) ? logic.table(bit).rows : nodeIdOf(bit);
      let row = rows.find(
        (it) => it.weight === weight && it.shape === shape && it.bits[column] === 0,
      );
      if (!row) rows.push((row = { weight, shape, bits: repeated(0, integers.size), count: 0 }));
      row.bits[column] = bit;
      row.count++;
    });
    for (const { weight, bits, count } of rows.sort((a, b) => b.count - a.count)) {
      const word = count > 1 ? graph.popcount(packer.pack(bits)) : packer.flag(Math.max(...bits));
      terms.push({ count: word, weight });
    }
    return terms;
  }
}
