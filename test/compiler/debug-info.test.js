import { describe, expect, test } from 'vitest';
import { decodeScalar } from '../../src/compiler/c/representation.ts';
import { describeType, sizeOf } from '../../src/compiler/c/types.ts';
import { positionOf } from '../../src/diagnostics/source.ts';
import { Machine } from '../../src/engine/machine.ts';
import { compileFiles } from './support.js';

const TEXT = `int total = 7;
void show(int c) {
  __out c;
}
int walk(int n) {
  int twice = n + n, own[2] = {n, -n};
  if (n == 0) show(total);
  else total += walk(n - 1);
  return twice + own[n > 1];
}
int main() {
  int (*start)(int) = walk;
  start(__in);
  return 0;
}`;

const lineOf = ({ position }) => positionOf(position.span).line;

function start(options) {
  const { image, debugInfo } = compileFiles({ 'a.c': TEXT }, options);
  const machine = new Machine(image, { input: '\x02' });
  const read = (cell) => machine.read(cell);
  const runToLine = (line) => {
    machine.setBreakpoints(
      debugInfo
        .ranges()
        .filter((range) => range.startsStatement && lineOf(range) === line)
        .map((range) => range.start),
    );
    machine.run(1_000_000);
  };
  const valuesOf = ({ name, type, pointer }) =>
    `${name}=${Array.from({ length: type.length ?? 1 }, (_, at) => debugInfo.valueAt(pointer + at, read)).join()}`;
  return {
    machine,
    debugInfo,
    read,
    runToLine,
    valuesOf,
    frames: () => debugInfo.backtrace(machine.pc, read),
  };
}

describe.each(['subleq', 'bitbitjump', 'bytebytejump'])('on %s', (machineName) => {
  test('a backtrace shows the variables of every recursive call', () => {
    const { runToLine, frames, valuesOf } = start({ machine: machineName, optimise: false });
    runToLine(3);
    const described = frames().map((frame) =>
      [frame.position.function.name, lineOf(frame), ...frame.variables.map(valuesOf)].join(' '),
    );
    expect(described.slice(0, 4)).toEqual([
      'show 3 c=7',
      'walk 7 n=0 twice=0 own=0,0',
      'walk 8 n=1 twice=2 own=1,-1',
      'walk 8 n=2 twice=4 own=2,-2',
    ]);
    expect(described[4]).toMatch(/^main 13 start=/);
    expect(described).toHaveLength(5);
  });

  test('a global can be written', () => {
    const { machine, debugInfo, runToLine, frames, valuesOf } = start({
      machine: machineName,
      optimise: false,
    });
    runToLine(13);
    for (const { cell, content } of debugInfo.cellsAt(debugInfo.globals[0].pointer, -300n))
      machine.write(cell, content);
    runToLine(3);
    expect(frames()[0].variables.map(valuesOf)).toEqual(['c=-300']);
  });

  test.each([true, false])(
    'calls and returns agree with the backtrace (optimise: %s)',
    (optimise) => {
      const { machine, debugInfo, frames } = start({ machine: machineName, optimise });
      machine.setBreakpoints(debugInfo.ranges().map((range) => range.start));
      let [depth, deepest, last] = [1, 1, undefined];
      do {
        const range = debugInfo.rangeAt(machine.pc);
        if (!range || range === last) continue;
        if (last?.transfer) depth += last.transfer === 'call' ? 1 : -1;
        last = range;
        deepest = Math.max(deepest, depth);
        expect(frames().filter(({ inlined }) => !inlined)).toHaveLength(depth);
      } while (machine.run(1_000_000).reason === 'breakpoint');
      expect([depth, deepest]).toEqual([1, optimise ? 4 : 5]);
    },
  );
});

test('an inlined function keeps its frame', () => {
  const { runToLine, frames } = start({});
  runToLine(3);
  expect(frames().map((frame) => `${lineOf(frame)}${frame.inlined ? ' inlined' : ''}`)).toEqual([
    '3 inlined',
    '7',
    '8',
    '8',
    '13',
  ]);
});

test('structs, wide numbers and variable-length arrays can be read in every frame', () => {
  const text = `struct pair { long long n; double d; unsigned low : 3; int high : 4; };
    struct pair deepen(int n) {
      int grid[n][n + 1];
      struct pair own = {-5000000000 * n, n / 4.0, n, -n};
      grid[n - 1][n] = n;
      if (n < 2) deepen(n + 1);
      return own;
    }
    int main() { deepen(1); }`;
  const { image, debugInfo } = compileFiles({ 'a.c': text }, { optimise: false });
  const machine = new Machine(image);
  const read = (cell) => machine.read(cell);
  const isReturn = (range) => range.position.function.name === 'deepen' && lineOf(range) === 7;
  const stops = debugInfo.ranges().filter((range) => range.startsStatement && isReturn(range));
  machine.setBreakpoints(stops.map((range) => range.start));
  machine.run(1_000_000);
  const membersOf = ({ record }, wordAt) =>
    record.members.map(({ type, offset, field }) =>
      decodeScalar(type, [wordAt(offset), wordAt(offset + 1)], 32, field),
    );
  const shown = debugInfo
    .backtrace(machine.pc, read)
    .slice(0, 2)
    .map(({ variables: [, grid, own] }) => [
      describeType(grid.type),
      debugInfo.valueAt(grid.pointer + sizeOf(grid.type) - 1, read),
      ...membersOf(own.type, (offset) => debugInfo.valueAt(own.pointer + offset, read)),
    ]);
  expect(shown).toEqual([
    ['int [2][3]', 2n, -10000000000n, 0.5, 2n, -2n],
    ['int [1][2]', 1n, -5000000000n, 0.25, 1n, -1n],
  ]);

  const { result } = stops[0].position.function;
  machine.setBreakpoints(
    debugInfo
      .ranges()
      .filter((range) => range.transfer === 'return' && isReturn(range))
      .map((range) => range.start),
  );
  machine.run(1_000_000);
  const words = debugInfo.resultWords(result, read);
  expect(membersOf(result, (offset) => words[offset])).toEqual(shown[0].slice(2));
});
