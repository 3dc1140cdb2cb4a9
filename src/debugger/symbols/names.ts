import type { Label, SourceMap } from '../../assembler/assembly.ts';
import type { Place } from '../../engine/events.ts';
import { spellPc } from '../../image/image.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import { cellOfPc, pcOfCell, type Target } from '../../machines/target.ts';
import { spellBriefly } from '../../machines/words.ts';
import type { Program } from '../../program/program.ts';
import { initialValue } from './labels.ts';

/** Names for addresses, spelt as expressions. A label inside a macro of the library is `macro.label`. */
export class Names {
  readonly #program: Program;
  readonly #target: Target;
  readonly #cellsPerValue: number;
  #cachedCode: LabelTable | undefined;
  #cachedData: LabelTable | undefined;

  /** @internal */
  constructor(program: Program) {
    this.#program = program;
    this.#target = program.image.target;
    this.#cellsPerValue = valueLayoutOf(this.#target).cells;
  }

  /** @internal Whether the image places its cells, so that a PC is not an address. */
  get isSparse(): boolean {
    return this.#program.image.addresses !== undefined;
  }

  /** The label on exactly this cell. */
  labelAt(cell: number): string | undefined {
    return this.#code.exact.get(cell)?.name;
  }

  /** As in `total` and `buffer[2]`, or else the cell's address. */
  ofCell(cell: number): string {
    return (
      this.#nameOfCell(cell) ?? spellPc(this.#program.image, cell * this.#target.addressesPerCell)
    );
  }

  /** An operand that names something to read or write. On a bit machine, as in `X'3`. */
  ofAddress(address: number): string {
    const { addressesPerCell, addressing, definition } = this.#target;
    if (address < 0) return String(address);
    if (definition.dataCells) return this.#variableAt(address) ?? String(address);
    const name = this.#nameOfCell(Math.floor(address / addressesPerCell));
    if (name === undefined) return String(address);
    return addressing === 'bit' ? `${name}'${address % addressesPerCell}` : name;
  }

  /** As in `loop` and `loop+6`. */
  ofPc(pc: number): string {
    const label = pc < 0 ? undefined : this.#code.before(cellOfPc(this.#target, pc));
    if (!label) return spellPc(this.#program.image, pc);
    const offset = pc - pcOfCell(this.#target, label.cell);
    return offset === 0 ? label.name : `${label.name}+${offset}`;
  }

  /** A cell without a name is its address in brackets. */
  ofPlace({ space, cell, bit }: Place): string {
    const { dataCells = 0, registers = [] } = this.#target.definition;
    const name =
      space === 'memory'
        ? (this.#nameOfCell(cell) ?? `[${this.ofCell(cell)}]`)
        : cell < dataCells
          ? (this.#variableAt(cell) ?? `$data[${cell}]`)
          : `$${registers[cell - dataCells]}`;
    return bit === undefined ? name : `${name}'${bit}`;
  }

  #nameOfCell(cell: number): string | undefined {
    const { definition, addressesPerCell } = this.#target;
    const symbols = Object.entries(this.#target.symbols);
    const special = symbols.find(([, address]) => address === cell * addressesPerCell)?.[0];
    if (special && !definition.dataCells && !this.#data.exact.has(cell)) return special;
    const label = this.#data.before(cell);
    if (!label || label.cell === cell) return label?.name;
    const offset = cell - label.cell;
    return this.#cellsPerValue === 1 ? `${label.name}[${offset}]` : `${label.name}+${offset}`;
  }

  #variableAt(cell: number): string | undefined {
    for (const [name, each] of this.#program.assembly?.variables ?? []) {
      if (each === cell) return name;
    }
    return undefined;
  }

  /** Of several labels on one cell, the first names the instruction and the last its operand. */
  get #code(): LabelTable {
    return (this.#cachedCode ??= new LabelTable(this.#program, 'code'));
  }

  get #data(): LabelTable {
    return (this.#cachedData ??= new LabelTable(this.#program, 'data'));
  }
}

/**
 * A pooled literal is labelled with the expression that first asked for it, which inside a macro may
 * be `=(-literal(X))` or `=back`. Unless that is a name of the program's own, its value says more.
 */
function nameOfLiteral(program: Program, { name, cell }: Label): string {
  const content = name.slice(1);
  const isPlain = /^(?:-?\d+$|")/.test(content) || program.assembly?.symbols.has(content);
  return isPlain ? name : `=${spellBriefly(program.image.target, initialValue(program, cell))}`;
}

/** The label that best names each cell: the program's before the library's, and global before local. */
class LabelTable {
  readonly exact = new Map<number, Label>();
  /** The labels that also name what follows them, in address order. */
  readonly #bases: readonly Label[];
  readonly #sourceMap: SourceMap | undefined;

  constructor(program: Program, use: 'code' | 'data') {
    const { assembly } = program;
    const remoteness = ({ inLibrary, call }: Label): number =>
      2 * Number(inLibrary) + Number(call !== undefined);
    const labels = assembly?.labels() ?? [];
    for (const label of use === 'code' ? labels : labels.toReversed()) {
      const { name, cell, call, inLibrary } = label;
      const rival = this.exact.get(cell);
      if (rival && remoteness(rival) <= remoteness(label)) continue;
      if (name.startsWith('='))
        this.exact.set(cell, { ...label, name: nameOfLiteral(program, label) });
      else if (!inLibrary || !call) this.exact.set(cell, label);
      else if (cell !== call.end) this.exact.set(cell, { ...label, name: `${call.macro}.${name}` });
    }
    this.#sourceMap = assembly?.sourceMap;
    const isOperand = (cell: number): boolean => {
      const starts = (at: number): boolean =>
        this.#sourceMap?.originOf(at)?.startsInstruction ?? false;
      const { cellsPerInstruction = 1 } = assembly?.image.target ?? {};
      return Array.from({ length: cellsPerInstruction - 1 }, (_, back) => cell - back - 1).some(
        starts,
      );
    };
    this.#bases = [...this.exact.values()]
      .filter(({ call, cell }) => !call && !(use === 'code' && isOperand(cell)))
      .sort((a, b) => a.cell - b.cell);
  }

  /** The blocks that macros lay down out of line have nothing to do with the label before them. */
  before(cell: number): Label | undefined {
    if (this.exact.has(cell)) return this.exact.get(cell);
    const origin = this.#sourceMap?.originOf(cell);
    for (let call = origin?.call; call; call = call.parent) {
      if (cell < call.start || cell >= call.end) return undefined;
    }
    let low = -1;
    for (let high = this.#bases.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.#bases[middle].cell <= cell) low = middle;
      else high = middle;
    }
    const label: Label | undefined = this.#bases[low];
    const isPooledConstant = label?.name.startsWith('=');
    return isPooledConstant || (!origin && label?.inLibrary) ? undefined : label;
  }
}
