// The build bundles examples/ into this module, which is fetched when the list is first opened.
import { shorten } from '../ui/format.ts';
import { settingsOf } from './command-line.ts';
import { newDocument, type Document } from './document.ts';
import { PRACTICE_MODULUS } from './practice-key.ts';

const FILES = import.meta.glob<string>(
  ['../../../examples/**/*.*', '!**/*.{out,md,png,wav}', '!**/course/**'],
  {
    query: '?raw',
    import: 'default',
    eager: true,
  },
);

/** Headings, by folder. */
const GROUPS = new Map([
  ['', 'Assembly'],
  ['c', 'C'],
  ['games', 'Games'],
  ['subleq', 'Subleq'],
  ['bytepusher', 'BytePusher'],
  ['cryptoleq', 'Cryptoleq'],
]);

const COMMENT = /^\s*(#(?!include)|;|\/\/|\/?\*)\s*/;

export interface Example {
  readonly group: string;
  readonly title: string;
  readonly document: Document;
}

function exampleAt(path: string): Example {
  const name = path.slice(path.lastIndexOf('/') + 1);
  const folder = path.slice(0, -name.length);
  const beside = (extension: string): string | undefined =>
    FILES[folder + name.replace(/\..*/, extension)];
  // The example's command line has its settings, and names its guests.
  const args = beside('.args')?.trim().split(/\s+/) ?? [];
  const isFile = (file: string): boolean => folder + file in FILES;
  const guests = isFile(args[0]) ? args.filter(isFile) : [];
  const document: Document = {
    ...newDocument(name, FILES[path]),
    ...settingsOf(args),
    includes: Object.fromEntries(guests.map((guest) => [guest, FILES[folder + guest]])),
    guests,
    sampleInput: beside('.in'),
    ...secretsOf(FILES[path]),
  };
  const group = /examples\/(.*)\//.exec(folder)?.[1] ?? '';
  return { group: GROUPS.get(group) ?? 'Other machines', title: titleOf(FILES[path]), document };
}

/** An example that computes on encrypted numbers has a comment with the command that encrypts some. */
function secretsOf(text: string): Partial<Document> {
  const numbers = /cryptoleq encrypt --key \S+ ([-\d ]+) \|/.exec(text)?.[1];
  if (numbers === undefined) return {};
  return { machine: 'cryptoleq', options: { N: PRACTICE_MODULUS }, sampleInput: `${numbers}\n` };
}

/** The first sentence of the opening comment. */
function titleOf(text: string): string {
  if (!COMMENT.test(text)) return '';
  const opening = text.split('\n', 3).map((line) => line.replace(COMMENT, ''));
  return shorten(opening.join(' ').split(/[.:](?:\s|$)|\*\//)[0], 100);
}

const rank = ({ group }: Example): number => [...GROUPS.values(), group].indexOf(group);

export const EXAMPLES: readonly Example[] = Object.keys(FILES)
  .filter((path) => !/\.(in|args)$/.test(path))
  .map(exampleAt)
  .toSorted((a, b) => rank(a) - rank(b));
