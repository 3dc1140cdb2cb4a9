// The fast interpreter: one WebAssembly loop, written out from a machine's behaviour.
//
// It takes only ordinary steps. At anything else (a halt, a fault, memory that has to grow, an empty
// input buffer, a write to a marked cell) it undoes what the step has done so far, and returns with
// `Status.slowStep`. The JavaScript interpreter then takes that one step. So the loop makes no calls,
// which keeps its state in registers, and every rare rule is written in one place.
//
// The step is written twice. The first copy is for the common case: an instruction of the image that
// uses no port. What it gives up on goes to the second, which is whole. For Subleq the first comes to:
//
//     a = cells[pc]; b = cells[pc + 1]; c = cells[pc + 2];
//     if (a or b is negative or past the capacity) give up;
//     cells[b] -= cells[a];
//     pc = cells[b] <= 0 ? c : pc + 3;
import type { Behaviour, Operation, Space, Test } from '../../machines/behaviour.ts';
import { behaviourOf } from '../../machines/recorder.ts';
import type { Target } from '../../machines/target.ts';
import { cellAtPc } from '../wasm/addressing.ts';
import { cellLoadOpcode, cellStoreOpcode, Opcode } from '../wasm/binary.ts';
import { Field, IO_BUFFER_UNITS, Status, type Layout } from '../wasm/layout.ts';
import {
  apply,
  block,
  br,
  brIf,
  i32,
  i64,
  load,
  Locals,
  loop,
  ret,
  store,
  when,
  type Code,
  type IntegerType,
  type Label,
  type Local,
} from '../wasm/syntax.ts';
import { testsImpliedByBounds } from './common-case.ts';
import { Instrumentation, type Instruments } from './instrumentation.ts';
import { numberPaths, type Paths } from './path-masks.ts';
import { isSmall, repeatedTails } from './tails.ts';

const COMPARISONS = { equal: 'eq', less: 'ltS', lessUnsigned: 'ltU' } as const;

/**
 * The body of `interpret(fuel, stopMarks)`, which takes at most `fuel` steps from `Field.pc`, sets
 * `Field.status`, and returns the fuel that is left.
 */
export function writeInterpreter(
  target: Target,
  layout: Layout,
  instruments: Instruments,
): Uint8Array {
  return new InterpreterWriter(target, layout, instruments).write();
}

/** What the code at one point of a step needs to know of its surroundings. */
interface Context {
  readonly nextStep: Label;
  /** Undoes the step so far, and gives it up. */
  readonly giveUp: Label;
  /** The parts whose tests this copy of the step takes to say no. */
  readonly skipped: ReadonlySet<Behaviour>;
  /** This holds until the step has had an effect, since a shared tail could not undo that. */
  readonly sharesTails: boolean;
  /** The copy for the common case leaves an instruction with a stale operand to the other. */
  readonly isCommonCase: boolean;
}

class InterpreterWriter {
  readonly #target: Target;
  readonly #layout: Layout;
  readonly #root: Behaviour;
  readonly #paths: Map<Behaviour, Paths>;
  readonly #lane: IntegerType;
  /** The slot of cell 0. */
  readonly #base: number;
  readonly #locals = new Locals(2);
  readonly #fuel = this.#locals.parameters[0];
  readonly #pc = this.#locals.add();
  readonly #previousPc = this.#locals.add();
  /** The cell of the instruction. */
  readonly #cell = this.#locals.add();
  /** The position of the bit that is being loaded or stored. */
  readonly #bit: Local;
  readonly #capacity = this.#locals.add();
  /** What a shared tail adds to its paths' numbers, to make them those of the copy that it stands for. */
  readonly #pathOffset = this.#locals.add();
  /** For each operation of a path, by its position: its result, its slot, and what it overwrote. */
  readonly #results: Local[] = [];
  readonly #slots: Local[] = [];
  readonly #earlier: Local[] = [];
  /** The jumps that stand in place of the endings that are written elsewhere. */
  readonly #jumpsToTails = new Map<Behaviour, Code>();
  readonly #instruments: Instrumentation;

  constructor(target: Target, layout: Layout, instruments: Instruments) {
    const { dataCells = 0, registers = [] } = target.definition;
    this.#target = target;
    this.#layout = layout;
    this.#root = behaviourOf(target);
    this.#paths = numberPaths(this.#root);
    this.#lane = target.wordSize > 32 ? i64 : i32;
    this.#bit = this.#locals.add(this.#lane);
    this.#base = dataCells + registers.length;
    this.#instruments = new Instrumentation(target, layout, instruments, this.#locals, this.#lane);
  }

