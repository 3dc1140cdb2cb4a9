import { expect, test } from 'vitest';
import * as api from '../../src/index.ts';

const SOURCE = { name: 'a.bbj', content: '0 0 -1\n', text: '0 0 -1\n' };
const subleq = api.findMachine('subleq');
const target = api.configure(subleq);

const CALLS = {
  assemble: (options) => api.assemble(SOURCE, options),
  compile: (options) => api.compile([{ name: 'a.c', text: 'int main() {}' }], options),
  loadProgram: (options) => api.loadProgram([SOURCE], options),
  compare: (options) => api.compare([SOURCE], options).next(),
  configure: (options) => api.configure(subleq, options),
  readImage: (options) => api.readImage('0 0 -1', target, options),
  renderDiagnostics: (options) => api.renderDiagnostics([], options),
  BytePusher: (options) =>
    new api.BytePusher(api.imageOf(api.configure(api.findMachine('bytepusher')), [0]), options),
};

test.each([
  ['assemble', { wordsize: 16 }, "there is no option 'wordsize'", "did you mean 'wordSize'?"],
  ['assemble', { word_size: 16 }, "there is no option 'word_size'", "did you mean 'wordSize'?"],
  ['assemble', { questionMark: 'thsi' }, "cannot be 'thsi'", "did you mean 'this'?"],
  ['assemble', { limits: { macroDept: 3 } }, "no option 'macroDept'", "'macroDepth'"],
  ['assemble', { limits: { macroDepth: NaN } }, "'macroDepth' cannot be NaN", 'a number'],
  ['assemble', { includePaths: 'lib' }, "'includePaths' cannot be 'lib'", 'an array'],
  ['assemble', 'subleq', "must be an object, not 'subleq'", undefined],
  ['compile', { optimize: false }, "there is no option 'optimize'", "did you mean 'optimise'?"],
  ['compile', { optimise: 'no' }, "'optimise' cannot be 'no'", 'true or false'],
  ['loadProgram', { format: 'sorce' }, "'format' cannot be 'sorce'", "did you mean 'source'?"],
  ['compare', { engine: 'interpeter' }, "cannot be 'interpeter'", "did you mean 'interpreter'?"],
  ['compare', { maxStep: 5 }, "there is no option 'maxStep'", "did you mean 'maxSteps'?"],
  ['configure', { option: { input: 'store' } }, "no option 'option'", "did you mean 'options'?"],
  ['readImage', { fromat: 'raw' }, "there is no option 'fromat'", "did you mean 'format'?"],
  ['renderDiagnostics', { color: true }, "there is no option 'color'", "did you mean 'colour'?"],
  ['BytePusher', { engin: 'jit' }, "there is no option 'engin'", "did you mean 'engine'?"],
])('%s refuses %j', async (name, options, message, hint) => {
  await expect(async () => CALLS[name](options)).rejects.toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining(message),
    diagnostics: [{ hint: hint && expect.stringContaining(hint) }],
  });
});

test.each(Object.keys(CALLS))('%s takes settings that are meant for other functions', (name) => {
  const shared = { machines: ['bitbitjump'], engine: 'jit', title: 'mine', wordSize: undefined };
  return expect((async () => CALLS[name](shared))()).resolves.toBeDefined();
});
