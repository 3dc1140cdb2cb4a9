import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { expect, test } from 'vitest';
import { range, startEditor } from './client.js';

test('an error is found, fixed and gone, with CRLF, astral characters and blanks in the path', async () => {
  const editor = await startEditor();
  const name = 'my folder/é #1.oisc';
  editor.open(name, '# 😀\r\n.halt\r\n.word "😀" totl\r\ntotal: .word 0\r\n');
  const [error, ...others] = await editor.diagnostics(name);
  expect(others).toEqual([]);
  expect(error).toMatchObject({ range: range(2, 11, 15), severity: 1 });
  expect(error.message).toBe("'totl' is not defined\nhint: did you mean 'total'?");

  const context = { diagnostics: [error] };
  const [action] = await editor.ask('codeAction', name, 0, 0, { range: error.range, context });
  const [edit] = action.edit.changes[editor.uriOf(name)];
  expect([action.kind, edit]).toEqual(['quickfix', { range: error.range, newText: 'total' }]);
  editor.change(name, edit.newText, edit.range);
  expect(await editor.diagnostics(name)).toEqual([]);

  const hover = await editor.ask('hover', name, 2, 12);
  expect(hover.range).toEqual(range(2, 11, 16));
  expect(hover.contents.value).toContain('Address 256');

  await editor.connection.sendRequest('shutdown');
  editor.notify('exit');
  expect(await editor.exited).toEqual([0, null]);
});

test('every request is answered on text with errors', async () => {
  const editor = await startEditor({
    'sub dir/show.oisc': '\r\n.def show X\r\n  .prn X\r\n.end\r\n',
  });
  const [name, uri] = ['main.oisc', editor.uriOf('main.oisc')];
  editor.open(name, '.include sub dir/show.oisc\n.show n\n.add n (\n.ha\nn: .word 1\n');

  expect(await editor.ask('completion', name, 3, 3)).toContainEqual(
    expect.objectContaining({
      label: '.halt',
      textEdit: { range: range(3, 0, 3), newText: '.halt' },
    }),
  );
  expect((await editor.ask('hover', name, 2, 2)).contents.value).toMatch(/At most 219 steps/);
  expect(await editor.ask('definition', name, 1, 2)).toEqual({
    uri: editor.uriOf('sub dir/show.oisc'),
    range: range(1, 5, 9),
  });

  const library = await editor.ask('definition', name, 2, 2);
  const lines = readFileSync(fileURLToPath(library.uri), 'utf8').split('\n');
  expect(lines[library.range.start.line]).toBe('.def add X Y Z');

  const uses = [range(1, 6, 7), range(2, 5, 6)];
  const references = await editor.ask('references', name, 4, 0, {
    context: { includeDeclaration: false },
  });
  expect(references).toEqual(uses.map((use) => ({ uri, range: use })));
  expect(await editor.ask('documentHighlight', name, 4, 0)).toHaveLength(3);
  expect(await editor.ask('prepareRename', name, 1, 6)).toEqual(uses[0]);
  expect((await editor.ask('rename', name, 1, 2, { newName: 'print' })).changes).toEqual({
    [uri]: [{ range: range(1, 1, 5), newText: 'print' }],
    [editor.uriOf('sub dir/show.oisc')]: [{ range: range(1, 5, 9), newText: 'print' }],
  });
  await expect(editor.ask('rename', name, 2, 2, { newName: 'plus' })).rejects.toThrow(
    'not defined by',
  );
  expect(await editor.ask('documentSymbol', name)).toMatchObject([
    { name: 'n', selectionRange: range(4, 0, 1) },
  ]);
  expect(await editor.connection.sendRequest('workspace/symbol', { query: 'N' })).toHaveLength(1);
  expect(await editor.ask('hover', name, 999, 999)).toBeNull();
  expect(await editor.ask('hover', 'not open.oisc', 0, 0)).toBeNull();
});

test('an included file is judged with its unsaved text, as part of the program that includes it', async () => {
  const editor = await startEditor({ 'part.oisc': 'old: .word 0' });
  editor.open('main.oisc', 'top: .prn n\n.halt\n.include part.oisc');
  expect(await editor.diagnostics('main.oisc')).toHaveLength(1);

  editor.open('part.oisc', 'n: .word top');
  expect([await editor.diagnostics('part.oisc'), await editor.diagnostics('main.oisc')]).toEqual([
    [],
    [],
  ]);
  const { changes } = await editor.ask('rename', 'part.oisc', 0, 0, { newName: 'm' });
  expect(Object.keys(changes)).toHaveLength(2);

  editor.notify('textDocument/didClose', { textDocument: { uri: editor.uriOf('part.oisc') } });
  expect(await editor.diagnostics('main.oisc')).toHaveLength(1);
  editor.folder.write('part.oisc', 'n: .word 12');
  editor.notify('workspace/didChangeWatchedFiles', { changes: [] });
  expect(await editor.diagnostics('main.oisc')).toEqual([]);
});

