import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { ECHO, FIBONACCI, SHAPES, SQUARES } from '../debugger/support.js';
import { workspace } from '../support/cli.js';
import { seededRandom } from '../support/seeded.js';
import { startAdapter, valuesOf } from './dap-client.js';

const AWKWARD = 'my files/é 😀.oisc';

const w = workspace({
  'p.oisc': SQUARES,
  'p.c': FIBONACCI,
  'shapes.c': SHAPES,
  'echo.oisc': ECHO,
  'in.txt': 'from a file',
  [AWKWARD]: '\ufeff# 😀\r\n.include "my part.oisc"\r\n.greet\r\n.halt\r\n',
  'my files/my part.oisc': '.def greet\r\n  .prs ="é😀"\r\n  .out =10\r\n.end\r\n',
  'spin.asq': 'loop: one n\nz z loop\n. z:0 n:0 one:1',
  'flood.asq': 'loop: h (-1)\nz z loop\n. z:0 h:72',
  'fault.asq': 'z z\n(-5) z\n. z:0',
  'image.sq': '6 7 3 7 7 -1 5 258',
  'wrong.asq': 'z z {lop}\n. z:0',
  'runaway.oisc': '.def again\n.again\n.again\n.end\n.again',
  'noisy.mjs': `console.log('loading');
    export default { name: 'noisy', operands: [{ name: 'A', role: 'address' }], step: (m) => m.halt() };`,
});

