import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, indentOnInput } from '@codemirror/language';
import { indentUnit, syntaxHighlighting } from '@codemirror/language';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap } from '@codemirror/view';
import { lineNumbers, tooltips, type ViewUpdate } from '@codemirror/view';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { machines } from '../../../src/machines/registry.ts';
import { remote } from '../remote.ts';
import { useModule } from '../ui/on-demand.ts';
import { useStore } from '../ui/store.ts';
import { linesIn, withBreakpoints, withText } from '../work/file-edits.ts';
import { workspace } from '../work/workspace.ts';
import type { Problem } from '../worker/protocol.ts';
import { editors } from './edits.ts';
import { breakpointLines, debuggerGutter, setRunningLine } from './gutter.ts';
import { assemblyLanguage, CODE_CLASSES, cLanguage } from './languages.ts';
import { lineColours, setLineColours } from './line-colours.ts';
import { navigation } from './navigation.ts';
import { pasteAsNewFile } from './paste.ts';

const colours = HighlightStyle.define(CODE_CLASSES);

/** An image may be one line of a megabyte, which would take seconds to wrap. */
const MAX_WRAPPED_LINE = 20_000;

const language = new Compartment();

export type Language = 'assembly' | 'c' | 'text';

interface EditorProps {
  readonly file: string;
  readonly language: Language;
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
    editors.set(file, editor.current!);
    return () => {
      if (editors.get(file) === editor.current) editors.delete(file);
    };
  }, [file]);

  const [isInUse, setInUse] = useState(false);
  const assistance = useModule(() => import('./assistance.ts'), isInUse || problems.length > 0);
  useLayoutEffect(() => {
    const isAssisted = props.language === 'assembly' && !props.isReadOnly;
    const parts = [
      languageOf(props.language, machine),
      assistance?.problemKeys,
      isAssisted ? assistance?.assemblyAssistance(file) : undefined,
    ];
    editor.current?.dispatch({ effects: language.reconfigure(parts.map((part) => part ?? [])) });
  }, [file, props.language, machine, assistance]);

  useEffect(() => assistance?.underline(editor.current!, file, problems), [problems, assistance]);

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

  return (
    <div
      class="editor"
      hidden={isHidden}
      ref={parent}
      onFocusIn={() => setInUse(true)}
      onPointerEnter={() => setInUse(true)}
    />
  );
}

function extensions({ text, breakpoints, isReadOnly }: EditorProps, file: () => string): Extension {
  return [
    isReadOnly ? lineNumbers() : debuggerGutter(breakpoints),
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
    keymap.of([...defaultKeymap, ...historyKeymap]),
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

function languageOf(name: Language, machine: string | undefined): Extension {
  if (name !== 'assembly') return name === 'c' ? cLanguage : [];
  const definition = machines.find((each) => each.name === machine);
  const mnemonics = definition ? (definition.notation?.mnemonics ?? [definition.name]) : [];
  return assemblyLanguage([...mnemonics, 'data']);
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
