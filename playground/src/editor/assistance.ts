// What the editor adds once it is in use, or has a problem to show: underlines, completion, help
// under the pointer, going to a definition, and renaming. The answers come from src/language.
import { acceptCompletion, autocompletion, type Completion } from '@codemirror/autocomplete';
import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { lintKeymap, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { EditorView, hoverTooltip, keymap, type Tooltip } from '@codemirror/view';
import type { Completion as Item } from '../../../src/language/completion.ts';
import type { Help } from '../../../src/language/help.ts';
import { notices } from '../ui/notices.tsx';
import type { Problem } from '../worker/protocol.ts';
import { applyEdits, applyFix } from './edits.ts';
import { ask } from './language-client.ts';
import { navigation } from './navigation.ts';

export const problemKeys = keymap.of(lintKeymap);

export function underline(view: EditorView, file: string, problems: readonly Problem[]): void {
  const marks = problems.flatMap((problem) => markOf(problem, file, view.state.doc.length));
  // The list of problems takes its room from the editor, and might hide the line being typed.
  const scrollIntoView = view.hasFocus && marks.length > 0;
  view.dispatch(setDiagnostics(view.state, marks), { scrollIntoView });
}

function markOf(problem: Problem, file: string, length: number): Diagnostic[] {
  const { severity, message, hint, ranges, fix } = problem;
  const range = ranges.find((each) => each.file === file);
  if (!range || range.to > length) return [];
  const mark: Diagnostic = {
    from: range.from,
    to: range.to,
    severity: severity === 'note' ? 'info' : severity,
    message: hint ? `${message}\n${hint}` : message,
    actions: fix && [{ name: fix.title, apply: () => applyFix(fix) }],
  };
  return [mark];
}

export function assemblyAssistance(file: string): Extension {
  const atCursor = (act: typeof rename) => (view: EditorView) => {
    act(view, file, view.state.selection.main.head).catch(notices.fail);
    return true;
  };
  return [
    autocompletion({ override: [(context) => complete(context, file)], icons: false }),
    hoverTooltip((_, offset) => helpAt(file, offset)),
    keymap.of([
      // Tab otherwise leaves the editor, as a keyboard user expects.
      { key: 'Tab', run: acceptCompletion },
      { key: 'F12', run: atCursor(goToDefinition) },
      { key: 'F2', run: atCursor(rename) },
    ]),
    EditorView.domEventHandlers({
      click({ ctrlKey, metaKey }, view) {
        return (ctrlKey || metaKey) && atCursor(goToDefinition)(view);
      },
    }),
  ];
}

async function complete(
  context: CompletionContext,
  file: string,
): Promise<CompletionResult | null> {
  // Unasked, a list of labels would catch the Enter at the end of most lines.
  if (!context.explicit && !context.matchBefore(/\.\w*/)) return null;
  const found = await ask({ kind: 'completions', file, offset: context.pos }).catch(
    () => undefined,
  );
  if (!found) return null;
  return { from: found.start, options: found.items.map(completionOf), validFor: /^[.@]?\w+$|^\.$/ };
}

function completionOf({ label, kind, detail, help }: Item): Completion {
  return {
    label,
    detail,
    apply: kind === 'macro' && detail ? `${label} ` : label,
    boost: kind === 'directive' ? -1 : 0,
    info: help && (() => helpCard(help)),
  };
}

async function helpAt(file: string, offset: number): Promise<Tooltip | null> {
  const hover = await ask({ kind: 'hover', file, offset }).catch(() => undefined);
  if (!hover) return null;
  return { pos: hover.start, end: hover.end, create: () => ({ dom: helpCard(hover.help) }) };
}

function helpCard({ signature, summary, details }: Help): HTMLElement {
  const element = (tag: string, textContent: string): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent });
  const card = Object.assign(document.createElement('div'), { className: 'contract' });
  card.append(
    element('code', signature),
    element('p', summary),
    ...details.map((detail) => element('small', detail)),
  );
  return card;
}

async function goToDefinition(_: EditorView, file: string, offset: number): Promise<void> {
  const found = await ask({ kind: 'definition', file, offset });
  if (!found) notices.tell('There is no definition to go to from here.');
  else if (typeof found.file === 'string') navigation.visit({ ...found, file: found.file });
  else navigation.visitLibrary(found.file, found.offset);
}

async function rename(view: EditorView, file: string, offset: number): Promise<void> {
  const { state } = view;
  const { from = offset, to = offset } = state.wordAt(offset) ?? {};
  const name = prompt('Rename it to:', state.sliceDoc(from, to))?.trim();
  if (!name) return;
  const edits = await ask({ kind: 'rename', file, offset, name });
  // The offsets are those of the text that was asked about.
  if (view.state.doc === state.doc) applyEdits(edits);
}
