// Encoding works out every item, now that labels have addresses, and writes it into the image. With
// `n` at address 96, the operand `n'3` becomes 99. That is then fitted to the machine: made an offset
// for a relative operand, shifted into a packed field, or split into bytes.
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Span } from '../../diagnostics/source.ts';
import type { Image } from '../../image/image.ts';
import { UNBOUNDED } from '../../machines/definition.ts';
import type { MacroCall } from '../assembly.ts';
import type { Fragments, Gap, Instance, Piece } from '../expand/fragments.ts';
import { COMPUTED, NO_BASE, type Template } from '../expand/templates.ts';
import { add, bitLength, type Integer } from '../integers.ts';
import type { Budget } from '../limits.ts';
import type { Items, ItemSize } from '../parse/syntax.ts';
import type { Report } from '../report.ts';
import type { TargetSizes } from '../target-sizes.ts';
import type { Evaluator } from './evaluator.ts';
import type { LayoutContext } from './layout.ts';

/** As an address, it means input, output or halt on a machine with relative operands too. */
const PORT = -1;
const COST_OF_WARNING = 20;

export function encode(fragments: Fragments, size: number, context: LayoutContext): Image {
  const { definition, options } = context.sizes.target;
  definition.words?.checkSize(size, options);
  return new Encoder(fragments, size, context).image();
}

class Encoder {
  readonly #fragments: Fragments;
  readonly #sizes: TargetSizes;
  readonly #evaluator: Evaluator;
  readonly #report: Report;
  readonly #budget: Budget;
  readonly #cells: Int32Array | bigint[];

  constructor(
    fragments: Fragments,
    size: number,
    { sizes, evaluator, report, budget }: LayoutContext,
  ) {
    this.#fragments = fragments;
    this.#sizes = sizes;
    this.#evaluator = evaluator;
    this.#report = report;
    this.#budget = budget;
    this.#cells = sizes.target.cellBits <= 32 ? new Int32Array(size) : bigZeros(size);
  }