test('a runaway macro, an endless program and a cancelled request leave it answering', async () => {
  const editor = await startEditor();
  editor.open('a.oisc', '.def m\n.m\n.end\n.m');
  const [deep] = await editor.diagnostics('a.oisc');
  expect(deep.message).toContain('macros nest deeper');
  expect(deep.relatedInformation.length).toBeLessThan(10);

  editor.change('a.oisc', '.def m n\n.if n\n.m (n-1)\n.m (n-1)\n.endif\n.end\n.m 60\nl: .jump l');
  const cancellation = new CancellationTokenSource();
  const cancelled = editor.ask('hover', 'a.oisc', 7, 0, {}, cancellation.token);
  cancellation.cancel();
  // The protocol allows either an answer or the error for a cancelled request.
  expect(
    await cancelled.then(
      () => -32800,
      ({ code }) => code,
    ),
  ).toBe(-32800);
  expect((await editor.ask('hover', 'a.oisc', 7, 5)).contents.value).toContain('Go to L');
  expect((await editor.diagnostics('a.oisc'))[0].message).toContain('expands past the limit');

  editor.change('a.oisc', 'l: .jump l');
  expect(await editor.diagnostics('a.oisc')).toEqual([]);
});

test('Higher Subleq gets diagnostics, and a document without a file is portable assembly', async () => {
  const editor = await startEditor({}, { capabilities: {} });
  editor.open('a.hsq', 'int main()\r\n{ return nope; }');
  expect(await editor.diagnostics('a.hsq')).toMatchObject([{ range: range(1, 9, 13) }]);
  expect(await editor.ask('hover', 'a.hsq', 1, 10)).toBeNull();

  editor.open('untitled:Untitled-1', 'x: .prn =0x10\n.halt');
  expect(await editor.diagnostics('untitled:Untitled-1')).toEqual([]);
  expect((await editor.ask('hover', 'untitled:Untitled-1', 1, 2)).contents.kind).toBe('plaintext');
  expect(await editor.ask('documentSymbol', 'untitled:Untitled-1')).toMatchObject([
    { name: 'x', location: { uri: 'untitled:Untitled-1' } },
  ]);
});

test('settings choose the dialect, and can change', async () => {
  const editor = await startEditor(
    {},
    { settings: { machine: '', wordSize: 0, includePaths: [] } },
  );
  editor.open('a.sq', 'x -1 3\nx:110 y:111 z:0');
  expect((await editor.diagnostics('a.sq'))[0].message).toContain(
    'the setting oisc.dialect = plain',
  );
  editor.notify('workspace/didChangeConfiguration', { settings: { oisc: { dialect: 'plain' } } });
  expect([await editor.diagnostics('a.sq'), editor.messages]).toEqual([[], []]);
});

test('only the command line can load a machine', async () => {
  const definition = `console.log('loaded');
    export default { name: 'mine', operands: [{ name: 'A', role: 'target' }], step: (m) => m.jump(m.operand(0)) };`;
  const files = { 'mine.mjs': definition };
  const asked = await startEditor(files, { settings: { machine: './mine.mjs' } });
  asked.open('a.oisc', '-1');
  expect((await asked.diagnostics('a.oisc'))[0].message).toContain('bitbitjump');
  expect(asked.messages).toEqual([expect.stringContaining('ignores its settings')]);

  const given = await startEditor(files, { args: ['-m', './mine.mjs'] });
  given.open('a.oisc', '-1');
  expect(await given.diagnostics('a.oisc')).toEqual([]);
});

test('a comment cannot put a link or an image in a hover', async () => {
  const editor = await startEditor();
  editor.open('a.oisc', '# ![x](y.png) <b>\nl: 0 0 # ```');
  const { value } = (await editor.ask('hover', 'a.oisc', 1, 0)).contents;
  expect(value).toContain('````oisc\nl: 0 0 # ```\n````\n\n!\\[x\\](y.png) \\<b>');
});
