import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import * as api from '../../src/index.ts';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const manual = read('docs/api.md');

test('the manual names everything that the package exports', () => {
  expect(Object.keys(api).filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});

test.each(['Machine', 'MachineOptions', 'Session', 'SessionOptions', 'Breakpoints', 'BytePusher'])(
  'the manual names every public member of %s',
  (type) => {
    const pattern = new RegExp(`(?<=^api ${type}\\.)(?!constructor)\\w+`, 'gm');
    const members = [...new Set(read('test/release/interface.txt').match(pattern))];
    expect(members).not.toEqual([]);
    expect(members.filter((name) => !new RegExp(`\`${name}[(\`]`).test(manual))).toEqual([]);
  },
);

test("it works with none of Node's globals", async () => {
  const { outputFiles } = await build({
    entryPoints: ['src/index.ts'],
    bundle: true,
    platform: 'browser',
    globalName: 'oisc',
    write: false,
  });
  const oisc = runInNewContext(`${outputFiles[0].text}; oisc`, {
    TextDecoder,
    TextEncoder,
    performance,
  });
  const content = '#include <stdio.h>\nint main() { printf("%d", getchar() * 3); }';
  const { image } = await oisc.loadProgram([{ name: 'a.c', content }]);
  const output = [];
  const machine = new oisc.Machine(image, {
    engine: 'jit',
    input: 'A',
    onOutput: (bytes) => output.push(...bytes),
  });
  expect(machine.run(1e6).reason).toBe('halt');
  expect(String.fromCharCode(...output)).toBe('195');
});
