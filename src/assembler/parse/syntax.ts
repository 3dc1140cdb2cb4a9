// What every dialect is read into. The fields that are not read-only start empty: expansion notes
// there what it has looked up, so that a body is resolved once however often it is used.
import type { SourceFile, Span } from '../../diagnostics/source.ts';
import type { Integer } from '../integers.ts';

export type Expression = Integer | Name | Here | Operation | Literal | Text;

/** `n?`: that many words after the word in which it ends up. */
export interface Here {
  readonly kind: 'here';
  readonly words: number;
}

export function here(words: number): Here {
  return { kind: 'here', words };
}

/** `Name.hops` for a name that no scope around it defines. */
export const GLOBAL = -1;

/** A source has more of these than of anything else, so its span is made only on demand. */
export class Name {
  readonly kind = 'name';
  readonly name: string;
  readonly #file: SourceFile;
  readonly #start: number;
  readonly #end: number;
  /** It stands after `'`, where a parameter hides a label of the same name. */
  isBit = false;
  /**
   * Where the binder found it: in this slot of the scope that lies `hops` scopes further out, or of
   * the binder's table of globals. The slot is -1 until then.
   */
  slot = -1;
  hops = 0;

  constructor(name: string, { file, start, end }: Span) {
    this.name = name;
    this.#file = file;
    this.#start = start;
    this.#end = end;
  }

  get span(): Span {
    return { file: this.#file, start: this.#start, end: this.#end };
  }
}

/** An operator or a function. */
export interface Operation {
  readonly kind: 'operation';
  readonly operator: string;
  readonly operands: readonly Expression[];
  readonly span: Span;
}

/** `=content`: the address of a shared value. */
export interface Literal {
  readonly kind: 'literal';
  readonly content: Expression;
  readonly span: Span;
}

export interface Text {
  readonly kind: 'text';
  readonly text: string;
  readonly bytes: readonly number[];
  readonly span: Span;
}

/** A label on the item with this index, or after the last item. */
export interface Mark {
  readonly name: Name;
  readonly index: number;
}

/** What one item takes: an instruction's operand, a library value, a machine word or a cell. */
export type ItemSize = 'operand' | 'value' | 'word' | 'cell';

export interface Items {
  readonly kind: 'items';
  readonly span: Span;
  readonly size: ItemSize;
  /** An item that is `undefined` repeats the value of the one before it. */
  readonly items: readonly (Expression | undefined)[];
  readonly marks: readonly Mark[];
  /** The same line as values, if it has the look of the paper's data lines, `X:0 Y:0`. */
  readonly asData?: Items;
  /** The indexes of the items at which strings start. */
  readonly strings?: readonly number[];
}

export interface LabelLine {
  readonly kind: 'label';
  readonly span: Span;
  readonly name: Name;
}

export interface Call {
  readonly kind: 'call';
  readonly span: Span;
  readonly name: Name;
  readonly args: readonly Expression[];
  /** By argument, the places of those that are plain numbers or in brackets. */
  readonly argumentSpans: readonly (Span | undefined)[] | undefined;
  /** What the 2009 assembler reads, where it stops short of `args`, and the rest that it ignores. */
  readonly classic?: { readonly args: readonly Expression[]; readonly ignored: Span };
  macro: Macro | undefined;
}

/** A statement with a scope of its own. `span` is its first line. */
interface Scoped {
  readonly body: Statement[];
  /** Where its last line ends. The parser sets this when it gets there. */
  end: number;
}

export interface Macro extends Scoped {
  readonly kind: 'macro';
  readonly span: Span;
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly outerNames: readonly Name[];
  readonly inLibrary: boolean;
}

/** Code that is linked when one of its names is used: a `.unit`, or a conditional line. */
export interface Unit extends Scoped {
  readonly kind: 'unit';
  readonly span: Span;
  readonly names: readonly Name[];
  readonly isLine: boolean;
  readonly inLibrary: boolean;
}

export interface Constant {
  readonly kind: 'constant';
  readonly span: Span;
  readonly name: Name;
  readonly value: Expression;
}

export interface Variables {
  readonly kind: 'variables';
  readonly span: Span;
  readonly names: readonly Name[];
}

export interface Branch {
  readonly condition: Expression;
  readonly span: Span;
  readonly body: Statement[];
}

export interface Choice {
  readonly kind: 'choice';
  readonly span: Span;
  readonly branches: Branch[];
}

export interface Repetition extends Scoped {
  readonly kind: 'repetition';
  readonly span: Span;
  readonly index: Name | undefined;
  readonly count: Expression;
}

export interface DataBlock {
  readonly kind: 'data';
  readonly span: Span;
  readonly last: boolean;
  readonly body: Statement[];
}

export type PaddingRule = 'zero' | 'align' | 'org' | 'fill';

export interface Padding {
  readonly kind: 'padding';
  readonly span: Span;
  readonly rule: PaddingRule;
  readonly operands: readonly Expression[];
}

/** `.assert`, and also `.error` and `.warning`, which have no condition. */
export interface Message {
  readonly kind: 'message';
  readonly span: Span;
  readonly severity: 'error' | 'warning';
  readonly unless: Expression | undefined;
  readonly text: string;
}

/** A debugger should stop at the instruction that follows. */
export interface Breakpoint {
  readonly kind: 'breakpoint';
  readonly span: Span;
}

/** A line with an error. It lays nothing down, but an editor still wants the names in it. */
export interface Unreadable {
  readonly kind: 'unreadable';
  readonly span: Span;
  readonly macro: Name | undefined;
  readonly names: readonly Name[];
}

export type Statement =
  | Items
  | LabelLine
  | Call
  | Macro
  | Unit
  | Constant
  | Variables
  | Choice
  | Repetition
  | DataBlock
  | Padding
  | Message
  | Breakpoint
  | Unreadable;

export function operation(operator: string, operands: Expression[], span: Span): Operation {
  return { kind: 'operation', operator, operands, span };
}

export function labelLine(name: Name): LabelLine {
  return { kind: 'label', span: name.span, name };
}

export function mentionsHere(expression: Expression): boolean {
  if (typeof expression !== 'object') return false;
  if (expression.kind === 'operation') return expression.operands.some(mentionsHere);
  return expression.kind === 'here';
}

/** Calls `visit` on each name that the statements define in their own scope. */
export function forEachDefinition(
  statements: readonly Statement[],
  visit: (name: Name, by: Statement, isConditional: boolean) => void,
  isConditional = false,
): void {
  for (const statement of statements) {
    switch (statement.kind) {
      case 'items':
        for (const { name } of statement.marks) visit(name, statement, isConditional);
        break;
      case 'label':
      case 'constant':
        visit(statement.name, statement, isConditional);
        break;
      case 'variables':
        for (const name of statement.names) visit(name, statement, isConditional);
        break;
      case 'choice':
        for (const { body } of statement.branches) forEachDefinition(body, visit, true);
        break;
      case 'data':
        forEachDefinition(statement.body, visit, isConditional);
        break;
      default:
    }
  }
}
