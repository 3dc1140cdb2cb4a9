/** What the JIT has done in a machine's life. The figures differ from run to run, as it goes by the clock. */
export interface JitStatistics {
  /** The steps that were taken in compiled code. Steps that are taken again after a `restore` count again. */
  compiledSteps: number;
  /** The steps that the recorder has followed. */
  recordedSteps: number;
  tracesMade: number;
  /** Traces that had to go, because the program changed what they relied on, or their guards kept failing. */
  tracesDropped: number;
  modules: number;
  /** The WebAssembly written for all traces. */
  codeBytes: number;
  /** The time of each stage. What the host takes to compile a module falls in the run itself. */
  readonly milliseconds: { recording: number; emitting: number; linking: number };
}

export function noStatistics(): JitStatistics {
  return {
    compiledSteps: 0,
    recordedSteps: 0,
    tracesMade: 0,
    tracesDropped: 0,
    modules: 0,
    codeBytes: 0,
    milliseconds: { recording: 0, emitting: 0, linking: 0 },
  };
}
