import { abridge } from '../diagnostics/abridge.ts';
import type { Target } from './definition.ts';

export type { OwnWords } from './definition.ts';
export type { Word, Words } from './word-arithmetic.ts';

/** A word of any machine, as people or the assembler read it. */
export function spellWord(target: Target, word: number | bigint, inSource = false): string {
  return target.definition.words?.spell(BigInt(word), target.options, inSource) ?? String(word);
}

/** For a line that tells of a step. A machine's own words can have thousands of digits. */
export function spellBriefly(target: Target, word: number | bigint): string {
  return target.definition.words ? abridge(spellWord(target, word)) : String(word);
}
