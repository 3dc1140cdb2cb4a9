import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { cryptoleq } from '../../../src/machines/builtin/cryptoleq.ts';
import type { MachineDefinition } from '../../../src/machines/definition.ts';
import { machines } from '../../../src/machines/registry.ts';
import { wordSizesOf } from '../../../src/machines/target.ts';
import { fileTypeOf } from '../../../src/program/file-types.ts';
import { Dialog, IconButton, Segments } from '../ui/controls.tsx';
import { abridgeNumbers, sentence } from '../ui/format.ts';
import { IO_FORMATS, type Document } from '../work/document.ts';
import { PRACTICE_MODULUS } from '../work/practice-key.ts';
import { workspace } from '../work/workspace.ts';
import type { ProgramFacts } from '../worker/protocol.ts';

const ABOUT_KEYS =
  'The key. Without one, the machine is plain Subleq. The practice key is short, and the same for ' +
  'everyone, so it hides nothing. An image brings its own modulus, N.';

interface Props {
  readonly open: Document;
  readonly program: ProgramFacts | undefined;
}

/** Shows what the program runs on, whether the reader, the source or its extension chose that. */
export function MachineChoice({ open, program }: Props): JSX.Element {
  const [showsOptions, setShowsOptions] = useState(false);
  const isFixed = open.exercise !== undefined;
  const machine = open.machine ?? program?.machine ?? fileTypeOf(open.name).machine;
  const definition = machines.find(({ name }) => name === machine);
  const sizes = definition ? wordSizesOf(definition).toSorted((a, b) => a - b) : [];
  const wordSize = open.wordSize ?? program?.wordSize;

  function chooseMachine(wanted: string): void {
    const chosen = machines.find(({ name }) => name === wanted)!;
    const keepsSize = wordSizesOf(chosen).some((size) => size === open.wordSize);
    workspace.adjust({
      machine: wanted,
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
        disabled={!definition}
        onClick={() => setShowsOptions(true)}
      />
      {definition && <p class="summary">{definition.summary}</p>}
      {definition && showsOptions && (
        <Dialog title={definition.name} onClose={() => setShowsOptions(false)}>
          <Options definition={definition} open={open} program={program} />
        </Dialog>
      )}
    </div>
  );
}

/** The moduli on offer, with their names. An image was made for one, and runs under no other. */
function keysFor({ name }: Document, chosen: string): [string, string][] {
  const names = new Map([
    ['0', 'none'],
    [PRACTICE_MODULUS, 'practice key'],
  ]);
  const moduli = fileTypeOf(name).kind === 'image' ? [chosen] : new Set([...names.keys(), chosen]);
  return Array.from(moduli, (it) => [it, names.get(it) ?? `N = ${abridgeNumbers(it)}`]);
}

function Options(props: Props & { definition: MachineDefinition }): JSX.Element {
  const { definition, open, program } = props;
  return (
    <>
      <p class="lead">{sentence(definition.summary ?? '')}</p>
      <p class="faint">Credit: {definition.inventor}.</p>
      {Object.entries(definition.options ?? {}).map(([name, { help, choices }]) => {
        const chosen = open.options[name] ?? program?.options[name] ?? choices[0];
        const isKey = definition === cryptoleq && name === 'N';
        return (
          <div class="option" key={name}>
            <p>{isKey ? ABOUT_KEYS : sentence(help)}</p>
            <Segments
              label={name}
              choices={isKey ? keysFor(open, chosen) : choices.map((choice) => [choice, choice])}
              chosen={chosen}
              onChoose={(choice) =>
                workspace.adjust({ options: { ...open.options, [name]: choice } })
              }
            />
          </div>
        );
      })}
      {!definition.words && (
        <div class="option">
          <p>How the console spells what the machine reads and writes.</p>
          <Segments
            label="Input and output"
            choices={IO_FORMATS.filter((io) => io !== 'bits' || definition.io === 'bit').map(
              (io) => [io, io],
            )}
            chosen={open.io ?? program?.io ?? 'bytes'}
            onChoose={(io) => workspace.adjust({ io })}
          />
        </div>
      )}
      {fileTypeOf(open.name).kind === 'c' && (
        <div class="option">
          <p>Optimised C is faster. Plain C keeps every line and variable for you to watch.</p>
          <Segments
            label="Optimisation"
            choices={[
              ['optimised', 'optimised'],
              ['plain', 'plain'],
            ]}
            chosen={open.optimise === false ? 'plain' : 'optimised'}
            onChoose={(choice) => workspace.adjust({ optimise: choice === 'optimised' })}
          />
        </div>
      )}
    </>
  );
}
