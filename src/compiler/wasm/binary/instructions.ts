import { featureOfOpcode } from './features.ts';
import type { Expression, FunctionType, Instruction } from './module.ts';
import type { Reader } from './reader.ts';

/** The instructions that start with the byte 0xfc are numbered from here. */
const PREFIXED = 0x100;

const INTEGER_TESTS = 'eqz eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u';
const FLOAT_TESTS = 'eq ne lt gt le ge';
const INTEGER_ARITHMETIC =
  'clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr';
const FLOAT_ARITHMETIC = 'abs neg ceil floor trunc nearest sqrt add sub mul div min max copysign';
const TRUNCATIONS = 'trunc_f32_s trunc_f32_u trunc_f64_s trunc_f64_u';
const SATURATIONS = TRUNCATIONS.replaceAll('trunc', 'trunc_sat');
const CONVERSIONS = 'convert_i32_s convert_i32_u convert_i64_s convert_i64_u';

/** Runs of opcodes: the first, what their names start with, and the rest of each name. */
const RUNS: readonly (readonly [number, string, string])[] = [
  [0x00, '', 'unreachable nop block loop if else'],
  [0x0b, '', 'end br br_if br_table return call call_indirect'],
  [0x1a, '', 'drop select select'],
  [0x20, '', 'local.get local.set local.tee global.get global.set table.get table.set'],
  [0x28, '', 'i32.load i64.load f32.load f64.load'],
  [0x2c, 'i32.', 'load8_s load8_u load16_s load16_u'],
  [0x30, 'i64.', 'load8_s load8_u load16_s load16_u load32_s load32_u'],
  [0x36, '', 'i32.store i64.store f32.store f64.store i32.store8 i32.store16'],
  [0x3c, 'i64.', 'store8 store16 store32'],
  [0x3f, '', 'memory.size memory.grow i32.const i64.const f32.const f64.const'],
  [0x45, 'i32.', INTEGER_TESTS],
  [0x50, 'i64.', INTEGER_TESTS],
  [0x5b, 'f32.', FLOAT_TESTS],
  [0x61, 'f64.', FLOAT_TESTS],
  [0x67, 'i32.', INTEGER_ARITHMETIC],
  [0x79, 'i64.', INTEGER_ARITHMETIC],
  [0x8b, 'f32.', FLOAT_ARITHMETIC],
  [0x99, 'f64.', FLOAT_ARITHMETIC],
  [0xa7, 'i32.', `wrap_i64 ${TRUNCATIONS}`],
  [0xac, 'i64.', `extend_i32_s extend_i32_u ${TRUNCATIONS}`],
  [0xb2, 'f32.', `${CONVERSIONS} demote_f64`],
  [0xb7, 'f64.', `${CONVERSIONS} promote_f32`],
  [0xbc, '', 'i32.reinterpret_f32 i64.reinterpret_f64 f32.reinterpret_i32 f64.reinterpret_i64'],
  [0xc0, 'i32.', 'extend8_s extend16_s'],
  [0xc2, 'i64.', 'extend8_s extend16_s extend32_s'],
  [0xd0, 'ref.', 'null is_null func'],
  [PREFIXED, 'i32.', SATURATIONS],
  [PREFIXED + 4, 'i64.', SATURATIONS],
  [PREFIXED + 8, '', 'memory.init data.drop memory.copy memory.fill table.init elem.drop'],
  [PREFIXED + 14, 'table.', 'copy grow size fill'],
];
const SELECT_WITH_TYPE = 0x1c;

const TAKES_ONE_INDEX = /^(br|br_if|call|ref\.func|\w+\.drop|(local|global|table|memory)\..*)$/;
const TAKES_TWO_INDICES = /^(table|memory)\.(init|copy)$/;

type Decoder = (reader: Reader, types: readonly FunctionType[]) => Instruction;

const DECODERS = new Map<number, Decoder>(
  RUNS.flatMap(([first, prefix, names]) =>
    names.split(' ').map((name, at) => [first + at, decoderFor(prefix + name, first + at)]),
  ),
);

/** Reads instructions up to the `end` that closes a function's body or a constant. */
export function readExpression(reader: Reader, types: readonly FunctionType[]): Expression {
  const instructions: Instruction[] = [];
  for (let depth = 1; depth > 0;) {
    const first = reader.byte();
    const decode = DECODERS.get(first === 0xfc ? PREFIXED + reader.unsigned() : first);
    const feature = decode ? undefined : featureOfOpcode(first);
    if (feature) reader.refuse(feature);
    if (!decode) return reader.damaged(`0x${first.toString(16)} starts no instruction`);
    const instruction = decode(reader, types);
    instructions.push(instruction);
    if (opensBlock(instruction)) depth++;
    else if (instruction.name === 'end') depth--;
  }
  return instructions;
}

export function opensBlock({ name }: Pick<Instruction, 'name'>): boolean {
  return name === 'block' || name === 'loop' || name === 'if';
}

export function readTypeIndex(reader: Reader, types: readonly FunctionType[]): FunctionType {
  return types.at(reader.unsigned()) ?? reader.damaged('it names a type that it does not have');
}

function decoderFor(name: string, opcode: number): Decoder {
  const plain: Instruction = { name, immediates: [] };
  if (opensBlock(plain)) return (reader, types) => ({ ...plain, type: blockType(reader, types) });
  if (name.endsWith('.const')) return (reader) => ({ ...plain, words: wordsOf(name, reader) });
  if (/\.(load|store)/.test(name)) return (reader) => ({ name, immediates: [offsetOf(reader)] });
  if (TAKES_TWO_INDICES.test(name))
    return (reader) => ({ name, immediates: [reader.unsigned(), reader.unsigned()] });
  if (TAKES_ONE_INDEX.test(name)) return (reader) => ({ name, immediates: [reader.unsigned()] });
  if (name === 'br_table') {
    return (reader) => ({
      name,
      immediates: reader.vector(() => reader.unsigned()).concat(reader.unsigned()),
    });
  }
  if (name === 'call_indirect') {
    return (reader, types) => ({
      name,
      type: readTypeIndex(reader, types),
      immediates: [reader.unsigned()],
    });
  }
  return (reader) => {
    // These types matter only to validation.
    if (opcode === SELECT_WITH_TYPE) reader.vector(() => reader.valueType());
    if (name === 'ref.null') reader.valueType();
    return plain;
  };
}

function blockType(reader: Reader, types: readonly FunctionType[]): FunctionType {
  const EMPTY = 0x40;
  const first = reader.peek();
  if (first < EMPTY || first >= 0x80) return readTypeIndex(reader, types);
  if (first > EMPTY) return { parameters: [], results: [reader.valueType()] };
  reader.byte();
  return { parameters: [], results: [] };
}

function wordsOf(name: string, reader: Reader): number[] {
  if (name === 'f32.const') return [reader.word()];
  if (name === 'f64.const') return [reader.word(), reader.word()];
  const value = reader.signed();
  const words = name === 'i64.const' ? [value, value >> 32n] : [value];
  return words.map((word) => Number(BigInt.asIntN(32, word)));
}

/** The alignment that comes first is only a hint, which an access is free to belie. */
function offsetOf(reader: Reader): number {
  const NAMES_A_MEMORY = 0x40;
  if (reader.unsigned() & NAMES_A_MEMORY) reader.refuse('multiple memories');
  return reader.unsigned();
}
