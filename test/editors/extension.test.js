import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { completeLaunch, languageServerSetup } from '../../editors/vscode/src/settings.ts';
import { DIRECTIVES } from '../../src/assembler/parse/parser.ts';
import { LAUNCH_RULES } from '../../src/cli/dap/launch.ts';
import { machines } from '../../src/machines/registry.ts';
import { fileTypeOf } from '../../src/program/file-types.ts';

const read = (path) =>
  JSON.parse(readFileSync(new URL(`../../editors/vscode/${path}`, import.meta.url), 'utf8'));
const { contributes, version } = read('package.json');

describe('the manifest', () => {
  const extensions = contributes.languages.flatMap((language) => language.extensions);

  test("has the toolchain's version", () =>
    expect(version).toBe(read('../../package.json').version));

  test('claims the sources of every machine, and neither C nor the Move language', () => {
    const claimed = new Set(extensions.map((each) => fileTypeOf(`p${each}`).machine));
    const unclaimed = machines.map(({ name }) => name).filter((name) => !claimed.has(name));
    expect(unclaimed).toEqual(['bytepusher', 'move']);
    expect(extensions).not.toContain('.c');
    expect(contributes.debuggers[0].languages).toContain('c');
  });

  test('describes exactly the arguments that launch takes, as the manual does', () => {
    const { properties } = contributes.debuggers[0].configurationAttributes.launch;
    expect(Object.keys(properties).sort()).toEqual(Object.keys(LAUNCH_RULES).sort());
    const manual = readFileSync(new URL('../../docs/editors.md', import.meta.url), 'utf8');
    expect(Object.keys(properties).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  });
});

describe('the settings', () => {
  const folder = resolve('/my work');
  const settings = { machine: './mine.js', wordSize: null, dialect: '', includePaths: ['lib'] };

  test('name a definition to the language server only in a trusted workspace', () => {
    expect(languageServerSetup(settings, { folder, isTrusted: true })).toEqual({
      args: ['lsp', '--stdio', '--machine', resolve(folder, 'mine.js')],
      options: { includePaths: [resolve(folder, 'lib')] },
    });
    const untrusted = { folder, isTrusted: false };
    expect(JSON.stringify(languageServerSetup(settings, untrusted))).not.toContain('mine');
    expect(languageServerSetup({ machine: 'rssb' }, untrusted).options.machine).toBe('rssb');
  });

  test('fill in an empty launch, and give way to a written one', () => {
    const workspace = { folder, isTrusted: true };
    expect(completeLaunch({ type: undefined }, { machine: 'rssb' }, workspace)).toMatchObject({
      type: 'oisc',
      request: 'launch',
      program: '${file}',
      cwd: folder,
      machine: 'rssb',
    });
    const written = { program: 'a.c', machine: 'subleq' };
    expect(completeLaunch(written, settings, workspace)).toMatchObject(written);
  });
});

describe('the grammar', async () => {
  const wasm = createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm');
  await oniguruma.loadWASM(readFileSync(wasm));
  const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => read('syntaxes/oisc.tmLanguage.json'),
  }).loadGrammar('source.oisc');

  /** Each coloured piece of a line, with the kind of its innermost scope. */
  function tokensOf(line) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, textmate.INITIAL);
    expect(grammar.tokenizeLine('', ruleStack).ruleStack.depth).toBe(1);
    return tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }) => {
        return `${line.slice(startIndex, endIndex)}<${scopes.at(-1).split('.').at(-2)}>`;
      })
      .join(' ');
  }

  test.each([
    [
      "a: X'3 Y'w ? # c",
      "a<label> X<other> '<operator> 3<numeric> Y<other> '<operator> w<other> ?<language> # c<line>",
    ],
    ['.def add X Y : t', '.def<macro> add<function> X<parameter> Y<parameter>'],
    [".out ='#'", ".out<function> =<operator> '#'<single>"],
    ['.string "a#\\n', '.string<directive> "<double> a#<double> \\n<escape>'],
    ['.include my file.bbj # c', '.include<import> my file.bbj<path> # c<line>'],
    ['a OUT; b', 'a<other> OUT<constant> b<other>'],
    ['.x:5', 'x<label> 5<numeric>'],
    ['SUBLEQ a, b ; c', 'SUBLEQ<mnemonic> a<other> b<other> ; c<line>'],
    ['@n: .data -1 ; c', '@n<label> .data<directive> -<operator> 1<numeric> ; c<line>'],
  ])('reads %s', (line, tokens) => expect(tokensOf(line)).toBe(tokens));

  test("takes none of the assembler's directives for a macro", () => {
    const missed = [...DIRECTIVES].filter((name) =>
      tokensOf(`.${name} x`).startsWith(`.${name}<function>`),
    );
    expect(missed).toEqual([]);
  });
});
