// The rule `library = false`. It is judged by where the cells of the image came from, so no way of
// reaching the library gets round it. A program may still define macros of its own.
import type { MacroCall, Stretch } from '../assembler/assembly.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { fileTypeOf } from '../program/file-types.ts';
import type { Program } from '../program/program.ts';
import { isLibraryFile } from '../stdlib/files.ts';

const HINT = "write it with the machine's own instructions";

export function refuseCompiled(name: string): void {
  if (['source', 'image', 'either'].includes(fileTypeOf(name).kind)) return;
  fail('this task allows bare instructions only, and a compiler uses the library', { hint: HINT });
}

export function refuseLibraryUse({ image, assembly }: Program): void {
  const { prologue, valueMacro } = image.target.definition.notation ?? {};
  for (const stretch of assembly?.sourceMap.stretches() ?? []) {
    if (!isLibraryFile(stretch.span.file)) continue;
    const call = callFromProgram(stretch);
    // The assembler itself calls these two, to start a program and to lay down a `.word`.
    if (call && call.macro !== prologue && call.macro !== valueMacro) {
      const message = `'.${call.macro}' is from the library, which this task does not allow`;
      fail(message, { span: call.span, hint: HINT });
    }
    if (!call && stretch.kind === 'instructions') {
      fail("the program uses one of the library's routines, which this task does not allow", {
        notes: [{ message: 'the routine', span: stretch.span }],
        hint: HINT,
      });
    }
  }
}

/** The innermost macro call around a stretch that is written in the program, not in the library. */
function callFromProgram(stretch: Stretch): MacroCall | undefined {
  let { call } = stretch;
  while (call && isLibraryFile(call.span.file)) call = call.parent;
  return call;
}
