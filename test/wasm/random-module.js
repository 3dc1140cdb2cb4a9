// Random modules, as text. Each ends, and has one result in every correct engine. The export `run`
// takes two i32 and an i64, and gives an i64. All accesses fall in the first MEMORY_USED bytes.
import { seededRandom } from '../support/seeded.js';
import { apply, bitsType, CANONICAL_NAN, EDGES, fromBits, NUMERIC, toBits } from './numeric.js';

export const MEMORY_USED = 256;

const TYPES = ['i32', 'i32', 'i32', 'i32', 'i64', 'i64', 'f32', 'f64'];
const ACCESSES = { i32: ['', '', '8', '16'], i64: ['', '8', '16', '32'], f32: [''], f64: [''] };
const FUNCTIONS = 5;
const SIGNATURE = '(param i32 i32 i64) (result i32 i64)';
/** The parameters, and then the locals. */
const LOCALS = ['i32', 'i32', 'i64', 'i32', 'i32', 'i64', 'f32', 'f64'];
const MAX_DEPTH = 3;

export function randomModule(seed) {
  const { below, between, chance, pick } = seededRandom(seed);
  const some = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('\n');
  const localOf = (type) => pick([...LOCALS.keys()].filter((at) => LOCALS[at] === type));
  const small = (end) => `(i32.const ${below(end)})`;

  function constant(type) {
    const integer = bitsType(type);
    if (type !== integer || chance(0.3))
      return fromBits(type, `(${integer}.const ${pick(EDGES[type])})`);
    const power = 2 ** below(31);
    return `(${type}.const ${pick([below(34), below(34), power, power - 1, -power, between(-300, 300)])})`;
  }

  function address(depth) {
    if (chance(0.2)) return small(64);
    const masked = `(i32.and ${expression('i32', depth)} (i32.const ${pick([63, 62, 60, 60, 56])}))`;
    return chance(0.3) ? `(i32.add ${masked} ${small(32)})` : masked;
  }

  function numeric(type, depth) {
    // Most are of the kinds that the optimiser reasons about, and few can trap.
    const isUsual = type[0] === 'i' && chance(0.75);
    const instruction = pick(
      NUMERIC.filter(
        ({ name, result }) =>
          result === type && !/trunc_f/.test(name) && !(isUsual && name.includes('f')),
      ),
    );
    const operands = instruction.parameters.map((each, at) =>
      at === 1 && chance(0.5) ? constant(each) : expression(each, depth),
    );
    if (/(div|rem)_/.test(instruction.name) && chance(0.98))
      operands[1] = chance(0.5)
        ? `(${type}.const ${pick([2, 8, 10, 256, 1000])})`
        : `(${type}.or ${operands[1]} (${type}.const 1))`;
    return apply(instruction, operands);
  }

  function expression(type, depth) {
    if (depth === 0 || chance(0.1))
      return chance(0.8) ? `(local.get ${localOf(type)})` : constant(type);
    const inner = (of = type) => expression(of, depth - 1);
    const choice = below(24);
    if (choice < 3) {
      const width = pick(ACCESSES[type]);
      return `(${type}.load${width && `${width}_${pick(['s', 'u'])}`} offset=${pick([0, 0, 4, 8, 5])} ${address(depth - 1)})`;
    }
    if (choice < 6 && type[0] === 'i')
      return `(${type}.${pick(['and', 'and', 'shl', 'shr_u', 'shr_s'])} ${inner()} ${constant(type)})`;
    if (choice === 6) return `(select ${inner()} ${inner()} ${inner('i32')})`;
    if (choice === 7) return `(local.tee ${localOf(type)} ${inner()})`;
    if (choice === 8)
      return `(if (result ${type}) ${inner('i32')} (then ${inner()}) (else ${inner()}))`;
    if (choice === 9)
      return `(block (result ${type}) (drop (br_if 0 ${inner()} ${inner('i32')})) ${inner()})`;
    if (choice === 10) return `(global.get $${type})`;
    return numeric(type, depth - 1);
  }

  /** `labels` are those of the blocks around, which a branch may leave. */
  function statement(depth, labels) {
    const type = pick(TYPES);
    const value = (of = type) => expression(of, MAX_DEPTH);
    const body = (label) =>
      some(between(1, 4), () => statement(depth - 1, label ? [...labels, label] : labels));
    const label = `$block${depth}`;
    const [word, wide] = [localOf('i32'), localOf('i64')];
    const setBoth = `(local.set ${wide}) (local.set ${word})`;
    switch (below(depth > 0 ? 20 : 13)) {
      case 0:
      case 1:
      case 2:
        return `(${type}.store${pick(ACCESSES[type])} offset=${pick([0, 0, 4, 8, 3])} ${address(2)} ${value()})`;
      case 3:
        return `(global.set $${type} ${value()})`;
      case 4:
        return labels.length > 0 ? `(br_if ${pick(labels)} ${value('i32')})` : '(nop)';
      case 5:
        return pick([
          `(memory.copy ${address(1)} ${address(1)} ${small(80)})`,
          `(memory.fill ${address(1)} ${chance(0.4) ? small(1) : value('i32')} ${small(40)})`,
          `(memory.init $passive ${address(1)} ${small(8)} ${small(24)})`,
        ]);
      case 6: {
        const args = `${value('i32')} ${value('i32')} ${value('i64')}`;
        const slot = `(i32.rem_u ${value('i32')} (i32.const ${FUNCTIONS}))`;
        return `${chance(0.5) ? `(call $f${below(FUNCTIONS)} ${args})` : `(call_indirect ${SIGNATURE} ${args} ${slot})`} ${setBoth}`;
      }
      case 13:
      case 14:
        return `(if ${value('i32')} (then ${body()}) ${chance(0.5) ? `(else ${body()})` : ''})`;
      case 15:
        return `(block ${label} ${body(label)})`;
      case 16:
      case 17: {
        const counter = `$counter${depth}`;
        const test = pick(['lt_s', 'lt_u', 'ne']);
        return `(local.set ${counter} (i32.const 0)) (loop (local.set ${word} (local.get ${counter})) ${body()}
          (br_if 0 (i32.${test} (local.tee ${counter} (i32.add (local.get ${counter}) (i32.const 1))) (i32.const ${between(1, 6)}))))`;
      }
      case 18:
        return `(block ${label} (block (block (br_table ${some(between(1, 7), () => below(3))} ${value('i32')})) ${body(label)}) ${body(label)})`;
      case 19:
        return `${value('i32')} ${value('i64')} ${value('i32')} (if (param i32 i64) (result i32 i64) (then ${body()} (i64.add ${value('i64')}))) ${setBoth}`;
      default:
        return `(local.set ${localOf(type)} ${value()})`;
    }
  }

  const folded = LOCALS.map((type, at) => {
    const bits = toBits(type, `(local.get ${at})`);
    return `(i64.add ${type.endsWith('32') ? `(i64.extend_i32_u ${bits})` : bits})`;
  }).join(' ');
  const bytes = (count) =>
    Array.from({ length: count }, () => `\\${below(256).toString(16).padStart(2, '0')}`).join('');
  const functions = some(
    FUNCTIONS,
    (
      at,
    ) => `(func $f${at} ${SIGNATURE} (local ${LOCALS.slice(3).join(' ')}) ${some(MAX_DEPTH, (depth) => `(local $counter${depth + 1} i32)`)}
      (global.set $fuel (i32.sub (global.get $fuel) (i32.const 1)))
      (if (i32.lt_s (global.get $fuel) (i32.const 0)) (then (return (local.get 1) (local.get 2))))
      ${some(between(3, 8), () => statement(2, []))}
      ${expression('i32', 2)} (i64.const 0) ${folded})`,
  );
  return `(module
    (memory (export "memory") 1)
    (data (i32.const ${below(16)}) "${bytes(between(20, 70))}")
    (data $passive "${bytes(32)}")
    (table funcref (elem ${some(FUNCTIONS, (at) => `$f${at}`)}))
    (global $fuel (mut i32) (i32.const 0))
    ${[...new Set(TYPES)].map((type) => `(global $${type} (mut ${type}) (${type}.const ${between(-9, 9)}))`).join('\n')}
    ${CANONICAL_NAN}
    ${functions}
    (func (export "run") (param i32 i32 i64) (result i64)
      ${some(FUNCTIONS, (at) => `(global.set $fuel (i32.const 4)) (call $f${at} (local.get 0) (local.get 1) (local.get 2)) (local.set 2) (local.set ${at % 2})`)}
      (i64.add (local.get 2) (i64.extend_i32_u (i32.xor (local.get 0) (local.get 1))))))`;
}
