import type { AssembleOptions } from '../assembler/assembly.ts';
import { readProgram, type ParsedProgram } from '../assembler/read-program.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { machines } from '../machines/registry.ts';
import { DEFAULT_MACHINE, fileTypeOf } from '../program/file-types.ts';
import { machineOfMnemonics } from '../program/mnemonics.ts';
import { NameIndex } from './name-index.ts';

/** A source as far as it can be understood without assembling it. */
export interface Reading extends ParsedProgram {
  readonly index: NameIndex;
}

/** Adds what a file's name and its mnemonics say, as loading it to run would. */
export function optionsFor({ name, text }: SourceFile, options: AssembleOptions): AssembleOptions {
  const type = fileTypeOf(name);
  const implied =
    options.dialect === 'plain' || options.dialect === 'subleq' ? 'subleq' : undefined;
  const defaultMachine =
    type.machine ??
    machineOfLibraryFile(name) ??
    options.defaultMachine ??
    implied ??
    machineOfMnemonics(text)?.name ??
    DEFAULT_MACHINE;
  return { ...options, defaultMachine, portable: type.portable ?? options.portable };
}

/** Going to a definition opens a file of the library, whose folder says which machine it is for. */
function machineOfLibraryFile(name: string): string | undefined {
  const folder = /(?:^|\/)stdlib\/([^/]+)\/[^/]+\.oisc$/.exec(name)?.[1];
  return machines.find(({ notation }) => folder && notation?.library?.includes(folder))?.name;
}

/** It never fails. What stops the parser, such as a wrong setting or an include cycle, is left out. */
export function readTolerantly(file: SourceFile, options: AssembleOptions): Reading {
  const limits = { ...options.limits, errors: Infinity };
  const { defaultMachine, portable } = options;
  for (const attempt of [options, { defaultMachine, portable }]) {
    try {
      return withIndex(readProgram([file], { ...attempt, limits, skipsBadSettings: true }));
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
    }
  }
  return withIndex(readProgram([{ name: file.name, text: '' }], {}));
}

function withIndex(program: ParsedProgram): Reading {
  return { ...program, index: new NameIndex(program) };
}
