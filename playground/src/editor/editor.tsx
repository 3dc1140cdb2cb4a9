import { acceptCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, indentOnInput } from '@codemirror/language';
import { indentUnit, syntaxHighlighting } from '@codemirror/language';
import { lintKeymap, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap } from '@codemirror/view';
import { tooltips, type ViewUpdate } from '@codemirror/view';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { machines } from '../../../src/machines/registry.ts';
import { fileTypeOf } from '../../../src/program/file-types.ts';
import { remote } from '../remote.ts';
import { useStore } from '../ui/store.ts';
import { linesIn, textOf, withBreakpoints, withText } from '../work/file-edits.ts';
import { workspace } from '../work/workspace.ts';
import type { Fix, Problem } from '../worker/protocol.ts';
import { breakpointLines, debuggerGutter, setRunningLine } from './gutter.ts';
import { assemblyLanguage, CODE_CLASSES, cLanguage } from './languages.ts';
import { lineColours, setLineColours } from './line-colours.ts';
import { macroHelp } from './macro-help.ts';
import { navigation } from './navigation.ts';
import { pasteAsNewFile } from './paste.ts';

const colours = HighlightStyle.define(CODE_CLASSES);

/** An image may be one line of a megabyte, which would take seconds to wrap. */
const MAX_WRAPPED_LINE = 20_000;

const language = new Compartment();

interface EditorProps {
  readonly file: string;
  /** Read once: the editor is made anew for each document. */
  readonly text: string;
  readonly isHidden: boolean;
  readonly isReadOnly: boolean;
  readonly breakpoints: readonly number[];
  readonly machine: string | undefined;
  /** Those of all files. */
  readonly problems: readonly Problem[];
  readonly runningLine: number | undefined;
}

/** The editors that exist, by file. */
const views = new Map<string, EditorView>();

export function Editor(props: EditorProps): JSX.Element {
  const { file, machine, problems, runningLine, isHidden } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const { visit, cursor, pointed = cursor, linesWithCode } = useStore(navigation);
  // A file can be renamed under its editor.
  const name = useRef(file);
  name.current = file;

  useLayoutEffect(() => {
    const all = extensions(props, () => name.current);
    const state = EditorState.create({ doc: props.text, extensions: all });
    editor.current = new EditorView({ state, parent: parent.current! });
    return () => editor.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    views.set(file, editor.current!);
    return () => {
      if (views.get(file) === editor.current) views.delete(file);
    };
  }, [file]);

  useLayoutEffect(() => {
    editor.current?.dispatch({ effects: language.reconfigure(languageOf(file, machine)) });
  }, [file, machine]);

  useEffect(() => {
    const view = editor.current!;
    const marks = problems.flatMap((problem) => markOf(problem, file, view.state.doc.length));
    // The list of problems takes its room from the editor, and might hide the line being typed.
    const scrollIntoView = view.hasFocus && marks.length > 0;
    view.dispatch(setDiagnostics(view.state, marks), { scrollIntoView });
  }, [problems]);

  useEffect(() => {
    editor.current?.dispatch({ effects: setRunningLine.of(runningLine) });
    if (runningLine !== undefined) keepInSight(editor.current!, runningLine);
  }, [runningLine, isHidden]);

  const pointedLine = linesWithCode && pointed?.file === file ? pointed.line : undefined;
  useEffect(() => {
    const colouring = { lines: linesIn(linesWithCode, file), pointed: pointedLine };
    editor.current?.dispatch({ effects: setLineColours.of(colouring) });
  }, [linesWithCode, pointedLine]);

  useEffect(() => {
    const view = editor.current!;
    if (visit?.file !== file) return;
    const { doc } = view.state;
    const offset =
      'offset' in visit ? visit.offset : doc.line(Math.min(visit.line, doc.lines)).from;
    view.dispatch({ selection: { anchor: Math.min(offset, doc.length) }, scrollIntoView: true });
    view.focus();
  }, [visit]);

  return <div class="editor" hidden={isHidden} ref={parent} />;
}

/** Through the file's editor, if it has one, so that Ctrl+Z undoes it. */
export function applyFix({ range: { file, from, to }, text }: Fix): void {
  const { document } = workspace.state;
  const view = views.get(file);
  const old = textOf(document, file) ?? '';
  if (view) view.dispatch({ changes: { from, to, insert: text } });
  else workspace.change(withText(document, file, old.slice(0, from) + text + old.slice(to)));
  navigation.visit({ file, offset: from + text.length });
}

function extensions({ text, breakpoints, isReadOnly }: EditorProps, file: () => string): Extension {
  return [
    debuggerGutter(breakpoints),
    lineColours(file),
    pasteAsNewFile(file),
    language.of([]),
    syntaxHighlighting(colours),
    text.split('\n').some(({ length }) => length > MAX_WRAPPED_LINE) ? [] : EditorView.lineWrapping,
    history(),
    drawSelection(),
    highlightSpecialChars(),
    bracketMatching(),
    indentOnInput(),
    indentUnit.of('    '),
    tooltips({ position: 'fixed' }),
    // Tab otherwise leaves the editor, as a keyboard user expects.
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
    keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
    isReadOnly
      ? EditorState.readOnly.of(true)
      : EditorView.updateListener.of((update) => saveChanges(update, file())),
  ];
}

function saveChanges({ docChanged, state, startState }: ViewUpdate, file: string): void {
  const { document } = workspace.state;
  const lines = breakpointLines(state);
  const breakpoints = withBreakpoints(document, file, lines);
  if (docChanged) {
    workspace.change({ ...withText(document, file, state.doc.toString()), ...breakpoints });
  } else if (lines.join() !== breakpointLines(startState).join()) workspace.adjust(breakpoints);
}

function languageOf(fileName: string, machine: string | undefined): Extension {
  if (fileTypeOf(fileName).kind === 'c' || fileName.endsWith('.h')) return cLanguage;
  const definition = machines.find(({ name }) => name === machine);
  const mnemonics = definition ? (definition.notation?.mnemonics ?? [definition.name]) : [];
  return [
    assemblyLanguage([...mnemonics, 'data']),
    macroHelp(() => ({ macros: remote.state.build?.macros, labels: remote.state.program?.labels })),
  ];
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

/** Scrolls the editor alone, since on a phone the reader may be elsewhere on the page. */
function keepInSight(view: EditorView, line: number): void {
  const isTyping = view.hasFocus && remote.state.frame?.steps === 0;
  if (isTyping || line > view.state.doc.lines) return;
  const { top, bottom } = view.lineBlockAt(view.state.doc.line(line).from);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + 24 > scrollTop + clientHeight) {
    view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
}
