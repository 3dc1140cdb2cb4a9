import { Fragment, type JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { remote } from '../remote.ts';
import { Enlarge } from '../ui/controls.tsx';
import { classes } from '../ui/format.ts';
import { useModule } from '../ui/on-demand.ts';
import { saveSetting, setting } from '../work/settings.ts';
import { workspace } from '../work/workspace.ts';
import type { Frame, ProgramFacts } from '../worker/protocol.ts';

/** The letters shrink to keep lines up to this long whole, for a board or a picture. */
const MAX_COLUMNS = 80;
const LINES_AT_FIRST = 7;
const TERMINAL_SIZES = ['80×24', '80×30', '80×50', '132×43', '160×50'];

interface Props {
  readonly frame: Frame | undefined;
  readonly program: ProgramFacts | undefined;
  readonly sample: string | undefined;
  readonly keys: boolean;
  readonly startsLarge: boolean;
}

export function Console({ frame, program, sample, keys, startsLarge }: Props): JSX.Element {
  const screen = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLTextAreaElement>(null);
  const [prefersLines, setPrefersLines] = useState(() => setting('input') === 'lines');
  const byLines = prefersLines || (program?.readsNumbers ?? false);
  const [line, setLine] = useState('');
  const { cut = false, inputEnded = false } = frame?.transcript ?? {};
  const isWaiting = frame?.state === 'waiting';

  // The terminal stays through a restart, so that the page does not jump about.
  const needsTerminal = useRef(false);
  needsTerminal.current ||= frame?.transcript.hasCodes ?? false;
  const isTerminal = keys || needsTerminal.current;
  const Terminal = useModule(() => import('./terminal.tsx'), isTerminal)?.Terminal;
  const [size, setSize] = useState(TERMINAL_SIZES[0]);
  const [terminalColumns, terminalRows] = size.split('×').map(Number);

  const parts = isTerminal ? [] : (frame?.transcript.parts ?? []);
  const invitation = isTerminal
    ? 'Type here to give input.'
    : 'Output appears here. Type to give input.';
  const lines = parts
    .map(({ text }) => text)
    .join('')
    .split('\n');
  const columns = lines.reduce(
    (most, { length }) => (length > MAX_COLUMNS ? most : Math.max(most, length)),
    1,
  );
  // Once it has needed more room it keeps it, so that going back and forth moves nothing.
  const isBusy = useRef(false);
  isBusy.current ||= lines.length > LINES_AT_FIRST;

  const isAtEnd = useRef(true);
  useLayoutEffect(() => {
    if (isAtEnd.current) screen.current!.scrollTop = screen.current!.scrollHeight;
  }, [frame?.transcript, line]);
  function onScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = screen.current!;
    isAtEnd.current = scrollHeight - scrollTop - clientHeight < 24;
  }

  // The keyboard goes to a program that asks for it, but not out of the hands of someone editing.
  useEffect(() => {
    if (isWaiting && !remote.state.outdated) field.current?.focus();
  }, [isWaiting]);

  function send(text: string): void {
    isAtEnd.current = true;
    if (text !== '') remote.send({ type: 'input', text });
  }
  function onInput(event: Event): void {
    const { value } = field.current!;
    const sent = (event as InputEvent).isComposing
      ? 0
      : byLines
        ? value.lastIndexOf('\n') + 1
        : value.length;
    send(value.slice(0, sent));
    setLine((field.current!.value = value.slice(sent)));
  }
  function endInput(): void {
    send(line);
    setLine('');
    remote.send({ type: 'end-input' });
  }
  function runOn(input: string): void {
    remote.restart();
    send(input);
    remote.send({ type: 'end-input' });
    remote.runOrPause();
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Backspace' && line === '') remote.send({ type: 'take-back' });
    if (!event.ctrlKey || event.key !== 'd') return;
    event.preventDefault();
    endInput();
  }
  function toggleLines(): void {
    saveSetting('input', byLines ? 'keys' : 'lines');
    setPrefersLines(!byLines);
  }
  function focusUnlessSelecting(): void {
    if (getSelection()?.isCollapsed) field.current?.focus();
  }

  return (
    <section
      class={classes(
        'panel console',
        isWaiting && 'waiting',
        isBusy.current && 'busy',
        isTerminal && 'with-terminal',
      )}
      aria-label="Console"
    >
      <header>
        <h2>Console</h2>
        {sample !== undefined && (
          <button
            type="button"
            title="Run from the start, on the example's own input"
            onClick={() => runOn(sample)}
          >
            Try a sample
          </button>
        )}
        {isTerminal && (
          <select
            aria-label="Columns and rows"
            value={size}
            onChange={({ currentTarget }) => setSize(currentTarget.value)}
          >
            {TERMINAL_SIZES.map((each) => (
              <option key={each}>{each}</option>
            ))}
          </select>
        )}
        <button
          type="button"
          aria-pressed={keys}
          disabled={program?.readsNumbers && !keys}
          title="For games: the program never waits, and reads 0 when no key has been pressed"
          onClick={() => workspace.adjust({ keys: !keys })}
        >
          Keys
        </button>
        <button
          type="button"
          aria-pressed={byLines && !keys}
          disabled={program?.readsNumbers || keys}
          title="Hold each line back until Enter, as a terminal does"
          onClick={toggleLines}
        >
          By lines
        </button>
        <button type="button" title="Ctrl+D" disabled={inputEnded} onClick={endInput}>
          End input
        </button>
        <Enlarge what="the console" atFirst={startsLarge} />
      </header>
      {isTerminal && Terminal && (
        <Terminal
          columns={terminalColumns}
          rows={terminalRows}
          takesKeys={keys}
          isRunning={frame?.state === 'running'}
        />
      )}
      <div
        class="screen"
        hidden={keys}
        style={{ '--columns': columns }}
        ref={screen}
        onScroll={onScroll}
        onClick={focusUnlessSelecting}
      >
        {program?.consoleHasKey && (
          <p class="faint">The numbers that you type are encrypted with the practice key.</p>
        )}
        {cut && !isTerminal && (
          <p class="faint">Earlier output is not shown. Download has more of it.</p>
        )}
        <span
          role="log"
          aria-label="Output"
          aria-live={frame?.state === 'running' ? 'off' : 'polite'}
        >
          {parts.map(({ typed, text, note }, at) => (
            <Fragment key={at}>
              {typed ? <kbd>{text}</kbd> : <samp>{text}</samp>}
              {note && (
                <small>
                  {note}
                  {'\n'}
                </small>
              )}
            </Fragment>
          ))}
        </span>
        <textarea
          ref={field}
          aria-label="Input"
          placeholder={parts.length > 0 ? '' : invitation}
          rows={1}
          style={{ width: parts.length === 0 ? '100%' : `${line.length + 2}ch` }}
          autocapitalize="off"
          autocomplete="off"
          spellcheck={false}
          readOnly={inputEnded}
          value={line}
          onInput={onInput}
          onCompositionEnd={onInput}
          onKeyDown={onKeyDown}
        />
      </div>
    </section>
  );
}
