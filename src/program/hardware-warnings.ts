// What can go wrong, without any fault, when a program is built for a real RAM or for other ports.
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { Machine } from '../engine/machine.ts';
import type { Program } from './program.ts';

const TRIAL_STEPS = 100_000;

/** `program` is not padded yet, and `name` is what the messages call it. */
export function hardwareWarnings(program: Program, name: string): Diagnostic[] {
  return [...onPadding(program, name), ...onPorts(program, name)];
}

/**
 * Some programs halt by running off their end. In a real RAM there is no end, only the zeros of the
 * padding, which are run as instructions. A short run without input shows most such programs.
 */
function onPadding({ image }: Program, name: string): Diagnostic[] {
  const { memoryCells = 0, rules } = image.target;
  if (memoryCells <= image.cells.length || rules.pastEnd !== 'halt') return [];
  const machine = new Machine(image, { engine: 'interpreter', input: '' });
  if (machine.run(TRIAL_STEPS).reason !== 'halt' || machine.pc < 0) return [];
  return [
    {
      severity: 'warning',
      message: `${name} halts by running past its end, but will now run the zeros that fill the memory`,
      hint: 'end it with a jump that halts, such as one to -1',
    },
  ];
}

/** A program written by hand can leave a gap for a port. The library and the compilers leave none. */
function onPorts({ image, assembly }: Program, name: string): Diagnostic[] {
  const { definition, options } = image.target;
  const buried = Object.entries(definition.options ?? {}).filter(([option, { takesAddress }]) => {
    const address = Number(options[option]);
    return takesAddress && address >= 0 && address < image.cells.length;
  });
  if (buried.length === 0 || !assembly?.labels().some(({ inLibrary }) => inLibrary)) return [];
  return buried.map(([option]) => ({
    severity: 'warning',
    message: `${option}=${options[option]} lies inside ${name}, which has ${image.cells.length} cells`,
    hint: 'using the cell at that address would use the port instead; choose one past the memory',
  }));
}
