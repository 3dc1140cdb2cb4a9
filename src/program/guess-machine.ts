// A file whose machine nothing names is for BitBitJump, as long as it can be: whatever builds and
// starts there stays there. Only a file that cannot be is given to the machine that its contents suit.
import { DiagnosticError, UsageError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import type { Image } from '../image/image.ts';
import type { Dialect } from '../machines/notation.ts';
import { describeWordSize } from '../machines/target.ts';
import { DEFAULT_MACHINE, EFORTH_OPTIONS } from './file-types.ts';
import { imageFormatOf, loadFiles, loadImage, readingOf, textOf } from './load-file.ts';
import { typeOf, type LoadOptions } from './load-options.ts';
import type { Advice, Program, ProgramFile } from './program.ts';
import { isOnlyNumbers } from './recognise.ts';
import { MOST_CELLS_TO_TRY, readAsSubleq, tryOut, unlessRefused } from './trial.ts';

const MACHINE_OF_DIALECT: Partial<Record<Dialect, string>> = {
  bitbitjump: 'bitbitjump',
  subleq: 'subleq',
  plain: 'subleq',
  sic1: 'sic1',
  toga: 'toga',
  'copy-jump': 'path-selector',
  counter: 'minsky',
};
const CANNOT_BE_DEFAULT = `cannot be ${DEFAULT_MACHINE}`;
const SUBLEQ_DATA_LINE = /^[ \t]*\.[ \t]/m;
const NAMES_A_MACHINE = /^[ \t]*\.machine\b/m;

export async function loadOnGuessedMachine(
  files: readonly ProgramFile[],
  options: LoadOptions,
): Promise<Program> {
  const [file] = files;
  const implied = options.dialect && MACHINE_OF_DIALECT[options.dialect];
  if (implied) return loadFiles(files, { ...options, defaultMachine: implied });

  let program: Program;
  try {
    program = await loadFiles(files, options);
  } catch (error) {
    if (!(error instanceof DiagnosticError) || error.diagnostics[0].limit) throw error;
    return loadElsewhere(files, options, error);
  }

  const { assembly, image, reading = readingOf(file, undefined, options) } = program;
  if (assembly) {
    const isForAny = typeOf(file, options).portable ?? options.portable;
    const isNamed = image.target.definition.name !== DEFAULT_MACHINE || files.some(namesAMachine);
    if (isForAny || isNamed) return program;
  } else if (faultsAtOnce(image)) {
    const other = loadSubleqImage(file, options);
    if (other) return other;
  }
  return { ...program, reading: { ...reading, isMachineAssumed: true } };
}

function namesAMachine(file: ProgramFile): boolean {
  return NAMES_A_MACHINE.test(textOf(file).text);
}

function faultsAtOnce(image: Image): boolean {
  const { cells, target } = image;
  if (cells.length > MOST_CELLS_TO_TRY && Number(cells[2]) % target.wordSize === 0) return false;
  // A fault that only some input leads to is a bug in a real BitBitJump program.
  return ['', '1 2\n'].every((input) => {
    const trial = unlessRefused(() => tryOut(image, input));
    return trial !== undefined && trial.faults && !trial.hasIo;
  });
}

/** For a file that BitBitJump refused with `error`, which stands if no other machine suits it. */
async function loadElsewhere(
  files: readonly ProgramFile[],
  options: LoadOptions,
  error: DiagnosticError,
): Promise<Program> {
  const [file] = files;
  const { kind, portable = options.portable } = typeOf(file, options);
  const text = imageFormatOf(file, options)
    ? undefined
    : files.map((each) => textOf(each).text).join('\n');
  if (text === undefined || (kind === 'either' && isOnlyNumbers(text))) {
    const program = loadSubleqImage(file, options);
    if (program) return program;
    throw error;
  }
  if (NAMES_A_MACHINE.test(text)) throw error;

  const { machineOfMnemonics } = await import('./mnemonics.ts');
  const machine = machineOfMnemonics(text)?.name;
  if (machine === DEFAULT_MACHINE) throw error;
  if (machine) {
    const reason = `has the mnemonics of ${machine}`;
    const program = await loadFiles(files, { ...options, defaultMachine: machine }).catch(
      (refusal: unknown) => {
        throw withHint(refusal, `${file.name} ${reason}, and was read so`);
      },
    );
    return withNote(program, file, reason);
  }
  if (portable) throw error;

  // Mazonka's Subleq assembly has no mnemonic. To be taken for it, a source that assembles must also
  // have one of its data lines, or else print or read.
  const program = await loadFiles(files, { ...options, defaultMachine: 'subleq' }).catch(
    () => undefined,
  );
  if (program && SUBLEQ_DATA_LINE.test(text)) return withNote(program, file, CANNOT_BE_DEFAULT);
  const trial = program && unlessRefused(() => tryOut(program.image));
  if (program && trial?.isSound && trial.hasIo) return withNote(program, file, CANNOT_BE_DEFAULT);
  throw withHint(error, `${file.name} was read as ${DEFAULT_MACHINE}`);
}

function loadSubleqImage(file: ProgramFile, options: LoadOptions): Program | undefined {
  const format = imageFormatOf(file, options) ?? 'decimal';
  const target = readAsSubleq(file, format, options)?.image.target;
  if (!target) return undefined;
  // A 16-bit image that says no more is likeliest to be for the machine that `.dec` names.
  const usual = target.wordSize === 16 && options.wordSize === undefined ? EFORTH_OPTIONS : {};
  const program = loadImage(file, format, {
    ...options,
    machine: 'subleq',
    wordSize: target.wordSize,
    options: { ...usual, ...options.options },
  });
  const reading = readingOf(file, format, options);
  return withNote({ ...program, reading }, file, CANNOT_BE_DEFAULT, Object.keys(usual));
}

function withNote(
  program: Program,
  { name }: ProgramFile,
  reason: string,
  optionsChosen: readonly string[] = [],
): Program {
  const { definition, wordSize, options } = program.image.target;
  const details = [
    `word size ${describeWordSize(wordSize)}`,
    ...optionsChosen.map((option) => `${option}=${options[option]}`),
  ];
  const note: Advice = {
    severity: 'note',
    message: `${name} ${reason}, so it is read as ${definition.name} (${details.join(', ')})`,
    hint: `to choose for yourself, use ${setting('machine')}`,
  };
  return { ...program, notes: [note] };
}

/** Says which machine the errors are about, unless the first has a hint of its own. */
function withHint(error: unknown, statement: string): unknown {
  if (!(error instanceof DiagnosticError) || error instanceof UsageError) return error;
  const [first, ...rest] = error.diagnostics;
  const hint = first.hint ?? `${statement}; for another machine, use ${setting('machine')}`;
  const hinted: Diagnostic = { ...first, hint };
  return new DiagnosticError([hinted, ...rest]);
}
