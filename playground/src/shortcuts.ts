import { remote } from './remote.ts';
import type { Motion } from './worker/protocol.ts';

export interface Shortcut {
  readonly label: string;
  /** Keys that work everywhere, in the editor too. Command counts as Ctrl. */
  readonly keys: string;
  readonly act: () => void;
}

const move = (motion: Motion) => (): void => remote.send({ type: 'move', motion });

export const SHORTCUTS = {
  run: { label: 'Run or pause', keys: 'Ctrl+Enter', act: () => remote.runOrPause() },
  restart: { label: 'Restart', keys: 'Ctrl+Shift+Enter', act: () => remote.restart() },
  step: { label: 'Step', keys: 'Ctrl+.', act: move('step') },
  over: { label: 'Step over', keys: 'Ctrl+Shift+.', act: move('over') },
  into: { label: 'Step into', keys: 'Ctrl+;', act: move('into') },
  out: { label: 'Step out', keys: 'Ctrl+Shift+;', act: move('out') },
  back: { label: 'Step back', keys: 'Ctrl+,', act: move('back') },
  rewind: { label: 'Run backwards', keys: 'Ctrl+Shift+,', act: move('rewind') },
} satisfies Record<string, Shortcut>;

/** By position, since Shift turns these keys into other characters. */
const KEYS_BY_CODE: Partial<Record<string, string>> = { Period: '.', Comma: ',', Semicolon: ';' };

export function listenForShortcuts(): () => void {
  function listener(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    if (document.querySelector('dialog[open]')) return;
    const pressed = `Ctrl+${event.shiftKey ? 'Shift+' : ''}${KEYS_BY_CODE[event.code] ?? event.key}`;
    const shortcut = Object.values(SHORTCUTS).find(({ keys }) => keys === pressed);
    if (!shortcut) return;
    event.preventDefault();
    event.stopPropagation();
    shortcut.act();
  }
  addEventListener('keydown', listener, true);
  return () => removeEventListener('keydown', listener, true);
}
