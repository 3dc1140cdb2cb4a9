// Machines that nobody designed: a step is a random program for the definition API. They try the
// generator on shapes that no built-in machine has.
import { seededRandom } from '../support/seeded.js';

const CALCULATIONS = ['add', 'subtract', 'and', 'or', 'xor'];
const TESTS = ['equal', 'less', 'lessUnsigned'];
const CONSTANTS = [0, 0, 1, 2, 3, 7, 8, 100, -1, -1, -2, -3, -16, -100];

function randomShape(random) {
  const addressing = random.pick(['word', 'word', 'bit', 'byte']);
  const sizes = { word: [8, 16, 32, 64], bit: [16, 32, 64], byte: [16, 24, 32] }[addressing];
  const rules = {
    negativeAddress: random.pick(['fault', 'wrap']),
    negativePc: random.pick(['halt', 'wrap']),
    pastEnd: random.pick(['fault', 'halt', 'run']),
  };
  const relative = random.chance(0.15);
  const roles = Array.from({ length: random.between(1, 5) }, () => 'address');
  if (roles.length > 1) roles[roles.length - 1] = 'target';
  return {
    name: 'random',
    operands: roles.map((role, at) => ({
      name: ['in', 'reg', 'Z-1', 'pc'][at],
      role,
      relative: relative && role === 'target',
    })),
    addressing,
    wordSizes: [random.pick(sizes)],
    io: random.pick(['bit', 'byte']),
    registers: random.pick([[], ['acc'], ['acc', 'state']]),
    dataCells: random.pick([0, 0, 0, 8]),
    countsInstructions: addressing === 'word' && random.chance(0.2),
    rules: () => rules,
  };
}

/**
 * Each statement is a function of the step and of the values so far, and may add a value. Its choices
 * are drawn here, once, since a step must do the same whenever it is called.
 */
function randomStatements(shape, random, { count, mayRead }) {
  const { operands, addressing, registers, dataCells, wordSizes } = shape;
  const value = () => {
    const back = random.pick([0, 0, 1, 2, random.below(9)]);
    return (_m, values) => values.at(-1 - (back % values.length));
  };
  const constant = () => {
    const number = random.pick(CONSTANTS);
    return () => number;
  };
  const term = () => (random.chance(0.4) ? constant() : value());
  const operand =
    (index = random.below(Math.max(1, operands.length - 1))) =>
    (m) =>
      m.operand(index);
  const call =
    (name, ...parts) =>
    (m, values) =>
      m[name](...parts.map((part) => (typeof part === 'function' ? part(m, values) : part)));
  const first = (_m, values) => values[0];
  const address = () => random.pick([first, operand(), operand(), call('and', value(), 31)]);
  const dataAddress = () => call('and', value(), 7);
  const bit = addressing === 'bit' && (() => random.chance(0.7));

  const valueMaker = () =>
    random.pick([
      () => call(bit && bit() ? 'loadBit' : 'load', address()),
      () => call('load', address()),
      () => call(random.pick(CALCULATIONS), value(), term()),
      () => call(random.pick(CALCULATIONS), term(), value()),
      () => call(random.pick(['shiftLeft', 'shiftRight']), value(), random.below(wordSizes[0])),
      () => call('flag', random.pick(TESTS), term(), term()),
      () => random.pick([operand(), (m) => m.pc, (m) => m.next]),
      () => (registers.length > 0 ? call('register', random.pick(registers)) : operand()),
      () => (dataCells ? call('loadData', dataAddress()) : operand()),
    ])();
  const effect = () =>
    random.pick([
      () => call(bit && bit() ? 'storeBit' : 'store', address(), value()),
      () => call('store', address(), value()),
      () => call('output', value()),
      () =>
        registers.length > 0
          ? call('setRegister', random.pick(registers), value())
          : call('output', value()),
      () => (dataCells ? call('storeData', dataAddress(), value()) : call('output', value())),
    ])();
  const test = () =>
    call(
      random.pick(TESTS),
      ...random.pick([
        [value(), term()],
        [term(), value()],
        [first, -1],
      ]),
    );
  const either = (condition, yes, no) => (m, values) =>
    (condition(m, values) ? yes : no)?.(m, values);

  const statements = mayRead ? [either(test(), call('input'), valueMaker())] : [];
  for (let at = 0; at < count; at++) {
    const kinds = [
      valueMaker,
      valueMaker,
      effect,
      () => either(test(), valueMaker(), valueMaker()),
    ];
    statements.push(random.pick([...kinds, () => either(test(), effect(), undefined)])());
  }
  const target = operands.length > 1 ? operand(operands.length - 1) : call('and', value(), 0);
  const jump = call('jump', operands.at(-1).relative ? call('add', (m) => m.pc, target) : target);
  return [
    ...statements,
    effect(),
    either(test(), jump, random.chance(0.2) ? either(test(), call('halt')) : undefined),
  ];
}

export function randomMachine(seed) {
  const random = seededRandom(seed);
  const shape = randomShape(random);
  const statements = randomStatements(shape, random, {
    count: random.between(1, 7),
    mayRead: random.chance(0.6),
  });
  return {
    ...shape,
    step(m) {
      const values = [m.operand(0)];
      for (const statement of statements) {
        const result = statement(m, values);
        if (result !== undefined) values.push(result);
      }
    },
  };
}
