import { isBytePusher, screenOf } from '../../../src/bytepusher/console.ts';
import { toRgba } from '../../../src/bytepusher/palette.ts';
import type { Session } from '../../../src/debugger/session.ts';
import { plural } from '../ui/format.ts';
import { consoleHasKey, decryptOutput } from './cipher.ts';
import type { Ending } from './ending.ts';
import { GeneratedCode } from './generated-code.ts';
import { nextStep, registersOf, variablesOf, watch, whereabouts } from './inspect.ts';
import { MemoryLayout } from './memory-rows.ts';
import type { Frame, Source, State, View } from './protocol.ts';
import type { Sampler } from './sampler.ts';
import type { Transcript } from './transcript.ts';

/** The bytes of the console that a frame carries. Laying out text is the page's dearest work. */
const CONSOLE_BYTES = { running: 3000, still: 20_000 };
const POLL = 'Read a key, or 0 if none is waiting.';

/** What the machine is doing, or else how its last motion ended. */
export interface Status {
  readonly motion: 'running' | 'waiting' | undefined;
  /** It runs too fast to be followed by eye. */
  readonly isRacing: boolean;
  readonly stepsPerSecond: number | undefined;
  readonly ending: Ending;
}

/** Describes a session to the page: only the parts that are in view, and no more than it can draw. */
export class FrameMaker {
  readonly #session: Session;
  readonly #source: Source;
  readonly #sampler: Sampler;
  readonly #transcript: Transcript;
  readonly #layout: MemoryLayout;
  readonly #code: GeneratedCode | undefined;

  constructor(session: Session, source: Source, sampler: Sampler, transcript: Transcript) {
    const { assembly } = session.program;
    this.#session = session;
    this.#source = source;
    this.#sampler = sampler;
    this.#transcript = transcript;
    this.#layout = new MemoryLayout(session, sampler.activity);
    this.#code = assembly && new GeneratedCode(session, assembly, source);
  }

  make({ memory, code, map, screen, watches, keys }: View, status: Status): Frame {
    const session = this.#session;
    const { machine, steps, furthestStep } = session;
    const { motion, isRacing, stepsPerSecond, ending } = status;
    const { fault, notes = [], remark } = ending;
    const { activity, isSampled } = this.#sampler;
    const preview = machine.preview();
    const isHalted = preview.outcome === 'halted';
    const resting = fault ? 'fault' : isHalted ? 'halted' : steps > 0 && 'paused';
    const state: State = motion ?? (resting || 'ready');
    const isOver = isHalted || fault !== undefined;
    const isCode = (cell: number): boolean => this.#layout.isCode(cell);
    const next = isOver ? undefined : nextStep(session, preview, isCode);
    const halted = isHalted ? `the program halted after ${plural(steps, 'step')}` : undefined;
    return {
      state,
      remark: fault?.message ?? halted ?? remark,
      steps,
      furthestStep,
      stepsPerSecond,
      problems: fault ? [fault, ...notes] : notes,
      ...(isOver
        ? { lines: fault?.ranges ?? [], calls: [] }
        : whereabouts(session, this.#source, isRacing)),
      next: next && keys && preview.outcome === 'input' ? { ...next, sentence: POLL } : next,
      locals: [...registersOf(session, activity.dataCells), ...variablesOf(session, isRacing)],
      watches: watches.map((text) => watch(session, text)),
      transcript: this.#console(CONSOLE_BYTES[state === 'running' ? 'running' : 'still']),
      memory: memory && this.#layout.rows(memory, next?.cell),
      code: code && this.#code?.rows(code, next?.cell),
      map: map && { ...activity.tiles(map), sampled: isSampled },
      screen: screen && isBytePusher(session.program.image) ? toRgba(screenOf(machine)) : undefined,
    };
  }

  #console(bytes: number): Frame['transcript'] {
    const { steps, outputLength, machine } = this.#session;
    const shown = this.#transcript.show(steps, outputLength, bytes);
    if (!consoleHasKey(machine.target)) return shown;
    return { ...shown, parts: shown.parts.flatMap(decryptOutput) };
  }
}
