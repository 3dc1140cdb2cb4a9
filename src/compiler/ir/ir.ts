// The intermediate code that both front ends make: three-address instructions in basic blocks.
//
//   total = a[i] + 1;        load  t1 <- i, a
//                            add   total <- t1, 1
//
// It is not in SSA form. A variable is a fixed cell of the machine, and stays one from here to the
// assembly, which is what lets the debugger show it. A Variable is a word that no pointer reaches;
// Storage is memory with an address, and a Cell is one word of it, named directly.
import type { Span } from '../../diagnostics/source.ts';
import type { Arithmetic } from '../arithmetic.ts';
import type { FunctionEntity, VariableEntity, Visible } from '../c/check/tree.ts';

/** A word that no pointer can reach: a local, a parameter or a temporary. */
export interface Variable {
  readonly kind: 'variable';
  readonly name: string | undefined;
  /** The C variable whose value it always holds. An optimisation that breaks that clears this. */
  entity: VariableEntity | undefined;
}

/** Memory with an address: a global, an array, a string, or a local that a pointer may reach. */
export interface Storage {
  readonly kind: 'storage';
  readonly name: string;
  readonly size: number;
  readonly entity: VariableEntity | undefined;
  /** The procedure to each of whose calls it belongs. Undefined if it lasts the whole run. */
  readonly owner: Procedure | undefined;
  readonly addressTaken: boolean;
  /** The storage that must lie side by side with it, in order, itself included. */
  readonly group: readonly Storage[];
  /** The words that may not start at zero. */
  readonly initial: Map<number, Sum>;
}

/** The address of storage counts values; that of code is the machine's own. */
export type Base = Storage | Procedure | Block;

export interface Sum {
  readonly value: bigint;
  readonly terms: readonly { readonly negative: boolean; readonly base: Base }[];
}

export interface Constant {
  readonly kind: 'constant';
  readonly value: bigint;
  /** An address to add to `value`. */
  readonly base: Base | undefined;
}

/** One word of some storage, reached without a pointer. */
export interface Cell {
  readonly kind: 'cell';
  readonly storage: Storage;
  readonly offset: number;
}

export type Place = Variable | Cell;
export type Operand = Place | Constant;

export interface Location {
  readonly function: FunctionEntity;
  readonly span: Span;
  readonly visible: Visible | undefined;
  readonly inlinedAt: Location | undefined;
}

/** What a debugger must know to unwind from one instruction. */
export interface Unwinding {
  /** Where the return address is: in a variable, or at this offset in the frame. */
  readonly link: Variable | number;
  /** Whether the stack pointer has been moved past the frame, for a call. */
  readonly isShifted: boolean;
}

/** A macro that the front end defines in the assembly's heading. */
export interface Macro {
  readonly name: string;
  /** How many results it writes. */
  readonly results: number;
  /** Whether its first operand is an address, and its second a constant to add to that. */
  readonly hasOffset?: boolean;
  /** How many of its result's low bits may be set, if not all. */
  readonly resultBits?: number;
  /** Written as they stand, before the other operands. */
  readonly settings?: readonly (number | string)[];
}

/**
 * The arguments, where they are not two operands:
 * - `copy`, `output`, `print` (in decimal): the value
 * - `load`: a pointer, and a constant to add to it; `store`: the same, then the value
 * - `addat`, `subat`: as `store`, but they add or subtract the value. Only the last pass makes these.
 * - `call`: the callee, then its arguments
 * - `intrinsic`: the first operands of the assembler's macro `macro`; its results are the last
 */
export interface Instruction {
  op:
    | Arithmetic
    | 'copy'
    | 'load'
    | 'store'
    | 'addat'
    | 'subat'
    | 'call'
    | 'intrinsic'
    | 'input'
    | 'output'
    | 'print';
  to: Place | undefined;
  /** The other half of a division: the remainder of `div`, or the quotient of `rem`. */
  also?: Variable;
  /** The results of a call or an intrinsic after the first, with a gap for each that is not used. */
  more?: (Variable | undefined)[];
  /** For an intrinsic: a macro that touches no variable or storage but its operands. */
  readonly macro?: Macro;
  args: Operand[];
  readonly at: Location | undefined;
  unwinding?: Unwinding;
}

/**
 * A comparison goes to its first target if it holds. `goto` jumps to the address in its argument,
 * which is that of one of its targets. `return` has as many as the procedure has results.
 */
export interface Exit {
  readonly op: 'jump' | 'eq' | 'lt' | 'ltu' | 'intrinsic' | 'goto' | 'return' | 'halt';
  /** For an intrinsic, which only the last pass makes: a macro whose last operands are the targets. */
  readonly macro?: Macro;
  args: Operand[];
  targets: Block[];
  readonly at: Location | undefined;
  /** Whether it is a jump that the program spells out, such as `break`. */
  readonly isStatement?: boolean;
  unwinding?: Unwinding;
}

export interface Block {
  readonly kind: 'block';
  readonly name: string;
  instructions: Instruction[];
  exit: Exit;
}

export interface Procedure {
  readonly kind: 'procedure';
  readonly name: string;
  /** Undefined for start-up code. */
  readonly entity: FunctionEntity | undefined;
  parameters: Variable[];
  /** In the order of the code. The first is the entry, and nothing jumps to it. */
  blocks: Block[];
  readonly storage: Storage[];
  /** The blocks whose addresses are values. */
  readonly labelled: Set<Block>;
}

