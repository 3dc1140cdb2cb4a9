import { fail } from '../../diagnostics/diagnostic.ts';
import { setting } from '../../diagnostics/settings.ts';
import { ModularWords } from './cryptoleq/modular-words.ts';
import { numbersOf } from './cryptoleq/numbers.ts';
import { PlainWords } from './cryptoleq/plain-words.ts';
import { readSce, writeSce } from './cryptoleq/sce.ts';
import { defineMachine, UNBOUNDED } from '../definition.ts';

const PORT = -1;

export const cryptoleq = defineMachine({
  name: 'cryptoleq',
  summary: 'Subleq modulo N², where dividing B by A subtracts open and encrypted numbers alike',
  inventor: 'Oleg Mazonka, Nektarios Georgios Tsoutsos and Michail Maniatakos, 2016',
  proposals: ['With io=ascii, the end of input reads as 0.'],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address', omitted: 'previous' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  wordSizes: [UNBOUNDED],
  options: {
    N: {
      help: 'the modulus, which an image or --key gives; with 0 the machine is plain Subleq',
      choices: ['0'],
      takesNumber: true,
    },
    io: {
      help: 'output is t.s and a space, x and a newline, or a byte',
      choices: ['ts', 'x', 'ascii'],
    },
    cqtype: {
      help: 'the form of the numbers in an image, and of the input under io=ts',
      choices: ['ts', 'x'],
    },
  },
  words: {
    create: (options) =>
      numbersOf(options).modulus === 0n ? new PlainWords(options) : new ModularWords(options),
    spell: (number, options, inSource) => numbersOf(options).describe(number, inSource),
    check: (number, options) => numbersOf(options).checkAssembled(number),
    checkSize: (cells, options) => numbersOf(options).checkProgramSize(cells),
    isImage: (text) => /^(?:#.*\n)*#pragma\s/.test(text.slice(0, 10_000)),
    readImage: readSce,
    writeImage: writeSce,
  },
  notation: {
    dialect: 'subleq',
    symbols: { IN: PORT, OUT: PORT },
    // A key replaces all but N and ts, and only a private one has an exponent.
    predefined: (options) => ({
      constants: { N: BigInt(options.N), beta: 0, __exponent_bits: 0 },
      functions: {
        ts: (t = 0n, s = 0n) => numbersOf(options).join(t, s),
        enc: () =>
          fail('there is no key to encrypt with', {
            hint: `make one with ${setting('cryptoleq.generateKey')}, and give it with ${setting('cryptoleq.withKey')}`,
            needsKey: true,
          }),
        __exponent_bit: () =>
          fail('G needs the private key', {
            hint: `give its .key file with ${setting('cryptoleq.withKey')}`,
            needsKey: true,
          }),
      },
    }),
    library: ['cryptoleq'],
  },

  step(m) {
    const [a, b] = [m.operand(0), m.operand(1)];
    const [reads, prints] = [m.equal(a, PORT), m.equal(b, PORT)];
    if (prints) m.output(reads ? m.input() : m.load(a));
    else if (reads) m.store(b, m.input());
    else {
      const difference = m.subtract(m.load(b), m.load(a));
      m.store(b, difference);
      if (m.less(0, difference)) return;
    }
    m.jump(m.operand(2));
  },
});
