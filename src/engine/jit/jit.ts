import { cellOfPc } from '../../machines/target.ts';
import type { Compiler, Core, Handover } from '../core.ts';
import { Mark } from '../memory.ts';
import { Bundler } from './bundles.ts';
import { Entry } from './entry.ts';
import { Evaluator, slotsReadBy } from './evaluate.ts';
import type { Governor } from './governor.ts';
import { Knowledge } from './knowledge.ts';
import { MAX_SWITCHES } from './layout.ts';
import { Linker } from './linker.ts';
import { findProgramCounter } from './pointers.ts';
import type { Policy } from './policy.ts';
import { remedy } from './remedy.ts';
import type { Trace } from './trace.ts';
import { translate } from './translate.ts';

/** Switches within switches: an interpreter that runs an interpreter. */
const MAX_CONTEXT = 2;
const MAX_CASES = 1024;
/** Fuel stays a small integer, and below the need of a retired version. */
const MAX_FUEL = 2 ** 30 - 1;

/** Decides what to translate, when to link it and when to drop it. It lasts until memory grows. */
export class Jit implements Compiler {
  readonly #core: Core;
  readonly #policy: Policy;
  readonly #governor: Governor;
  readonly #knowledge: Knowledge;
  readonly #linker: Linker;
  readonly #bundler: Bundler;
  readonly #roots = new Map<number, Entry>();
  /** Entries that have a trace, and those of them that are not linked yet. */
  readonly #live = new Set<Entry>();
  readonly #waiting = new Set<Entry>();
  #visitsToWaiting = 0;
  #switches = 0;
  /** The clock at which it is next worth linking everything as one module. */
  #nextRelink = 0;

  constructor(core: Core, policy: Policy, governor: Governor) {
    this.#governor = governor;
    this.#core = core;
    this.#policy = policy;
    this.#knowledge = new Knowledge(core);
    this.#linker = new Linker(core, (pc) => this.#roots.get(pc), policy.visitsPerCase);
    this.#bundler = new Bundler(core, this.#knowledge, this.#linker.layout);
    this.#knowledge.onDoubt = (slot, how) => this.#doubt(slot, how);
  }

