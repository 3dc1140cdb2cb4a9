// A module has no source, and the debugger and the profiler want one. So they get a listing with a
// line for each function.
import type { SourceFile } from '../../../diagnostics/source.ts';
import type { FunctionEntity } from '../../c/check/tree.ts';
import { UNDECLARED_FUNCTION } from '../../c/types.ts';
import type { Location } from '../../ir/ir.ts';
import { describeType, type Module } from '../binary/module.ts';

/** Where each function's code is said to be, by the function's index; last comes `call_indirect`. */
export function locationsIn({ functions }: Module, fileName: string): Location[] {
  const entries = [
    ...functions.map(({ name, type, import: source }) => ({
      name,
      line: `${source ? 'import' : 'func'} ${name}${describeType(type)}`,
      inLibrary: source !== undefined,
    })),
    { name: 'call_indirect', line: 'call_indirect', inLibrary: true },
  ];
  const file: SourceFile = {
    name: fileName,
    text: entries.map(({ line }) => `${line}\n`).join(''),
  };
  let start = 0;
  return entries.map(({ name, line, inLibrary }) => {
    const span = { file, start, end: start + line.length };
    start = span.end + 1;
    const entity: FunctionEntity = {
      kind: 'function',
      name,
      span: { ...span },
      type: UNDECLARED_FUNCTION,
      inLibrary,
      isDefined: true,
      addressTaken: false,
      maxArguments: 0,
    };
    return { function: entity, span, visible: undefined, inlinedAt: undefined };
  });
}
