// Finds where a program would run out of code: into its own data, or past its last line.
//
// The program is kept as a list of nodes: one for each call of the library, and one for each run of
// bare instructions or of data. A contract says whether its macro goes on to the next node. Nothing
// says so of a bare instruction, so those never cause a warning; but if the program later faults,
// the ends of its code that are found here explain why.
import type { Span } from '../../diagnostics/source.ts';
import type { CodeEnd, MacroCall } from '../assembly.ts';
import type { Emitter } from '../expand/emitter.ts';
import type { Fragment } from '../expand/fragments.ts';
import { Reference, type Value } from '../expand/values.ts';
import type { Expression, Items, Padding } from '../parse/syntax.ts';
import type { TargetSizes } from '../target-sizes.ts';
import {
  jumpsOutOfCode,
  outermost,
  runsOutOfCode,
  startsWithData,
  type Line,
} from './flow-warnings.ts';
import type { Flow, Signature } from './signature.ts';
import type { Slip } from './slip.ts';

interface Node {
  readonly kind: Flow | 'data';
  /** For bare instructions, the last of them. For data, the first. */
  line: Line;
  readonly fragment: Fragment;
  readonly offset: number;
  /** Where a jump or a call goes. */
  readonly targets?: readonly Value[];
  /** The first statement of data, unless that is padding. */
  readonly first?: Items;
  /** The first items of data, up to an instruction's worth. A string or padding ends them. */
  readonly items?: (Expression | undefined)[];
  isClosed?: boolean;
}

interface Jump {
  readonly node: Node;
  readonly label: Reference;
}

/** A search for a subroutine's return may cross the whole program, so only so many are made. */
const MAX_SEARCHES = 100;

export class FlowChecker {
  readonly #sizes: TargetSizes;
  readonly #emitter: Emitter;
  readonly #nodes: Node[] = [];
  /** The index of the node that each label stands before. */
  readonly #places = new Map<Value, number>();
  /** Labels that wait for a node. Those in the middle of a run get none. */
  #waiting: Reference[] = [];
  #searchesLeft = MAX_SEARCHES;

  constructor(sizes: TargetSizes, emitter: Emitter) {
    this.#sizes = sizes;
    this.#emitter = emitter;
  }

  get isAmongInstructions(): boolean {
    return this.#nodes.at(-1)?.kind === 'unknown';
  }

  label(label: Reference): void {
    this.#waiting.push(label);
  }

  macro(
    { flow, roles }: Signature,
    values: readonly Value[],
    span: Span,
    call: MacroCall | undefined,
  ): void {
    const isTransfer = flow === 'jump' || flow === 'call';
    const targets = isTransfer ? values.filter((_, index) => roles[index].isTarget) : undefined;
    this.#add(flow, { span, call }, { targets });
  }

