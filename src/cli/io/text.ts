import { printable } from '../../diagnostics/printable.ts';

/** 1234567 as 1,234,567. `toLocaleString` would first spend milliseconds loading its tables. */
export function withCommas(count: number | bigint): string {
  return String(count).replaceAll(/\B(?=(?:\d{3})+$)/g, ',');
}

export function describeSeconds(seconds: number): string {
  return seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}

export function describeSpeed(stepsPerSecond: number): string {
  if (stepsPerSecond >= 1e9) return `${(stepsPerSecond / 1e9).toFixed(2)} billion steps/s`;
  if (stepsPerSecond >= 1e6) return `${(stepsPerSecond / 1e6).toFixed(1)} million steps/s`;
  return `${withCommas(Math.round(stepsPerSecond))} steps/s`;
}

/** Lines of aligned, printable columns. `alignment` has an `l` or an `r` for each column. */
export function table(rows: readonly (readonly string[])[], alignment = ''): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  }
  const pad = (cell: string, at: number): string =>
    alignment[at] === 'r' ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return rows.map((row) => `${printable(row.map(pad).join('  ').trimEnd())}\n`).join('');
}
