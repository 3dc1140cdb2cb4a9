import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { IconButton } from '../ui/controls.tsx';
import { abridgeNumbers } from '../ui/format.ts';
import { sidesOf } from '../work/document.ts';
import { workspace } from '../work/workspace.ts';
import type { Frame, ProgramFacts, Watched } from '../worker/protocol.ts';

interface Props {
  readonly watches: readonly string[];
  readonly optimise: boolean | undefined;
  readonly frame: Frame | undefined;
  readonly program: ProgramFacts | undefined;
}

export function Watches({ watches, optimise, frame, program }: Props): JSX.Element {
  function add(event: KeyboardEvent): void {
    const input = event.currentTarget as HTMLInputElement;
    if (event.key !== 'Enter' || input.value.trim() === '') return;
    workspace.addWatch(input.value.trim());
    input.value = '';
  }
  // C's variables come and go, which must not move the pictures about. So it grows, and stays grown.
  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => void panel.current!.style.removeProperty('min-height'), [program]);
  useLayoutEffect(() => {
    if (program?.isCompiled) panel.current!.style.minHeight = `${panel.current!.offsetHeight}px`;
  }, [frame]);
  const watched = new Set(watches.map((text) => sidesOf(text)[0]));
  const locals = frame?.locals.filter(({ text }) => !watched.has(text));
  const labels = useMemo(
    () => (
      <datalist id="labels">
        {program?.labels.map((label) => (
          <option key={label} value={label} />
        ))}
      </datalist>
    ),
    [program],
  );
  return (
    <section class="panel watches" ref={panel} aria-label="Watches">
      <h2>Watch</h2>
      <ul>
        {locals?.map((local) => (
          <li key={local.text}>
            <code>{local.text}</code>
            <Value watched={local} />
          </li>
        ))}
        {watches.map((text) => (
          <li key={text}>
            <code title={text}>{sidesOf(text)[0]}</code>
            <Value watched={frame?.watches.find((each) => each.text === text)} />
            {sidesOf(text).length > 1 && <small>starts at {sidesOf(text)[1]}</small>}
            <IconButton
              icon="close"
              label={`Stop watching ${text}`}
              onClick={() => workspace.adjust({ watches: watches.filter((kept) => kept !== text) })}
            />
          </li>
        ))}
      </ul>
      <input
        aria-label="Add a watch"
        placeholder="Add x, or set it: x = 5"
        list="labels"
        autocapitalize="off"
        spellcheck={false}
        onKeyDown={add}
      />
      {program?.isC && optimise !== false && (
        <button
          type="button"
          title="Restart without optimisation, which hides most variables"
          onClick={() => workspace.adjust({ optimise: false })}
        >
          Show variables
        </button>
      )}
      {labels}
    </section>
  );
}

function Value({ watched }: { watched: Watched | undefined }): JSX.Element {
  const { value, note, error } = watched ?? {};
  if (value === undefined) {
    return (
      <span class="unknown" title={error}>
        {error}
      </span>
    );
  }
  // A new key for a new value starts the flash again.
  return (
    <b key={value} title={value}>
      {/^[-\d.]{26,}$/.test(value) ? abridgeNumbers(value) : value}
      {note && <small> {note}</small>}
    </b>
  );
}