describe('assembly', () => {
  test('stops at a line, steps over, in, out and back, and ends', async () => {
    const dap = await startAdapter(w);
    expect(dap.capabilities).toMatchObject({ supportsStepBack: true });
    const stop = await dap.launch('p.oisc', { machine: 'subleq' }, [{ line: 9 }]);
    expect(stop).toMatchObject({ reason: 'breakpoint', threadId: 1, hitBreakpointIds: [1] });
    expect(await dap.linesAfter('stepIn next')).toEqual([2, 3]);
    expect(await dap.frames()).toMatchObject([
      { name: '.square', line: 3, source: { path: w.path('p.oisc') } },
      { name: 'p.oisc', line: 9 },
    ]);
    expect(valuesOf(await dap.list(await dap.scope('Locals')))).toMatchObject({ t: '3' });
    expect(await dap.linesAfter('stepOut next stepIn')).toEqual([10, 11, 16]);
    expect((await dap.frames()).map(({ name }) => name)).toEqual(['show', 'p.oisc']);
    expect(await dap.linesAfter('stepOut stepBack stepBack reverseContinue')).toEqual([
      12, 11, 10, 9,
    ]);
    expect(await dap.move('reverseContinue')).toMatchObject({ reason: 'entry' });

    await dap.ask('setBreakpoints', { source: { path: w.path('p.oisc') }, breakpoints: [] });
    const exited = dap.event('exited');
    await dap.move('continue', {}, 'terminated');
    expect([await exited, dap.output.stdout]).toEqual([{ exitCode: 0 }, '9\n13\n14\n']);
    await dap.ask('disconnect');
    expect(await dap.closed).toEqual([0, null]);
  });

  test('has conditional, counted, named and data breakpoints', async () => {
    const dap = await startAdapter(w);
    await dap.launch('p.oisc', { machine: 'subleq' }, [{ line: 13, condition: 'sum > 9' }]);
    expect(await dap.evaluate('sum')).toBe('13');

    const source = { path: w.path('p.oisc') };
    const breakpoints = [
      { line: 14, condition: 'summ' },
      { line: 15, hitCondition: '2' },
      { line: 99 },
    ];
    expect((await dap.ask('setBreakpoints', { source, breakpoints })).breakpoints).toMatchObject([
      { verified: false, message: "there is no 'summ' here (did you mean 'sum'?)" },
      { verified: true, line: 16 },
      { verified: false, message: 'there is no code at this line, or after it' },
    ]);
    await dap.move('reverseContinue');
    expect(await dap.evaluate('sum')).toBe('9');
    await dap.ask('setBreakpoints', { source, breakpoints: [] });

    await dap.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'square' }] });
    expect(await dap.move('continue')).toMatchObject({ reason: 'function breakpoint' });
    await dap.ask('setFunctionBreakpoints', { breakpoints: [] });

    const variablesReference = await dap.scope('Globals');
    const { dataId } = await dap.ask('dataBreakpointInfo', { variablesReference, name: 'count' });
    await dap.ask('setDataBreakpoints', { breakpoints: [{ dataId }] });
    const change = { reason: 'data breakpoint', text: 'count: 1 -> 2' };
    expect(await dap.move('continue')).toMatchObject(change);
    expect(await dap.move('reverseContinue')).toMatchObject(change);
    expect(await dap.ask('dataBreakpointInfo', { name: '1 + 1' })).toMatchObject({ dataId: null });
  });

  test('shows data as arrays, and sets a value', async () => {
    const dap = await startAdapter(w);
    expect(await dap.launch('p.oisc', { stopOnEntry: true })).toMatchObject({ reason: 'entry' });
    const variablesReference = await dap.scope('Globals');
    const globals = await dap.list(variablesReference);
    expect(valuesOf(globals)).toMatchObject({ three: '3', text: '{97, 9, 98, 0}' });
    expect(valuesOf(globals)).not.toHaveProperty('loop');
    const text = globals.find(({ name }) => name === 'text');
    expect(await dap.list(text.variablesReference, { start: 2, count: 1 })).toMatchObject([
      { name: '[2]', value: '98', evaluateName: 'text[2]' },
    ]);
    expect(valuesOf(await dap.list(await dap.scope('Machine'))).effect).toMatch(/^Copy /);
    expect(await dap.evaluate('newline', { format: { hex: true } })).toBe('0xa');

    const change = { variablesReference, name: 'three', value: '1 + 1' };
    expect(await dap.ask('setVariable', change)).toMatchObject({ value: '2' });
    await dap.move('continue', {}, 'terminated');
    expect(dap.output.stdout).toBe('4\n5\n');
  });

  test('lists no label as a variable that is only jumped to', async () => {
    const dap = await startAdapter(w);
    await dap.launch('spin.asq', { stopOnEntry: true });
    expect(valuesOf(await dap.list(await dap.scope('Globals')))).toEqual({
      z: '0',
      n: '0',
      one: '1',
    });
  });

  test("marks the library's frames, and serves their text", async () => {
    const dap = await startAdapter(w);
    await dap.launch('p.oisc', { machine: 'subleq' }, [{ line: 16 }]);
    await dap.move('stepIn', { granularity: 'instruction' });
    const frames = await dap.frames();
    expect(frames.at(-2)).toMatchObject({ name: 'show', line: 16 });
    expect(frames[0].source).toMatchObject({ presentationHint: 'deemphasize' });
    expect((await dap.ask('source', frames[0].source)).content).toContain('.def ');
  });

  test('runs commands after >, and completes them', async () => {
    const dap = await startAdapter(w);
    await dap.launch('p.oisc', { machine: 'subleq' }, [{ line: 11 }]);
    const repl = { context: 'repl' };
    expect(await dap.evaluate('>who sum', repl)).toMatch(/^Step \d+ changed sum from 0 to 9, at p/);
    const stop = await dap.move('evaluate', { expression: '>goto 1', ...repl });
    expect([stop.reason, await dap.evaluate('$steps')]).toEqual(['goto', '1']);
    const { targets } = await dap.ask('completions', { text: '1+su', column: 5 });
    expect(targets).toEqual([{ label: 'sum', length: 2 }]);
  });
});

