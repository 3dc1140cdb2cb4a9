// How the disassembler writes names, operands and data in a machine's dialect.
import type { Target } from '../../machines/target.ts';
import { spellWord } from '../../machines/words.ts';
import type { Integer } from '../integers.ts';

export interface Spelling {
  /** What stands before each name. */
  readonly sigil: string;
  /** Whether `.org` can stand for a long run of zeros. */
  readonly hasPadding: boolean;
  offset(label: string, offset: number): string;
  operand(value: Integer): string;
  instruction(operands: readonly string[]): string;
  data(values: readonly Integer[]): string;
}

const SIC1: Spelling = {
  sigil: '@',
  hasPadding: false,
  offset: (label, offset) => `${label}+${offset}`,
  operand: (value) => String(Number(value) & 0xff),
  instruction: (operands) => `subleq ${operands.join(', ')}`,
  data: (values) => `.data ${values.join(', ')}`,
};

export function spellingFor(target: Target): Spelling {
  const dialect = target.definition.notation?.dialect;
  if (dialect === 'sic1') return SIC1;
  const hasBits = target.addressing === 'bit' && dialect !== 'subleq';
  return {
    sigil: '',
    hasPadding: !target.definition.countsInstructions,
    offset: (label, offset) => (hasBits ? `${label}'${offset}` : `(${label}+${offset})`),
    // In Subleq's dialect a sign would join the operand to the one before.
    operand: (value) =>
      value < 0 && dialect === 'subleq' ? `(${value})` : spellWord(target, value, true),
    instruction: (operands) => operands.join(' '),
    data: (values) => `.cell ${values.map((value) => spellWord(target, value, true)).join(' ')}`,
  };
}
