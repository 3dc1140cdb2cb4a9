/** What an editor shows about a name, as plain text. */
export interface Help {
  /** How it is written, such as `.add X Y Z`. */
  readonly signature: string;
  readonly summary: string;
  /** Further sentences: what it changes, what it costs, where it lies. */
  readonly details: readonly string[];
}

/** Makes a table of help from rows of a signature and a summary. The first word is the name. */
export function helpTable(rows: readonly (readonly [string, string])[]): ReadonlyMap<string, Help> {
  return new Map(
    rows.map(([signature, summary]) => [
      /\w+/.exec(signature)![0],
      { signature, summary, details: [] },
    ]),
  );
}
