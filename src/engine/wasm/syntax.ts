// WebAssembly as nested expressions, much like its folded text format:
//
//     loop((again) => [count.set(i32.sub(count.get, 1)), brIf(again, count.get)])
//
// It serves the functions that are written once for a machine, where being readable matters most.
// Traces are many, and go straight to a `ByteWriter`.
import {
  ByteWriter,
  I32,
  I32_OPCODES,
  I64,
  I64_OPCODES,
  NO_RESULT,
  Opcode,
  type IntegerOpcodes,
  type ValueType,
} from './binary.ts';

export type Code = ((out: Output) => void) | readonly Code[];
/** Where an operator takes a number, that is a constant of the operator's type. */
export type Operand = Code | number;

/** Stands for an open block, so that nobody has to count branch depths. */
export interface Label {
  depth: number;
}

class Output extends ByteWriter {
  depth = 0;

  write(code: Code): void {
    if (typeof code === 'function') code(this);
    else for (const part of code) this.write(part);
  }
}

export interface Local {
  readonly get: Code;
  set(value: Operand): Code;
  tee(value: Operand): Code;
}

type Operator = Exclude<keyof IntegerOpcodes, 'constant' | 'load' | 'store'>;

export interface IntegerType extends Record<Operator, (...operands: Operand[]) => Code> {
  readonly type: ValueType;
  of(operand: Operand): Code;
  load(offset: number, address?: Operand): Code;
  store(offset: number, value: Operand, address?: Operand): Code;
}

export const i32: IntegerType = integerType(I32, I32_OPCODES);
export const i64: IntegerType = integerType(I64, I64_OPCODES);

function integerType(type: ValueType, opcodes: IntegerOpcodes): IntegerType {
  function of(operand: Operand): Code {
    if (typeof operand !== 'number') return operand;
    if (type === I32) return (out) => out.i32(operand | 0);
    return (out) => out.byte(opcodes.constant).signedWide(BigInt(operand));
  }
  const operators = Object.entries(opcodes).map(([name, opcode]) => [
    name,
    (...operands: Operand[]) => apply(opcode, ...operands.map(of)),
  ]);
  return {
    ...(Object.fromEntries(operators) as Record<Operator, (...operands: Operand[]) => Code>),
    type,
    of,
    load: (offset, address = 0) => load(opcodes.load, offset, address),
    store: (offset, value, address = 0) => store(opcodes.store, offset, address, of(value)),
  };
}

export function apply(opcode: number, ...operands: Code[]): Code {
  return [operands, (out) => out.byte(opcode)];
}

export function load(opcode: number, offset: number, address: Operand): Code {
  return [i32.of(address), (out) => out.memory(opcode, offset)];
}

export function store(opcode: number, offset: number, address: Operand, value: Code): Code {
  return [i32.of(address), value, (out) => out.memory(opcode, offset)];
}

function structure(opcode: number, body: (label: Label) => Code): Code {
  const label = { depth: 0 };
  const code = body(label);
  return (out) => {
    out.byte(opcode).byte(NO_RESULT);
    label.depth = ++out.depth;
    out.write(code);
    out.depth--;
    out.byte(Opcode.end);
  };
}

/** A branch to its label goes to its end. */
export function block(body: (end: Label) => Code): Code {
  return structure(Opcode.block, body);
}

/** A branch to its label goes to its start. */
export function loop(body: (start: Label) => Code): Code {
  return structure(Opcode.loop, body);
}

export function when(condition: Code, ...body: Code[]): Code {
  return [condition, structure(Opcode.if, () => body)];
}

export function br(label: Label): Code {
  return (out) => out.indexed(Opcode.br, out.depth - label.depth);
}

export function brIf(label: Label, condition: Code): Code {
  return [condition, (out) => out.indexed(Opcode.brIf, out.depth - label.depth)];
}

export function ret(value: Code): Code {
  return apply(Opcode.return, value);
}

export function call(index: number, ...operands: Code[]): Code {
  return [operands, (out) => out.indexed(Opcode.call, index)];
}

export function callIndirect(
  opcode: typeof Opcode.callIndirect | typeof Opcode.returnCallIndirect,
  tableIndex: Code,
  ...operands: Code[]
): Code {
  return [operands, tableIndex, (out) => out.indexed(opcode, operands.length).byte(0)];
}

/** The parameters and other locals of one function. */
export class Locals {
  readonly parameters: readonly Local[];
  readonly #types: ValueType[] = [];

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => localAt(index, i32));
  }

  add(type: IntegerType = i32): Local {
    return localAt(this.parameters.length + this.#types.push(type.type) - 1, type);
  }

  /** The function with this body, which must end by returning or by a tail call. */
  encode(body: Code): Uint8Array {
    const out = new Output().unsigned(this.#types.length);
    for (const type of this.#types) out.byte(1).byte(type);
    out.write(body);
    return out.byte(Opcode.unreachable).byte(Opcode.end).view();
  }
}

function localAt(index: number, type: IntegerType): Local {
  return {
    get: (out) => out.indexed(Opcode.localGet, index),
    set: (value) => [type.of(value), (out) => out.indexed(Opcode.localSet, index)],
    tee: (value) => [type.of(value), (out) => out.indexed(Opcode.localTee, index)],
  };
}
