import type { Assembly, MacroCall } from '../../assembler/assembly.ts';
import { positionOf, type SourceFile } from '../../diagnostics/source.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import { pcOfCell } from '../../machines/target.ts';
import type { FunctionEntity, VariableEntity } from '../c/check/tree.ts';
import { isLargeRecord, isVariablyModified, sizeOf, type CType } from '../c/types.ts';
import type {
  CFrame,
  CFunction,
  CodePosition,
  CodeRange,
  CVariable,
  DebugInfo,
  ReadCell,
} from '../debug-info.ts';
import type { Location, Storage, Variable } from '../ir/ir.ts';
import { cellsOfValue, readValue } from '../value-cells.ts';
import type { Generated } from './generate.ts';
import type { Purpose } from './listing.ts';

interface Range extends CodeRange {
  end: number;
  readonly purpose: Purpose;
}

/** Joins what the back end knows about each line of the assembly to where the assembler put it. */
export class CompiledDebugInfo implements DebugInfo {
  readonly entries = new Map<CFunction, number>();
  readonly globals: readonly CVariable[];
  readonly #generated: Generated;
  readonly #assembly: Assembly;
  readonly #file: SourceFile;
  readonly #cellsPerValue: number;
  readonly #homes = new Map<VariableEntity | undefined, Variable | Storage>();
  readonly #functions = new Map<FunctionEntity, CFunction>();
  readonly #positions = new Map<Location, CodePosition>();
  #foundRanges: Range[] | undefined;