  image(): Image {
    const fragments = this.#fragments;
    const report = this.#report;
    const evaluator = this.#evaluator;
    const { pieces } = fragments;
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index];
      try {
        this.#writePiece(piece);
      } catch (thrown) {
        report.recover(thrown, piece.span, piece.call);
      }
    }
    for (const instance of fragments.instances) {
      try {
        this.#writeInstance(instance);
      } catch (thrown) {
        report.recover(thrown, instance.template.statements[0].span, instance.call);
      }
    }
    for (const gap of fragments.gaps
      .filter(({ rule }) => rule === 'fill')
      .toSorted((a, b) => a.start - b.start)) {
      try {
        this.#fill(gap);
      } catch (thrown) {
        report.recover(thrown, gap.span, gap.call);
      }
    }
    for (const { condition, text, span, call } of fragments.assertions) {
      try {
        if (evaluator.evaluate(condition, 0) === 0) fail(text);
      } catch (thrown) {
        report.recover(thrown, span, call);
      }
    }
    return { target: this.#sizes.target, cells: this.#cells };
  }

  #bitsOf(size: ItemSize): number {
    const { valueBits, target } = this.#sizes;
    return size === 'value' ? valueBits : size === 'cell' ? target.cellBits : target.wordSize;
  }

  /** The cells, if a signed number that fits an item can be stored in them as it is. */
  #plainCells(size: ItemSize): Int32Array | undefined {
    const cells = this.#cells;
    const sizes = this.#sizes;
    const isPlain = sizes.cellsPer[size] === 1 && sizes.target.addressing !== 'byte';
    return isPlain && cells instanceof Int32Array ? cells : undefined;
  }

  #writeInstance({ template, values, call, fragment, offset }: Instance): void {
    const { size, bases, addends, formulas } = template;
    const start = fragment.start + offset;
    const width = this.#sizes.cellsPer[size];
    const bits = this.#bitsOf(size);
    const plain = this.#plainCells(size);
    const half = halfRangeOf(bits);
    const addresses: Integer[] = [0, this.#sizes.addressOf(start)];
    for (let at = 0; at < values.length; at++)
      addresses.push(this.#evaluator.evaluate(values[at], start));

    for (let word = 0; word < bases.length; word++) {
      const isComputed = bases[word] === COMPUTED;
      const address = isComputed
        ? formulas[addends[word]](addresses)
        : addresses[bases[word] - NO_BASE];
      const addend = isComputed ? 0 : addends[word];
      if (plain !== undefined && typeof address === 'number') {
        const value = address + addend;
        plain[start + word] = value;
        if (value >= -half && value < half) continue;
      }
      const value = add(address, addend);
      const fitted =
        this.#fit(value, bits) ?? this.#wrap(value, bits, statementOf(template, word).span, call);
      this.#write(start + word * width, width, fitted);
    }
  }

  #writePiece(piece: Piece): void {
    const sizes = this.#sizes;
    const evaluator = this.#evaluator;
    const { terms, addends } = this.#fragments;
    const { size, first, count } = piece;

    const isOperand = size === 'operand';
    const isPacked = isOperand && sizes.packedBits > 0;
    const isRelative = isOperand && sizes.hasRelativeOperands;
    const width = sizes.cellsPer[size];
    const bits = this.#bitsOf(size);
    const plain = this.#plainCells(size);
    const half = halfRangeOf(bits);

    let cell = piece.fragment.start + piece.offset;
    let value: Integer = 0;
    for (let index = 0; index < count; index++) {
      const term = terms[first + index];
      if (term !== undefined) {
        value = typeof term === 'object' ? evaluator.evaluate(term, cell) : term;
        const addend = addends[first + index];
        if (addend !== 0) value = add(value, addend);
        if (isRelative && evaluator.isAddress(term, cell))
          value = this.#toOffset(value, piece, index);
      }
      if (isPacked) {
        this.#writeField(cell, index, value);
        continue;
      }
      if (plain && typeof value === 'number' && value >= -half && value < half) plain[cell] = value;
      else
        this.#write(
          cell,
          width,
          this.#fit(value, bits) ?? this.#wrap(value, bits, piece.span, piece.call),
        );
      cell += width;
    }
  }

  #toOffset(address: Integer, { fragment, offset }: Piece, index: number): Integer {
    const sizes = this.#sizes;
    const { definition, wordSize } = sizes.target;
    const operand = index % sizes.operandCount;
    if (!definition.operands[operand].relative) return address;
    const hasPort = !definition.countsInstructions;
    if (hasPort && address === PORT) return address;
    const start = fragment.start + offset + sizes.offsetOf('operand', index - operand);
    const distance = add(address, -sizes.addressOf(start));
    if (hasPort && distance === PORT) {
      fail(
        'this address lies just before its instruction, and the offset -1 means input, output or halt',
        {
          hint: 'put a word between the two',
        },
      );
    }
    const half = 2 ** ((sizes.packedBits || wordSize) - 1);
    if (distance < -half || distance >= half) {
      fail(`the offset ${distance} does not fit an operand`, { hint: 'choose a larger word size' });
    }
    return distance;
  }

  /** The signed number of so many bits, if the value is that or its unsigned spelling. */
  #fit(value: Integer, bits: number): Integer | undefined {
    if (bits === UNBOUNDED) return value;
    if (bits <= 32) {
      const half = halfRangeOf(bits);
      if (value < -half || value >= 2 * half) return undefined;
      return value < half ? value : Number(value) - 2 * half;
    }
    if (typeof value === 'number' && bits > 53) return value;
    const signed = BigInt.asIntN(bits, BigInt(value));
    return signed === BigInt(value) || BigInt.asUintN(bits, signed) === BigInt(value)
      ? signed
      : undefined;
  }

  #wrap(value: Integer, bits: number, span: Span, call: MacroCall | undefined): Integer {
    const wrapped = BigInt.asIntN(bits, BigInt(value));
    const length = bitLength(value);
    this.#budget.spend(COST_OF_WARNING + length / 8);
    const shown = length > 128 ? 'this number' : value;
    this.#report.warn(`${shown} does not fit ${bits} bits, and becomes ${wrapped}`, { span }, call);
    return wrapped;
  }

  /** Bytes go highest first, and words lowest first. */
  #write(start: number, width: number, value: Integer): void {
    const cells = this.#cells;
    const { cellBits, addressing } = this.#sizes.target;
    const isByte = addressing === 'byte';
    if (!(cells instanceof Int32Array)) {
      const { definition, options } = this.#sizes.target;
      definition.words?.check(BigInt(value), options);
      for (let part = 0; part < width; part++) {
        const isWhole = width === 1 || cellBits === UNBOUNDED;
        cells[start + part] = isWhole
          ? BigInt(part === 0 ? value : 0)
          : BigInt.asIntN(cellBits, BigInt(value) >> BigInt(part * cellBits));
      }
      return;
    }
    const unused = 32 - cellBits;
    for (let part = 0; part < width; part++) {
      const shift = part * cellBits;
      const low =
        typeof value === 'number' && shift + cellBits <= 32
          ? value >> shift
          : Number(BigInt.asIntN(32, BigInt(value) >> BigInt(shift)));
      if (isByte) cells[start + width - 1 - part] = low & 0xff;
      else cells[start + part] = (low << unused) >> unused;
    }
  }

  #writeField(cell: number, field: number, value: Integer): void {
    const { packedBits, target } = this.#sizes;
    const range = 2 ** packedBits;
    if (value < -range / 2 || value >= range)
      fail(`${value} does not fit an operand of ${packedBits} bits`);
    const bits = BigInt.asUintN(packedBits, BigInt(value)) << BigInt(field * packedBits);
    const word = BigInt.asIntN(target.wordSize, BigInt(this.#cells[cell]) | bits);
    this.#write(cell, 1, word);
  }

  /** Repeats a stretch of the image through the gap. */
  #fill({ operands, start: at, size }: Gap): void {
    const cells = this.#cells;
    const sizes = this.#sizes;
    const [from, length] = operands
      .slice(1)
      .map((it) => sizes.cellsIn(Number(this.#evaluator.evaluate(it, at))));
    if (size === 0) return;
    if (
      !Number.isInteger(from) ||
      !Number.isInteger(length) ||
      from < 0 ||
      length <= 0 ||
      from + length > cells.length
    ) {
      fail("what '.fill' repeats must be whole cells of the image, and at least one");
    }
    for (let done = 0; done < size; done += length) {
      cells.copyWithin(at + done, from, from + Math.min(length, size - done));
    }
  }
}

function bigZeros(count: number): bigint[] {
  // oxlint-disable-next-line unicorn/no-new-array -- Array.from is many times slower at this size.
  return new Array<bigint>(count).fill(0n);
}

/** At most that of 32 bits. */
function halfRangeOf(bits: number): number {
  return bits >= 32 ? 0x80000000 : 1 << (bits - 1);
}

function statementOf({ statements }: Template, word: number): Items {
  let rest = word % statements.reduce((sum, { items }) => sum + items.length, 0);
  return statements.find(({ items }) => (rest -= items.length) < 0) ?? statements[0];
}
