// Instruction selection. A file in stdlib/wasm/machines may define these macros, and each that it
// does takes the place of the library's more general one:
//
//   field, field_routine   masks, shifts and rotations by constants, in one pass over a word
//   multiply_by            a product with any constant
//   add_number             a sum with a constant
//   if_below               an unsigned comparison with a constant
//   if_bit                 a test of one bit
import { exactLog2 } from '../arithmetic.ts';
import { CallGraph } from '../ir/call-graph.ts';
import {
  constant,
  isSame,
  newVariable,
  numberIn,
  variablesSetBy,
  type Block,
  type Instruction,
  type Operand,
  type Place,
  type Procedure,
} from '../ir/ir.ts';
import { rewriteInstructions, type Rewriter } from '../ir/rewriter.ts';
import { removeDeadCode } from '../optimise/dead-code.ts';
import { isWideMask, maskIfNeeded } from '../optimise/strength.ts';
import {
  applyToMap,
  fieldOf,
  IDENTITY,
  mergeMaps,
  type BitField,
  type BitMap,
} from './bit-field.ts';
import type { Runtime } from './lower/runtime.ts';

/** A variable whose value is some bits of another operand. */
interface Derived {
  readonly source: Operand;
  readonly map: BitMap;
}

const SIGN = 1 << 31;

/** Rewrites every procedure, and returns the assembly of the routines that they then call. */
export function selectMacros(entry: Procedure, runtime: Runtime): string[] {
  const selector = new Selector(runtime);
  for (const procedure of new CallGraph(entry).procedures) selector.select(procedure);
  return [...selector.routines].flatMap(([operands, label]) => [
    `.unit ${label}`,
    `  ${label}: .field_routine ${operands}`,
    '.endunit',
  ]);
}

class Selector {
  /** The label of each field's routine, by the operands of the macro that makes it. */
  readonly routines = new Map<string, string>();
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  select(procedure: Procedure): void {
    const reads = countReads(procedure);
    const fields = this.#runtime.hasMacro('field') ? findFields(procedure, reads) : undefined;
    rewriteInstructions(procedure, (instruction, code) => {
      const found = fields?.get(instruction);
      if (found && instruction.to) this.#field(code, found.source, found.field, instruction.to);
      else this.#arithmetic(code, instruction);
    });
    for (const block of procedure.blocks) this.#exit(block, reads);
  }

  #field(code: Rewriter, source: Operand, field: BitField, to: Place): void {
    const { mask, rotation, fill } = field;
    const give = (value: number) => (): void =>
      void code.emit('copy', constant(value), undefined, to);
    const call = (): void => this.#intrinsic(code, 'field', this.#routineFor(field), source, to);
    if (mask === 0) give(0)();
    else if (mask === SIGN) {
      const negative = give((1 << (rotation + 31)) | fill);
      code.fork('lt', source, 0, { negative, positive: give(0) }, 'signed');
    } else if (fill === 0 && mask >>> 0 === -1 >>> rotation)
      this.#intrinsic(code, 'multiply_by', 1 << rotation, source, to);
    else if (fill === 0 && rotation === 0 && isWideMask(BigInt(mask)) && mask < 2 ** 30)
      maskIfNeeded(code, source, BigInt(mask), to, call);
    else call();
  }

  #routineFor({ mask, rotation, fill }: BitField): string {
    // Low bits that stay where they are need not be looked at one by one.
    const plain = fill === 0 ? mask : mask & ~(SIGN >>> Math.clz32(mask));
    const kept = rotation === 0 ? trailingZeros(~plain) : 0;
    const stop = Math.min(30, kept || trailingZeros(mask));
    const operands = [mask >>> 0, rotation, fill >>> 0, stop, Number(kept > 0)].join(' ');
    const label = this.routines.get(operands) ?? `field${this.routines.size + 1}`;
    this.routines.set(operands, label);
    return label;
  }

  #arithmetic(code: Rewriter, instruction: Instruction): void {
    const { op, to, args } = instruction;
    const [left, right] = args;
    const number = numberIn(right);
    const has = (macro: string): boolean => this.#runtime.hasMacro(macro);
    if (number === undefined || !to || left.kind === 'constant') code.keep(instruction);
    else if (op === 'mul' && has('multiply_by'))
      this.#intrinsic(code, 'multiply_by', Number(number), left, to);
    else if (op === 'add' && has('add_number'))
      this.#intrinsic(code, 'add_number', Number(number), left, to);
    else if ((op === 'or' || op === 'xor') && has('field')) {
      // x | c = x + c - (x & c), and x ^ c takes those common bits off once more.
      const common = newVariable();
      this.#field(code, left, { mask: Number(number), rotation: 0, fill: 0 }, common);
      code.emit('add', left, number, to);
      code.emit('sub', to, common, to);
      if (op === 'xor') code.emit('sub', to, common, to);
    } else code.keep(instruction);
  }

  #intrinsic(
    code: Rewriter,
    name: string,
    setting: number | string,
    source: Operand,
    to: Place,
  ): void {
    const macro = { name, results: 1, settings: [setting] };
    code.keep({ op: 'intrinsic', macro, args: [source], to, at: code.at });
  }

  #exit(block: Block, reads: ReadonlyMap<Operand, number>): void {
    const { exit, instructions } = block;
    const [left, right] = exit.args;
    const use = (
      name: string,
      setting: bigint | number,
      operand: Operand,
      isNegated: boolean,
    ): void => {
      const macro = { name, results: 0, settings: [Number(setting)] };
      const targets = isNegated ? exit.targets.toReversed() : exit.targets;
      block.exit = { op: 'intrinsic', macro, args: [operand], targets, at: exit.at };
    };
    if (exit.op === 'ltu' && this.#runtime.hasMacro('if_below')) {
      const [a, b] = [numberIn(left), numberIn(right)];
      if (a === undefined && b !== undefined && b > 0n) use('if_below', b, left, false);
      if (b === undefined && a !== undefined && a >= 0n && a < 2n ** 30n)
        use('if_below', a + 1n, right, true);
    }
    const last = instructions.at(-1);
    if (exit.op === 'eq' && numberIn(right) === 0n && last?.op === 'and' && last.to === left) {
      const bit = exactLog2(numberIn(last.args[1]) ?? 0n);
      const isOnlyUse = left.kind === 'variable' && reads.get(left) === 1;
      if (bit === undefined || !isOnlyUse || !this.#runtime.hasMacro('if_bit')) return;
      instructions.pop();
      use('if_bit', bit, last.args[0], true);
    }
  }
}

