import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { RowRange } from '../worker/protocol.ts';

/** Browsers cap an element's height. Past this, a pixel of the scroll bar moves several of the list. */
const MAX_SCROLL_HEIGHT = 8_000_000;

interface LongList {
  readonly scroller: RefObject<HTMLElement | null>;
  readonly range: RowRange<unknown> | undefined;
  /** In pixels: the scroller's height, a row's, and the room after the last row. */
  readonly height: number;
  readonly rowHeight: number;
  readonly margin: number;
  /** What the worker was asked to show. Unless that is a row, the worker does the scrolling. */
  readonly at: string | object;
  readonly onScrollTo: (row: number) => void;
}

interface Geometry {
  readonly scrollHeight: number;
  /** Where the rows that the worker sent belong. */
  readonly top: number;
  readonly onScroll: () => void;
}

/** Scrolls a list of which the worker sends only the rows in sight. */
export function useLongList(list: LongList): Geometry {
  const { scroller, range, height, rowHeight, margin, at } = list;
  const { rowCount = 0, topRow = 0, firstRow = 0 } = range ?? {};
  const fullHeight = rowCount * rowHeight + margin;
  const scrollHeight = Math.min(fullHeight, MAX_SCROLL_HEIGHT);
  const gearing = fullHeight > scrollHeight ? (fullHeight - height) / (scrollHeight - height) : 1;
  const placedAt = useRef(0);
  useLayoutEffect(() => {
    if (!range || (typeof at === 'object' && 'row' in at)) return;
    scroller.current!.scrollTop = (topRow * rowHeight) / gearing;
    placedAt.current = scroller.current!.scrollTop;
  }, [range?.topRow, rowHeight, gearing, at]);

  function onScroll(): void {
    const { scrollTop } = scroller.current!;
    if (scrollTop === placedAt.current) return;
    placedAt.current = NaN;
    list.onScrollTo(Math.floor((scrollTop * gearing) / rowHeight));
  }
  const shift = topRow * rowHeight * (1 - 1 / gearing);
  return { scrollHeight, top: firstRow * rowHeight - shift, onScroll };
}
