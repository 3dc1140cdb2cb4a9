import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { tintOf } from '../editor/line-colours.ts';
import { isSameLine, navigation } from '../editor/navigation.ts';
import { remote } from '../remote.ts';
import { Segments, useSize } from '../ui/controls.tsx';
import { classes } from '../ui/format.ts';
import { useLongList } from '../ui/long-list.ts';
import { useStore } from '../ui/store.ts';
import type { CodeLevel, CodeRow, CodeWindow, Frame, ProgramFacts } from '../worker/protocol.ts';

/** In pixels, as in the editor. */
const ROW_HEIGHT = 22;
const MAX_INDENT = 8;

const LEVELS = [
  ['macros', 'Macros'],
  ['instructions', 'Instructions'],
] as const;

interface Props {
  readonly program: ProgramFacts;
  readonly frame: Frame | undefined;
  /** False while the source has been edited, and its lines are no longer those of the program. */
  readonly isCurrent: boolean;
}

/** The code that the source became. A line and its code share a colour, and each leads to the other. */
export function GeneratedCode({ program, frame, isCurrent }: Props): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  const { cursor, pointed, visit } = useStore(navigation);
  const [chosenLevel, setLevel] = useState<CodeLevel>('macros');
  const [at, setAt] = useState<CodeWindow['at']>('pc');
  const level = program.isCompiled ? chosenLevel : 'instructions';
  const visibleRows = Math.max(1, Math.floor(height / ROW_HEIGHT));
  const code = frame?.code;

  useLayoutEffect(() => {
    if (height > 0) remote.look({ code: { level, visibleRows, at } });
  }, [level, visibleRows, at, height > 0]);
  useEffect(
    () => () => {
      remote.look({ code: undefined });
      navigation.colour(undefined);
    },
    [],
  );
  const hasLines = isCurrent && code !== undefined;
  useEffect(
    () => navigation.colour(hasLines ? code.linesWithCode : undefined),
    [program, hasLines],
  );

  // The list follows the cursor or the machine, whichever moved last, but stays put under a click.
  const clicked = visit && 'line' in visit ? visit : undefined;
  useLayoutEffect(() => setAt('pc'), [frame?.state === 'running' || frame?.steps]);
  useLayoutEffect(() => {
    if (cursor && !isSameLine(cursor, clicked)) setAt(cursor);
  }, [cursor]);

  const { scrollHeight, top, onScroll } = useLongList({
    scroller,
    range: code,
    height,
    rowHeight: ROW_HEIGHT,
    margin: 8,
    at,
    onScrollTo: (row) => setAt({ row }),
  });
  function chooseLevel(wanted: CodeLevel): void {
    setLevel(wanted);
    setAt(cursor ?? 'pc');
  }
  const digits = Math.max(1, ...(code?.rows.map(({ address = '' }) => address.length) ?? []));
  return (
    <>
      <div class="tools">
        {program.isCompiled && (
          <Segments label="Level" choices={LEVELS} chosen={level} onChoose={chooseLevel} />
        )}
        <button type="button" aria-pressed={at === 'pc'} onClick={() => setAt('pc')}>
          Follow
        </button>
      </div>
      <div
        ref={scroller}
        class="long-list generated"
        style={{ '--digits': digits }}
        tabIndex={0}
        role="group"
        aria-label="Generated code"
        onScroll={onScroll}
        onPointerLeave={() => navigation.point(undefined)}
      >
        <div style={{ height: `${scrollHeight}px` }}>
          <ol style={{ top: `${top}px` }}>
            {code?.rows.map((row, offset) => (
              <Row
                key={code.firstRow + offset}
                row={isCurrent ? row : { ...row, origin: undefined }}
                isRunning={code.firstRow + offset === code.runningRow}
                isPointed={isSameLine(row.origin, pointed ?? cursor)}
              />
            ))}
          </ol>
        </div>
      </div>
      <p class="legend">
        {program.isCompiled && !program.isC
          ? 'Each function has a colour.'
          : 'Click a line, or its code, to find the other.'}
      </p>
    </>
  );
}

function Row(props: { row: CodeRow; isRunning: boolean; isPointed: boolean }): JSX.Element {
  const { kind, origin, address, label, text, aside, depth } = props.row;
  return (
    <li
      class={classes(
        `${kind}-row`,
        origin && 'tinted',
        origin && props.isPointed && 'pointed',
        props.isRunning && 'running',
      )}
      style={origin && tintOf(origin.line)}
      title={origin && `${origin.file}, line ${origin.line}`}
      onPointerEnter={() => navigation.point(origin)}
      onClick={() => origin && navigation.visit(origin)}
    >
      <small>{address}</small>
      <code style={{ '--depth': Math.min(depth, MAX_INDENT) }}>
        {label && <b>{label}: </b>}
        {text}
      </code>
      <small>{aside}</small>
    </li>
  );
}
