import type { MacroCall } from '../../assembler/assembly.ts';
import type { CVariable, ReadCell } from '../../compiler/debug-info.ts';
import type { CType } from '../../compiler/c/types.ts';
import type { Span } from '../../diagnostics/source.ts';
import { cellOfPc } from '../../machines/target.ts';
import type { Program } from '../../program/program.ts';
import type { Statement } from './lines.ts';

export interface Frame {
  /** A `subroutine` is entered by `.call` or `.gosub`. `program` is assembly outside any of these. */
  readonly kind: 'macro' | 'subroutine' | 'function' | 'program';
  /** The name of the macro, subroutine or C function; empty for `program`. */
  readonly name: string;
  /** The statement that it is at. */
  readonly span?: Span;
  /** The use of the macro, to which its labels belong. */
  readonly call?: MacroCall;
  /** @internal */
  readonly variables?: readonly CVariable[];
  /** @internal What the function returns. */
  readonly result?: CType;
}

/** @internal A macro's name has its dot, as in `.add`. */
export function nameOfFrame({ kind, name }: Frame): string {
  return kind === 'macro' ? `.${name}` : name;
}

/** @internal The frames of a statement that has not begun, innermost first. */
export function framesBefore({ span, parent }: Statement): Frame[] {
  return macroFrames(span, parent?.call);
}

/** @internal The C frames, or else the macro calls, around an instruction. */
export function framesAt(
  program: Program,
  pc: number,
  read: ReadCell,
  maxFrames?: number,
): Frame[] {
  if (pc < 0) return [];
  if (program.debugInfo) {
    return program.debugInfo.backtrace(pc, read, maxFrames).map(({ position, variables }) => ({
      kind: 'function',
      name: position.function.name,
      span: position.span,
      variables,
      result: position.function.result,
    }));
  }
  const origin = program.assembly?.sourceMap.originOf(cellOfPc(program.image.target, pc));
  return origin ? macroFrames(origin.span, origin.call) : [];
}

function macroFrames(innermost: Span, around: MacroCall | undefined): Frame[] {
  const frames: Frame[] = [];
  let span = innermost;
  for (let call = around; call; span = call.span, call = call.parent) {
    frames.push({ kind: 'macro', name: call.macro, span, call });
  }
  return [...frames, { kind: 'program', name: '', span }];
}
