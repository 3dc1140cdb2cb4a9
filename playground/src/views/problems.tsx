import type { JSX } from 'preact';
import type { Remedy } from '../../../src/program/program.ts';
import { applyFix } from '../editor/edits.ts';
import { navigation } from '../editor/navigation.ts';
import { describeChoice } from '../ui/control-names.ts';
import { describeLine, plural } from '../ui/format.ts';
import { workspace } from '../work/workspace.ts';
import type { Problem } from '../worker/protocol.ts';

interface Props {
  readonly problems: readonly Problem[];
  readonly mainFile: string;
}

export function Problems({ problems, mainFile }: Props): JSX.Element | null {
  if (problems.length === 0) return null;
  return (
    <ul class="problems" aria-label={plural(problems.length, 'problem')}>
      {problems.map(({ severity, message, hint, ranges, notes, fix, remedy }, index) => {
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
            {remedy && <RemedyButton remedy={remedy} />}
          </li>
        );
      })}
    </ul>
  );
}

function RemedyButton({ remedy: { options = {}, ...settings } }: { remedy: Remedy }): JSX.Element {
  const choices = [
    ...Object.entries(settings).map(([name, value]) => describeChoice(name, value)),
    ...Object.entries(options).map(([name, choice]) => describeChoice(`options.${name}`, choice)),
  ];
  function apply(): void {
    const kept = settings.machine === undefined ? workspace.state.document.options : {};
    workspace.adjust({ ...settings, options: { ...kept, ...options } });
  }
  return (
    <button type="button" class="remedy" title={choices.join(', ')} onClick={apply}>
      Use {choices.length > 1 ? 'these' : choices[0]}
    </button>
  );
}
