import { printable } from '../../diagnostics/printable.ts';

const COMMENT_COLUMN = 44;
const LINE_LENGTH = 100;
/** Longer numbers read better in hexadecimal. */
const MAX_DECIMAL = 9999n;

/** A number, cut to a width. */
export function literal(bits: number, number: number | bigint): string {
  const value = BigInt.asUintN(bits, BigInt(number));
  if (bits === 1) return `1'b${value}`;
  const isNearTop = bits >= 8 && (1n << BigInt(bits)) - value <= 16n;
  return value > MAX_DECIMAL || isNearTop ? `${bits}'h${value.toString(16)}` : `${bits}'d${value}`;
}

/** The range of a declaration, with its blank. */
export function range(bits: number): string {
  return bits === 1 ? '' : `[${bits - 1}:0] `;
}

export function indent(lines: readonly string[], depth = 1): string[] {
  return lines.map((line) => (line === '' ? '' : '  '.repeat(depth) + line));
}

/**
 * Text that a user chose, such as a machine's name, made safe for a comment. Tools take orders from
 * comments that hold certain words, so those are broken too.
 */
export function safe(text: string): string {
  return printable(text)
    .replaceAll(/[`\\]/g, "'")
    .replaceAll(/\b(verilator|synopsys|synthesis|pragma)/gi, '_$1');
}

/** Code with a remark, which `alignRemarks` moves to its column. */
export function remarked(code: string, remark: string): string {
  return `${code}\t${remark}`;
}

export function alignRemarks(line: string): string {
  const [code, remark] = line.split('\t');
  return remark ? `${code.padEnd(COMMENT_COLUMN - 1)} // ${remark}` : code;
}

/** A paragraph, as lines of comment. */
export function comment(text: string): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${LINE_LENGTH - 6}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => `// ${line}`);
}

/** Lists of lines, with an empty line between them. */
export function paragraphs(...parts: (readonly string[])[]): string[] {
  return parts
    .filter((part) => part.length > 0)
    .flatMap((part, at) => (at === 0 ? part : ['', ...part]));
}
