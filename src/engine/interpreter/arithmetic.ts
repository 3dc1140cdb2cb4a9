import type { Calculation, Test } from '../../machines/behaviour.ts';
import { UNBOUNDED } from '../../machines/definition.ts';

/** JavaScript source for each operation on words. Arguments are plain names or literals. */
export interface Arithmetic extends Record<Calculation | Test, (a: string, b: string) => string> {
  /** Declarations that the operations need. */
  readonly prelude: string;
  constant(value: number): string;
  /** From a JavaScript number. */
  fromNumber(value: string): string;
  /** From what `Input` yields. */
  fromInput(unit: string): string;
  /** As a JavaScript number, which is exact within the range of any memory. */
  signed(word: string): string;
  unsigned(word: string): string;
  /** For bit machines, whose words are bounded. A position is a JavaScript number, and a bit is the lowest one of a word. */
  bitOf?(word: string, position: string): string;
  withBit?(word: string, position: string, bit: string): string;
}

export function arithmeticFor(wordSize: number): Arithmetic {
  if (wordSize === UNBOUNDED) return unboundedIntegers();
  return wordSize <= 32 ? smallIntegers(wordSize) : wideIntegers(wordSize);
}

/** An unbounded word in its cheapest form. Either form is right, but only one is fast. */
export function compact(word: bigint): number | bigint {
  return word >= -0x8000_0000n && word < 0x8000_0000n ? Number(word) : word;
}

function smallIntegers(bits: number): Arithmetic {
  const spare = 32 - bits;
  const wrap = (source: string): string =>
    spare === 0 ? `(${source} | 0)` : `((${source}) << ${spare} >> ${spare})`;
  const unsigned = (word: string): string =>
    spare === 0 ? `(${word} >>> 0)` : `(${word} & ${2 ** bits - 1})`;
  return {
    ...operators(wrap),
    prelude: '',
    constant: (value) => `(${value})`,
    fromNumber: wrap,
    fromInput: wrap,
    signed: (word) => word,
    unsigned,
    bitOf: (word, position) => `(${word} >> ${position}) & 1`,
    withBit: (word, position, bit) => `${word} & ~(1 << ${position}) | (${bit} & 1) << ${position}`,
    shiftRight: (a, b) => wrap(`${unsigned(a)} >>> ${b}`),
    lessUnsigned: (a, b) => `${unsigned(a)} < ${unsigned(b)}`,
  };
}

/** `Number` and `BigInt` are slow calls. Going by way of a buffer, V8 keeps a word in a register. */
function wideIntegers(bits: number): Arithmetic {
  const wrap = (source: string): string => `BigInt.asIntN(${bits}, ${source})`;
  const unsigned = (word: string): string => `BigInt.asUintN(${bits}, ${word})`;
  const toNumber = (word: string, inGeneral: string): string =>
    `(whole[0] = ${word}, halves[1] === 0 && halves[0] >= 0 ? halves[0] : Number(${inGeneral}))`;
  return {
    ...operators(wrap),
    prelude: `
      const whole = new BigInt64Array(1), halves = new Int32Array(whole.buffer);
      const masks = BigInt64Array.from({ length: ${bits} }, (_, position) => 1n << BigInt(position));`,
    constant: (value) => `(${value}n)`,
    fromNumber: (value) =>
      `(halves[0] = ${value}, halves[1] = Math.floor(${value} / 2 ** 32), whole[0])`,
    fromInput: (unit) => `BigInt(${unit})`,
    signed: (word) => toNumber(word, word),
    unsigned: (word) => toNumber(word, unsigned(word)),
    bitOf: (word, position) => `${wrap(`${word} & masks[${position}]`)} === 0n ? 0n : 1n`,
    withBit: (word, position, bit) =>
      wrap(`${word} ^ ((${word} ^ (0n - (${bit} & 1n))) & masks[${position}])`),
    shiftRight: (a, b) => wrap(`${unsigned(a)} >> ${b}`),
    lessUnsigned: (a, b) => `${unsigned(a)} < ${unsigned(b)}`,
  };
}

/** A word is a big integer, or a number if it fits in 32 bits, as nearly all do. */
function unboundedIntegers(): Arithmetic {
  const big = (operator: string) => (a: string, b: string) =>
    `compact(BigInt(${a}) ${operator} BigInt(${b}))`;
  const either = (operator: string) => (a: string, b: string) => {
    const result = `(${a} ${operator} ${b})`;
    const isSmall = `typeof ${a} === 'number' && typeof ${b} === 'number' && (${result} | 0) === ${result}`;
    return `(${isSmall} ? ${result} : ${big(operator)(a, b)})`;
  };
  const toNumber = (word: string): string =>
    `(typeof ${word} === 'number' ? ${word} : Number(${word}))`;
  const less = (a: string, b: string): string => `${a} < ${b}`;
  return {
    prelude: '',
    add: either('+'),
    subtract: either('-'),
    and: either('&'),
    or: either('|'),
    xor: either('^'),
    shiftLeft: big('<<'),
    shiftRight: big('>>'),
    equal: (a, b) => `${a} == ${b}`,
    less,
    lessUnsigned: less,
    constant: (value) => ((value | 0) === value ? `(${value})` : `(${value}n)`),
    fromNumber: (value) => value,
    fromInput: (unit) => unit,
    signed: toNumber,
    unsigned: toNumber,
  };
}

type SharedOperator = Exclude<Calculation | Test, 'shiftRight' | 'lessUnsigned'>;

function operators(wrap: (source: string) => string): Pick<Arithmetic, SharedOperator> {
  return {
    add: (a, b) => wrap(`${a} + ${b}`),
    subtract: (a, b) => wrap(`${a} - ${b}`),
    and: (a, b) => `(${a} & ${b})`,
    or: (a, b) => `(${a} | ${b})`,
    xor: (a, b) => `(${a} ^ ${b})`,
    shiftLeft: (a, b) => wrap(`${a} << ${b}`),
    equal: (a, b) => `${a} === ${b}`,
    less: (a, b) => `${a} < ${b}`,
  };
}
