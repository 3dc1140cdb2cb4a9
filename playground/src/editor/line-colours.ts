// While the pane of generated code is open, each line has the colour of the code that it became.
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { navigation } from './navigation.ts';

/** Degrees on the colour wheel. The reds are left out, as they would look like errors. */
const HUES = { first: 70, range: 260 };
/** Each line moves on by this part of the range, which keeps nearby lines furthest apart. */
const GOLDEN_SECTION = 0.382;

export function tintOf(line: number): string {
  return `--hue: ${Math.round(HUES.first + ((line * GOLDEN_SECTION) % 1) * HUES.range)}`;
}

export const setLineColours = StateEffect.define<{
  readonly lines: readonly number[];
  readonly pointed: number | undefined;
}>();

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes, newDoc }) {
    const wanted = effects.find((effect) => effect.is(setLineColours))?.value;
    if (!wanted) return decorations.map(changes);
    const ranges = wanted.lines
      .filter((line) => line <= newDoc.lines)
      .map((line) => {
        const attributes = {
          class: line === wanted.pointed ? 'tinted pointed' : 'tinted',
          style: tintOf(line),
        };
        return Decoration.line({ attributes }).range(newDoc.line(line).from);
      });
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function lineColours(file: () => string): Extension {
  return [
    colours,
    EditorView.domEventHandlers({
      mousemove({ clientX: x, clientY: y }, view) {
        if (!navigation.state.linesWithCode) return;
        const line = view.state.doc.lineAt(view.posAtCoords({ x, y }, false)).number;
        navigation.point({ file: file(), line });
      },
      mouseleave: () => navigation.point(undefined),
    }),
    EditorView.updateListener.of(({ selectionSet, state }) => {
      const line = state.doc.lineAt(state.selection.main.head).number;
      if (selectionSet) navigation.moveCursor({ file: file(), line });
    }),
  ];
}
