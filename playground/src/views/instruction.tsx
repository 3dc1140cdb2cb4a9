import type { JSX } from 'preact';
import { remote, type RemoteState } from '../remote.ts';
import { sentence } from '../ui/format.ts';
import type { Access, Frame, NextStep, State } from '../worker/protocol.ts';

const STATE_NAMES: Record<State, string> = {
  ready: 'Ready',
  running: 'Running',
  waiting: 'Waiting for input',
  paused: 'Paused',
  halted: 'Halted',
  fault: 'Fault',
};

/** The next instruction in plain words, and the places that it touches. */
export function Instruction(props: { state: RemoteState; isBroken: boolean }): JSX.Element {
  const { frame, building, progress } = props.state;
  const [kind, status] = building
    ? ['building', 'Building']
    : props.isBroken
      ? ['fault', 'Error']
      : [frame?.state, frame ? STATE_NAMES[frame.state] : 'Stopped'];
  const shown = props.isBroken ? undefined : frame;
  return (
    <section class="panel instruction" aria-label="Next instruction">
      <header>
        <span class={`state ${kind}`} role="status" aria-label="State">
          {status}
        </span>
        {shown?.next && <code>{shown.next.instruction}</code>}
        <span class="calls">{shown?.calls.join(' › ')}</span>
      </header>
      <p class="sentence" aria-live={frame?.state === 'running' ? 'off' : 'polite'}>
        {props.isBroken
          ? 'Mend the source, and the machine will load it.'
          : building && progress
            ? describeProgress(progress)
            : describe(frame)}
      </p>
      <div class="accesses">
        {shown?.next && <Accesses next={shown.next} />}
        {shown?.next && shown.remark && <span class="remark">{sentence(shown.remark)}</span>}
      </div>
    </section>
  );
}

function describeProgress({ stage, done, total }: NonNullable<RemoteState['progress']>): string {
  return sentence(`${stage}, ${Math.floor((100 * done) / Math.max(1, total))}% done`);
}

function describe(frame: Frame | undefined): string {
  if (frame?.next) return frame.next.sentence;
  return frame?.remark ? sentence(frame.remark) : '';
}

function Accesses({ next: { sources, destinations, jump } }: { next: NextStep }): JSX.Element {
  const cellOf = ({ place }: Access): number | undefined =>
    place?.space === 'memory' ? place.cell : undefined;
  return (
    <>
      {sources.map((source, at) => (
        <Chip key={`from${at}`} role="from" name={source.name} cell={cellOf(source)}>
          {source.values}
        </Chip>
      ))}
      {destinations.map((to, at) => (
        <Chip key={`to${at}`} role="to" name={to.name} cell={cellOf(to)}>
          {to.values}
        </Chip>
      ))}
      {jump && <Chip role="then" name={jump.name} cell={jump.cell} />}
      {destinations.some(({ isCode }) => isCode) && <span class="rewrites">rewrites code</span>}
    </>
  );
}

interface ChipProps {
  readonly role: 'from' | 'to' | 'then';
  readonly name: string;
  readonly cell: number | undefined;
  readonly children?: string;
}

function Chip({ role, name, cell, children }: ChipProps): JSX.Element {
  const content = (
    <>
      <small>{role}</small> <b>{name}</b> {children && <span>{children}</span>}
    </>
  );
  if (cell === undefined) return <span class={`chip ${role}`}>{content}</span>;
  return (
    <button
      type="button"
      class={`chip ${role}`}
      title="Show it in memory"
      onClick={() => remote.reveal(cell)}
    >
      {content}
    </button>
  );
}
