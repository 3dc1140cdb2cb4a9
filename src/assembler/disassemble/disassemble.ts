// Disassembly writes a source for an image. The decoder guesses which cells are code, and every
// address that an instruction names gets a label:
//
//     6 -1 3 7 7 -1 104 0    becomes        D6 (-1)
//                                           D7 D7 (-1)
//                                       D6: .cell 104
//                                       D7: .cell 0
//
// A wrong guess costs only readability, since code and data assemble to the same numbers.
import { UsageError } from '../../diagnostics/diagnostic.ts';
import type { Cells, Image } from '../../image/image.ts';
import { cellOfPc, describeWordSize, pcOfCell, type Target } from '../../machines/target.ts';
import type { Integer } from '../integers.ts';
import { DATA, decodeInstruction, findCode, STARTS_INSTRUCTION } from './decoder.ts';
import { spellingFor } from './spelling.ts';

const CELLS_PER_LINE = 12;
/** Fewer zeros than this read better written out. */
const LONG_RUN = 24;

/**
 * The operands of the instruction at `pc`, in the machine's own notation. `nameOf` may give an
 * address a name. A last operand that only names the next instruction is left out.
 */
function formatInstruction(
  target: Target,
  cells: Cells,
  pc: number,
  nameOf: (address: number) => string | undefined,
): string {
  const { operands, dataCells } = target.definition;
  const start = cellOfPc(target, pc);
  const decoded = decodeInstruction(target, cells, start);
  const next = pcOfCell(target, start + target.cellsPerInstruction);
  if (decoded.length > 1 && operands.at(-1)?.omitted === 'next' && decoded.at(-1)?.address === next)
    decoded.pop();

  const spelling = spellingFor(target);
  const words = decoded.map(({ value, address, flagged }, index) => {
    const { role, relative } = operands[index];
    const base = flagged === undefined ? undefined : nameOf(flagged);
    if (base !== undefined) return `(${base} + ${1n << BigInt(target.wordSize - 1)})`;
    const isPort = value < 0 || (address ?? 0) >= cells.length;
    const maybeSymbol = !relative && (role === 'address' ? value >= 0 || !dataCells : isPort);
    const symbol = maybeSymbol ? symbolFor(target, address ?? value) : undefined;
    if (symbol !== undefined) return spelling.sigil + symbol;
    return (address === undefined ? undefined : nameOf(address)) ?? spelling.operand(value);
  });
  return spelling.instruction(words);
}

/** The machine's name for a number, if it has just one. */
function symbolFor({ symbols }: Target, value: Integer): string | undefined {
  const names = Object.keys(symbols).filter((name) => symbols[name] === value);
  return names.length === 1 ? names[0] : undefined;
}

/** A source that assembles to the same image, whatever its file is called. */
export function disassemble({ target, cells, addresses, entry }: Image): string {
  if (addresses || entry) {
    throw new UsageError('a source cannot describe an image that does not run on from address 0');
  }
  const spelling = spellingFor(target);
  const parts = findCode(target, cells);
  const isLabelled = new Uint8Array(cells.length);
  const labelOf = (cell: number): string =>
    `${spelling.sigil}${parts[cell] === DATA ? 'D' : 'L'}${pcOfCell(target, cell)}`;

  /** Labels stand only at the start of a line, so an address inside one is an offset from there. */
  function nameOf(address: number): string | undefined {
    let cell = cellOfPc(target, address);
    if (cell >= cells.length) return undefined;
    while (parts[cell] > STARTS_INSTRUCTION) cell--;
    isLabelled[cell] = 1;
    const offset = address - pcOfCell(target, cell);
    return offset === 0 ? labelOf(cell) : spelling.offset(labelOf(cell), offset);
  }

  // Instructions come first, because they decide which cells get labels.
  const instructions: string[] = [];
  parts.forEach((part, cell) => {
    if (part === STARTS_INSTRUCTION)
      instructions.push(formatInstruction(target, cells, pcOfCell(target, cell), nameOf));
  });

  const isPlainData = (cell: number): boolean => parts[cell] === DATA && !isLabelled[cell];
  function endOfZeros(start: number, limit = cells.length): number {
    let end = start;
    while (end < limit && Number(cells[end]) === 0 && (end === start || isPlainData(end))) end++;
    return end;
  }
  const startsLongRun = (cell: number): boolean =>
    spelling.hasPadding && endOfZeros(cell, cell + LONG_RUN) === cell + LONG_RUN;

  const lines = [...spelling.header(settingsOf(target), cells.length), ''];
  const column = String(pcOfCell(target, cells.length)).length + spelling.sigil.length + 3;
  for (let cell = 0, shown = 0; cell < cells.length;) {
    const start = cell;
    let text: string;
    if (parts[cell] === STARTS_INSTRUCTION) {
      text = instructions[shown++];
      cell += target.cellsPerInstruction;
    } else if (startsLongRun(cell)) {
      cell = endOfZeros(cell);
      text = `.org ${pcOfCell(target, cell)}`;
    } else {
      do cell++;
      while (cell < start + CELLS_PER_LINE && isPlainData(cell) && !startsLongRun(cell));
      text = spelling.data(Array.from<Integer>(cells.slice(start, cell)));
    }
    lines.push((isLabelled[start] ? `${labelOf(start)}:` : '').padEnd(column) + text);
  }
  return `${lines.join('\n')}\n`;
}

function settingsOf({ definition, wordSize, options }: Target): string[] {
  const changed = Object.entries(options).filter(
    ([name, choice]) => choice !== definition.options?.[name].choices[0],
  );
  return [
    `.machine ${definition.name.replaceAll(/[\s=,"#;/]/g, '-')}`,
    `.wordsize ${describeWordSize(wordSize)}`,
    ...changed.map(([name, choice]) => `.option ${name} ${choice}`),
    '.bare',
  ];
}
