import { clamp } from '../ui/format.ts';
import type { RowRange } from './protocol.ts';

/** Rows sent beyond each edge of the view, so that scrolling finds them ready. */
const SPARE_ROWS = 6;

/** The scroll position of a list that may have millions of rows, of which the page gets a few. */
export class RowWindow {
  #topRow = 0;

  scrollTo(row: number): void {
    this.#topRow = row;
  }

  /** Scrolls only if the row is out of sight. */
  reveal(row: number, visibleRows: number): void {
    const isInSight = row >= this.#topRow && row < this.#topRow + visibleRows;
    if (!isInSight) this.#topRow = row - Math.floor(visibleRows / 4);
  }

  rows<Row>(rowCount: number, visibleRows: number, rowAt: (row: number) => Row): RowRange<Row> {
    const topRow = (this.#topRow = clamp(this.#topRow, 0, Math.max(0, rowCount - visibleRows)));
    const firstRow = Math.max(0, topRow - SPARE_ROWS);
    const length = Math.min(rowCount, topRow + visibleRows + SPARE_ROWS) - firstRow;
    const rows = Array.from({ length }, (_, offset) => rowAt(firstRow + offset));
    return { rowCount, topRow, firstRow, rows };
  }
}