  write(): Uint8Array {
    const [fuel, pc, previousPc, cell] = [this.#fuel, this.#pc, this.#previousPc, this.#cell];
    const stopMarks = this.#locals.parameters[1];
    const [startingFuel, imageCells] = [this.#locals.add(), this.#locals.add()];
    const { unalignedJumps, pastEnd } = this.#target.rules;
    const plainCells = pastEnd === 'run' ? this.#capacity : imageCells;
    const stop = (status: number, end: Label): Code => [i32.store(Field.status, status), br(end)];
    const step = (end: Label, context: Context): Code => [
      this.#instruments.beforeStep(
        i32.add(cell.get, this.#base),
        stopMarks.get,
        context.giveUp,
        [when(i32.ne(fuel.get, startingFuel.get), stop(Status.entry, end))],
        context.isCommonCase,
      ),
      this.#pathOffset.set(0),
      this.#part(this.#root, 0, context),
    ];
    const skipped = testsImpliedByBounds(this.#target, this.#root);
    return this.#locals.encode([
      pc.set(i32.load(Field.pc)),
      previousPc.set(i32.load(Field.previousPc)),
      this.#capacity.set(i32.load(Field.capacity)),
      imageCells.set(i32.load(Field.imageCells)),
      startingFuel.set(fuel.get),
      block((end) => [
        block((giveUp) =>
          loop((nextStep) => [
            when(i32.eqz(fuel.get), stop(Status.fuel, end)),
            cell.set(cellAtPc(this.#target, pc.get, !unalignedJumps)),
            isSmall(this.#root)
              ? block((inGeneral) => [
                  brIf(inGeneral, i32.geU(cell.get, plainCells.get)),
                  step(end, {
                    nextStep,
                    giveUp: inGeneral,
                    skipped,
                    sharesTails: false,
                    isCommonCase: true,
                  }),
                ])
              : [],
            when(i32.geU(cell.get, plainCells.get), this.#checkPastImage(giveUp)),
            step(end, {
              nextStep,
              giveUp,
              skipped: new Set(),
              sharesTails: true,
              isCommonCase: false,
            }),
          ]),
        ),
        i32.store(Field.status, Status.slowStep),
      ]),
      i32.store(Field.pc, pc.get),
      i32.store(Field.previousPc, previousPc.get),
      ret(fuel.get),
    ]);
  }

  /** Out there an instruction may not exist, and one that is all zeros may be a halt or a fault. */
  #checkPastImage(giveUp: Label): Code {
    const { rules, cellsPerInstruction } = this.#target;
    const cells = Array.from({ length: cellsPerInstruction }, (_, offset) => this.#fetch(offset));
    const isBlank = this.#lane.eqz(cells.reduce((all, cell) => this.#lane.or(all, cell)));
    return [
      brIf(giveUp, i32.geU(this.#cell.get, this.#capacity.get)),
      rules.pastEnd === 'run' ? [] : brIf(giveUp, isBlank),
    ];
  }

  /** A part of the step, from one of its operations on. The code never runs past its own end. */
  #part(part: Behaviour, from: number, context: Context): Code {
    const code: Code[] = [];
    for (let at = from; at < part.operations.length; at++) {
      const operation = part.operations[at];
      code.push(this.#operation(operation, part.first + at, context));
      const undo = this.#undo(operation, part.first + at);
      if (!undo) continue;
      const rest = block((giveUp) =>
        this.#part(part, at + 1, { ...context, giveUp, sharesTails: false }),
      );
      return [code, rest, undo, br(context.giveUp)];
    }
    if (!context.sharesTails) return [code, this.#ending(part, context)];
    if (part === this.#root) return [code, this.#withTails(part, context)];
    return [code, this.#jumpsToTails.get(part) ?? this.#ending(part, context)];
  }

  /** An ending whose repeated tails follow it, each written once. */
  #withTails(part: Behaviour, context: Context): Code {
    const tails = repeatedTails(part);
    const around = (index: number): Code => {
      if (index === tails.length) return this.#ending(part, context);
      const [model] = tails[index];
      const tail = this.#withTails(model.part, context);
      const before = block((start) => {
        for (const { part: copy, inputs } of tails[index]) {
          const offset = this.#paths.get(copy)!.first - this.#paths.get(model.part)!.first;
          this.#jumpsToTails.set(copy, [
            inputs.map((input) => this.#result(input).get),
            model.inputs.map((input) => this.#result(input).set([])).reverse(),
            this.#pathOffset.set(i32.add(this.#pathOffset.get, offset)),
            br(start),
          ]);
        }
        return around(index + 1);
      });
      return [before, tail];
    };
    return around(0);
  }

  #ending(part: Behaviour, context: Context): Code {
    const { ending } = part;
    if (ending.kind === 'jump') return this.#jump(part, this.#result(ending.target).get, context);
    if (ending.kind !== 'branch') return br(context.giveUp);
    const no = this.#part(ending.no, 0, context);
    if (context.skipped.has(part)) return no;
    const test = this.#test(ending.test, ending.a, ending.b);
    return [when(test, this.#part(ending.yes, 0, context)), no];
  }

  #jump(leaf: Behaviour, word: Code, { nextStep, giveUp }: Context): Code {
    const [pc, previousPc, fuel] = [this.#pc, this.#previousPc, this.#fuel];
    const path = i32.add(this.#pathOffset.get, this.#paths.get(leaf)!.first);
    const target = this.#target.rules.negativePc === 'wrap' ? this.#unsigned(word) : word;
    return [
      this.#lane === i64 ? brIf(giveUp, i64.geU(word, 2 ** 31)) : [],
      this.#instruments.afterStep(this.#cell.get, pc.get, previousPc.get, path),
      previousPc.set(pc.get),
      pc.set(this.#toI32(target)),
      fuel.set(i32.sub(fuel.get, 1)),
      br(nextStep),
    ];
  }

  #operation(operation: Operation, position: number, { giveUp, isCommonCase }: Context): Code {
    const lane = this.#lane;
    const result = this.#result(position);
    const slot = (this.#slots[position] ??= this.#locals.add());
    switch (operation.kind) {
      case 'constant':
        return result.set(operation.value);
      case 'pc':
        return result.set(this.#wrap(this.#toLane(this.#pc.get)));
      case 'fetch': {
        const operand = i32.add(this.#cell.get, this.#base + operation.offset);
        const refresh = isCommonCase ? [] : this.#instruments.beforeLoad(operand);
        return [refresh, result.set(this.#fetch(operation.offset))];
      }
      case 'load':
        return [
          this.#locate(operation.space, this.#result(operation.address).get, slot, giveUp),
          operation.space === 'bit'
            ? [
                this.#instruments.beforeBitLoad(slot, this.#bit),
                result.set(this.#loadBit(slot.get)),
              ]
            : [this.#instruments.beforeLoad(slot.get), result.set(this.#loadSlot(slot.get))],
        ];
      case 'store': {
        const value = this.#result(operation.value).get;
        return [
          this.#locate(operation.space, this.#result(operation.address).get, slot, giveUp),
          operation.space === 'bit'
            ? this.#storeBit(position, value, giveUp)
            : this.#store(position, value, giveUp),
        ];
      }
      case 'register':
        return result.set(this.#loadSlot(i32.of(operation.cell)));
      case 'setRegister':
        return [
          slot.set(operation.cell),
          this.#store(position, this.#result(operation.value).get, giveUp),
        ];
      case 'calculate':
        return result.set(this.#calculate(operation));
      case 'flag':
        return result.set(this.#toLane(this.#test(operation.test, operation.a, operation.b)));
      case 'input':
        return [
          brIf(giveUp, i32.geU(slot.tee(i32.load(Field.inputNext)), i32.load(Field.inputLimit))),
          result.set(this.#wrap(lane.load(0, slot.get))),
          i32.store(Field.inputNext, i32.add(slot.get, this.#layout.laneBytes)),
        ];
      case 'inputEnded':
        return result.set(
          this.#toLane(i32.ltU(i32.load(Field.inputEnd), i32.load(Field.inputNext))),
        );
      case 'output': {
        const { output, laneBytes } = this.#layout;
        const end = output + 2 * IO_BUFFER_UNITS * laneBytes;
        return [
          brIf(giveUp, i32.geU(slot.tee(i32.load(Field.outputNext)), end)),
          lane.store(0, this.#result(operation.value).get, slot.get),
          i32.store(Field.outputNext, i32.add(slot.get, laneBytes)),
        ];
      }
    }
  }

  /** What takes an operation's effect back, if it has one. */
  #undo({ kind }: Operation, position: number): Code | undefined {
    const slot = this.#slots[position].get;
    if (kind === 'input') return i32.store(Field.inputNext, slot);
    if (kind === 'output') return i32.store(Field.outputNext, slot);
    if (kind !== 'store' && kind !== 'setRegister') return undefined;
    return this.#storeSlot(slot, this.#earlier[position].get);
  }

  /** Writes a word to the slot of the operation at this position. */
  #store(position: number, value: Code, giveUp: Label): Code {
    const lane = this.#lane;
    const slot = this.#slots[position].get;
    const earlier = (this.#earlier[position] ??= this.#locals.add(lane));
    const inCell = this.#target.addressing === 'byte' ? lane.and(value, 0xff) : value;
    return [
      earlier.set(this.#loadSlot(slot)),
      this.#instruments.beforeStore(slot, lane.ne(earlier.get, inCell), giveUp),
      this.#storeSlot(slot, value),
    ];
  }

  #storeBit(position: number, value: Code, giveUp: Label): Code {
    const lane = this.#lane;
    const [slot, bit] = [this.#slots[position], this.#bit.get];
    const earlier = (this.#earlier[position] ??= this.#locals.add(lane));
    const others = lane.and(earlier.get, lane.xor(lane.shl(1, bit), -1));
    return [
      this.#instruments.beforeBitStore(slot, this.#bit, giveUp),
      earlier.set(this.#loadSlot(slot.get)),
      this.#storeSlot(slot.get, lane.or(others, lane.shl(lane.and(value, 1), bit))),
    ];
  }

  #loadBit(slot: Code): Code {
    return this.#lane.and(this.#lane.shrS(this.#loadSlot(slot), this.#bit.get), 1);
  }

  /** Sets `slot`, and for a bit its position, having made sure that it exists. */
  #locate(space: Space, address: Code, slot: Local, giveUp: Label): Code {
    const lane = this.#lane;
    const { rules, addressesPerCell, definition } = this.#target;
    const shift = space === 'data' ? 0 : Math.log2(addressesPerCell);
    // A negative address that does not wrap stays negative, and so is too large when unsigned.
    const cell =
      rules.negativeAddress === 'wrap'
        ? lane.shrU(this.#unsigned(address), shift)
        : lane.shrS(address, shift);
    const cells = space === 'data' ? definition.dataCells! : this.#toLane(this.#capacity.get);
    return [
      brIf(giveUp, lane.geU(cell, cells)),
      slot.set(i32.add(this.#toI32(cell), space === 'data' ? 0 : this.#base)),
      space === 'bit' ? this.#bit.set(lane.and(address, this.#target.wordSize - 1)) : [],
    ];
  }

  #calculate({ by, a, b }: Operation & { kind: 'calculate' }): Code {
    const lane = this.#lane;
    const [left, right] = [this.#result(a).get, this.#result(b).get];
    if (by === 'and' || by === 'or' || by === 'xor') return lane[by](left, right);
    if (by === 'shiftRight') return this.#wrap(lane.shrU(this.#unsigned(left), right));
    return this.#wrap(lane[by === 'add' ? 'add' : by === 'subtract' ? 'sub' : 'shl'](left, right));
  }

  /** Extending the sign keeps both the signed and the unsigned order. */
  #test(test: Test, a: number, b: number): Code {
    return this.#lane[COMPARISONS[test]](this.#result(a).get, this.#result(b).get);
  }

  #fetch(offset: number): Code {
    return this.#loadSlot(this.#cell.get, this.#base + offset);
  }

  #loadSlot(slot: Code, offset = 0): Code {
    const opcode = cellLoadOpcode(this.#target.cellBits, this.#target.addressing === 'byte');
    const cell = load(
      opcode,
      this.#layout.addressOf(offset),
      i32.mul(slot, this.#layout.slotBytes),
    );
    return this.#target.cellBits === 64 ? cell : this.#toLane(cell);
  }

  #storeSlot(slot: Code, value: Code): Code {
    const { cellBits } = this.#target;
    const { slots, slotBytes } = this.#layout;
    const cell = cellBits === 64 ? value : this.#toI32(value);
    return store(cellStoreOpcode(cellBits), slots, i32.mul(slot, slotBytes), cell);
  }

  /** Words narrower than their lane are kept with their sign extended. */
  #wrap(word: Code): Code {
    const spare = this.#layout.laneBytes * 8 - this.#target.arithmeticBits;
    if (spare === 16) return apply(Opcode.i32Extend16S, word);
    return spare === 0 ? word : this.#lane.shrS(this.#lane.shl(word, spare), spare);
  }

  #unsigned(word: Code): Code {
    const bits = this.#target.arithmeticBits;
    return bits === this.#layout.laneBytes * 8 ? word : this.#lane.and(word, 2 ** bits - 1);
  }

  #toLane(value: Code): Code {
    return this.#lane === i64 ? apply(Opcode.i64ExtendI32U, value) : value;
  }

  #toI32(word: Code): Code {
    return this.#lane === i64 ? apply(Opcode.i32WrapI64, word) : word;
  }

  #result(position: number): Local {
    return (this.#results[position] ??= this.#locals.add(this.#lane));
  }
}
