import type { ComponentChildren, JSX } from 'preact';
import { IMAGE_FORMATS } from '../../../src/image/formats.ts';
import { cryptoleq } from '../../../src/machines/builtin/cryptoleq.ts';
import type { MachineDefinition } from '../../../src/machines/definition.ts';
import { DIALECTS } from '../../../src/machines/notation.ts';
import { fileTypeOf, isCompiled } from '../../../src/program/file-types.ts';
import { OPTION_TITLES } from '../ui/control-names.ts';
import { Dialog, Segments } from '../ui/controls.tsx';
import { abridgeNumbers, sentence } from '../ui/format.ts';
import { IO_FORMATS, type Document } from '../work/document.ts';
import { PRACTICE_MODULUS } from '../work/practice-key.ts';
import { workspace } from '../work/workspace.ts';
import type { ProgramFacts } from '../worker/protocol.ts';

const ABOUT_KEYS =
  'The key. Without one, the machine is plain Subleq. The practice key is short, and the same for ' +
  'everyone, so it hides nothing. An image brings its own modulus, N.';

interface Props {
  readonly definition: MachineDefinition | undefined;
  readonly open: Document;
  readonly program: ProgramFacts | undefined;
}

export function OptionsDialog(props: Props & { onClose: () => void }): JSX.Element {
  const { definition, open, onClose } = props;
  const { kind } = fileTypeOf(open.name);
  return (
    <Dialog title={definition?.name ?? 'Options'} onClose={onClose}>
      {definition && <p class="lead">{sentence(definition.summary ?? '')}</p>}
      {definition && <p class="faint">Credit: {definition.inventor}.</p>}
      {open.exercise && <p class="caution">The exercise sets the machine and its options.</p>}
      <fieldset class="options" disabled={open.exercise !== undefined}>
        {isCompiled(kind) ? <CompilerOptions {...props} /> : <ReadingOptions {...props} />}
        {definition && <MachineOptions {...props} definition={definition} />}
      </fieldset>
    </Dialog>
  );
}

export function Option(props: {
  title: string;
  help: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="option">
      <p>
        <b>{props.title}</b>
        <span>{props.help}</span>
      </p>
      {props.children}
    </div>
  );
}

interface SwitchProps {
  readonly title: string;
  readonly help: string;
  /** What to call it when it is off, and when it is on. */
  readonly names: readonly [string, string];
  readonly isOn: boolean;
  readonly onChange: (isOn: boolean) => void;
}

export function Switch({ title, help, names, isOn, onChange }: SwitchProps): JSX.Element {
  return (
    <Option title={title} help={help}>
      <Segments
        label={title}
        choices={names.map((name) => [name, name])}
        chosen={names[Number(isOn)]}
        onChoose={(name) => onChange(name === names[1])}
      />
    </Option>
  );
}

interface MenuProps<T extends string> {
  readonly title: string;
  readonly help: string;
  readonly choices: readonly T[];
  readonly chosen: T | undefined;
  readonly onChoose: (choice: T | undefined) => void;
}

function Menu<T extends string>({
  title,
  help,
  choices,
  chosen,
  onChoose,
}: MenuProps<T>): JSX.Element {
  return (
    <Option title={title} help={help}>
      <select
        aria-label={title}
        value={chosen ?? ''}
        onChange={({ currentTarget }) => onChoose(choices.find((it) => it === currentTarget.value))}
      >
        <option value="">automatic</option>
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    </Option>
  );
}

function CompilerOptions({ open }: Props): JSX.Element {
  return (
    <Switch
      title={OPTION_TITLES.optimise}
      help="Optimised code is faster. Plain code keeps every line and variable for you to watch."
      names={['plain', 'optimised']}
      isOn={open.optimise ?? true}
      onChange={(optimise) => workspace.adjust({ optimise })}
    />
  );
}

/** For files in other people's conventions. Most need none of this, so it starts folded. */
function ReadingOptions({ open }: Props): JSX.Element {
  const { format, dialect, questionMark, join } = open;
  return (
    <details open={[format, dialect, questionMark, join].some((it) => it !== undefined)}>
      <summary>How the file is read</summary>
      <Menu
        title={OPTION_TITLES.format}
        help="A source, or the format of an image."
        choices={['source', ...IMAGE_FORMATS]}
        chosen={format}
        onChoose={(choice) => workspace.adjust({ format: choice })}
      />
      <Menu
        title={OPTION_TITLES.dialect}
        help="How a line of source is read. In plain, x -1 3 is three operands."
        choices={DIALECTS}
        chosen={dialect}
        onChoose={(choice) => workspace.adjust({ dialect: choice })}
      />
      <Switch
        title={OPTION_TITLES.questionMark}
        help="The address of the next word, or of its own."
        names={['next', 'this']}
        isOn={questionMark === 'this'}
        onChange={(isOwn) => workspace.adjust({ questionMark: isOwn ? 'this' : undefined })}
      />
      {open.guests.length > 0 && (
        <Switch
          title={OPTION_TITLES.join}
          help="Each is assembled apart and loaded behind the first, or all are joined as one text."
          names={['apart', 'joined']}
          isOn={join ?? false}
          onChange={(isOn) => workspace.adjust({ join: isOn || undefined })}
        />
      )}
    </details>
  );
}

function MachineOptions({
  definition,
  open,
  program,
}: Props & { definition: MachineDefinition }): JSX.Element {
  function setMemory({ valueAsNumber: cells }: HTMLInputElement): void {
    workspace.adjust({ memoryCells: Number.isSafeInteger(cells) && cells > 0 ? cells : undefined });
  }
  return (
    <>
      {!definition.words && (
        <Option title={OPTION_TITLES.io} help="How the console spells what is read and written.">
          <Segments
            label={OPTION_TITLES.io}
            choices={IO_FORMATS.filter((io) => io !== 'bits' || definition.io === 'bit').map(
              (io) => [io, io],
            )}
            chosen={program?.io ?? open.io ?? 'bytes'}
            onChoose={(io) => workspace.adjust({ io })}
          />
        </Option>
      )}
      {!definition.words && (
        <Option
          title={OPTION_TITLES.memoryCells}
          help="The cells of a real RAM, for the program to fit in."
        >
          <input
            type="number"
            min={1}
            aria-label="Cells of memory"
            placeholder="no limit"
            defaultValue={open.memoryCells}
            onChange={({ currentTarget }) => setMemory(currentTarget)}
          />
        </Option>
      )}
      {Object.entries(definition.options ?? {}).map(([name, { help, choices, takesAddress }]) => {
        const chosen = open.options[name] ?? program?.options[name] ?? choices[0];
        const isKey = definition === cryptoleq && name === 'N';
        const choose = (choice: string): void =>
          workspace.adjust({ options: { ...open.options, [name]: choice } });
        return (
          <Option key={name} title={name} help={isKey ? ABOUT_KEYS : sentence(help)}>
            <Segments
              label={name}
              choices={isKey ? keysFor(open, chosen) : choices.map((choice) => [choice, choice])}
              chosen={chosen}
              onChoose={choose}
            />
            {takesAddress && (
              <input
                key={chosen}
                type="number"
                class="short"
                aria-label={`Another ${name}`}
                placeholder="other"
                defaultValue={choices.includes(chosen) ? '' : chosen}
                onChange={({ currentTarget }) => choose(currentTarget.value || choices[0])}
              />
            )}
          </Option>
        );
      })}
    </>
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
