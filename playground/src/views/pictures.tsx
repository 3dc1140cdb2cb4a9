import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { RemoteState } from '../remote.ts';
import { Enlarge, Tabs } from '../ui/controls.tsx';
import { useModule } from '../ui/on-demand.ts';
import { useStore } from '../ui/store.ts';
import type { Source } from '../worker/protocol.ts';
import { Memory } from './memory.tsx';
import { pictureChoice, type Picture } from './picture-choice.ts';

const TABS: readonly (readonly [Picture, string])[] = [
  ['cases', 'Cases'],
  ['screen', 'Screen'],
  ['memory', 'Memory'],
  ['code', 'Code'],
  ['map', 'Map'],
  ['compare', 'Compare'],
  ['automata', 'Automata'],
];

interface Props {
  readonly state: RemoteState;
  readonly source: Source;
  readonly opening: number;
  readonly sample: string | undefined;
  /** For an exercise. */
  readonly cases: JSX.Element | undefined;
}

export function Pictures({ state, source, opening, sample, cases }: Props): JSX.Element {
  const { program, frame, revealed } = state;
  const isOffered: Partial<Record<Picture, boolean>> = {
    cases: cases !== undefined,
    screen: program?.hasScreen ?? false,
    code: program?.hasCode ?? true,
    // An exercise is set on one machine.
    compare: cases === undefined,
    automata: cases === undefined,
  };
  const tabs = TABS.filter(([name]) => isOffered[name] ?? true);
  const [[first]] = tabs;
  const { picture } = useStore(pictureChoice);
  const tab = tabs.some(([name]) => name === picture) ? picture : first;
  const more = useModule(() => import('./more-pictures.ts'), tab !== 'memory' && tab !== 'cases');
  useLayoutEffect(() => pictureChoice.show(first), [first, opening]);
  useLayoutEffect(() => {
    if (revealed !== undefined) pictureChoice.show('memory');
  }, [revealed]);
  return (
    <section class="panel pictures" aria-label="Pictures">
      <Tabs label="Pictures" choices={tabs} chosen={tab} onChoose={pictureChoice.show} />
      <div class={`picture picture-${tab}`} role="tabpanel" aria-label={tab}>
        {tab === 'cases' && cases}
        {tab === 'screen' && more && <more.Screen frame={frame} />}
        {tab === 'memory' && program && (
          <Memory program={program} frame={frame} revealed={revealed} />
        )}
        {tab === 'code' && program && more && (
          <more.GeneratedCode
            program={program}
            frame={frame}
            isCurrent={state.build?.program === program}
          />
        )}
        {tab === 'map' && program && more && <more.MemoryMap program={program} frame={frame} />}
        {['memory', 'code', 'map'].includes(tab) && !program && (
          <>
            <div class="tools" />
            <p class="empty">{state.build && 'This appears once the program has loaded.'}</p>
          </>
        )}
        {tab === 'compare' && more && (
          <more.Comparison source={source} input={sample ?? ''} program={program} />
        )}
        {tab === 'automata' && more && <more.Automata />}
      </div>
      <Enlarge what="the pictures" />
    </section>
  );
}
