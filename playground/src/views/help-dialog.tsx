import type { JSX } from 'preact';
import { SHORTCUTS } from '../shortcuts.ts';
import { Dialog } from '../ui/controls.tsx';
import { workspace } from '../work/workspace.ts';

const OTHER_KEYS = [
  { label: 'Breakpoint on this line', keys: 'Ctrl+B' },
  { label: 'Complete a macro or a label', keys: 'Ctrl+Space' },
  { label: 'Go to the definition', keys: 'F12' },
  { label: 'Rename a label or a macro', keys: 'F2' },
  { label: 'Next error', keys: 'F8' },
  { label: 'End the input, in the console', keys: 'Ctrl+D' },
];

export function HelpDialog({ onClose }: { onClose: () => void }): JSX.Element {
  return (
    <Dialog title="Computers with one instruction" onClose={onClose}>
      <p>
        Each machine here can do just one thing, and yet can compute anything. Write for it in
        assembly or in C, and run the program forwards or backwards. It all happens in your browser,
        which also keeps your work.
      </p>
      <p>
        <button type="button" class="primary" onClick={() => (workspace.openLesson(0), onClose())}>
          Take the one-minute tour
        </button>{' '}
        <a class="button" href="manual/index.html" target="_blank">
          Read the manual
        </a>
      </p>
      <dl class="keys">
        {[...Object.values(SHORTCUTS), ...OTHER_KEYS].map(({ label, keys }) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              {keys.split('+').map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
