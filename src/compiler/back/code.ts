import {
  calleeOf,
  isSame,
  newVariable,
  numberIn,
  resultsOf,
  type Base,
  type Block,
  type Constant,
  type Exit,
  type Instruction,
  type Location,
  type Macro,
  type Operand,
  type Procedure,
  type Sum,
} from '../ir/ir.ts';
import type { Convention } from './convention.ts';
import type { Listing, Purpose } from './listing.ts';
import type { Names } from './names.ts';

const MACROS = {
  add: 'add',
  sub: 'sub',
  mul: 'mul',
  and: 'and',
  or: 'or',
  xor: 'xor',
  shl: 'shl',
  shr: 'ashr',
  shru: 'shr',
};
/** Shorter macros for `x = x op constant`. */
const IN_PLACE: Readonly<Record<string, string | undefined>> = {
  'add 1': 'inc',
  'add -1': 'dec',
  'sub 1': 'dec',
  'xor -1': 'inv',
  'shl 1': 'shiftL',
  'shr 1': 'sar',
  'shru 1': 'shiftR',
};

/** Writes procedures as calls of the standard library's macros. */
export class CodeWriter {
  readonly #listing: Listing;
  readonly #names: Names;
  readonly #convention: Convention;
  /** Takes the half of a division that nobody wants. */
  readonly #discard = newVariable('discard');
  readonly #started = new Set<Location>();
  #procedure: Procedure | undefined;
  #current: Instruction | Exit | undefined;

  constructor(listing: Listing, names: Names, convention: Convention) {
    this.#listing = listing;
    this.#names = names;
    this.#convention = convention;
    convention.owners.set(this.#discard, undefined);
  }

  write(procedure: Procedure): void {
    const listing = this.#listing;
    const names = this.#names;
    const { blocks, labelled } = procedure;
    this.#procedure = procedure;
    names.shareTemporaries(procedure);
    const targets = new Set(labelled);
    blocks.forEach(({ exit }, at) => {
      if (exit.op !== 'jump' || exit.targets[0] !== blocks[at + 1])
        for (const target of exit.targets) targets.add(target);
    });

    listing.add('');
    if (procedure.entity) listing.quote(procedure.entity.span);
    listing.add(`${names.of(procedure)}:`);
    blocks.forEach((block, at) => {
      if (targets.has(block)) listing.add(`${this.#label(block)}:`);
      for (const instruction of block.instructions)
        this.#instruction((this.#current = instruction));
      this.#exit((this.#current = block.exit), blocks.at(at + 1));
    });
  }

  /** A number and addresses, as an operand of the assembler. */
  sum({ value, terms }: Sum): string {
    if (terms.length === 0) return `${value}`;
    if (
      value === 0n &&
      terms.length === 1 &&
      !terms[0].negative &&
      terms[0].base.kind !== 'storage'
    ) {
      return this.#label(terms[0].base);
    }
    const parts = terms.map(
      ({ negative, base }) =>
        `${negative ? '-' : '+'} ${this.#label(base)}${base.kind === 'storage' ? ' / __stride' : ''}`,
    );
    if (value !== 0n) parts.push(value < 0n ? `- ${-value}` : `+ ${value}`);
    return `(${parts.join(' ').replace(/^\+ /, '')})`;
  }

  /** The machine's address of the value so many past a label. */
  address(base: Base | undefined, offset: bigint | number): string {
    const start = base ? this.#label(base) : '0';
    if (Number(offset) === 0) return start;
    return base
      ? `(${start} ${offset < 0 ? `- ${-offset}` : `+ ${offset}`} * __stride)`
      : `(${offset} * __stride)`;
  }

  #label(base: Base): string {
    return this.#names.of(base, this.#procedure);
  }

