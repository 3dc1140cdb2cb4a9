import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Session } from '../../debugger/session.ts';
import { nameOfFrame } from '../../debugger/symbols/frames.ts';
import { baseNameOf } from '../../diagnostics/paths.ts';
import type { Client } from './client.ts';
import { referenceOfPc } from './memory.ts';

/** For a client that asks for every frame of an endless recursion. */
const MAX_FRAMES = 10_000;

/** A frame's id is its index plus 1, since some clients take 0 for none. */
export function frameIndexOf(frameId = 1): number {
  return Math.max(frameId - 1, 0);
}

export function stackTrace(
  session: Session,
  client: Client,
  { startFrame = 0, levels = 0 }: Dap.StackTraceArguments,
): Dap.StackTraceResponse['body'] {
  const { pc } = session.machine;
  const end = Math.min(levels > 0 ? startFrame + levels : Infinity, MAX_FRAMES);
  const frames = session.backtrace(end + 1).map((frame, index): Dap.StackFrame => {
    const position = frame.span && client.positionOf(frame.span);
    const isLibrary = position?.source.presentationHint === 'deemphasize';
    return {
      id: index + 1,
      name: nameOfFrame(frame) || baseNameOf(frame.span?.file.name ?? ''),
      ...(position ?? { line: 0, column: 0 }),
      ...(isLibrary && { presentationHint: 'subtle' }),
    };
  });
  // Without a frame, a client would show no variables and offer no steps.
  if (frames.length === 0)
    frames.push({ id: 1, name: pc < 0 ? 'halted' : session.names.ofPc(pc), line: 0, column: 0 });
  if (pc >= 0) frames[0].instructionPointerReference = referenceOfPc(session, pc);
  // A total beyond the frames sent makes the client ask for the next page.
  const totalFrames = Math.min(frames.length > end ? end + levels : frames.length, MAX_FRAMES);
  return { stackFrames: frames.slice(startFrame, end), totalFrames };
}
