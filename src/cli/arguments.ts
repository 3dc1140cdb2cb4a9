// Readers for the values of options, as commander's `argParser` takes them.
import { InvalidArgumentError } from 'commander';

/** An option's value as a whole number, which may be written 1000000, 1,000,000 or 1e6. */
export function parseCount(text: string): number {
  const isNumber = /^(?:\d+|\d{1,3}(?:[,_]\d{3})+|\d+(?:\.\d+)?e\d+)$/i.test(text);
  const count = isNumber ? Number(text.replaceAll(/[,_]/g, '')) : NaN;
  if (Number.isSafeInteger(count)) return count;
  throw new InvalidArgumentError('Give a whole number from 0 to 2^53 - 1, such as 5000 or 1e9.');
}

/** A size of memory: a count, or one with K, M or G for 2^10, 2^20 or 2^30. */
export function parseSize(text: string): number {
  const [, digits, unit] = /^(\d{1,6})([KMG])$/i.exec(text) ?? [];
  return unit ? Number(digits) * 1024 ** ('KMG'.indexOf(unit.toUpperCase()) + 1) : parseCount(text);
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
