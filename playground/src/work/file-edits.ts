// A document keeps its first file apart from those that it includes. Here they are all just files,
// by name, and each edit gives the changes to make to the document.
import { fileTypeOf } from '../../../src/program/file-types.ts';
import { TASK_FILE, type Document } from './document.ts';
import { unusedName } from './saved-files.ts';

export type LinesByFile = Readonly<Record<string, readonly number[]>>;

type Texts = Pick<Document, 'name' | 'content' | 'includes' | 'exercise'>;

export function fileNamesOf({ name, includes, exercise }: Texts): string[] {
  const task = exercise?.isEditable ? [TASK_FILE] : [];
  return [...new Set([name, ...Object.keys(includes), ...task])];
}

/** Undefined for a file that is not text, or not there. */
export function textOf(texts: Texts, file: string): string | undefined {
  const { name, content, includes, exercise } = texts;
  if (exercise && file === TASK_FILE) return exercise.task;
  if (file === name) return typeof content === 'string' ? content : undefined;
  return Object.hasOwn(includes, file) ? includes[file] : undefined;
}

export function breakpointsOf({ name, breakpoints, includeBreakpoints }: Document): LinesByFile {
  return { ...includeBreakpoints, [name]: breakpoints };
}

export function linesIn(lines: LinesByFile | undefined, file: string): readonly number[] {
  return lines && Object.hasOwn(lines, file) ? lines[file] : [];
}

export function withText(document: Document, file: string, text: string): Partial<Document> {
  const { exercise } = document;
  if (exercise && file === TASK_FILE) return { exercise: { ...exercise, task: text } };
  if (file === document.name) return { content: text };
  return { includes: { ...document.includes, [file]: text } };
}

export function withBreakpoints(
  document: Document,
  file: string,
  breakpoints: readonly number[],
): Partial<Document> {
  if (file === document.name) return { breakpoints };
  return { includeBreakpoints: { ...document.includeBreakpoints, [file]: breakpoints } };
}

/** Adds a header to C, or else a file of macros in the document's own language. */
export function withNewFile(document: Document): { name: string; changes: Partial<Document> } {
  const isC = fileTypeOf(document.name).kind === 'c';
  const wanted = isC ? 'header.h' : `macros${/\.\w+$/.exec(document.name)?.[0] ?? ''}`;
  const name = unusedName(wanted, (each) => fileNamesOf(document).includes(each));
  const use = isC
    ? `// To use this file: #include "${name}"`
    : `# To use this file: .include ${name}`;
  return { name, changes: withText(document, name, `${use}\n`) };
}

export function withRenamed(document: Document, file: string, name: string): Partial<Document> {
  if (file === document.name) return { name };
  return withIncludes(document, (each) => (each === file ? [name] : [each]));
}

export function withoutFile(document: Document, file: string): Partial<Document> {
  return withIncludes(document, (each) => (each === file ? [] : [each]));
}

/** `namesFor` gives a file's new name, or none to drop it. */
function withIncludes(document: Document, namesFor: (file: string) => string[]): Partial<Document> {
  const renamed = <T>(table: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(
      Object.entries(table).flatMap(([file, value]) => namesFor(file).map((to) => [to, value])),
    );
  return {
    includes: renamed(document.includes),
    includeBreakpoints: renamed(document.includeBreakpoints ?? {}),
    guests: document.guests.flatMap(namesFor),
  };
}
