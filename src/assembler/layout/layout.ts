// Layout gives each fragment its address, in one pass. A fragment's own size is known from expansion;
// only the padding before it has to be worked out, and that may depend on earlier labels alone.
//
//     a b c        fragment of 3 cells, at 0
//     .align 8     padding of 5 cells
//     t: .word 1   fragment of 1 cell, at 8, so t is 8
//
// The program comes first, then the units that it uses, out-of-line data and conditional lines.
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import type { Span } from '../../diagnostics/source.ts';
import type { Block, Fragments, Gap } from '../expand/fragments.ts';
import type { Globals } from '../expand/globals.ts';
import { FatalError, pastLimit, type Budget } from '../limits.ts';
import { Report } from '../report.ts';
import type { TargetSizes } from '../target-sizes.ts';
import type { Evaluator } from './evaluator.ts';
import { sourceMapOf } from './source-map.ts';

export interface LayoutContext {
  readonly sizes: TargetSizes;
  readonly evaluator: Evaluator;
  readonly report: Report;
  readonly budget: Budget;
  readonly maxCells: number;
  readonly origin: Span;
  /** The source spells out an image, which may reach past what an operand can address. */
  readonly bare: boolean;
}

/** Returns the size of the image, in cells. */
export function layOut(fragments: Fragments, globals: Globals, context: LayoutContext): number {
  const { sizes, evaluator, report, maxCells, origin } = context;
  const room = context.bare ? maxCells : Math.min(maxCells, addressableCells(sizes));
  let end = 0;

  function sizeOf(gap: Gap): number {
    const [amount, remainder = 0] = gap.operands
      .slice(0, gap.rule === 'fill' ? 1 : 2)
      .map((operand) => Number(evaluator.evaluate(operand, end)));
    if (gap.rule === 'zero') {
      return amount >= 0 ? amount * sizes.cellsPer.value : fail(`cannot lay down ${amount} zeros`);
    }
    if (gap.rule === 'align') {
      if (amount <= 0) fail(`cannot align to ${amount}`);
      const cells = wholeCells(amount);
      return Number.isSafeInteger(cells)
        ? (((wholeCells(remainder) - end) % cells) + cells) % cells
        : Infinity;
    }
    const cells = wholeCells(amount) - end;
    return cells >= 0
      ? cells
      : fail(`address ${amount} lies behind; the program has reached ${sizes.addressOf(end)}`);
  }

  function wholeCells(addresses: number): number {
    const cells = sizes.cellsIn(addresses);
    if (Number.isInteger(cells) || !Number.isFinite(cells)) return cells;
    const { addressesPerCell } = sizes.target;
    fail(`${addresses} is not a whole number of words`, {
      hint: `addresses count bits here, ${addressesPerCell} to a word`,
    });
  }

  function place(block: Block): void {
    for (const fragment of block) {
      const { gap } = fragment;
      if (gap) {
        gap.start = end;
        try {
          gap.size = sizeOf(gap);
          if (!(end + gap.size <= maxCells)) throw tooLarge(end + gap.size, gap.span, context);
        } catch (thrown) {
          report.recover(thrown, gap.span, gap.call);
        }
        end += gap.size;
      }
      fragment.start = end;
      end += fragment.size;
    }
  }

  /** The most strictly aligned blocks go first, and plain ones fill the holes before them. */
  function placeInAnyOrder(blocks: readonly Block[]): void {
    const plain = blocks.filter((block) => block.length === 1);
    let used = 0;
    for (const block of blocks
      .filter(({ length }) => length > 1)
      .toSorted((a, b) => alignmentOf(b) - alignmentOf(a))) {
      const { gap } = block[1];
      const cells = sizes.cellsIn(alignmentOf(block));
      const remainder = gap?.operands[1] ?? 0;
      if (Number.isSafeInteger(cells) && cells > 0 && typeof remainder === 'number') {
        const limit = end + ((((sizes.cellsIn(remainder) - end) % cells) + cells) % cells);
        while (used < plain.length && end + plain[used][0].size <= limit) place(plain[used++]);
      }
      place(block);
    }
    plain.slice(used).forEach(place);
  }

  globals.tail.value = sizeWithoutPadding(fragments.conditionalLines);
  place(fragments.program);
  const endOfProgram = end;
  fragments.units.forEach(place);
  placeInAnyOrder(fragments.data);
  fragments.lastData.forEach(place);
  place(fragments.conditionalLines);
  globals.end.fragment = { start: end };

  if (end > room) {
    // If it is the library that does not fit, no line is to blame.
    const beyond =
      endOfProgram > room ? sourceMapOf(fragments, sizes).originOf(Math.floor(room)) : undefined;
    report.recover(tooLarge(end, beyond?.span ?? origin, context), origin, beyond?.call);
  }
  return end;
}

/** For a program that lacks some of its lines. What goes wrong may follow from that, and is not reported. */
export function tryToLayOut(
  fragments: Fragments,
  globals: Globals,
  context: LayoutContext,
): { size: number } | undefined {
  try {
    return { size: layOut(fragments, globals, { ...context, report: new Report(Infinity) }) };
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return undefined;
    throw thrown;
  }
}

/** The constant that a block starts by aligning to, or 0. */
function alignmentOf(block: Block): number {
  const { gap } = block[1];
  const amount = gap?.operands[0];
  return block[0].size === 0 && gap?.rule === 'align' && typeof amount === 'number' ? amount : 0;
}

/** At least 1 if there is anything at all, since `:heap: .zero 0` marks free memory too. */
function sizeWithoutPadding(block: Block): number {
  return block.reduce((sum, { size, gap }) => sum + size + (gap ? 1 : 0), 0);
}

/** The largest image whose addresses an operand can hold. */
function addressableCells({ target, packedBits, hasRelativeOperands }: TargetSizes): number {
  if (hasRelativeOperands || target.definition.countsInstructions) return Infinity;
  if (target.addressing !== 'bit') return 2 ** (packedBits || target.wordSize);
  // As in 2009, the address of the image's end must itself be positive.
  return 2 ** (packedBits || target.wordSize - 1) / target.addressesPerCell - 1;
}

function tooLarge(cells: number, span: Span, { sizes, maxCells }: LayoutContext): FatalError {
  if (!(cells <= maxCells))
    return new FatalError(
      `the image grows past the limit of ${maxCells} cells`,
      span,
      pastLimit('imageCells'),
    );
  const { wordSize, addressing } = sizes.target;
  const unit = addressing === 'byte' ? 'bytes' : 'words';
  const reach = sizes.packedBits ? `${sizes.packedBits}-bit operands` : `${wordSize}-bit words`;
  return new FatalError(
    `the image takes ${cells} ${unit}, but ${reach} can address only ${addressableCells(sizes)}`,
    span,
    sizes.packedBits ? {} : { hint: 'choose a larger word size' },
  );
}
