import { checkOptions } from '../diagnostics/options.ts';
import type { Machine, MachineOptions } from '../engine/machine.ts';

export interface SessionOptions extends Omit<MachineOptions, 'onOutput' | 'keepInput'> {
  /** Gets each byte once, however often the steps that print it are replayed. */
  readonly onOutput?: (bytes: Uint8Array) => void;
  /** The memory that checkpoints may take; 128 MB by default. With less, going far back takes longer. */
  readonly historyBytes?: number;
  /** The most steps that may lie between two checkpoints. By default only the clock spaces them. */
  readonly checkpointSteps?: number;
  readonly device?: Device;
}

/**
 * Hardware around the machine, such as BytePusher's keyboard. It acts at step 0 and after every
 * `period` steps, and must act the same way each time that a step is replayed.
 */
export interface Device {
  readonly period: number;
  act(machine: Machine): void;
}

/** Checks the session's own options. The `Machine` checks the rest. */
export function checkSessionOptions(options: SessionOptions): void {
  checkOptions(options, {
    onOutput: 'function',
    historyBytes: 'count',
    checkpointSteps: 'count',
    device: 'object',
  });
}
