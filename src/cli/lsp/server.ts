// The language server is a thin layer over src/language: it keeps the editor's documents
// (workspace.ts), publishes their diagnostics (checker.ts), and converts each request (requests.ts).
import { TextDocument } from 'vscode-languageserver-textdocument';
import { TextDocuments, TextDocumentSyncKind, type Connection } from 'vscode-languageserver/node';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import type { MachineDefinition } from '../../machines/definition.ts';
import { Checker } from './checker.ts';
import { answerRequests, CAPABILITIES } from './requests.ts';
import { readSettings } from './settings.ts';
import { pathOfUri, Workspace } from './workspace.ts';

/** `machine` comes from the command line, the only place that can load a user's own. */
export function serve(connection: Connection, machine: MachineDefinition | undefined): void {
  const workspace = new Workspace();
  const checker = new Checker(connection, workspace);

  function configure(given: unknown): void {
    try {
      const settings = readSettings(given);
      workspace.configure({ ...settings, machine: machine ?? settings.machine });
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      const [{ message, hint }] = thrown.diagnostics;
      const text = `oisc ignores its settings: ${message}${hint ? `; ${hint}` : ''}`;
      void connection.sendNotification('window/showMessage', { type: 2, message: text });
      workspace.configure({ machine });
    }
    checker.forget();
    checker.checkAll();
  }

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    const root = workspaceFolders?.at(0)?.uri ?? rootUri;
    workspace.folder = (root && pathOfUri(root)) || workspace.folder;
    configure(initializationOptions);
    answerRequests(connection, workspace, checker, capabilities.textDocument ?? {});
    const textDocumentSync = {
      openClose: true,
      change: TextDocumentSyncKind.Incremental,
      save: true,
    } as const;
    return { capabilities: { ...CAPABILITIES, textDocumentSync }, serverInfo: { name: 'oisc' } };
  });
  connection.onDidChangeConfiguration(({ settings }) => {
    if (settings?.oisc !== undefined) configure(settings.oisc);
  });
  connection.onDidChangeWatchedFiles(() => checker.checkAll());

  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document: changed }) => {
    workspace.update(changed.uri, changed.version, changed.languageId, changed.getText());
    checker.checkAll(changed.uri);
  });
  documents.onDidSave(() => checker.checkAll());
  documents.onDidClose(({ document: { uri } }) => {
    workspace.close(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    checker.checkAll();
  });
  documents.listen(connection);
  connection.listen();
}
