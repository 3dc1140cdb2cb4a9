import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { remote, type RemoteState } from '../remote.ts';
import { IconButton, Segments, useSize } from '../ui/controls.tsx';
import { useLongList } from '../ui/long-list.ts';
import { workspace } from '../work/workspace.ts';
import type { Frame, MemoryRows, MemoryWindow, ProgramFacts } from '../worker/protocol.ts';
import { Arrows } from './arrows.tsx';
import { MemoryCell } from './memory-cell.tsx';

type Form = 'bits' | 'words';

/** In pixels. */
const ROW_HEIGHT: Record<Form, number> = { bits: 58, words: 44 };
const MARGINS = 56;
const ROOM_FOR_AN_ARROW = 26;
const MIN_BIT_WIDTH = 11;
const MIN_WORD_WIDTH = 56;

interface Props {
  readonly program: ProgramFacts;
  readonly frame: Frame | undefined;
  readonly revealed: RemoteState['revealed'];
}

export function Memory({ program, frame, revealed }: Props): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const [chosenForm, setForm] = useState<Form>();
  const [at, setAt] = useState<MemoryWindow['at']>('pc');
  const [selected, setSelected] = useState<number>();
  const hasBits = Number.isFinite(program.cellBits);
  const suitsBits = program.addressing === 'bit' && columnsFor(program, 'bits', width) > 1;
  const form = hasBits ? (chosenForm ?? (suitsBits ? 'bits' : 'words')) : 'words';
  const rowHeight = ROW_HEIGHT[form];
  const columns = columnsFor(program, form, width);
  const visibleRows = Math.max(1, Math.floor(height / rowHeight));

  function show(cell: number): void {
    setSelected(cell);
    setAt({ cell });
  }
  useLayoutEffect(() => {
    if (revealed === undefined) return;
    show(revealed);
    remote.reveal(undefined);
  }, [revealed]);
  useLayoutEffect(() => {
    if (width > 0) remote.look({ memory: { columns, visibleRows, at, selected } });
  }, [columns, visibleRows, at, selected, width > 0]);
  useEffect(() => () => remote.look({ memory: undefined }), []);

  const memory = frame?.memory;
  const { scrollHeight, top, onScroll } = useLongList({
    scroller,
    range: memory,
    height,
    rowHeight,
    margin: ROOM_FOR_AN_ARROW,
    at,
    onScrollTo: (row) => setAt({ row }),
  });

  function selectByArrows(event: KeyboardEvent): void {
    const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns };
    if (event.key === 'Escape') setSelected(undefined);
    if (!(event.key in moves)) return;
    event.preventDefault();
    const move = moves[event.key as keyof typeof moves];
    show(selected === undefined ? (frame?.next?.cell ?? 0) : Math.max(0, selected + move));
  }

  return (
    <>
      <div class="tools">
        {hasBits && (
          <Segments
            label="Show memory as"
            choices={[
              ['bits', 'Bits'],
              ['words', program.addressing === 'byte' ? 'Bytes' : 'Words'],
            ]}
            chosen={form}
            onChoose={setForm}
          />
        )}
        <FindBox />
        <button type="button" aria-pressed={at === 'pc'} onClick={() => setAt('pc')}>
          Follow
        </button>
      </div>
      <div
        ref={scroller}
        class={`long-list memory ${form}`}
        style={{
          '--row': `${rowHeight}px`,
          '--digits': Math.max(1, ...(memory?.rows.map(([{ address }]) => address.length) ?? [])),
          '--columns': memory?.columns,
        }}
        tabIndex={0}
        role="group"
        aria-label="Memory. The arrow keys select a cell."
        onScroll={onScroll}
        onKeyDown={selectByArrows}
      >
        <div style={{ height: `${scrollHeight}px` }}>
          {memory && (
            <div class="rows" style={{ top: `${top}px` }}>
              {memory.rows.map((cells) => (
                <div class="row" key={cells[0].index}>
                  <span class="address">{cells[0].address}</span>
                  {cells.map((cell) => (
                    <MemoryCell
                      key={cell.index}
                      cell={cell}
                      program={program}
                      next={frame.next}
                      asBits={form === 'bits'}
                      isSelected={cell.index === selected}
                      onSelect={setSelected}
                    />
                  ))}
                </div>
              ))}
              <Arrows />
            </div>
          )}
        </div>
      </div>
      {memory?.selected ? (
        <Selection
          cell={memory.selected}
          onTravel={() => setAt('pc')}
          onClose={() => setSelected(undefined)}
        />
      ) : (
        <p class="legend">
          <span class="key from">source</span>
          <span class="key to">destination</span>
          <span class="key then">jump</span>
          <span class="key rewritten">changed code</span>
          {form === 'bits' && (
            <span class="aside">
              {program.addressing === 'bit' ? 'lowest' : 'highest'} bit first
            </span>
          )}
        </p>
      )}
    </>
  );
}

/** An instruction to a row where that fits, and else an even part of one. */
function columnsFor(program: ProgramFacts, form: Form, width: number): number {
  const { cellBits, cellsPerInstruction } = program;
  const bitWidth = cellBits <= 8 ? MIN_BIT_WIDTH - 2 : MIN_BIT_WIDTH;
  const wordWidth = cellBits <= 8 ? MIN_WORD_WIDTH - 16 : MIN_WORD_WIDTH;
  const cellWidth = form === 'bits' ? cellBits * bitWidth + 16 : wordWidth;
  const fitting = Math.max(1, Math.floor((width - MARGINS) / cellWidth));
  let columns = Math.min(fitting, cellsPerInstruction);
  while (cellsPerInstruction % columns !== 0) columns--;
  return columns;
}

function FindBox(): JSX.Element {
  function find(event: KeyboardEvent): void {
    const text = (event.currentTarget as HTMLInputElement).value.trim();
    if (event.key === 'Enter' && text !== '') remote.send({ type: 'find', text });
  }
  return (
    <input
      class="find"
      aria-label="Go to a label or an address"
      placeholder="Go to…"
      list="labels"
      autocapitalize="off"
      spellcheck={false}
      onKeyDown={find}
    />
  );
}

interface SelectionProps {
  readonly cell: NonNullable<MemoryRows['selected']>;
  readonly onTravel: () => void;
  readonly onClose: () => void;
}

function Selection({ cell, onTravel, onClose }: SelectionProps): JSX.Element {
  function goToWriter(): void {
    remote.send({ type: 'go-to-writer', cell: cell.index });
    onTravel();
  }
  return (
    <p class="legend selection">
      <code>
        {cell.name} = {cell.spelled.value}
      </code>
      <button type="button" onClick={() => workspace.addWatch(cell.name)}>
        Watch
      </button>
      <button type="button" title="Go back to the step that last wrote here" onClick={goToWriter}>
        Who wrote this?
      </button>
      <IconButton icon="close" label="Select nothing" onClick={onClose} />
    </p>
  );
}
