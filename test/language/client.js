import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { onTestFinished } from 'vitest';
import { workspace } from '../support/cli.js';

const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};

/** Starts `oisc lsp` in a new folder with these files, and speaks the protocol to it as an editor does. */
export async function startEditor(
  files = {},
  { args = [], settings, capabilities = CAPABILITIES } = {},
) {
  const folder = workspace(files);
  const server = folder.start(['lsp', '--stdio', ...args]);
  const exited = once(server, 'exit');
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uriOf = (name) => (name.includes(':') ? name : pathToFileURL(folder.path(name)).href);

  const published = new Map();
  const messages = [];
  let wake = () => {};
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
    published.set(uri, diagnostics);
    wake();
  });
  connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: uriOf('.'),
    capabilities,
    initializationOptions: settings,
  });
  await connection.sendNotification('initialized', {});

  let version = 0;
  const notify = (method, params) => void connection.sendNotification(method, params);
  return {
    folder,
    connection,
    messages,
    exited,
    uriOf,
    notify,
    open(name, text) {
      notify('textDocument/didOpen', {
        textDocument: { uri: uriOf(name), languageId: 'oisc', version: ++version, text },
      });
    },
    /** Without a range, it replaces all of the text. */
    change(name, text, range) {
      const textDocument = { uri: uriOf(name), version: ++version };
      notify('textDocument/didChange', { textDocument, contentChanges: [{ text, range }] });
    },
    /** Those that were published since the last call, as soon as there are any. */
    async diagnostics(name) {
      const uri = uriOf(name);
      while (!published.has(uri)) await new Promise((resolve) => (wake = resolve));
      const diagnostics = published.get(uri);
      published.delete(uri);
      return diagnostics;
    },
    ask(method, name, line, character, more = {}, ...token) {
      const params = { textDocument: { uri: uriOf(name) }, position: { line, character }, ...more };
      return connection.sendRequest(`textDocument/${method}`, params, ...token);
    },
  };
}

export function range(line, start, end) {
  return { start: { line, character: start }, end: { line, character: end } };
}
