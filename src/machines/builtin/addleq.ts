import { defineMachine } from '../definition.ts';
import { combineAndBranch, EMULATOR_OPTIONS, subleq } from './subleq.ts';

/** Its inventor gives it Subleq's operands, notation and I/O, so it has the options of Subleq's emulators too. */
export const addleq = defineMachine({
  ...subleq,
  name: 'addleq',
  summary: 'add A to B, and jump to C if the result is zero or negative',
  inventor: 'Oleg Mazonka',
  proposals: ['words are 32 bits and wrap, as in the Subleq emulator'],
  options: EMULATOR_OPTIONS,
  notation: { ...subleq.notation, library: ['addleq', 'word-machine', 'portable'] },

  step: (m, options) => combineAndBranch(m, 'add', options),
});
