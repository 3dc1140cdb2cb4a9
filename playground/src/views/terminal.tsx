// The console of a program that prints colour and cursor codes, or that reads keys as they come.
// This module, and xterm.js with it, is fetched when one first does.
import { Terminal as Xterm, type ITheme } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { remote } from '../remote.ts';
import { useSize } from '../ui/controls.tsx';
import { clamp } from '../ui/format.ts';
import type { TerminalUpdate } from '../worker/protocol.ts';

/** Programs choose their colours for a dark screen, so it is dark under either theme. */
const THEME: ITheme = { background: '#12131c', foreground: '#e9e9f3', cursor: '#b39dff' };
const TYPED = { start: '\x1b[96m', end: '\x1b[39m' };
const ARROWS = { '←': '\x1b[D', '↑': '\x1b[A', '↓': '\x1b[B', '→': '\x1b[C' };
const REPEAT_MILLISECONDS = 150;
/** In pixels. */
const FONT_SIZES = { least: 3, most: 20 };

export interface TerminalProps {
  readonly columns: number;
  readonly rows: number;
  /** Keys mode, in which it takes the keyboard itself. Otherwise the console's field does. */
  readonly takesKeys: boolean;
  readonly isRunning: boolean;
}

export function Terminal({ columns, rows, takesKeys, isRunning }: TerminalProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const parent = useRef<HTMLDivElement>(null);
  const terminal = useRef<Xterm>(null);
  const { width, height } = useSize(frame);

  useLayoutEffect(() => {
    const xterm = (terminal.current = new Xterm({
      cols: columns,
      rows,
      theme: THEME,
      fontFamily: getComputedStyle(parent.current!).fontFamily,
      convertEol: true,
      disableStdin: !takesKeys,
    }));
    xterm.open(parent.current!);
    // A keyboard user needs a way out. In keys mode a plain Tab belongs to the program.
    xterm.attachCustomKeyEventHandler(
      ({ key, shiftKey }) => takesKeys && !(key === 'Tab' && shiftKey),
    );
    let isReplaying = false;
    // Some codes ask the terminal a question. In a replay the program has had the answer already.
    xterm.onData((text) => isReplaying || remote.send({ type: 'input', text }));

    async function draw({ resets, pieces }: TerminalUpdate): Promise<void> {
      if (resets) xterm.reset();
      isReplaying = resets;
      for (const piece of pieces) {
        xterm.write(typeof piece === 'string' ? TYPED.start + piece + TYPED.end : piece);
      }
      await new Promise<void>((resolve) => xterm.write('', resolve));
      isReplaying = false;
    }
    remote.attachTerminal(draw);
    return () => {
      remote.attachTerminal(undefined);
      xterm.dispose();
    };
  }, [columns, rows, takesKeys]);

  useLayoutEffect(() => {
    if (width > 0) fit(terminal.current!, width, height);
  }, [width, height, columns, rows, takesKeys]);

  useEffect(() => {
    if (takesKeys && isRunning && !remote.state.outdated) terminal.current!.focus();
  }, [takesKeys, isRunning, columns]);

  return (
    <div class="terminal-frame" ref={frame} onClick={() => takesKeys && terminal.current?.focus()}>
      <div ref={parent} />
      {takesKeys && <ArrowPad />}
    </div>
  );
}

/** For a touch screen, whose keyboard has no arrows. The style sheet hides it elsewhere. */
function ArrowPad(): JSX.Element {
  const repeating = useRef<ReturnType<typeof setInterval>>(undefined);
  const release = (): void => clearInterval(repeating.current);
  function hold(text: string): void {
    const press = (): void => remote.send({ type: 'input', text });
    release();
    press();
    repeating.current = setInterval(press, REPEAT_MILLISECONDS);
  }
  useEffect(() => release, []);
  return (
    <div class="arrow-pad" onClick={(event) => event.stopPropagation()}>
      {Object.entries(ARROWS).map(([arrow, text]) => (
        <button
          key={arrow}
          type="button"
          onPointerDown={() => hold(text)}
          onPointerUp={release}
          onPointerLeave={release}
        >
          {arrow}
        </button>
      ))}
    </div>
  );
}

/** The grid keeps its size, which the program cannot ask for, and the letters grow or shrink. */
function fit(xterm: Xterm, width: number, height: number): void {
  const screen = xterm.element!.querySelector<HTMLElement>('.xterm-screen')!;
  const scale = (): number => Math.min(width / screen.offsetWidth, height / screen.offsetHeight);
  const resize = (size: number): void => {
    xterm.options.fontSize = clamp(size, FONT_SIZES.least, FONT_SIZES.most);
  };
  resize(Math.floor(2 * xterm.options.fontSize! * scale()) / 2);
  // A cell's size is rounded to whole pixels, so the estimate may be a little large.
  while (scale() < 1 && xterm.options.fontSize! > FONT_SIZES.least) {
    resize(xterm.options.fontSize! - 0.5);
  }
}
