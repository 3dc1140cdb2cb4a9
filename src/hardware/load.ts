import { UNBOUNDED, type MachineDefinition } from '../machines/definition.ts';
import { findMachine } from '../machines/registry.ts';
import { configure, wordSizesOf, type Target } from '../machines/target.ts';
import { DEFAULT_MACHINE, fileTypeOf } from '../program/file-types.ts';
import { loadProgram, type LoadOptions, type ProgramFile } from '../program/load.ts';
import type { Program } from '../program/program.ts';
import { canBuildInHardware, defaultMemory } from './project.ts';

/** Builds a program for a CPU: with words of a fixed size, and with a heap that its RAM can hold. */
export async function loadForHardware(
  files: readonly ProgramFile[],
  options: LoadOptions,
): Promise<Program> {
  const program = await loadProgram(files, options);
  const { target } = program.image;
  const wordSize = options.wordSize ?? fixedWordSizeOf(target.definition);
  if (!canBuildInHardware(target)) {
    const isSettled = options.wordSize !== undefined || wordSize === undefined;
    return isSettled ? program : loadForHardware(files, { ...options, wordSize });
  }
  // Assembly keeps its own size, so that it still halts by running past its end.
  const isCompiled =
    program.debugInfo !== undefined ||
    files.some(({ name }) => !['source', 'image', 'either'].includes(fileTypeOf(name).kind));
  if (!isCompiled || target.memoryCells !== undefined) return program;
  return loadProgram(files, { ...options, memoryCells: defaultMemory(target, program.image) });
}

/** The machine that the options name, for a CPU without a program. */
export function targetForHardware(options: LoadOptions): Target {
  const definition = findMachine(options.machine ?? DEFAULT_MACHINE);
  return configure(definition, {
    ...options,
    wordSize: options.wordSize ?? fixedWordSizeOf(definition),
  });
}

function fixedWordSizeOf(definition: MachineDefinition): number | undefined {
  return wordSizesOf(definition).find((size) => size !== UNBOUNDED);
}