  /** Runs compiled code from the machine's PC for as long as there is any, within `steps`. */
  run(steps: number): Handover {
    const core = this.#core;
    const governor = this.#governor;
    const lastStep = core.steps + steps;
    for (const slot of this.#linker.notes.takeWanted()) this.#materialise(slot);
    while (governor.cross()) {
      this.#relinkIfWorthIt();
      const entry = this.#arriveAt(core.pc);
      const left = lastStep - core.steps;
      if (!entry) return 'toEntry';
      if (left < entry.trace!.maxSteps) return 'toLimit';

      this.#bundler.markStale();
      const departure = this.#linker.run(entry, Math.min(left, MAX_FUEL));
      governor.noteCompiled(left - (lastStep - core.steps));
      if (departure.kind === 'fuel' && left <= MAX_FUEL) return 'toLimit';
      if (departure.kind === 'case') this.#addCase(departure.entry);
      if (departure.kind === 'guard') {
        governor.charge(() => this.#learnFromFailure(departure.entry));
        return 'toEntry';
      }
    }
    return 'forAWhile';
  }

  refresh(slot: number): void {
    this.#governor.noteRefresh();
    if (this.#knowledge.bundles.has(slot)) this.#bundler.refresh(slot);
    else this.#linker.notes.refresh(slot);
  }

  /** Brings all of memory up to date. */
  refreshAll(): void {
    this.#linker.notes.refreshAll();
    this.#bundler.refreshAll();
  }

  /** Something other than compiled code is about to change a slot that is baked in. */
  noteChange(slot: number, bit: number | undefined): void {
    if (bit === undefined) this.#knowledge.makeVolatile(slot);
    else this.#knowledge.makeBitVolatile(slot, bit);
  }

  /** Breakpoints or watches have changed, and these slots have gained one. */
  noteStops(slots: readonly number[]): void {
    for (const slot of slots) {
      this.#materialise(slot);
      this.#dropWhere(({ baked, named }) => baked.has(slot) || named.has(slot));
    }
    for (const entry of this.#roots.values()) entry.isRefused = false;
  }

  /** Leaves memory whole, and without marks that only this JIT's code needed. */
  close(): void {
    this.refreshAll();
    const { marks } = this.#core.memory;
    for (let slot = 0; slot < marks.length; slot++)
      if (marks[slot]) marks[slot] &= ~(Mark.baked | Mark.cached | Mark.entry);
  }

  #doubt(slot: number, how: 'baked' | 'cached'): void {
    const bundle = this.#knowledge.bundles.get(slot);
    if (bundle) {
      this.#bundler.dissolve(bundle);
      this.#dropNaming(bundle.cells);
    }
    if (how === 'baked') return this.#dropWhere(({ baked }) => baked.has(slot));
    this.#materialise(slot);
    this.#dropWhere(({ named, computed }) => computed.length > 0 && named.has(slot));
  }

  /** The linked entry at a PC. Each visit brings an entry that has no code closer to getting some. */
  #arriveAt(pc: number): Entry | undefined {
    // While time is short it goes to the entries that traces lead to, and not to new ones.
    const entry = this.#roots.get(pc) ?? (this.#governor.isAtEase ? this.#addRoot(pc) : undefined);
    if (!entry || entry.version > 0) return entry;
    const policy = this.#policy;
    if (!entry.trace) {
      const isHot =
        ++entry.visits > policy.visitsPerTrace || this.#knowledge.heatOf(pc) >= policy.heat;
      if (entry.isRefused || !isHot) return undefined;
      if (!this.#translate(entry)) return undefined;
    }
    const isDue = ++this.#visitsToWaiting > policy.visitsPerLink * (1 + this.#waiting.size / 4);
    if (isDue) this.#linkWaiting();
    return entry.version > 0 ? entry : undefined;
  }

  #addRoot(pc: number): Entry | undefined {
    const { target, memory } = this.#core;
    const link = this.#linker.linkOf(pc);
    const cell = cellOfPc(target, pc);
    if (link === undefined || cell >= memory.capacity) return undefined;
    const entry = new Entry(pc, new Map(), link);
    this.#roots.set(pc, entry);
    memory.marks[memory.base + cell] |= Mark.entry;
    return entry;
  }

  #translate(entry: Entry): boolean {
    if (!this.#governor.mayCompile) return false;
    const trace = this.#governor.charge(() => this.#traceFrom(entry));
    entry.isRefused = trace === undefined;
    if (!trace) return false;
    entry.trace = trace;
    entry.translations++;
    entry.failures = 0;
    this.#live.add(entry);
    this.#waiting.add(entry);
    for (const { to } of trace.exits)
      if (typeof to === 'number' && !this.#roots.has(to)) this.#addRoot(to);
    this.#considerSwitch(entry, trace);
    return true;
  }

  /** A trace that shows a row of cells to be worth bundling is made again, on the bundle. */
  #traceFrom(entry: Entry): Trace | undefined {
    const trace = translate(this.#core, this.#knowledge, entry, this.#policy.budget);
    if (!trace) return undefined;
    entry.reads = slotsReadBy(trace);
    let row = this.#bundler.findRow(entry.reads);
    if (!row) return trace;
    for (; row; row = this.#bundler.findRow(entry.reads)) {
      for (const slot of row) this.#materialise(slot);
      this.#dropNaming(row);
      this.#bundler.bundle(row);
    }
    return this.#traceFrom(entry);
  }

  #considerSwitch(entry: Entry, trace: Trace): void {
    const { target } = this.#core;
    if (entry.switch || entry.context.size === MAX_CONTEXT || this.#switches === MAX_SWITCHES)
      return;
    if (target.cellsPerWord > 1) return; // A pointer that is spread over several cells has no one value.
    const slot = findProgramCounter(trace, this.#knowledge, this.#present(trace));
    if (slot === undefined || slot < 0) return;
    this.#knowledge.programCounters.add(slot);
    const { switches, switchCases } = this.#linker.layout;
    entry.switch = { slot, links: switches + this.#switches++ * switchCases * 4, cases: new Map() };
  }

  #addCase(parent: Entry): void {
    const { slot, links, cases } = parent.switch!;
    const value = this.#knowledge.valueOf(slot);
    const link = links + (Number(value) / this.#core.target.addressesPerCell) * 4;
    this.#linker.layout.int32s[link / 4] = 0;
    if (!cases.has(value) && cases.size < MAX_CASES) {
      cases.set(value, new Entry(parent.pc, new Map(parent.context).set(slot, value), link));
    }
    const entry = cases.get(value);
    if (entry && !entry.isRefused && (entry.trace || this.#translate(entry))) this.#linkWaiting();
  }

  #linkWaiting(): void {
    for (const { reads, switch: dispatch } of this.#waiting) {
      for (const slot of reads) this.#materialise(slot);
      if (dispatch) this.#materialise(dispatch.slot);
    }
    const entries = [...this.#waiting];
    this.#waiting.clear();
    this.#visitsToWaiting = 0;
    if (this.#governor.charge(() => this.#linker.link(entries))) return;
    this.#dropWhere(() => true);
    this.#linker.clear();
  }

  /** The traces hold still; only their code has to be written again, with real stores. */
  #materialise(slot: number): void {
    for (const entry of this.#linker.notes.materialise(slot)) this.#unlink(entry);
  }

  /** In one module, calls are direct, and all that is known about unread slots is put to use. */
  #relinkIfWorthIt(): void {
    const linker = this.#linker;
    const { clock } = linker.notes;
    if (clock < this.#nextRelink || linker.modules < 2 || !this.#governor.mayCompile) return;
    if (linker.runningTime < (linker.bytes / 1024) * this.#policy.millisecondsPerRelinkedKilobyte)
      return;
    this.#nextRelink = clock * 3;
    for (const entry of this.#live) this.#unlink(entry);
    linker.clear();
    this.#linkWaiting();
  }

  #unlink(entry: Entry): void {
    this.#linker.unlink(entry);
    if (entry.trace) this.#waiting.add(entry);
  }

  #drop(entry: Entry): void {
    this.#linker.unlink(entry);
    entry.trace = undefined;
    this.#live.delete(entry);
    this.#waiting.delete(entry);
  }

  #dropWhere(isVoid: (trace: Trace) => boolean): void {
    for (const entry of this.#live) if (isVoid(entry.trace!)) this.#drop(entry);
  }

  #dropNaming(slots: readonly number[]): void {
    this.#dropWhere(({ named }) => slots.some((slot) => named.has(slot)));
  }

  /** A trace is given more patience each time that it is made again, which bounds the remaking. */
  #learnFromFailure(entry: Entry): void {
    const trace = entry.trace!;
    const patience = this.#policy.failures * entry.translations ** 2;
    if (++entry.failures > 1 && entry.failures < patience) return;
    const present = this.#present(trace);
    const { risk } = present.firstFailure(trace.root)!;
    const needsNewTrace = remedy(entry, risk, this.#knowledge, present);
    if (needsNewTrace && entry.failures >= patience) this.#drop(entry);
    if (entry.failures >= patience) entry.failures = 1;
  }

  /** Evaluates a trace's values on the machine as it stands. */
  #present({ algebra }: Trace): Evaluator {
    const { memory, input } = this.#core;
    const valueOf = (slot: number): bigint => {
      if (slot < 0) return this.#bundler.valueOf(slot);
      return slot < memory.slotCount ? this.#knowledge.valueOf(slot) : 0n;
    };
    return new Evaluator(algebra, {
      leaf(leaf, present) {
        if (leaf.kind === 'input')
          return input.peek(leaf.ahead) !== undefined || input.endsWithin(leaf.ahead)
            ? BigInt(input.peek(leaf.ahead) ?? -1)
            : 0n;
        return valueOf(
          leaf.kind === 'cell' ? leaf.slot : leaf.at.base + present.unsigned(leaf.at.index),
        );
      },
      probe: (probe, present) =>
        probe.kind === 'ready'
          ? input.peek(probe.ahead) !== undefined || input.endsWithin(probe.ahead)
          : (memory.marks[probe.at.base + present.unsigned(probe.at.index)] & probe.marks) !== 0,
    });
  }
}
