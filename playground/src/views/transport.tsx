import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { remote, type RemoteState } from '../remote.ts';
import { SHORTCUTS, type Shortcut } from '../shortcuts.ts';
import { IconButton } from '../ui/controls.tsx';
import { count, roughly } from '../ui/format.ts';
import type { IconName } from '../ui/icon.tsx';
import type { Frame, ProgramFacts } from '../worker/protocol.ts';

/** Steps a second. */
const SPEEDS = [1, 2, 5, 10, 30, 100, 1e3, 1e4, 1e5, 1e6, 1e7, Infinity];
/** A lesson runs slowly enough to watch, until macros make it more than a screenful of steps. */
const LESSON_SPEED = 2;
const MAX_SLOW_CELLS = 64;

interface Props {
  readonly state: RemoteState;
  readonly isBroken: boolean;
  readonly isLesson: boolean;
}

export function Transport({ state, isBroken, isLesson }: Props): JSX.Element {
  const { frame, program } = state;
  const isOver = frame?.state === 'halted' || frame?.state === 'fault';
  const cannotGoBack = isBroken || !frame || frame.steps === 0;
  const button = (
    icon: IconName,
    { label, keys, act }: Shortcut,
    disabled: boolean,
    text?: string,
  ): JSX.Element => (
    <IconButton
      class={icon}
      icon={icon}
      label={label}
      keys={keys}
      disabled={disabled}
      onClick={act}
    >
      {text}
    </IconButton>
  );
  const runLabel = remote.isRunning ? 'Pause' : 'Run';
  return (
    <footer class="transport" aria-label="Controls">
      <div class="buttons">
        {button('restart', SHORTCUTS.restart, false)}
        {button('rewind', SHORTCUTS.rewind, cannotGoBack)}
        {button('back', SHORTCUTS.back, cannotGoBack)}
        <IconButton
          class="primary run"
          icon={remote.isRunning ? 'pause' : 'play'}
          label={runLabel}
          keys={SHORTCUTS.run.keys}
          disabled={isBroken}
          onClick={remote.runOrPause}
        >
          {runLabel}
        </IconButton>
        {button('step', SHORTCUTS.step, isBroken || isOver, 'Step')}
        {button('over', SHORTCUTS.over, isBroken || isOver, 'Over')}
        {button('into', SHORTCUTS.into, isBroken || isOver, 'Into')}
      </div>
      <Timeline frame={frame} />
      <Speed startsSlowly={isLesson && (program?.cells ?? 0) <= MAX_SLOW_CELLS} />
      <Figures frame={frame} program={program} />
    </footer>
  );
}

function Timeline({ frame }: { frame: Frame | undefined }): JSX.Element {
  const { steps = 0, furthestStep = 0 } = frame ?? {};
  // While it is dragged the thumb follows the hand, not the machine, which may still be on its way.
  const [held, setHeld] = useState<number>();
  const shown = held ?? steps;
  return (
    <label class="slider timeline">
      <span>
        Step <b data-testid="steps">{count(steps)}</b>
        {furthestStep > steps && ` of ${count(furthestStep)}`}
      </span>
      <input
        type="range"
        aria-label="Timeline"
        min={0}
        max={furthestStep}
        value={shown}
        style={{ '--filled': furthestStep > 0 ? shown / furthestStep : 0 }}
        onInput={({ currentTarget: { valueAsNumber: step } }) => {
          setHeld(step);
          remote.send({ type: 'go-to', step });
        }}
        onChange={() => setHeld(undefined)}
      />
    </label>
  );
}

function Speed({ startsSlowly }: { startsSlowly: boolean }): JSX.Element {
  const [speed, setSpeed] = useState(Infinity);
  useLayoutEffect(() => setSpeed(startsSlowly ? LESSON_SPEED : Infinity), [startsSlowly]);
  useLayoutEffect(() => remote.look({ speed }), [speed]);
  const text = speed === Infinity ? 'full' : `${roughly(speed)} / s`;
  return (
    <label class="slider speed">
      <span>
        Speed <b>{text}</b>
      </span>
      <input
        type="range"
        aria-label="Speed"
        aria-valuetext={text}
        min={0}
        max={SPEEDS.length - 1}
        value={SPEEDS.indexOf(speed)}
        style={{ '--filled': SPEEDS.indexOf(speed) / (SPEEDS.length - 1) }}
        onInput={({ currentTarget }) => setSpeed(SPEEDS[currentTarget.valueAsNumber])}
      />
    </label>
  );
}

function Figures({ frame, program }: { frame?: Frame; program?: ProgramFacts }): JSX.Element {
  const rate = frame?.stepsPerSecond;
  return (
    <dl class="figures">
      <div>
        <dt>Steps / s</dt>
        <dd data-testid="rate">{rate === undefined ? '–' : roughly(rate)}</dd>
      </div>
      <div>
        <dt>{program?.addressing === 'byte' ? 'Bytes' : 'Words'}</dt>
        <dd data-testid="size">{program ? count(program.cells) : '–'}</dd>
      </div>
    </dl>
  );
}