test('C has frames, typed variables and steps', async () => {
  const dap = await startAdapter(w);
  await dap.launch('p.c', {}, [{ line: 8, condition: 'n == 1' }]);
  expect((await dap.frames()).map(({ name, line }) => `${name}:${line}`)).toEqual([
    'fib:8',
    'fib:9',
    'fib:9',
    'main:17',
  ]);
  const page = await dap.ask('stackTrace', { startFrame: 1, levels: 1 });
  expect([page.stackFrames.map(({ id }) => id), page.totalFrames > 2]).toEqual([[2], true]);
  expect(await dap.evaluate('n', { frameId: 3 })).toBe('3');
  const [total, p] = await dap.list(await dap.scope('Locals', 4));
  expect(total).toMatchObject({ name: 'total', type: 'int', value: '0' });
  expect(valuesOf(await dap.list(p.variablesReference))).toEqual({ '*p': '8' });
  expect(await dap.linesAfter('stepOut next stepIn stepBack')).toEqual([9, 10, 7, 10]);
});

test('a struct unfolds, and its members can be set and watched', async () => {
  const dap = await startAdapter(w);
  await dap.launch('shapes.c', {}, [{ line: 26 }]);
  const locals = await dap.list(await dap.scope('Locals'));
  const [p, point] = ['p', 'point'].map((name) => locals.find((each) => each.name === name));
  expect(point).toMatchObject({ type: 'Point', value: '{x = 1e+20, y = 0.5}' });
  const [, next] = await dap.list(p.variablesReference);
  expect((await dap.list(next.variablesReference))[0]).toMatchObject({
    evaluateName: 'p->next->value',
    value: '2',
  });
  const y = { variablesReference: point.variablesReference, name: 'y' };
  expect(await dap.ask('setVariable', { ...y, value: '1 / 4.0' })).toMatchObject({ value: '0.25' });
  const value = { variablesReference: p.variablesReference, name: 'value' };
  const { dataId } = await dap.ask('dataBreakpointInfo', value);
  await dap.ask('setDataBreakpoints', { breakpoints: [{ dataId, condition: 'p->value == 9' }] });
  expect((await dap.move('continue')).text).toMatch(/^p->value: \d -> 9$/);
});

test('an image has memory, disassembly and instruction breakpoints', async () => {
  const dap = await startAdapter(w);
  await dap.launch('image.sq', { stopOnEntry: true, wordSize: 16, memoryLimit: 256 });
  expect(await dap.frames()).toMatchObject([{ instructionPointerReference: '0' }]);
  const memory = await dap.ask('readMemory', { memoryReference: '6', offset: 1, count: 3 });
  expect([...Buffer.from(memory.data, 'base64')]).toEqual([0, 2, 1]);
  const beyond = await dap.ask('readMemory', { memoryReference: '0xff', count: 6 });
  expect(beyond.unreadableBytes).toBe(4);

  const around = { memoryReference: '0', instructionOffset: -1, instructionCount: 3 };
  expect((await dap.ask('disassemble', around)).instructions).toMatchObject([
    { presentationHint: 'invalid' },
    { address: '0', instruction: '6 7 ?' },
    { address: '3', instruction: '7 7 -1' },
  ]);
  const breakpoints = [{ instructionReference: '0', offset: 3 }];
  await dap.ask('setInstructionBreakpoints', { breakpoints });
  expect(await dap.move('continue')).toMatchObject({ reason: 'instruction breakpoint' });
  expect(await dap.evaluate('[7]')).toBe('253');
  await dap.move('stepBack', { granularity: 'instruction' });
  expect(await dap.evaluate('[7]')).toBe('258');
  const data = Buffer.of(0xff, 3).toString('base64');
  await dap.ask('writeMemory', { memoryReference: '6', offset: 1, data });
  expect(await dap.evaluate('[6]@2')).toBe('{-251, 259}');
});

