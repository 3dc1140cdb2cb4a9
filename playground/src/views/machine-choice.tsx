import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { machines } from '../../../src/machines/registry.ts';
import { wordSizesOf } from '../../../src/machines/target.ts';
import { fileTypeOf } from '../../../src/program/file-types.ts';
import { IconButton } from '../ui/controls.tsx';
import { useModule } from '../ui/on-demand.ts';
import type { Document } from '../work/document.ts';
import { workspace } from '../work/workspace.ts';
import type { ProgramFacts } from '../worker/protocol.ts';

/** In the menu of machines, this gives the choice back to the file's name and contents. */
const AUTOMATIC = 'automatic';

interface Props {
  readonly open: Document;
  readonly program: ProgramFacts | undefined;
}

/** Shows what the program runs on, whether the reader, the source or its extension chose that. */
export function MachineChoice({ open, program }: Props): JSX.Element {
  const [showsOptions, setShowsOptions] = useState(false);
  const dialogs = useModule(() => import('./dialogs.ts'), showsOptions);
  const isFixed = open.exercise !== undefined;
  const machine = open.machine ?? program?.machine ?? fileTypeOf(open.name).machine;
  const definition = machines.find(({ name }) => name === machine);
  const sizes = definition ? wordSizesOf(definition).toSorted((a, b) => a - b) : [];
  const wordSize = open.wordSize ?? program?.wordSize;

  function chooseMachine(wanted: string): void {
    const chosen = machines.find(({ name }) => name === wanted);
    const keepsSize = chosen && wordSizesOf(chosen).some((size) => size === open.wordSize);
    workspace.adjust({
      machine: chosen?.name,
      wordSize: keepsSize ? open.wordSize : undefined,
      options: {},
      io: undefined,
    });
  }

  return (
    <div class="machine-choice">
      <select
        aria-label="Machine"
        disabled={isFixed}
        value={definition?.name ?? ''}
        onChange={({ currentTarget }) => chooseMachine(currentTarget.value)}
      >
        <option value="" hidden>
          machine
        </option>
        {open.machine !== undefined && <option>{AUTOMATIC}</option>}
        {machines.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <select
        aria-label="Word size"
        disabled={isFixed}
        value={sizes.some((size) => size === wordSize) ? wordSize : ''}
        onChange={({ currentTarget }) =>
          workspace.adjust({ wordSize: Number(currentTarget.value) })
        }
      >
        <option value="" hidden>
          size
        </option>
        {sizes.map((size) => (
          <option key={size} value={size}>
            {size === Infinity ? 'unbounded' : `${size} bits`}
          </option>
        ))}
      </select>
      <IconButton
        icon="options"
        label="About this machine, and its options"
        onClick={() => setShowsOptions(true)}
      />
      {definition && <p class="summary">{definition.summary}</p>}
      {showsOptions && dialogs && (
        <dialogs.OptionsDialog
          definition={definition}
          open={open}
          program={program}
          onClose={() => setShowsOptions(false)}
        />
      )}
    </div>
  );
}
