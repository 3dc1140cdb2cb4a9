import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { OPTION_TITLES } from '../ui/control-names.ts';
import { IconButton } from '../ui/controls.tsx';
import { plural } from '../ui/format.ts';
import { notices } from '../ui/notices.tsx';
import { joinArguments, splitArguments } from '../work/arguments.ts';
import type { Document } from '../work/document.ts';
import { readBytes } from '../work/files.ts';
import { workspace } from '../work/workspace.ts';
import { Option, Switch } from './options-dialog.tsx';

/** In the editor's place for a WebAssembly module: what it is given when it starts. */
export function ModulePanel({ open }: { open: Document }): JSX.Element {
  const { args = [], guestFiles = {}, boundsChecks = false } = open;
  const picker = useRef<HTMLInputElement>(null);
  async function addFiles(files: readonly File[]): Promise<void> {
    const added = await Promise.all(files.map(readBytes));
    workspace.change({ guestFiles: { ...guestFiles, ...Object.fromEntries(added) } });
    picker.current!.value = '';
  }
  function remove(name: string): void {
    const { [name]: _, ...others } = guestFiles;
    workspace.change({ guestFiles: others });
  }
  return (
    <div class="module">
      <p class="faint">
        A WebAssembly module of {plural(open.content.length, 'byte')}, translated for the machine.
      </p>
      <Option title={OPTION_TITLES.args} help="Put quotes round one that has a blank in it.">
        <input
          aria-label={OPTION_TITLES.args}
          autocapitalize="off"
          spellcheck={false}
          defaultValue={joinArguments(args)}
          onChange={({ currentTarget }) =>
            workspace.change({ args: splitArguments(currentTarget.value) })
          }
        />
      </Option>
      <Option title={OPTION_TITLES.guestFiles} help="Copies in its own memory, to open by name.">
        <button type="button" onClick={() => picker.current?.click()}>
          Add…
        </button>
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget }) =>
            void addFiles([...currentTarget.files!]).catch(notices.fail)
          }
        />
        <ul aria-label="The program's files">
          {Object.entries(guestFiles).map(([name, { length }]) => (
            <li key={name}>
              <code>{name}</code> <small>{plural(length, 'byte')}</small>
              <IconButton icon="close" label={`Remove ${name}`} onClick={() => remove(name)} />
            </li>
          ))}
        </ul>
      </Option>
      <Switch
        title={OPTION_TITLES.boundsChecks}
        help="Trap on an access outside its memory. This takes more steps."
        names={['off', 'on']}
        isOn={boundsChecks}
        onChange={(isOn) => workspace.change({ boundsChecks: isOn || undefined })}
      />
    </div>
  );
}
