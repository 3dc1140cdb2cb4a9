// What `oisc run` says of a finished run, for --stats and --stats-json.
import { plural } from '../diagnostics/plural.ts';
import { describeWordSize } from '../machines/target.ts';
import type { Ending, Execution } from './execution.ts';
import { withFlagNames } from './io/flag-names.ts';
import { describeSeconds, describeSpeed, table, withCommas } from './io/text.ts';

export interface Statistics {
  readonly execution: Execution;
  readonly ending: Ending;
  /** The distinct addresses that were touched, on a machine that scores them. */
  readonly addresses: number | undefined;
  /** The cells of --show, each with its value as text. */
  readonly values: readonly (readonly [name: string, value: string])[];
}

/** A shorter run is not worth compiling, so that it was not needs no saying. */
const LONG_RUN_STEPS = 1_000_000;

export function describeStatistics({ execution, addresses }: Statistics): string {
  const { machine, seconds } = execution;
  const { definition, wordSize, addressing } = machine.target;
  const unit = addressing === 'byte' ? 'bytes' : 'words';
  return table([
    ['machine', `${definition.name}, word size ${describeWordSize(wordSize)}`],
    ['size', `${withCommas(machine.imageSize)} ${unit}`],
    ['steps', withCommas(machine.steps)],
    ...(addresses === undefined ? [] : [['addresses', withCommas(addresses)]]),
    ['time', describeSeconds(seconds)],
    ['speed', describeSpeed(machine.steps / seconds)],
    ...describeJit(execution),
  ]);
}

function describeJit({ machine, seconds, mayCompile }: Execution): string[][] {
  const { compiledSteps, tracesMade, tracesDropped, modules, codeBytes, milliseconds } =
    machine.statistics;
  if (tracesMade === 0 && !(mayCompile && machine.steps > LONG_RUN_STEPS)) return [];
  const share = Math.floor((1000 * compiledSteps) / Math.max(machine.steps, 1)) / 10;
  const code = `${withCommas(Math.ceil(codeBytes / 1024))} KB in ${plural(modules, 'module')}`;
  const stages = Object.entries(milliseconds).map(([stage, time]) => [stage, time / 1000] as const);
  const running = Math.max(
    0,
    stages.reduce((left, [, time]) => left - time, seconds),
  );
  const times = [...stages, ['running', running] as const].map(
    ([stage, time]) => `${stage} ${describeSeconds(time)}`,
  );
  return [
    ['compiled', `${share.toFixed(1)}% of the steps`],
    ['traces', `${withCommas(tracesMade)} made, ${withCommas(tracesDropped)} dropped, ${code}`],
    ['stages', times.join(', ')],
  ];
}

/** Users' scripts read this. A field may be added, but any other change needs a new version. */
export function statisticsAsJson({ execution, ending, addresses, values }: Statistics): string {
  const { machine, seconds } = execution;
  const { definition, wordSize } = machine.target;
  const fault = ending.reason === 'fault' ? ending.fault : undefined;
  const fields = {
    version: 1,
    steps: machine.steps,
    words: machine.imageSize,
    addresses,
    stop: ending.reason,
    fault: fault && { ...fault, message: withFlagNames(fault.message) },
    pc: machine.pc,
    seconds,
    stepsPerSecond: Math.round(machine.steps / seconds),
    machine: definition.name,
    wordSize: Number.isFinite(wordSize) ? wordSize : 'unbounded',
    jit: machine.statistics,
    values: values.length > 0 ? Object.fromEntries(values) : undefined,
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}
