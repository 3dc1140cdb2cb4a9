import type { Note } from '../../diagnostics/diagnostic.ts';
import type { Span } from '../../diagnostics/source.ts';
import type { MacroCall } from '../assembly.ts';
import type { Remedy } from '../remedies.ts';

/** A warning that waits for the end of assembly. */
export interface Slip extends Remedy {
  readonly message: string;
  readonly span: Span;
  readonly notes?: readonly Note[];
  /** The program's macro call around it. */
  readonly call: MacroCall | undefined;
}
