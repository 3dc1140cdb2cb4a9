import {
  asConstant,
  constant,
  copy,
  type Instruction,
  type Storage,
  type Variable,
} from '../ir/ir.ts';
import type { CodeWriter } from './code.ts';
import type { Listing } from './listing.ts';
import type { Names } from './names.ts';

/** About how many values the code takes that sets one value. */
const SIZE_OF_A_COPY = 8;
const WORDS_A_LINE = 12;

/** Memory past the image starts as zeros and costs nothing, so storage that is mostly zero goes there. */
export interface DataLayout {
  readonly inImage: readonly Storage[];
  readonly pastImage: readonly Storage[];
}

export function layOutData(storage: readonly Storage[]): DataLayout {
  const density = (group: readonly Storage[]): number => {
    const size = group.reduce((sum, member) => sum + member.size, 0);
    return size <= 1 ? 1 : group.reduce((sum, member) => sum + member.initial.size, 0) / size;
  };
  const ordered = [...new Set(storage.map(({ group }) => group))]
    .map((group) => ({ group, density: density(group) }))
    .sort((a, b) => b.density - a.density)
    .flatMap(({ group }) => group);

  let split = ordered.length;
  for (let at = ordered.length - 1, saving = 0, best = 0; at >= 0; at--) {
    const { size, initial } = ordered[at];
    if ([...initial.values()].some((word) => !asConstant(word))) break;
    saving += size - SIZE_OF_A_COPY * initial.size;
    // A lone word keeps a label of its own.
    if (saving > best && size > 1) [best, split] = [saving, at];
  }
  return { inImage: ordered.slice(0, split), pastImage: ordered.slice(split) };
}

/** The start-up code that sets the words past the image that are not to be zero. */
export function initialisationOf({ pastImage }: DataLayout): Instruction[] {
  return pastImage.flatMap((storage) =>
    [...storage.initial].map(([offset, { value, terms }]) =>
      copy({ kind: 'cell', storage, offset }, constant(value, terms.at(0)?.base), undefined),
    ),
  );
}

/** Where the stack starts. With no underscore, these differ from all that `Names` gives out. */
export const END_OF_DATA = 'endOfData';
const END_OF_IMAGE = 'endOfImage';

export function writeData(
  listing: Listing,
  names: Names,
  code: CodeWriter,
  { inImage, pastImage }: DataLayout,
  stackPointer: Variable,
  stack: Storage | undefined,
): void {
  listing.add('');
  listing.add(
    '# The data comes last. C pointers count values, so they are addresses over __stride.',
  );
  listing.add('.data last');
  listing.add('.align __stride');
  for (const name of new Set(names.variables.values())) {
    const isStackPointer = name === names.variables.get(stackPointer);
    const start = isStackPointer && `(${stack ? names.of(stack) : END_OF_DATA} / __stride)`;
    listing.add(`${name}: .word ${start || 0}`);
  }
  for (const storage of inImage) {
    const [first = '', ...rest] = wordsOf(storage, code);
    listing.add(`${names.of(storage)}: ${first}`);
    for (const line of rest) listing.add(`    ${line}`);
  }
  listing.add(`${END_OF_IMAGE}:`);
  listing.add('.enddata');

  let offset = 0;
  for (const storage of pastImage) {
    listing.add(`.equ ${names.of(storage)} ${END_OF_IMAGE} + ${offset} * __stride`);
    offset += storage.size;
  }
  listing.add(`.equ ${END_OF_DATA} ${END_OF_IMAGE} + ${offset} * __stride`);
}

function wordsOf({ size, initial }: Storage, code: CodeWriter): string[] {
  const text = textIn(size, initial);
  if (text !== undefined) return [`.string ${JSON.stringify(text)}`];
  const lines: string[] = [];
  let words: string[] = [];
  const endLine = (): void => {
    if (words.length > 0) lines.push(`.word ${words.join(' ')}`);
    words = [];
  };
  const add = (word: string): void => {
    if (words.push(word) === WORDS_A_LINE) endLine();
  };
  let next = 0;
  for (const offset of [...initial.keys(), size].sort((a, b) => a - b)) {
    if (offset - next > WORDS_A_LINE) {
      endLine();
      lines.push(`.zero ${offset - next}`);
    } else for (; next < offset; next++) add('0');
    const word = initial.get(offset);
    if (word) add(code.sum(word));
    next = offset + 1;
  }
  endLine();
  return lines;
}

/** Storage that holds just plain text and a final zero, as that text. */
function textIn(size: number, initial: Storage['initial']): string | undefined {
  if (size < 2 || initial.size !== size - 1 || initial.has(size - 1)) return undefined;
  const characters = Array.from({ length: size - 1 }, (_, offset) => {
    const word = initial.get(offset);
    return word?.terms.length === 0 && word.value > 0 && word.value < 127
      ? String.fromCharCode(Number(word.value))
      : '\0';
  });
  const text = characters.join('');
  return /[^\n -~]/.test(text) ? undefined : text;
}
