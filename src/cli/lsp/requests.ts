// Each request is one question to the language service, with positions and results converted.
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import type * as lsp from 'vscode-languageserver/node';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import type { SourceFile } from '../../diagnostics/source.ts';
import type { Analysis } from '../../language/analysis.ts';
import { isLibraryFile } from '../../stdlib/files.ts';
import type { Checker } from './checker.ts';
import * as convert from './convert.ts';
import type { Workspace } from './workspace.ts';

export const CAPABILITIES: lsp.ServerCapabilities = {
  completionProvider: { triggerCharacters: ['.', '@'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  codeActionProvider: { codeActionKinds: ['quickfix'] },
};

/** A position in a document, and the programs that the document is part of. */
interface Place {
  readonly file: SourceFile;
  readonly offset: number;
  readonly program: Analysis;
  readonly programs: readonly Analysis[];
}

export function answerRequests(
  connection: lsp.Connection,
  workspace: Workspace,
  checker: Checker,
  client: lsp.TextDocumentClientCapabilities,
): void {
  const uriOf = (file: SourceFile): string => workspace.uriOf(file);

  /** A handler for a request about a position. There is no answer for C, or for a closed document. */
  function at<Params extends lsp.TextDocumentPositionParams, Result>(
    answer: (place: Place, params: Params) => Result | undefined,
  ): (params: Params, token: lsp.CancellationToken) => Result | null | ResponseError {
    return (params, token) => {
      if (token.isCancellationRequested)
        return new ResponseError(LSPErrorCodes.RequestCancelled, 'cancelled');
      checker.noteAnswer();
      const open = workspace.get(params.textDocument.uri);
      const programs = open ? workspace.programsOf(open) : [];
      if (!open || programs.length === 0) return null;
      const { file } = open;
      const offset = convert.offsetOf(file, params.position);
      try {
        return answer({ file, offset, program: programs[0], programs }, params) ?? null;
      } catch (thrown) {
        if (!(thrown instanceof DiagnosticError)) throw thrown;
        return new ResponseError(LSPErrorCodes.RequestFailed, thrown.message);
      }
    };
  }

  connection.onCompletion(
    at(({ file, offset, program }) => {
      const found = program.completionsAt(offset, file.name);
      if (!found) return undefined;
      const range = convert.rangeOf({ file, ...found });
      const isMarkdown = takesMarkdown(client.completion?.completionItem?.documentationFormat);
      return found.items.map((item) => convert.completionItemOf(item, range, isMarkdown));
    }),
  );

  connection.onHover(
    at(({ file, offset, program }) => {
      const hover = program.hoverAt(offset, file.name);
      if (!hover) return undefined;
      const contents = convert.markupOf(hover.help, takesMarkdown(client.hover?.contentFormat));
      return { contents, range: convert.rangeOf({ file, ...hover }) };
    }),
  );

  connection.onDefinition(
    at(({ file, offset, program }) => {
      const span = program.definitionAt(offset, file.name);
      return span && convert.locationOf(span, uriOf);
    }),
  );

  connection.onReferences(
    at(({ file, offset, program, programs }, { context }: lsp.ReferenceParams) => {
      const spans = programs.flatMap((each) => each.referencesAt(offset, file.name));
      const left = context?.includeDeclaration === false && program.definitionAt(offset, file.name);
      return convert
        .distinct(spans, (span) => span)
        .filter((span) => !left || span.start !== left.start || span.file.name !== left.file.name)
        .map((span) => convert.locationOf(span, uriOf));
    }),
  );

  connection.onDocumentHighlight(
    at(({ file, offset, program }) =>
      program
        .referencesAt(offset, file.name)
        .filter((span) => span.file.name === file.name)
        .map((span) => ({ range: convert.rangeOf(span) })),
    ),
  );

  connection.onPrepareRename(
    at(({ file, offset, program }) => {
      const span = program.renamableAt(offset, file.name);
      return span && convert.rangeOf(span);
    }),
  );

  connection.onRenameRequest(
    at(({ file, offset, programs }, { newName }: lsp.RenameParams) => {
      const edits = programs.flatMap((each) => each.rename(offset, newName, file.name));
      return convert.workspaceEditOf(edits, uriOf);
    }),
  );

  function outlineOf(uri: string): ReturnType<Analysis['outline']> {
    const open = workspace.get(uri);
    return (open && workspace.programsOf(open).at(0)?.outline(open.file.name)) ?? [];
  }

  connection.onDocumentSymbol(({ textDocument: { uri } }) =>
    client.documentSymbol?.hierarchicalDocumentSymbolSupport
      ? outlineOf(uri).map(convert.symbolOf)
      : convert.flatSymbolsOf(outlineOf(uri), uri),
  );

  connection.onWorkspaceSymbol(({ query }) =>
    workspace.documents
      .flatMap(({ uri }) => convert.flatSymbolsOf(outlineOf(uri), uri))
      .filter(({ name }) => name.toLowerCase().includes(query.toLowerCase())),
  );

  connection.onCodeAction(({ textDocument, range }) => {
    const open = workspace.get(textDocument.uri);
    return (open ? checker.diagnosticsOf(open) : []).flatMap((found) => {
      const { fix } = found;
      if (!fix || isLibraryFile(fix.span.file)) return [];
      const { start, end } = convert.rangeOf(found.span);
      if (end.line < range.start.line || start.line > range.end.line) return [];
      const diagnostics = [convert.diagnosticOf(found, uriOf)];
      return {
        title: fix.title,
        kind: 'quickfix',
        diagnostics,
        edit: convert.workspaceEditOf([fix], uriOf),
      };
    });
  });
}

function takesMarkdown(formats: readonly lsp.MarkupKind[] | undefined): boolean {
  return formats?.includes('markdown') ?? false;
}
