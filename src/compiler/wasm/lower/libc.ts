// A C library copies and searches memory a word at a time, with shifts and masks. That is the worst
// way here: those are dear, and in the tagged layout each change of width converts the memory.
// So in a module that was compiled with such a library, the runtime's own routines stand in.
import { newVariable, type Procedure } from '../../ir/ir.ts';
import { describeType, type WasmFunction } from '../binary/module.ts';
import { test } from './conditions.ts';
import type { Emitter } from './emitter.ts';
import type { Instance } from './instance.ts';

/** By name and type. Each returns its first argument, and its routine whether the range was valid. */
const BULK_ROUTINES = new Map([
  ['memcpy(i32, i32, i32) -> i32', '__memory_copy'],
  ['memmove(i32, i32, i32) -> i32', '__memory_copy'],
  ['memset(i32, i32, i32) -> i32', '__memory_fill'],
]);

/** Returns whether the function is one of these. */
export function lowerReplacement(
  { module, settings }: Instance,
  { name, type }: WasmFunction,
  procedure: Procedure,
  code: Emitter,
): boolean {
  // These names are reserved in a module that a compiler made, and not in one written by hand.
  if (!module.customSections.has('producers')) return false;
  const signature = name + describeType(type);
  const bulk = BULK_ROUTINES.get(signature);
  const isStrlen = signature === 'strlen(i32) -> i32' && !settings.boundsChecks;
  if (!bulk && !isStrlen) return false;

  const parameters = type.parameters.map(() => newVariable('argument'));
  procedure.parameters = parameters;
  const [result] = code.routine(bulk ?? '__string_length', parameters, 1);
  // Unlike the instructions, the functions take any address if there is nothing to do.
  if (bulk)
    code.when(test(result, 'eq', 0), () =>
      code.trapIf(test(parameters[2], 'ne', 0), 'out of bounds memory access'),
    );
  code.leave('return', [bulk ? parameters[0] : result]);
  return true;
}