  constructor(
    generated: Generated,
    globals: readonly VariableEntity[],
    file: SourceFile,
    assembly: Assembly,
  ) {
    const { names, convention } = generated;
    this.#generated = generated;
    this.#assembly = assembly;
    this.#file = file;
    this.#cellsPerValue = valueLayoutOf(assembly.image.target).cells;
    for (const home of [...names.variables.keys(), ...convention.graph.storage])
      this.#homes.set(home.entity, home);
    for (const procedure of convention.graph.procedures) {
      const address = assembly.symbols.get(names.of(procedure));
      if (procedure.entity && address !== undefined)
        this.entries.set(this.#functionOf(procedure.entity), address);
    }
    this.globals = globals.map((entity) =>
      describe(entity, this.#fixedPointer(this.#homes.get(entity))),
    );
  }

  ranges(): readonly Range[] {
    return (this.#foundRanges ??= this.#findRanges());
  }

  rangeAt(pc: number): Range | undefined {
    const ranges = this.ranges();
    let low = 0;
    for (let high = ranges.length; low < high;) {
      const middle = (low + high) >> 1;
      if (ranges[middle].end <= pc) low = middle + 1;
      else high = middle;
    }
    const range = ranges.at(low);
    return range && range.start <= pc ? range : undefined;
  }

  backtrace(pc: number, read: ReadCell, maxFrames = 100_000): CFrame[] {
    const { convention } = this.#generated;
    const frames: CFrame[] = [];
    let stack = Number(this.#valueOf(convention.stack, read));
    for (let range = this.rangeAt(pc); range && frames.length < maxFrames;) {
      const { procedure, at: innermost, unwinding } = range.purpose;
      const frame = convention.frames.get(procedure);
      if (unwinding?.isShifted) stack -= frame?.size ?? 0;
      const link = unwinding?.link ?? convention.linkOf(procedure);
      const pointerTo = (entity: VariableEntity): number | undefined => {
        const home = this.#homes.get(entity);
        // Variables are in the frame for just as long as the link is.
        const offset =
          home && (home.kind === 'storage' || typeof link === 'number')
            ? frame?.offsets.get(home)
            : undefined;
        return offset === undefined ? this.#fixedPointer(home) : stack + offset;
      };
      for (let at: Location | undefined = innermost; at; at = at.inlinedAt) {
        const inlined = at.inlinedAt !== undefined;
        const variables: CVariable[] = [];
        for (let seen = at.visible; seen; seen = seen.previous) {
          variables.push(
            inlined ? describe(seen.entity, undefined) : this.#local(seen.entity, pointerTo, read),
          );
        }
        frames.push({ position: this.#positionOf(at), inlined, variables: variables.reverse() });
      }
      if (typeof link === 'number' && !(stack >= 0)) break;
      const back =
        typeof link === 'number' ? this.valueAt(stack + link, read) : this.#valueOf(link, read);
      range = this.rangeAt(Number(back) - 1);
    }
    return frames.slice(0, maxFrames);
  }

  /** A variable-length array is shown as the array that it now is, and not as the pointer that stands for it. */
  #local(
    entity: VariableEntity,
    pointerTo: (entity: VariableEntity) => number | undefined,
    read: ReadCell,
  ): CVariable {
    const valueOf = (variable: VariableEntity): number | undefined => {
      const pointer = pointerTo(variable);
      return pointer === undefined ? undefined : Number(this.valueAt(pointer, read));
    };
    const measured = (type: CType): CType => {
      if (type.kind === 'pointer') return { ...type, target: measured(type.target) };
      if (type.kind !== 'array') return type;
      const element = measured(type.element);
      if (!type.sizeVariable) return { ...type, element };
      const length =
        (valueOf(type.sizeVariable as VariableEntity) ?? NaN) / (sizeOf(element) ?? NaN);
      return {
        kind: 'array',
        element,
        length: Number.isInteger(length) && length >= 0 ? length : undefined,
      };
    };
    const type = isVariablyModified(entity.type) ? measured(entity.type) : entity.type;
    return entity.isIndirect && type.kind === 'pointer'
      ? { ...describe(entity, valueOf(entity)), type: type.target }
      : { ...describe(entity, pointerTo(entity)), type };
  }

  result(read: ReadCell): bigint {
    return this.#valueOf(this.#generated.convention.result, read);
  }

  resultWords(type: CType, read: ReadCell): bigint[] {
    const { convention } = this.#generated;
    return Array.from({ length: sizeOf(type) ?? 0 }, (_, at) =>
      isLargeRecord(type)
        ? this.valueAt(Number(this.result(read)) + at, read)
        : this.#valueOf(convention.resultAt(at), read),
    );
  }

  valueAt(pointer: number, read: ReadCell): bigint {
    return readValue(this.#assembly.image.target, pointer, read);
  }

  cellsAt(pointer: number, value: bigint): { cell: number; content: bigint }[] {
    const { target } = this.#assembly.image;
    if (this.#cellsPerValue === 1) return [{ cell: pointer, content: value }];
    return cellsOfValue(target, pointer).map((cell, at) => ({
      cell,
      content: BigInt.asUintN(target.cellBits, value >> BigInt(at * target.cellBits)),
    }));
  }

  #valueOf(variable: Variable, read: ReadCell): bigint {
    const pointer = this.#fixedPointer(variable);
    return pointer === undefined ? 0n : this.valueAt(pointer, read);
  }

  #fixedPointer(home: Variable | Storage | undefined): number | undefined {
    const { names } = this.#generated;
    const { symbols, constants, image } = this.#assembly;
    const name =
      home && (home.kind === 'variable' ? names.variables.get(home) : names.bases.get(home));
    const address = name === undefined ? undefined : (symbols.get(name) ?? constants.get(name));
    return address === undefined
      ? undefined
      : Number(address) / image.target.addressesPerCell / this.#cellsPerValue;
  }

  #functionOf(entity: FunctionEntity): CFunction {
    const { name, span, type, inLibrary } = entity;
    const result = type.kind === 'function' ? type.result : type;
    const known = this.#functions.get(entity) ?? { name, span, result, inLibrary };
    this.#functions.set(entity, known);
    return known;
  }

  #positionOf(at: Location): CodePosition {
    const position = this.#positions.get(at) ?? {
      function: this.#functionOf(at.function),
      span: at.span,
      inlinedAt: at.inlinedAt && this.#positionOf(at.inlinedAt),
    };
    this.#positions.set(at, position);
    return position;
  }

  #findRanges(): Range[] {
    const { image, sourceMap } = this.#assembly;
    const ranges: Range[] = [];
    for (let cell = 0, next; cell < image.cells.length; cell = next) {
      const call = outermost(sourceMap.originOf(cell)?.call);
      // A macro may also put rare paths out of line, beyond its own extent.
      next = call && call.start <= cell && cell < call.end ? call.end : cell + 1;
      const purpose =
        call?.span.file === this.#file &&
        this.#generated.listing.purposes.get(positionOf(call.span).line);
      if (!purpose) continue;
      const [start, end] = [pcOfCell(image.target, cell), pcOfCell(image.target, next)];
      const startsStatement = purpose.startsStatement && cell === call.start;
      const last = ranges.at(-1);
      if (last?.end === start && !startsStatement && continues(last.purpose, purpose))
        last.end = end;
      else
        ranges.push({
          start,
          end,
          position: this.#positionOf(purpose.at),
          startsStatement,
          transfer: purpose.transfer,
          purpose,
        });
    }
    return ranges;
  }
}

function continues(a: Purpose, b: Purpose): boolean {
  const unwindsAlike =
    a.unwinding?.link === b.unwinding?.link && a.unwinding?.isShifted === b.unwinding?.isShifted;
  return a === b || (a.at === b.at && !a.transfer && !b.transfer && unwindsAlike);
}

function outermost(call: MacroCall | undefined): MacroCall | undefined {
  while (call?.parent) call = call.parent;
  return call;
}

function describe(
  { name, type, duration }: VariableEntity,
  pointer: number | undefined,
): CVariable {
  return { name, type, isParameter: duration === 'parameter', pointer };
}
