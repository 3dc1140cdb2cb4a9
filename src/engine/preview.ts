import type { Core } from './core.ts';
import type { CustomRunner } from './custom/runner.ts';
import type { Place } from './events.ts';
import { MachineFault } from './fault.ts';
import { interpreterFor } from './interpreter/javascript.ts';
import type { Output } from './output.ts';

/** What one step does. */
export interface Preview {
  readonly pc: number;
  readonly reads: readonly { readonly place: Place; readonly value: bigint }[];
  readonly writes: readonly {
    readonly place: Place;
    readonly value: bigint;
    readonly previous: bigint;
  }[];
  /** The bit, byte or number that it reads, which is -1 at the end of input. */
  readonly input: bigint | undefined;
  /** Tells the end of input from the number -1. */
  readonly hasInputEnded: boolean;
  readonly outputs: readonly bigint[];
  /** Where it goes, or undefined when the step cannot be taken. */
  readonly next: number | undefined;
  /** `halted` is a machine that has stopped already, and `halt` a step that will stop it. */
  readonly outcome: 'continue' | 'halt' | 'halted' | 'input' | 'fault';
  readonly fault?: string;
}

/** Takes the step under observation with the output muted, and then undoes it. */
export function previewStep(core: Core, custom?: CustomRunner): Preview {
  const { memory, pc } = core;
  const reads: { place: Place; value: bigint }[] = [];
  const writes: { place: Place; value: bigint; previous: bigint }[] = [];
  const outputs: bigint[] = [];
  let input: bigint | undefined;
  let next: number | undefined;

  const muted: Partial<Output> = { write: () => undefined, writeText: () => undefined };
  const rehearsal = Object.create(core, { output: { value: muted } }) as Core;
  rehearsal.observer = {
    read: (place, value) => reads.push({ place, value }),
    write: (place, value, previous) => writes.push({ place, value, previous }),
    input: (value) => (input = value),
    output: (value) => outputs.push(value),
    step: (_, to) => (next = to),
  };
  const inputPosition = core.input.position;
  const describe = (outcome: Preview['outcome']): Preview => ({
    pc,
    reads,
    writes,
    input,
    hasInputEnded: input !== undefined && core.input.position === inputPosition,
    outputs,
    next,
    outcome,
  });
  try {
    const pause =
      custom?.rehearse(rehearsal) ??
      interpreterFor(core.target, { marked: false, observed: true, counted: false })(rehearsal, 1);
    if (pause === 'halt') return describe(next === undefined ? 'halted' : 'halt');
    return describe(pause === 'input' ? 'input' : 'continue');
  } catch (error) {
    if (!(error instanceof MachineFault)) throw error;
    return { ...describe('fault'), fault: error.message };
  } finally {
    core.input.seek(inputPosition);
    for (const { place, value, previous } of writes.toReversed()) {
      const slot = memory.slotOf(place);
      const change = (value ^ previous) << BigInt(place.bit ?? 0);
      if (custom) custom.overwrite(slot, previous);
      else memory.slots[slot] = memory.native(BigInt(memory.slots[slot]) ^ change);
    }
  }
}
