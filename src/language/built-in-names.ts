import { helpTable } from './help.ts';

export const CONSTANT_HELP = helpTable([
  ['w', 'The number of bits in a value, less one.'],
  ['k', 'The logarithm of the number of bits in a value.'],
  ['__bits', 'The number of bits in a value, or 0 if words are unbounded.'],
  ['__word', 'The word size, or 0 if words are unbounded.'],
  ['__stride', 'The number of addresses that a value takes.'],
  ['__cell', 'The number of addresses that a cell takes.'],
  ['__operand', 'The number of addresses that a word takes.'],
  ['__instruction', 'The number of addresses that an instruction takes.'],
  ['__memory', 'The address at which memory ends, or 0 if no size was given.'],
  ['__end', 'The address just past the image.'],
  ['__tail', "Not 0 if any of the program's conditional lines is in the image."],
]);

export const FUNCTION_HELP = helpTable([
  ['min(a, b)', 'The smaller of the two.'],
  ['max(a, b)', 'The larger of the two.'],
  ['abs(a)', 'The magnitude.'],
  ['log2(a)', 'The logarithm to base 2, rounded down.'],
  ['bitlength(a)', 'The number of binary digits.'],
  ['popcount(a)', 'The number of binary digits that are 1.'],
  ['address(n)', 'The number n, treated as an address, as a label is.'],
  ['same(A, B)', 'Whether two arguments are one address.'],
  ['known(X)', 'Whether X is a constant, as .if and .rep need.'],
  ['pooled(X)', 'Whether X is written =something.'],
  ['isliteral(X)', 'Whether X is written =constant.'],
  ['istext(X)', 'Whether X is text in quotes.'],
  ['literal(X)', 'What the cell =something holds.'],
  ['follows(L)', 'Whether L labels what comes right after this macro call.'],
  ['machine("name")', 'Whether that is the machine.'],
  ['option("name", "choice")', "Whether the machine's option has that choice."],
]);