describe('input', () => {
  test.each([
    [{ input: 'é😀\n' }, 'é😀\n'],
    [{ inputFile: 'in.txt' }, 'from a file'],
  ])('comes from %j', async (args, printed) => {
    const dap = await startAdapter(w);
    await dap.launch('echo.oisc', args, [], 'terminated');
    expect(dap.output.stdout).toBe(printed);
  });

  test('is otherwise typed in the console, where the wait can be paused', async () => {
    const dap = await startAdapter(w);
    await dap.launch('echo.oisc', {}, [], 'output');
    expect(dap.output.console).toMatch(/^The program is waiting for input/);
    await dap.move('evaluate', { expression: 'hi', context: 'repl' }, 'output');
    expect(await dap.move('pause')).toMatchObject({ reason: 'pause' });
    await dap.ask('continue');
    await dap.move('evaluate', { expression: '>input -end', context: 'repl' }, 'terminated');
    expect(dap.output.stdout).toBe('hi\n');
  });
});

describe('the end of a run', () => {
  test('a fault is an exception, from which it can step back or end', async () => {
    const dap = await startAdapter(w);
    expect(await dap.launch('fault.asq')).toMatchObject({ reason: 'exception' });
    expect((await dap.ask('exceptionInfo')).description).toMatch(/the address -5 is negative/);
    expect(await dap.linesAfter('stepBack continue')).toEqual([1, 2]);
    expect(await dap.move('continue', {}, 'exited')).toEqual({ exitCode: 3 });
  });

  test('with stopOnHalt, it can go back from the halt', async () => {
    const dap = await startAdapter(w);
    expect(await dap.launch('p.oisc', { stopOnHalt: true })).toMatchObject({ reason: 'halt' });
    expect(await dap.linesAfter('stepBack stepBack')).toEqual([14, 13]);
  });

  test('noDebug passes breakpoints', async () => {
    const dap = await startAdapter(w);
    await dap.launch('p.c', { noDebug: true }, [{ line: 8 }], 'terminated');
    expect(dap.output.stdout).toBe('40\n');
  });
});

describe('names and positions', () => {
  test('CRLF, a BOM, blanks and emoji, with breakpoints that come before the launch', async () => {
    const dap = await startAdapter(w);
    const source = { path: w.path('my files/my part.oisc') };
    const early = await dap.ask('setBreakpoints', { source, breakpoints: [{ line: 3 }] });
    expect(early.breakpoints).toMatchObject([{ verified: false }]);
    await dap.ask('configurationDone');
    const changed = dap.event('breakpoint');
    await dap.move('launch', { program: w.path(AWKWARD) });
    expect((await changed).breakpoint).toMatchObject({ verified: true, line: 3 });
    expect(await dap.frames()).toMatchObject([
      { line: 3, column: 3, source },
      { line: 3, column: 1, source: { path: w.path(AWKWARD) } },
    ]);
    expect(dap.output.stdout).toBe('é😀');
  });

  test('lines from 0, URIs, and a path through a link', async () => {
    symlinkSync('my files', w.path('link'), 'junction');
    const dap = await startAdapter(w, { linesStartAt1: false, pathFormat: 'uri' });
    await dap.ask('launch', { program: AWKWARD, cwd: w.folder });
    const path = pathToFileURL(w.path('link/é 😀.oisc')).href;
    await dap.ask('setBreakpoints', { source: { path }, breakpoints: [{ line: 3 }] });
    await dap.move('configurationDone');
    const [{ line, source }] = await dap.frames();
    expect([line, source.path]).toEqual([3, pathToFileURL(w.path(AWKWARD)).href]);
  });
});

