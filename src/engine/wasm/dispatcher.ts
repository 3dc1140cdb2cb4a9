// The loop that passes control between the interpreter and compiled code, so that this never has to
// go through JavaScript.
import type { Target } from '../../machines/target.ts';
import { reportHot } from '../interpreter/instrumentation.ts';
import { Mark } from '../memory.ts';
import { cellAtPc } from './addressing.ts';
import { Opcode } from './binary.ts';
import { Field, Status, type Layout } from './layout.ts';
import {
  apply,
  block,
  br,
  brIf,
  call,
  callIndirect,
  i32,
  Locals,
  loop,
  ret,
  when,
  type Code,
} from './syntax.ts';

/** A dropped trace's minimum fuel. Its entry check then always fails, and its callers end up here. */
export const DROPPED = 2 ** 31 - 1;
/** The interpreter follows the dispatcher in their module. */
const INTERPRET = 1;
const MISSES_WITHOUT_PROFILE = 256;
/** In the hot queue, this stands for the PC before a jump that came from compiled code. */
export const FROM_COMPILED_CODE = -1;

/**
 * The body of `run(fuel, interpreterFuel, stopMarks, stopsWhenShort)`. It takes at most `fuel` steps,
 * and at most `interpreterFuel` of them in the interpreter. It sets `Field.status`, and returns the
 * fuel that is left. Compiled code is used if `stopMarks` has `Mark.entry`.
 */
export function writeDispatcher(target: Target, layout: Layout, hotCount: number): Uint8Array {
  const locals = new Locals(4);
  const [fuel, interpreterFuel, stopMarks, stopsWhenShort] = locals.parameters;
  const [trace, cell, before, count] = [locals.add(), locals.add(), locals.add(), locals.add()];
  const ofTrace = (table: number): Code => i32.load(table, i32.shl(trace.get, 2));
  const add = (field: number, amount: Code): Code =>
    i32.store(field, i32.add(i32.load(field), amount));
  const stop = (status: number): Code => [i32.store(Field.status, status), ret(fuel.get)];
  const link = i32.load(layout.links, i32.shl(cell.get, 2));
  const findCell = cell.set(cellAtPc(target, i32.load(Field.pc), true));
  const exists = i32.ltU(cell.get, i32.load(Field.capacity));

  const countMiss = [
    findCell,
    when(
      exists,
      i32.store(layout.links, count.tee(i32.sub(link, 1)), i32.shl(cell.get, 2)),
      when(
        i32.geS(-(Math.ceil(hotCount / 4) || MISSES_WITHOUT_PROFILE), count.get),
        i32.store(layout.links, 0, i32.shl(cell.get, 2)),
        reportHot(layout, i32.load(Field.pc), i32.of(FROM_COMPILED_CODE)),
      ),
    ),
  ];

  const runTraces = block((toInterpreter) =>
    loop((lookUp) => [
      findCell,
      brIf(toInterpreter, i32.eqz(exists)),
      brIf(toInterpreter, i32.ltS(trace.tee(link), 1)),
      before.set(fuel.get),
      loop((nextModule) => [
        fuel.set(
          callIndirect(Opcode.callIndirect, ofTrace(layout.traceModules), fuel.get, trace.get),
        ),
        when(
          i32.ltS(0, trace.tee(i32.load(Field.trace))),
          add(Field.transfers, i32.of(1)),
          br(nextModule),
        ),
      ]),
      add(Field.compiledSteps, i32.sub(before.get, fuel.get)),
      when(i32.eqz(trace.get), countMiss, br(toInterpreter)),

      // The trace has declined to run, and nothing has happened since its entry.
      trace.set(i32.sub(0, trace.get)),
      i32.store(Field.pc, ofTrace(layout.tracePcs)),
      when(
        i32.eq(ofTrace(layout.minimumFuel), DROPPED),
        add(Field.transfers, i32.of(1)),
        findCell,
        brIf(lookUp, i32.ltS(0, link)),
        countMiss,
        br(toInterpreter),
      ),
      when(
        i32.ltS(fuel.get, ofTrace(layout.minimumFuel)),
        when(stopsWhenShort.get, stop(Status.shortOfFuel)),
        br(toInterpreter),
      ),
      when(i32.load(Field.hasHotCase), stop(Status.hotCase)),
      count.set(i32.sub(ofTrace(layout.failuresLeft), 1)),
      when(i32.ltS(count.get, 0), stop(Status.guardFailures)),
      i32.store(layout.failuresLeft, count.get, i32.shl(trace.get, 2)),
    ]),
  );

  const lesserFuel = apply(
    Opcode.select,
    fuel.get,
    interpreterFuel.get,
    i32.ltS(fuel.get, interpreterFuel.get),
  );
  return locals.encode(
    loop((again) => [
      when(i32.and(stopMarks.get, Mark.entry), runTraces),
      before.set(lesserFuel),
      count.set(i32.sub(before.get, call(INTERPRET, before.get, stopMarks.get))),
      fuel.set(i32.sub(fuel.get, count.get)),
      interpreterFuel.set(i32.sub(interpreterFuel.get, count.get)),
      brIf(again, i32.eq(i32.load(Field.status), Status.entry)),
      ret(fuel.get),
    ]),
  );
}
