import { normalisePath } from '../../../src/diagnostics/paths.ts';
import { positionOf, type FileSystem, type Span } from '../../../src/diagnostics/source.ts';
import { TASK_FILE } from '../work/document.ts';
import type { Range, Source } from './protocol.ts';

/** A source can include only the files that came with it. */
export function includedFiles({ includes }: Source): FileSystem {
  const files = new Map(Object.entries(includes));
  return { read: (path) => files.get(normalisePath(path)) };
}

/** The document's name for a file that the toolchain names. Undefined for the library's files. */
export function ownFileName({ name, includes, task }: Source, path: string): string | undefined {
  if (path === name || (task !== undefined && path === TASK_FILE)) return path;
  const normal = normalisePath(path);
  return Object.hasOwn(includes, normal) ? normal : undefined;
}

/** Where a span is, if it is in one of the document's files. */
export function ownRange(source: Source, span: Span | undefined): Range | undefined {
  const file = span && ownFileName(source, span.file.name);
  if (!span || file === undefined) return undefined;
  const { start: from, end } = span;
  return { file, line: positionOf(span).line, from, to: Math.max(from, end) };
}

/** Of a chain of spans, the first in each of the document's files. */
export function ownRanges(source: Source, spans: readonly (Span | undefined)[]): Range[] {
  const ranges = spans.flatMap((span) => ownRange(source, span) ?? []);
  return ranges.filter((range) => range === ranges.find(({ file }) => file === range.file));
}
