import type { JSX } from 'preact';
import { applyFix } from '../editor/editor.tsx';
import { navigation } from '../editor/navigation.ts';
import { describeLine, plural } from '../ui/format.ts';
import type { Problem } from '../worker/protocol.ts';

interface Props {
  readonly problems: readonly Problem[];
  readonly mainFile: string;
}

export function Problems({ problems, mainFile }: Props): JSX.Element | null {
  if (problems.length === 0) return null;
  return (
    <ul class="problems" aria-label={plural(problems.length, 'problem')}>
      {problems.map(({ severity, message, hint, ranges, notes, fix }, index) => {
        const range = ranges.at(0);
        return (
          <li key={index} class={severity}>
            <button
              type="button"
              onClick={() => range && navigation.visit({ file: range.file, offset: range.from })}
            >
              <b>{range ? describeLine(range, mainFile) : severity}</b>
              <span>
                {message}
                {hint && <i>{hint}</i>}
                {notes.map((note, at) => (
                  <small key={at}>{note}</small>
                ))}
              </span>
            </button>
            {fix && (
              <button type="button" class="remedy" onClick={() => applyFix(fix)}>
                {fix.title}
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
