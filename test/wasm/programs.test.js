// Whole programs from real compilers. With OISC_THOROUGH=1, each runs on every machine.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.ts';
import { runImage } from '../support/run.js';
import { lacks } from '../support/tools.js';
import { runModule } from './harness.js';
import { fromC, fromRust, RUSTC } from './tools.js';

const folder = join(import.meta.dirname, '../cases/wasm');
const read = (name) => readFileSync(join(folder, name));

const MACHINES = [
  'bitbitjump',
  'subleq2',
  'subneg',
  'subleq',
  'subneg4',
  'sbnz',
  'addleq',
  'rssb',
  'move',
  'bitbitjump-relative',
  'toga-enhanced',
  'bytebytejump',
];
const PROGRAMS = ['files.c', 'packets.c', 'stack_machine.c', 'words.rs'];

describe.each(PROGRAMS)('%s', (file) => {
  const [name, language] = file.split('.');
  const isMissing = language === 'c' ? lacks('clang') : lacks(RUSTC);
  // Building takes a second or more, so the machines share the programs out.
  const machines = MACHINES.filter(
    (_, at) => process.env.OISC_THOROUGH || PROGRAMS[at % PROGRAMS.length] === file,
  );
  let module;

  test.skipIf(isMissing).each(machines)('prints its .out on %s', (machine) => {
    module ??= (language === 'c' ? fromC : fromRust)(read(file));
    const { output, status } = runModule(module, {
      machine,
      input: existsSync(join(folder, `${name}.in`)) ? read(`${name}.in`) : '',
      args: ['files.txt'],
      guestFiles: [{ name: 'files.txt', content: read('files.txt') }],
    });
    expect(output).toBe(read(`${name}.out`).toString('latin1'));
    expect(status).toBe(0);
  });
});

describe('the labyrinth', () => {
  const text = readFileSync(join(import.meta.dirname, '../../examples/games/labyrinth.c'), 'utf8');
  const build = (machine) => compile([{ name: 'labyrinth.c', text }], { machine }).image;
  /** Each key lasts four frames, and a zero ends each frame's keys. */
  const pressing = (keys) => keys.replaceAll(/./g, '$&\0\0\0\0');

  test('can be won', () => {
    // R and L are quarter turns, and a digit is so many squares ahead.
    const route = '4R2R2L2L6L2R2R4L2R2R2L2L2R2L1';
    const keysFor = (move) => ({ R: 'd'.repeat(8), L: 'a'.repeat(8) })[move] ?? 'wwww'.repeat(move);
    const input = pressing(route.replaceAll(/./g, keysFor));
    expect(runImage(build('subleq'), { input, maxSteps: 1e9 }).output).toMatch(
      /You found the way out\.\n$/,
    );
  });

  test('draws a frame in under five million steps of BitBitJump, and restores the screen', () => {
    const image = build('bitbitjump');
    const [idle, turning] = ['q', `${pressing('dd')}q`].map((input) => runImage(image, { input }));
    expect((turning.steps - idle.steps) / 8).toBeLessThan(5_000_000);
    expect(turning.output.length).toBeGreaterThan(idle.output.length + 1000);
    expect(turning.output.endsWith('\x1b[0m\x1b[?25h\x1b[?1049lYou gave up.\n')).toBe(true);
  });
});