  items(statement: Items, call: MacroCall | undefined): void {
    const { size, span, items, strings, asData } = statement;
    // At the very start such a line is moved out of the way (expand/data-writer.ts).
    if (asData && this.#nodes.length === 0 && !this.#sizes.isLikeThePaper) {
      this.#waiting = [];
      return;
    }
    // Bytes and words of several bytes are how images and tables of code are spelt out.
    const isData = size === 'value' || (size === 'word' && this.#sizes.cellsPer.word === 1);
    const node = this.#extend(isData ? 'data' : 'unknown', { span, call }, statement);
    if (!node.items) node.line = { span, call };
    else if (strings) node.isClosed = true;
    else if (!node.isClosed) {
      node.items.push(...items.slice(0, this.#sizes.operandCount - node.items.length));
    }
  }

  padding({ rule, span }: Padding, call: MacroCall | undefined): void {
    this.#extend(rule === 'zero' ? 'data' : 'unknown', { span, call }).isClosed = true;
  }

  /** Call it once the image, of `size` cells, is laid out. */
  finish(size: number): { slips: Slip[]; codeEnds: CodeEnd[] } {
    const nodes = this.#nodes;
    this.#place();
    const isReached = this.#findReached();
    const jumps = this.#findJumps(isReached);
    const slips: Slip[] = [];
    const codeEnds: CodeEnd[] = [];
    if (nodes.every(({ kind }) => kind === 'data')) return { slips, codeEnds };

    for (let index = 0; index <= nodes.length; index++) {
      const data = nodes.at(index);
      const before = index > 0 ? nodes[index - 1] : undefined;
      if (data ? !this.#isOnlyData(data) : before?.kind === 'data') continue;
      const cell = data ? cellOf(data) : this.#endOfProgram();
      // Some machines halt when they run off the image, and programs rely on that.
      if (cell === size && this.#sizes.target.rules.pastEnd === 'halt') continue;

      const jump = jumps.get(index);
      let slip: Slip | undefined;
      if (!before) slip = data && this.#runsFirst(data) ? startsWithData(data.line) : undefined;
      else if (isReached[index - 1] && this.#goesOn(before))
        slip = runsOutOfCode(before.line, data?.line);
      else if (jump) slip = jumpsOutOfCode(jump.node.line, jump.label, data?.line);
      if (slip) slips.push(slip);

      if (data) codeEnds.push({ cell, kind: 'data', span: data.line.span });
      else if (before && (slip || !this.#codeFollows())) {
        const after = this.#codeFollows() ? cellOf(jump?.node ?? before) : undefined;
        codeEnds.push({ cell, kind: 'end', span: outermost(before.line), after });
      }
    }
    return { slips, codeEnds };
  }

  #add(kind: Node['kind'], line: Line, more: Partial<Node>): Node {
    const { fragment } = this.#emitter;
    const node = { kind, line, fragment, offset: fragment.size, ...more };
    this.#place();
    this.#nodes.push(node);
    return node;
  }

  /** Adds a statement to the run of its kind that is under way, or starts one. */
  #extend(kind: 'data' | 'unknown', line: Line, first?: Items): Node {
    const last = this.#nodes.at(-1);
    if (last?.kind !== kind)
      return this.#add(kind, line, kind === 'data' ? { first, items: [] } : {});
    if (this.#waiting.length > 0) this.#waiting = [];
    return last;
  }

  #place(): void {
    if (this.#waiting.length === 0) return;
    for (const label of this.#waiting) this.#places.set(label, this.#nodes.length);
    this.#waiting = [];
  }

  /** Code can run if the code before it may go on, or if anything names its label. */
  #findReached(): boolean[] {
    const isReached = this.#nodes.map((_, index) => index === 0);
    for (const [label, index] of this.#places)
      if (label instanceof Reference && label.declaration?.isMentioned) isReached[index] = true;
    this.#nodes.forEach(({ kind }, index) => {
      const mayGoOn = kind === 'continues' || kind === 'call' || (kind === 'data' && index === 0);
      if (kind === 'unknown' || (mayGoOn && isReached[index])) isReached[index + 1] = true;
    });
    return isReached;
  }

  /** For each node that is jumped to or called, one of those jumps. */
  #findJumps(isReached: boolean[]): Map<number, Jump> {
    const jumps = new Map<number, Jump>();
    this.#nodes.forEach((node, from) => {
      for (const label of isReached[from] ? (node.targets ?? []) : []) {
        const to = this.#places.get(label);
        if (to !== undefined && label instanceof Reference) jumps.set(to, { node, label });
      }
    });
    return jumps;
  }

  /** Whether it is sure that the next node can follow this one. A subroutine need not return. */
  #goesOn({ kind, targets }: Node): boolean {
    if (kind !== 'call') return kind === 'continues';
    if (this.#searchesLeft-- <= 0) return false;
    const found = new Set(targets?.map((target) => this.#places.get(target)));
    for (const index of found) {
      const node = index === undefined ? undefined : this.#nodes.at(index);
      if (node?.kind === 'return') return true;
      if (node?.kind === 'continues' || node?.kind === 'call') found.add(index! + 1);
      else for (const target of node?.targets ?? []) found.add(this.#places.get(target));
    }
    return false;
  }

  /** An instruction can be spelt as data, such as `.word a b next`, and is then meant to run. */
  #isOnlyData(node: Node): boolean {
    const { kind, first, items = [] } = node;
    const { operandCount, cellsPer, target } = this.#sizes;
    if (kind !== 'data') return false;
    if (items.length < operandCount || cellsPer[first?.size ?? 'value'] !== cellsPer.operand)
      return true;
    if (first?.items.length === operandCount && operandCount > 1) return false;
    const next = this.#sizes.addressOf(cellOf(node) + target.cellsPerInstruction);
    const jump = target.definition.operands.findIndex(({ role }) => role === 'target');
    const isAddress = (item: Expression | undefined): boolean =>
      typeof item === 'object' || item === next || (jump >= 0 && item === -1);
    return !(jump >= 0 ? isAddress(items[jump]) : items.every(isAddress));
  }

  /** Whether the data at the start really is where the machine begins, and was not meant to be. */
  #runsFirst({ first }: Node): boolean {
    const { definition } = this.#sizes.target;
    const startsAtZero = definition.entry === undefined;
    if (this.#nodes.some(({ kind }) => kind === 'continues' || kind === 'jump'))
      return startsAtZero || this.#sizes.notation.prologue !== undefined;
    // Bare programs run over their first cells on purpose, and those of Mazonka's dialect often do.
    const canJump = definition.operands.some(({ role }) => role === 'target');
    return startsAtZero && canJump && first?.size === 'value';
  }

  #endOfProgram(): number {
    const { program } = this.#emitter.fragments;
    const { start, size } = program[program.length - 1];
    return start + size;
  }

  /** Whether linked code comes right after the program, so that a jump to there may be sound. */
  #codeFollows(): boolean {
    const { units, conditionalLines } = this.#emitter.fragments;
    return units.length > 0 || conditionalLines.length > 1 || conditionalLines[0].size > 0;
  }
}

function cellOf({ fragment, offset }: Node): number {
  return fragment.start + offset;
}
