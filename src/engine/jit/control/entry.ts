import type { Constant } from '../ir/integers.ts';
import type { Context } from '../ir/trace.ts';
import type { Start } from '../record/environment.ts';
import type { Subroutine } from '../record/inline.ts';
import type { TraceCode } from '../wasm/emit.ts';

const NO_CONTEXT: Context = new Map();

/**
 * An entry that looks at one cell first, and has a special version of itself for each value that the
 * cell often holds. With the cell known, an interpreter's fetches fold away like the machine's own.
 */
export interface Switch {
  readonly slot: number;
  /** The address of its table of cases. */
  readonly table: number;
  readonly cases: Map<Constant, Entry>;
}

/** What is kept of a trace once its code has been written. */
export interface CompiledTrace {
  readonly entry: Entry;
  readonly code: TraceCode;
  readonly maxSteps: number;
  readonly hasComputedAccess: boolean;
  /** Set if other traces may inline it. */
  readonly subroutine: Subroutine | undefined;
  /** The guard failures after which it is recorded again. */
  patience: number;
  /** Its index in the tables of linear memory. It is 0 until it is linked. */
  id: number;
  /** False once it has been dropped. */
  isLive: boolean;
}

/** A place where compiled code can start. It outlives its traces, and remembers why they failed. */
export class Entry implements Start {
  readonly pc: number;
  readonly context: Context;
  /** The address of the link that leads here. A switch's case has its `key` just before that. */
  readonly link: number;
  readonly key: number | undefined;
  readonly busy = new Set<number>();
  isCalled = false;
  /** If it was passed over because another trace covers it, the number of modules at that time. */
  coveredInModule = -1;
  expectsAliases = false;
  expectsSurprises = false;
  trace: CompiledTrace | undefined = undefined;
  /** The trace that goes on serving until `trace` is linked. */
  replaced: CompiledTrace | undefined = undefined;
  switch: Switch | undefined = undefined;
  recordings = 0;
  /** How often it has been reported as hot since it was last recorded. */
  reports = 0;
  /** Compiled code comes here, so it needs a trace even if others pass through. */
  isJumpedTo = false;
  /** Its place in the `Queue`, while it waits there. */
  rank: number | undefined = undefined;

  constructor(pc: number, link: number, context = NO_CONTEXT, key?: number) {
    this.pc = pc;
    this.link = link;
    this.context = context;
    this.key = key;
  }
}
