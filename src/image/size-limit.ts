import { fail } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import type { Target } from '../machines/target.ts';

/** As many cells as a run's memory has by default. Wider words live on the heap, and get half. */
export function defaultMaxCells({ cellBits }: Target): number {
  return cellBits <= 32 ? 2 ** 26 : 2 ** 25;
}

export function checkImageSize(cells: number, name: string, maxCells: number): void {
  if (cells <= maxCells) return;
  fail(`${name} passes the limit of ${maxCells} cells in an image`, {
    hint: `${setting('limits.imageCells')} raises the limit`,
    limit: 'imageCells',
  });
}