describe('it keeps answering', () => {
  test.each(['spin.asq', 'flood.asq'])('while %s runs for ever', async (name) => {
    const dap = await startAdapter(w);
    await dap.launch(name, { stopOnEntry: true });
    await dap.ask('continue');
    await vi.waitFor(async () => expect(await dap.evaluate('$steps > 1e4')).toBe('1'), 20_000);
    await expect(dap.ask('next')).rejects.toThrow('the program is running');
    const source = { path: w.path(name) };
    const stop = await dap.move('setBreakpoints', { source, breakpoints: [{ line: 2 }] });
    expect(stop.reason).toBe('breakpoint');
    await dap.ask('setBreakpoints', { source, breakpoints: [] });
    await dap.ask('continue');
    expect(await dap.move('pause')).toMatchObject({ reason: 'pause' });
    await dap.ask('continue');
    dap.child.stdin.end();
    expect(await dap.closed).toEqual([0, null]);
  });

  test('when an endless command is cancelled', async () => {
    const dap = await startAdapter(w);
    await dap.launch('spin.asq', { stopOnEntry: true });
    const continued = dap.event('continued');
    const answer = dap.evaluate('>continue', { context: 'repl' });
    await continued;
    // The requests so far: initialize, launch, setBreakpoints, configurationDone and evaluate.
    await dap.move('cancel', { requestId: 5 });
    expect(await answer).toMatch(/^Paused/);
  });

  test('whatever the arguments of a request', async () => {
    const dap = await startAdapter(w);
    await dap.launch('p.oisc', { machine: 'subleq', stopOnEntry: true, stopOnHalt: true });
    const commands =
      `stackTrace scopes variables setVariable setExpression evaluate completions source
      readMemory writeMemory disassemble dataBreakpointInfo setDataBreakpoints setBreakpoints exceptionInfo cancel
      setFunctionBreakpoints setInstructionBreakpoints next stepBack stepOut pause`.split(/\s+/);
    const names =
      `frameId variablesReference name value expression text column count offset start levels
      memoryReference data instructionCount instructionOffset source breakpoints context`.split(
        /\s+/,
      );
    const values = [0, 1, 2, -1, 1.5, 1e18, '', '3', 'sum', 'repl', '>rs', null, {}, [{}], [null]];
    const random = seededRandom(1);
    let answered = 0;
    for (let round = 0; round < 400; round++) {
      const args = Object.fromEntries(names.map((name) => [name, random.pick(values)]));
      await dap.ask(random.pick(commands), args).then(
        () => answered++,
        () => {},
      );
    }
    expect(answered).toBeGreaterThan(40);
    expect(await dap.evaluate('6 * 7')).toBe('42');
  });

  test('after requests that are wrong, and launches that fail', async () => {
    const dap = await startAdapter(w);
    const refuses = (command, args, message) =>
      expect(dap.ask(command, args)).rejects.toThrow(message);
    dap.child.stdin.write('Content-Length: 3\r\n\r\n{x}');
    await refuses('toString', {}, "there is no request 'toString'");
    await refuses('next', {}, 'no program has been launched');
    await refuses('launch', {}, "'program' must name the file to run");
    await refuses('launch', { program: 'p.oisk' }, 'did you mean p.oisc?');
    await refuses('launch', { program: 'p.oisc', stopOnentry: 1 }, "did you mean 'stopOnEntry'?");
    await refuses('launch', { program: 'p.oisc', machine: 'sublek' }, "did you mean 'subleq'?");
    await refuses('launch', { program: 'wrong.asq' }, /^wrong.asq:1:5: /);
    expect(dap.output.stderr).toContain('1 | z z {lop}');
    await refuses('launch', { program: 'runaway.oisc' }, /^runaway.oisc:\d+:\d+: /);

    await dap.launch('image.sq', { machine: './noisy.mjs', stopOnEntry: true });
    await refuses('evaluate', { expression: '1 +' }, 'expected a number or a name');
    await refuses('variables', { variablesReference: 99 }, 'the program has moved');
    await refuses('readMemory', { memoryReference: 'x', count: 1 }, "'x' is not an address");
    await refuses('setBreakpoints', {}, 'could not serve this request');
    expect((await dap.ask('threads')).threads).toEqual([{ id: 1, name: 'noisy' }]);
  });
});