/** What the `also` of a division holds. */
export const OTHER_HALF: Partial<Record<Instruction['op'], Arithmetic>> = {
  div: 'rem',
  rem: 'div',
  divu: 'remu',
  remu: 'divu',
};

export function constant(value: bigint | number, base?: Base): Constant {
  return { kind: 'constant', value: BigInt(value), base };
}

/** Undefined if it takes the assembler to add up the addresses. */
export function asConstant({ value, terms }: Sum): Constant | undefined {
  return terms.length > 1 || terms[0]?.negative ? undefined : constant(value, terms.at(0)?.base);
}

export function newVariable(name?: string, entity?: VariableEntity): Variable {
  return { kind: 'variable', name, entity };
}

/** Without a `group` to join, it lies alone. */
export function newStorage(
  name: string,
  size: number,
  {
    entity,
    owner,
    addressTaken = false,
  }: Partial<Pick<Storage, 'entity' | 'owner' | 'addressTaken'>> = {},
  group: Storage[] = [],
): Storage {
  const storage: Storage = {
    kind: 'storage',
    name,
    size,
    entity,
    owner,
    addressTaken,
    group,
    initial: new Map(),
  };
  group.push(storage);
  return storage;
}

export function newBlock(
  name: string,
  exit: Exit = { op: 'halt', args: [], targets: [], at: undefined },
): Block {
  return { kind: 'block', name, instructions: [], exit };
}

export function newProcedure(name: string, entity: FunctionEntity | undefined): Procedure {
  return {
    kind: 'procedure',
    name,
    entity,
    parameters: [],
    blocks: [],
    storage: [],
    labelled: new Set(),
  };
}

export function jumpTo(target: Block, at: Location | undefined): Exit {
  return { op: 'jump', args: [], targets: [target], at };
}

export function copy(to: Place, from: Operand, at: Location | undefined): Instruction {
  return { op: 'copy', to, args: [from], at };
}

/** Copies that behave as if all were done at once. */
export function copyAll(
  targets: readonly (Place | undefined)[],
  sources: readonly Operand[],
  at: Location | undefined,
): Instruction[] {
  const homeOf = (operand: Operand): object =>
    operand.kind === 'cell' ? operand.storage : operand;
  const overwritten = new Set<object>();
  const rescues: Instruction[] = [];
  const copies: Instruction[] = [];
  targets.slice(0, sources.length).forEach((target, index) => {
    let source = sources[index];
    if (!target || source === target) return;
    // Equal cells need not be one object, so all the cells of a storage count as one.
    if (overwritten.has(homeOf(source)))
      rescues.push(copy((source = newVariable()), sources[index], at));
    overwritten.add(homeOf(target));
    copies.push(copy(target, source, at));
  });
  return [...rescues, ...copies];
}

/** The operand's value, if it is a plain number. */
export function numberIn(operand: Operand | undefined): bigint | undefined {
  return operand?.kind === 'constant' && !operand.base ? operand.value : undefined;
}

export function isSame(a: Operand | undefined, b: Operand | undefined): boolean {
  if (a?.kind === 'cell' && b?.kind === 'cell')
    return a.storage === b.storage && a.offset === b.offset;
  if (a?.kind === 'constant' && b?.kind === 'constant')
    return a.value === b.value && a.base === b.base;
  return a === b;
}

/** The procedure that a direct call goes to. */
export function calleeOf({ op, args: [callee] }: Instruction): Procedure | undefined {
  const isDirect = op === 'call' && callee.kind === 'constant' && callee.value === 0n;
  return isDirect && callee.base?.kind === 'procedure' ? callee.base : undefined;
}

const EFFECTS = new Set([
  'store',
  'addat',
  'subat',
  'call',
  'intrinsic',
  'input',
  'output',
  'print',
]);

/** Whether it does more than set its results. */
export function hasEffects({ op }: Instruction): boolean {
  return EFFECTS.has(op);
}

export function isBranch({ op }: Exit): boolean {
  return op === 'eq' || op === 'lt' || op === 'ltu';
}

export function variablesSetBy({ to, also, more }: Instruction): Variable[] {
  const set = to?.kind === 'variable' ? [to] : [];
  if (also) set.push(also);
  if (more) for (const result of more) if (result) set.push(result);
  return set;
}

/** Where each result of a call goes, in order. */
export function resultsOf({ to, more = [] }: Instruction): (Place | undefined)[] {
  return [to, ...more];
}

/** Replaces each operand and result of an instruction, in place. */
export function renameIn(
  instruction: Instruction,
  rename: <Kind extends Operand | undefined>(operand: Kind) => Kind | Variable,
): void {
  instruction.to = rename(instruction.to);
  instruction.args = instruction.args.map(rename);
  if (instruction.also) instruction.also = rename(instruction.also);
  if (instruction.more) instruction.more = instruction.more.map(rename);
}

export function instructionsOf({ blocks }: Procedure): Instruction[] {
  // A plain loop, since flatMap showed in profiles.
  const all: Instruction[] = [];
  for (const { instructions } of blocks)
    for (const instruction of instructions) all.push(instruction);
  return all;
}

/** Adds to the list that a map holds for a key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