  #operand(operand: Operand | Block | string): string {
    if (typeof operand === 'string') return operand;
    if (operand.kind === 'cell') return this.address(operand.storage, operand.offset);
    if (operand.kind !== 'constant') return this.#names.of(operand, this.#procedure);
    return `=${this.sum({ value: operand.value, terms: operand.base ? [{ negative: false, base: operand.base }] : [] })}`;
  }

  #macro(
    name: string,
    operands: readonly (Operand | Block | string)[],
    transfer?: Purpose['transfer'],
  ): void {
    const procedure = this.#procedure;
    const listing = this.#listing;
    const { at, unwinding } = this.#current ?? {};
    const line = [`    .${name}`, ...operands.map((operand) => this.#operand(operand))].join(' ');
    if (!procedure || !at) return listing.add(line);
    const startsStatement = !this.#started.has(at) && at.span !== at.function.span;
    this.#start(at);
    listing.quote(at.span);
    listing.add(line, { procedure, at, unwinding, startsStatement, transfer });
  }

  /** The first code of an inlined function also starts the statements that called it. */
  #start(at: Location | undefined): void {
    if (!at || this.#started.has(at)) return;
    this.#started.add(at);
    this.#start(at.inlinedAt);
    this.#listing.quote(at.span);
  }

  #instruction(instruction: Instruction): void {
    const { op, args, to = this.#discard, also = this.#discard } = instruction;
    const [left, right] = args;
    switch (op) {
      case 'copy':
        return numberIn(left) === 0n ? this.#macro('clear', [to]) : this.#macro('copy', [left, to]);
      case 'load':
        return this.#macro('load', [this.#offset(right), left, to]);
      case 'store':
      case 'addat':
      case 'subat':
        return this.#macro(op, [args[2], this.#offset(right), left]);
      case 'input':
        return this.#macro('getc', [to]);
      case 'output':
        return this.#macro('out', [asCharacter(left) ?? left]);
      case 'print':
        return this.#macro('prn', args);
      case 'div':
      case 'divu':
        return this.#macro(op, [left, right, to, also]);
      case 'rem':
      case 'remu':
        return this.#macro(op === 'rem' ? 'div' : 'divu', [left, right, also, to]);
      case 'call':
        return this.#call(instruction);
      case 'intrinsic': {
        const { macro } = instruction;
        const wanted = resultsOf(instruction);
        const results = Array.from(
          { length: macro?.results ?? 0 },
          (_, at) => wanted[at] ?? this.#discard,
        );
        return this.#intrinsic(macro, [...args, ...results]);
      }
      default: {
        const shorter = isSame(left, to) && IN_PLACE[`${op} ${numberIn(right)}`];
        if (shorter) return this.#macro(shorter, [to]);
        if (op === 'sub' && numberIn(left) === 0n && isSame(right, to))
          return this.#macro('neg', [to]);
        return this.#macro(MACROS[op], [left, right, to]);
      }
    }
  }

  #intrinsic(macro: Macro | undefined, operands: readonly (Operand | Block)[]): void {
    if (!macro) throw new Error('an intrinsic names no macro');
    this.#macro(macro.name, [...(macro.settings ?? []).map(String), ...operands]);
  }

  #offset(operand: Operand): string {
    const { base, value } = operand as Constant;
    return this.address(base, value);
  }

  #call(call: Instruction): void {
    const callee = calleeOf(call);
    const back = this.#names.local(this.#procedure, 'resume');
    this.#macro('copy', [`=${back}`, this.#convention.inboxOf(callee).link]);
    // A procedure with no source has no return that a debugger can see, so it counts as the calling line.
    if (callee) this.#macro('jump', [this.#label(callee)], callee.entity && 'call');
    else this.#macro('jumpto', [call.args[0]], 'call');
    this.#listing.add(`${back}:`);
  }

  #exit({ op, macro, args, targets }: Exit, next: Block | undefined): void {
    const [left, right] = args;
    const [yes, no] = targets;
    const [a, b] = [numberIn(left), numberIn(right)];
    switch (op) {
      case 'jump':
        return yes === next ? undefined : this.#macro('jump', [yes]);
      case 'halt':
        return this.#macro('halt', []);
      case 'intrinsic':
        return this.#intrinsic(macro, [...args, ...targets]);
      case 'goto':
        return this.#macro('jumpto', [left]);
      case 'return':
        return this.#macro('jumpto', [left], 'return');
      case 'eq':
        if (a === 0n || b === 0n) return this.#macro('ifzero', [b === 0n ? left : right, yes, no]);
        return this.#macro('ifeq', [left, right, yes, no]);
      case 'ltu':
        return this.#macro('ifltu', [left, right, yes, no]);
      case 'lt':
        if (b === 0n) return this.#macro('ifneg', [left, yes, no]);
        if (a === -1n) return this.#macro('ifneg', [right, no, yes]);
        if (a === 0n) return this.#macro('ifpos', [right, yes, no]);
        if (b === 1n) return this.#macro('ifpos', [left, no, yes]);
        return this.#macro('iflt', [left, right, yes, no]);
    }
  }
}

function asCharacter(operand: Operand): string | undefined {
  const code = Number(numberIn(operand));
  const character = code >= 32 && code < 127 ? String.fromCharCode(code) : '\\';
  return "'\\".includes(character) ? undefined : `='${character}'`;
}
