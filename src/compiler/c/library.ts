import type { SourceFile } from '../../diagnostics/source.ts';
import type { Procedure, Storage } from '../ir/ir.ts';
import type { Platform } from '../platform.ts';
import { readLibrary } from './front-end.ts';
import { lowerPending } from './lower/lower.ts';
import { Module } from './lower/module.ts';

export interface LibraryOptions {
  readonly optimise?: boolean;
  readonly exitStatus?: boolean;
  readonly heapSize?: number;
  readonly defines?: readonly string[];
  /** Supplies a function or variable that the sources declare and nothing defines. Asked once a name. */
  readonly external?: (name: string) => Procedure | Storage | undefined;
}

/** Each function and variable is compiled to IR when it is first asked for, with all that it uses. */
export interface Library {
  procedure(name: string): Procedure;
  variable(name: string): Storage;
}

/** The C runtime for another front end, with `sources` added to it. */
export function linkLibrary(
  sources: readonly SourceFile[],
  { bits, hasCheapBits }: Platform,
  {
    optimise = true,
    exitStatus = false,
    heapSize = 0,
    defines = [],
    external,
  }: LibraryOptions = {},
): Library {
  const settings = { bits, hasCheapBits, heapSize, optimise, exitStatus };
  const program = readLibrary(sources, {
    ...settings,
    defines,
    files: undefined,
    includePaths: [],
  });
  const module = new Module(program, settings, external);
  const lowered = <Made>(made: Made): Made => {
    lowerPending(module);
    return made;
  };
  return {
    procedure: (name) => lowered(module.routine(name)),
    variable: (name) => lowered(module.storage(program.libraryVariable(name))),
  };
}
