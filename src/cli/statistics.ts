// What `oisc run` says of a finished run, for --stats and --stats-json.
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
  ]);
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
    values: values.length > 0 ? Object.fromEntries(values) : undefined,
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}
