import { fail } from '../../../diagnostics/diagnostic.ts';
import { plural } from '../../../diagnostics/plural.ts';
import type { Span } from '../../../diagnostics/source.ts';
import { insert } from '../../remedies.ts';
import type { Report } from '../../report.ts';
import type { TargetSizes } from '../../target-sizes.ts';
import type { ExpressionReader, OperandStyle } from '../expression-reader.ts';
import type { Lexicon } from '../scanner.ts';
import {
  here,
  type Expression,
  type Items,
  type ItemSize,
  type Mark,
  type Name,
  type Statement,
} from '../syntax.ts';

/** What a dialect is told about the file that it reads. */
export interface DialectContext {
  /** The file's text, as it was written. */
  readonly source: string;
  /** The file's text, with pasted characters made plain. */
  readonly code: string;
  /** The same with any files that are joined to it, from which its dialect is recognised. */
  readonly wholeCode: string;
  readonly sizes: TargetSizes;
  readonly report: Report;
  /** The source says `.bare`: it spells out an image, whatever its size. */
  readonly isBare: boolean;
  /** Whether `.name` is a directive or a macro. */
  isCommand(name: string): boolean;
}

/** How one file's lines are read. Labels, directives and macro calls are common to all dialects. */
export interface LineRules extends Lexicon {
  /** The text to read, if the dialect rewrites it first. Positions must hold. */
  readonly code?: string;
  readonly argumentStyle: OperandStyle;
  /** A name matches a label in another case, where only one does. */
  readonly ignoresCase?: boolean;
  /** The program sees no names but its own and the machine's: no constants, and no library. */
  readonly hasOwnNamesOnly?: boolean;
  /** The words that start its lines, for an editor to offer. */
  readonly keywords?: readonly string[];
  /** What stands before each name, without being part of it. */
  readonly sigil?: string;
  /** Whether the dialect reads all of the line that starts here, its labels and any dot too. */
  ownsLine?(reader: ExpressionReader): boolean;
  /** At a dot, whether it starts a directive or a macro call. The default is yes. */
  startsCommand?(reader: ExpressionReader): boolean;
  /** Reads a statement that began at `start`, and whose first labels have been read. */
  readLine(reader: ExpressionReader, start: number, labels: Name[]): Statement[];
}

const NO_MARKS: readonly Mark[] = [];

/** Collects a statement's items and the labels among them. */
export class ItemList {
  readonly items: (Expression | undefined)[] = [];
  readonly marks: Mark[] = [];
  #strings: number[] | undefined;

  constructor(labels: readonly Name[] = []) {
    this.label(labels);
  }

  get length(): number {
    return this.items.length;
  }

  /** Puts labels on the next item. */
  label(names: readonly Name[]): void {
    for (const name of names) this.marks.push({ name, index: this.items.length });
  }

  /** Adds an item. A string gives one for each of its bytes. */
  addData(item: Expression): void {
    if (typeof item === 'object' && item.kind === 'text') {
      (this.#strings ??= []).push(this.items.length);
      for (const byte of item.bytes) this.items.push(byte);
    } else this.items.push(item);
  }

  /** Whether a string was among the items. */
  get hasString(): boolean {
    return this.#strings !== undefined;
  }

  /** Reads labelled items to the end of the statement, with or without commas. */
  readToEnd(reader: ExpressionReader, isData: boolean): this {
    while (!reader.atEnd()) {
      this.label(reader.labels());
      if (isData && reader.atEnd()) break;
      const item = reader.operand('sum') ?? reader.expected('a value');
      if (isData) this.addData(item);
      else this.items.push(item);
      if (reader.skipBlanks() === ',') reader.at++;
    }
    return this;
  }

  toData(size: ItemSize, span: Span): Items {
    return this.#finish(size, span);
  }

  /** Supplies the operands that were left out. Those past one instruction stay as they are. */
  toInstruction(sizes: TargetSizes, span: Span, asData?: Items): Items {
    const { operands } = sizes.target.definition;
    const { items } = this;
    const fewest = fewestOperands(sizes);
    if (items.length < fewest || (sizes.packedBits > 0 && items.length > operands.length)) {
      wrongOperandCount(sizes, items.length, span);
    }
    for (let index = items.length; index < operands.length; index++) {
      items.push(operands[index].omitted === 'next' ? here(sizes.wordsToNext(index)) : undefined);
    }
    return this.#finish('operand', span, asData);
  }

  /** A list that has grown has room to spare, and a copy has not. That halves a long source's memory. */
  #finish(size: ItemSize, span: Span, asData?: Items): Items {
    const marks = this.marks.length > 0 ? this.marks.slice() : NO_MARKS;
    const items = this.items.slice();
    return { kind: 'items', span, size, items, marks, asData, strings: this.#strings };
  }
}

export function fewestOperands({ target: { definition } }: TargetSizes): number {
  let fewest = definition.operands.length;
  while (fewest > 1 && definition.operands[fewest - 1].omitted) fewest--;
  return fewest;
}

export function wrongOperandCount(sizes: TargetSizes, count: number, span: Span): never {
  const { name, operands } = sizes.target.definition;
  const fewest = fewestOperands(sizes);
  const form = operands.map((operand, index) =>
    index < fewest ? operand.name : `[${operand.name}]`,
  );
  fail(
    `an instruction of ${name} is '${form.join(' ')}', but this has ${plural(count, 'operand')}`,
    {
      span,
      hint: "if it is data, write '.word' before it",
      fix: insert("Make it data, with '.word'", span.file, span.start, '.word '),
    },
  );
}
