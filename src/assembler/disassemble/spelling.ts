// How the disassembler writes names, operands and data in a machine's dialect.
import type { Target } from '../../machines/target.ts';
import { spellWord } from '../../machines/words.ts';
import type { Integer } from '../integers.ts';

export interface Spelling {
  /** What stands before each name. */
  readonly sigil: string;
  /** Whether `.org` can stand for a long run of zeros. */
  readonly hasPadding: boolean;
  /** The lines before the code, given the settings that describe the target and the image's size. */
  header(settings: readonly string[], size: number): readonly string[];
  offset(label: string, offset: number): string;
  operand(value: Integer): string;
  instruction(operands: readonly string[]): string;
  data(values: readonly Integer[]): string;
}

const sic1Spelling = ({ definition }: Target): Spelling => ({
  sigil: '@',
  hasPadding: false,
  header(settings, size) {
    const isBare = size > (definition.maxImageCells ?? Infinity);
    const needed = settings.filter((line) =>
      line === '.bare' ? isBare : !line.startsWith('.wordsize'),
    );
    return needed.map((line) => `${line}  ; the game does not take this line`);
  },
  offset: (label, offset) => `${label}+${offset}`,
  operand: (value) => String(Number(value) & 0xff),
  instruction: (operands) => `subleq ${operands.join(', ')}`,
  data: (values) => `.data ${values.join(', ')}`,
});

export function spellingFor(target: Target): Spelling {
  const dialect = target.definition.notation?.dialect;
  if (dialect === 'sic1') return sic1Spelling(target);
  const hasBits = target.addressing === 'bit' && dialect !== 'subleq';
  return {
    sigil: '',
    header: (settings) => settings,
    hasPadding: !target.definition.countsInstructions,
    offset: (label, offset) => (hasBits ? `${label}'${offset}` : `(${label}+${offset})`),
    // In Subleq's dialect a sign would join the operand to the one before.
    operand: (value) =>
      value < 0 && dialect === 'subleq' ? `(${value})` : spellWord(target, value, true),
    instruction: (operands) => operands.join(' '),
    data: (values) => `.cell ${values.map((value) => spellWord(target, value, true)).join(' ')}`,
  };
}
