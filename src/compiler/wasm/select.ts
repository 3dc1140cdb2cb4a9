import type { Procedure } from '../ir/ir.ts';
import type { Runtime } from './lower/runtime.ts';
export function selectMacros(_entry: Procedure, _runtime: Runtime): string[] {
  return [];
}
