// A macro's contract is the `##` comment above its definition, in the library or in a program:
//
//   ## Z = X + Y, wrapping.
//   ## reads: X, Y
//   ## changes: Z
//   ## steps: 7*W - k
//   .def add X Y Z
//
// The manual and the editors show it, the tests hold the costs to it, and the assembler checks each
// call's arguments against it.
import { textOf, type SourceFile, type Span } from '../diagnostics/source.ts';

/** Ceilings, as formulas in `W` (the bits of a value) and `k` (its logarithm). */
export interface Cost {
  /** The most steps that one use takes. */
  readonly steps?: string;
  /** The instructions that each use adds. */
  readonly size?: string;
  /** The instructions that the first use adds besides: routines, tables and cells. */
  readonly once?: string;
}

/** The fields other than costs are lists. An entry is a parameter, or words for the reader. */
export interface ContractComment {
  readonly effect: string;
  /** Cells whose values it uses. */
  readonly reads?: string;
  /** What it may change. */
  readonly changes?: string;
  /** Cells that hold an address. */
  readonly pointers?: string;
  /** Cells that hold the address of a string. Text in quotes will do too. */
  readonly strings?: string;
  /** Where it jumps, instead of going on: labels, `its caller`, or `nowhere` if it halts. */
  readonly goesTo?: string;
  /** The subroutine that it runs before it goes on. */
  readonly calls?: string;
  /**
   * In `portable` these count uses of the core. Elsewhere they count steps and instructions: this
   * machine's, unless the folder is borrowed from another machine.
   */
  readonly cost: Cost;
  /** The macro that this one is another way to write, and whose folder and cost it shares. */
  readonly costsAs?: string;
}

const CONTRACT_MARK = /^##/;
const FIELD = /^(reads|changes|pointers|strings|goes to|calls|steps|size|once|costs as):\s*(.*)/;

/** `lines` have lost their comment marks. */
export function readContractComment(lines: readonly string[]): ContractComment {
  const fields: Record<string, string | undefined> = {};
  const prose: string[] = [];
  for (const line of lines) {
    const field = FIELD.exec(line);
    if (field) fields[field[1]] = field[2];
    else prose.push(line);
  }
  const {
    reads,
    changes,
    pointers,
    strings,
    'goes to': goesTo,
    calls,
    'costs as': costsAs,
    ...cost
  } = fields;
  return {
    effect: prose.join(' '),
    reads,
    changes,
    pointers,
    strings,
    goesTo,
    calls,
    cost,
    costsAs,
  };
}

/** The comment lines right above a position that start with `mark`, without it. */
export function commentAbove(file: SourceFile, position: number, mark: RegExp): string[] {
  return linesAbove(file, position, mark).map((line) =>
    textOf(line).trim().replace(mark, '').trim(),
  );
}

function linesAbove(file: SourceFile, position: number, mark: RegExp): Span[] {
  const { text } = file;
  const lines: Span[] = [];
  for (let end = text.lastIndexOf('\n', position); end > 0;) {
    const start = text.lastIndexOf('\n', end - 1) + 1;
    if (!mark.test(text.slice(start, end).trimStart())) break;
    lines.push({ file, start, end });
    end = start - 1;
  }
  return lines.reverse();
}

/** Where the fields of the contract above a definition name one of its parameters. */
export function parametersInContract({ file, start }: Span, parameter: string): Span[] {
  return linesAbove(file, start, CONTRACT_MARK).flatMap((line) => {
    const text = textOf(line);
    const field = FIELD.exec(text.trimStart().replace(CONTRACT_MARK, '').trimStart())?.[2];
    if (!lists(field, parameter)) return [];
    const colon = text.indexOf(':');
    return [...text.matchAll(/\w+/g)]
      .filter(({ 0: word, index }) => word === parameter && index > colon)
      .map(({ index }) => ({
        file,
        start: line.start + index,
        end: line.start + index + parameter.length,
      }));
  });
}

/** The contract of the definition that starts at a position. */
export function contractAt(file: SourceFile, position: number): ContractComment {
  return readContractComment(commentAbove(file, position, CONTRACT_MARK));
}

/** Whether a field names this parameter on its own: `Z, then R` names R, `what P points to` nothing. */
export function lists(field: string | undefined, parameter: string): boolean {
  const entries = field?.replace(/\.$/, '').split(/,|\band\b|\bthen\b/) ?? [];
  return entries.some((entry) => entry.trim() === parameter);
}