function trailingZeros(word: number): number {
  return word === 0 ? 32 : 31 - Math.clz32(word & -word);
}

function countReads({ blocks }: Procedure): Map<Operand, number> {
  const reads = new Map<Operand, number>();
  for (const { instructions, exit } of blocks) {
    for (const { args } of [...instructions, exit])
      for (const operand of args) reads.set(operand, (reads.get(operand) ?? 0) + 1);
  }
  return reads;
}

/**
 * The instructions that compute a field. One that ends a chain in its block is made to read the
 * chain's source, and the links that nothing else reads are removed.
 */
function findFields(
  procedure: Procedure,
  reads: ReadonlyMap<Operand, number>,
): Map<Instruction, { source: Operand; field: BitField }> {
  const fields = new Map<Instruction, { source: Operand; field: BitField }>();
  for (const { instructions } of procedure.blocks) {
    const derived = new Map<Operand, Derived>();
    const originOf = (operand: Operand): Derived =>
      derived.get(operand) ?? { source: operand, map: IDENTITY };
    for (const instruction of instructions) {
      const alone = (operand: Operand): Derived => ({ source: operand, map: IDENTITY });
      const found = derive(instruction, originOf) ?? derive(instruction, alone);
      const written = variablesSetBy(instruction);
      // Each is read only once, so the map stays small.
      for (const operand of instruction.args) derived.delete(operand);
      for (const [variable, { source }] of derived) {
        if (written.some((each) => each === variable || each === source)) derived.delete(variable);
      }
      if (!found) continue;
      const { source, field } = found;
      const { to } = instruction;
      fields.set(instruction, { source, field });
      Object.assign(instruction, { op: 'and', args: [source, constant(field.mask)] });
      if (
        to?.kind === 'variable' &&
        source.kind === 'variable' &&
        to !== source &&
        reads.get(to) === 1
      )
        derived.set(to, found);
    }
  }
  if (fields.size > 0) removeDeadCode(procedure);
  return fields;
}

function derive(
  { op, args: [left, right] }: Instruction,
  originOf: (operand: Operand) => Derived,
): (Derived & { field: BitField }) | undefined {
  if (!right || left.kind === 'constant') return undefined;
  const { source, map: before } = originOf(left);
  const number = numberIn(right);
  let map: BitMap | undefined;
  if (number !== undefined) map = applyToMap(before, op, Number(number));
  else if (op === 'add' && isSame(originOf(right).source, source))
    map = mergeMaps(before, originOf(right).map);
  const field = map && fieldOf(map);
  return map && field && { source, map, field };
}
