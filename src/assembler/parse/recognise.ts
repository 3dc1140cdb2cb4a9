// What can be told about a source from a look at its whole text, before any line is parsed. This is
// on the path of every run, so it uses regular expressions only.
import type { MachineDefinition } from '../../machines/definition.ts';

/** The text without its strings, characters and `#` comments, for a look at a whole file. */
export function withoutQuotesAndComments(code: string): string {
  return code.replaceAll(/#.*|'(?:\\.|.)'|"(?:\\.|[^"\\\n]){0,4096}"/g, ' 0 ');
}

/** Every name in the text that has a colon after it. */
export function labelsIn(code: string): Set<string> {
  return new Set(code.match(/(?<![\w@])[\w@]+(?=:)/g));
}

/** The names of a machine's instruction. */
export function mnemonicsOf({ notation, name }: MachineDefinition): readonly string[] {
  return notation?.mnemonics ?? [name];
}

/** A pattern for any one of these words. */
export function anyOf(words: readonly string[]): string {
  return `(?:${words.map((word) => word.replaceAll(/\W/g, '\\$&')).join('|')})`;
}

/**
 * Whether a line starts with one of the words, after any label, and has an operand. A word that
 * the file also uses as a label or a parameter does not count.
 */
export function usesKeyword(code: string, words: readonly string[]): boolean {
  const word = anyOf(words);
  if (!new RegExp(word, 'i').test(code)) return false;
  const bare = withoutQuotesAndComments(code.replaceAll(/#.*/g, ''));
  const taken = labelsIn(bare);
  for (const line of bare.match(/\.(?:def|equ|var|rep)\b.*/g) ?? []) {
    for (const name of line.split(/\W+/)) taken.add(name);
  }
  const line = new RegExp(`^[ \\t]*(?:\\w+(?::[ \\t]*|[ \\t]+))?(${word})[ \\t]+[^\\s;]`, 'gim');
  for (const [, found] of bare.matchAll(line)) if (!taken.has(found)) return true;
  return false;
}

/** A line with `subleq` and then a name with its `@`, or with `.data` and then a value. */
const SIC1_LINE = /^[ \t!]*(?:@[^\s:;]+:[ \t]*)*(?:subleq[ \t][^\n;@#]*@|\.data[ \t]+[-\d@'"])/m;

/** Whether a source spells its instructions with this machine's mnemonics. */
export function usesMnemonicsOf(text: string, definition: MachineDefinition): boolean {
  return definition.notation?.dialect === 'sic1'
    ? SIC1_LINE.test(text)
    : usesKeyword(text, mnemonicsOf(definition));
}
