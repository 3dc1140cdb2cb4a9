import type { IoFormat } from '../engine/input.ts';
import type { Target } from '../machines/target.ts';
import { fitsIn } from '../program/named-cell.ts';
import type { TableReader } from './table-reader.ts';

/** For each label, register or cell number, the values of the cells that start there. */
export type CellValues = ReadonlyMap<string, readonly bigint[]>;

/** One run of a submission. */
export interface TaskCase {
  readonly name: string;
  readonly input: string;
  /** If this is absent, the program may print anything. */
  readonly output?: string;
  readonly set: CellValues;
  readonly check: CellValues;
  /** Reports say whether it passed, and show none of its values. */
  readonly hidden: boolean;
  readonly maxSteps: number;
}

/** What a case takes from its task. */
interface CaseContext {
  readonly target: Target;
  readonly io: IoFormat;
  readonly maxSteps: number;
  readonly maxOutput: number;
}

export const CASE_KEYS = ['name', 'input', 'output', 'set', 'check', 'hidden', 'max-steps'];

export function readCase(table: TableReader, number: number, context: CaseContext): TaskCase {
  const name = table.string('name') ?? `case ${number}`;
  const output = readStream(table, 'output', context);
  const check = readCells(table, 'check', context.target);
  if (output === undefined && check.size === 0) {
    const hint = "give it an 'output', or cells to 'check'; output = \"\" expects silence";
    table.refuse('output', `${name} checks nothing`, hint);
  }
  if (new TextEncoder().encode(output).length > context.maxOutput) {
    const message = `this output is longer than the limit of ${context.maxOutput} bytes`;
    table.refuse('output', message, "raise 'max-output'");
  }
  return {
    name,
    input: readStream(table, 'input', context) ?? '',
    output,
    set: readCells(table, 'set', context.target),
    check,
    hidden: table.boolean('hidden') ?? false,
    maxSteps: table.count('max-steps') ?? context.maxSteps,
  };
}

/** The input or the output, as text. Decimal numbers may be written bare, or as a list. */
function readStream(table: TableReader, key: string, context: CaseContext): string | undefined {
  const { io, target } = context;
  const text =
    (io === 'decimal' ? numbersIn(table.value(key))?.join(' ') : undefined) ?? table.string(key);
  if (text === undefined || io === 'bytes') return text;
  if (io === 'bits') {
    if (/[^01\s]/.test(text)) table.refuse(key, `with io = "bits", '${key}' holds only 0 and 1`);
    return text;
  }
  const bits = target.definition.io === 'bit' ? 8 : target.wordSize;
  for (const token of text.match(/\S+/g) ?? []) {
    if (!/^[-+]?\d{1,10000}$/.test(token)) {
      table.refuse(key, `'${token}' is not a decimal number`, 'put blanks between the numbers');
    }
    if (!fitsIn(bits, BigInt(token))) table.refuse(key, `${token} does not fit in ${bits} bits`);
  }
  return text;
}

function readCells(table: TableReader, key: string, { cellBits }: Target): CellValues {
  const cells = table.table(key, `${key} = { total = 5, list = [1, 2, 3] }`);
  const valuesAt = (name: string): bigint[] => {
    const values = numbersIn(cells.value(name)) ?? [];
    if (values.length === 0)
      cells.refuse(name, `'${name}' must be a whole number, or a list of them`);
    const tooWide = values.find((value) => !fitsIn(cellBits, value));
    if (tooWide !== undefined) cells.refuse(name, `${tooWide} does not fit in ${cellBits} bits`);
    return values;
  };
  return new Map(cells.keys.map((name) => [name, valuesAt(name)]));
}

function numbersIn(value: unknown): bigint[] | undefined {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  return items.every((item) => typeof item === 'bigint') ? items : undefined;
}
