// Small whole programs, for what one use of one macro cannot show.
import { expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { Machine } from '../../src/engine/machine.ts';
import { runImage } from '../support/run.js';
import { seededRandom } from '../support/seeded.js';
import { valueAccess } from './rig.js';
import { randomValue } from './uses.js';

/** Goes one call deeper for each 1 in its input, with a bracket on the way down and on the way up. */
const RECURSION = `
        .call nest
        .halt
nest:   .in n
        .testL n done deeper
deeper: .out ='('
        .call nest
        .out =')'
done:   .ret
n:      .word 0`;

const ones = (count) => `${'1'.repeat(count)}0`;
const brackets = (count) => '('.repeat(count) + ')'.repeat(count);

export function describeScenarios({ bits, build, unalignedPointers }) {
  function expectOutput(source, output, input, engines = ['interpreter']) {
    const { image } = assemble(source, build);
    for (const engine of engines) {
      const run = runImage(image, { engine, input });
      expect({ output: run.output, stop: run.stop }, engine).toEqual({
        output,
        stop: { reason: 'halt' },
      });
    }
  }

  test('the cells hold what they should', () => {
    const names = ['ZERO', 'ONE', 'NEGONE', 'W', 'BASE'];
    const assembly = assemble(`.halt\n.word ${names.map((n) => `to_${n}:${n}`).join(' ')}`, build);
    const { read } = valueAccess(assembly, bits);
    const machine = new Machine(assembly.image);
    const at = (name) => assembly.symbols.get(`to_${name}`);
    expect(names.map((name) => read(machine, read(machine, at(name))))).toEqual(
      [0, 1, -1, bits, at('ONE') - at('ZERO')].map(BigInt),
    );
  });

  test('a subroutine goes back to each of its callers', () => {
    const source = `
      .gosub star way
      .out ='a'
      .gosub star way
      .out ='b'
      .halt
      way:  .link
      star: .out ='*'
            .return way`;
    expectOutput(source, '*a*b');
  });

  if (bits === 32) {
    test('subroutines work at high addresses too', () => {
      const source = '.jump far\n.zero 20000\nfar: .mul =6 x x\n.prn x\n.halt\nx: .word -7';
      expectOutput(source, '-42');
    });
  }

  test('prs takes text in quotes, or a pointer to it', () => {
    expectOutput('.prs "Hi"\n.prs ="!"\n.halt', 'Hi!');
  });

  test('rdn takes the byte after the number, and no more', () => {
    expectOutput('.rdn x\n.out x\n.getc x\n.out x\n.halt\nx: .word 0', 'Ay', '  65xyz');
  });

  test('calls nest', () => {
    const depth = bits === 32 ? 1100 : 8;
    const engines = bits === 32 ? ['interpreter', 'jit'] : ['interpreter'];
    expectOutput(RECURSION, brackets(depth), ones(depth), engines);
  });

  if (bits === 32) {
    test('the stack keeps out of the heap, and says when it is full', () => {
      const source = `.toref =-1 =heap\n${RECURSION}\n:heap: .word 0`;
      const complaint = '\nstack overflow: point SP at more memory\n';
      expectOutput(source, brackets(1023), ones(1023));
      expectOutput(source, '('.repeat(1024) + complaint, ones(1024));
    });
  }

  // A bit machine at 16 bits has room for under 700 instructions.
  if (bits > 16) {
    test('the stack holds values and can be moved', () => {
      const source = `
      .copy =heap SP
      .push =-7
      .push x
      .pop y
      .pop x
      .prn x
      .prn y
      .prn heap
      .halt
      .word x:42 y:0
      :heap: .word 0`;
      expectOutput(source, '-742-7');
    });
  }

  if (unalignedPointers) {
    test('a pointer may start at any bit', () => {
      const source = '.deref p x\n.toref y p\n.halt\n.word p:0 x:0 y:0 low:0 high:0';
      const assembly = assemble(source, build);
      const { read, write } = valueAccess(assembly, bits);
      const at = (name) => assembly.symbols.get(name);
      const random = seededRandom(bits);
      const stride = BigInt(at('high') - at('low'));
      const mask = (1n << BigInt(bits)) - 1n;
      const cellsOf = (machine) =>
        ['low', 'high']
          .map((name) => BigInt.asUintN(Number(stride), machine.read(at(name) / Number(stride))))
          .reduce((low, high) => low | (high << stride));

      for (let offset = 0n; offset < stride; offset++) {
        const machine = new Machine(assembly.image);
        for (const name of ['y', 'low', 'high'])
          write(machine, at(name), randomValue(bits, random));
        write(machine, at('p'), BigInt(at('low')) + offset);
        const before = cellsOf(machine);
        const stored = read(machine, at('y')) & mask;
        expect(machine.run(100_000).reason).toBe('halt');
        expect(read(machine, at('x')) & mask).toBe((before >> offset) & mask);
        expect(cellsOf(machine)).toBe((before & ~(mask << offset)) | (stored << offset));
      }
    });
  }
}
