// Explains a fault in the user's own terms. The instruction that failed is seldom where the mistake
// is: it may lie in a routine of the library, or the program may have run out of code long before.
import type { CodeEnd } from '../assembler/assembly.ts';
import { callNotes } from '../assembler/report.ts';
import type { ReadCell } from '../compiler/debug-info.ts';
import type { Diagnostic, Note } from '../diagnostics/diagnostic.ts';
import { plural } from '../diagnostics/plural.ts';
import { setting } from '../diagnostics/settings.ts';
import type { Fault } from '../engine/events.ts';
import { Machine } from '../engine/machine.ts';
import { spellPc } from '../image/image.ts';
import { cellOfPc } from '../machines/target.ts';
import { isLibraryFile } from '../stdlib/files.ts';
import { Replay } from './fault-replay.ts';
import type { Program } from './program.ts';

/**
 * A fault as a diagnostic: the step, the address, and the user's line with the calls around it.
 *
 * To find that line it may repeat the run, for two seconds at most. `restart` gives a machine in
 * the state in which the run began, with the same input. The default is one with no input.
 */
export function describeFault(
  program: Program,
  fault: Fault,
  steps: number,
  restart: () => Machine = () => new Machine(program.image),
): Diagnostic {
  const when = `after ${plural(steps, 'step')}`;
  const message = `machine fault ${when}, at address ${spellPc(program.image, fault.pc)}: ${fault.message}`;
  const replay = new Replay(restart, steps);
  const end = replay.firstCodeEnd(program.assembly?.codeEnds ?? []);
  if (end) return describeOverrun(program, message, end);

  const chain = chainAt(program, fault.pc);
  const hint = hintFor(program, fault);
  if (chain.length === 0) return { severity: 'error', message, notes: [], hint };
  if (chain.some(isOwn)) return { severity: 'error', message, ...blame(chain, chain[0]), hint };

  // The library's shared routines are reached by a jump, which leaves no trace of the caller.
  const caller = replay.lastPc(fault.pc, (pc) => chainAt(program, pc).some(isOwn));
  if (caller !== undefined) {
    const inRoutine = `${message}, in a routine of the library that this line called`;
    return {
      severity: 'error',
      message: inRoutine,
      ...blame(chainAt(program, caller), chain[0]),
      hint,
    };
  }
  const stepBack = `this is a routine of the library; ${setting('Session')} can step back to the line that called it`;
  return {
    severity: 'error',
    message,
    span: chain[0].span,
    notes: chain.slice(1),
    hint: hint ?? stepBack,
  };
}

/** A WebAssembly program traps by halting. This tells such a halt from an ordinary one. */
export function describeTrap(
  program: Program,
  read: ReadCell,
  steps: number,
): Diagnostic | undefined {
  const trap = program.trapOf?.(read);
  if (!trap) return undefined;
  const where = trap.functionName === undefined ? '' : `, in '${trap.functionName}'`;
  const message = `the program trapped after ${plural(steps, 'step')}${where}: ${trap.message}`;
  return { severity: 'error', message };
}

function describeOverrun({ image }: Program, message: string, { kind, span }: CodeEnd): Diagnostic {
  const halt = image.target.definition.notation?.library ? "'.halt'" : 'an instruction that halts';
  return {
    severity: 'error',
    message: `${message}; the program had run ${kind === 'data' ? 'into this data' : 'past its last line'}`,
    span,
    notes: [],
    hint:
      kind === 'data' ? `end the code with ${halt}, and put data after it` : `end it with ${halt}`,
  };
}

function hintFor({ debugInfo }: Program, { isPastMemoryLimit }: Fault): string | undefined {
  if (!isPastMemoryLimit) return undefined;
  return debugInfo
    ? `is a pointer wrong, or has endless recursion filled the stack? If not, raise ${setting('memoryLimit')}`
    : `if the address is meant, raise ${setting('memoryLimit')}`;
}

/** The line of the instruction at `pc`, and then the calls around it, innermost first. */
function chainAt(program: Program, pc: number): Note[] {
  const position = program.debugInfo?.rangeAt(pc)?.position;
  const message = 'the instruction that failed';
  if (!position) {
    const origin = program.assembly?.sourceMap.originOf(cellOfPc(program.image.target, pc));
    return origin ? [{ message, span: origin.span }, ...callNotes(origin.call)] : [];
  }
  const chain: Note[] = [{ message, span: position.span }];
  for (let at = position; at.inlinedAt; at = at.inlinedAt) {
    const span = at.inlinedAt.span;
    chain.push({ message: `in the function '${at.function.name}', called here`, span });
  }
  return chain;
}

function isOwn({ span }: Note): boolean {
  return span !== undefined && !isLibraryFile(span.file);
}

/** The user's innermost line comes first. Of the library, only the line that failed is shown. */
function blame(chain: readonly Note[], failed: Note): Pick<Diagnostic, 'span' | 'notes'> {
  const [innermost, ...callers] = chain.slice(chain.findIndex(isOwn));
  return { span: innermost.span, notes: innermost === failed ? callers : [...callers, failed] };
}
