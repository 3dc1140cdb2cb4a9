import type { Document } from '../work/document.ts';

const FIELDS = [
  'name',
  'content',
  'includes',
  'guests',
  'machine',
  'wordSize',
  'options',
  'memoryCells',
  'format',
  'dialect',
  'questionMark',
  'join',
  'args',
  'guestFiles',
  'boundsChecks',
  'optimise',
  'io',
] as const;

/** All that decides what a document builds to, and how its machine starts. */
export interface Source extends Pick<Document, (typeof FIELDS)[number]> {
  /** The TOML of its exercise, and the case to start with. */
  readonly task?: string;
  readonly loadedCase?: number;
}

/** Every source has the same keys in the same order, so two can be compared by their values. */
export function sourceOf(document: Document): Source {
  const { task, loadedCase } = document.exercise ?? {};
  const fields = Object.fromEntries(FIELDS.map((field) => [field, document[field]]));
  return { ...(fields as Pick<Document, (typeof FIELDS)[number]>), task, loadedCase };
}
