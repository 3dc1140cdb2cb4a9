// A file's name says what is in it. Pasted text has no name, and that of the lesson or the blank file
// that it lands in would say BitBitJump. So a whole new program gets a name that suits it, or `.txt`,
// which leaves the machine to be chosen from the contents.
import { DEFAULT_MACHINE, fileTypeOf } from '../../../src/program/file-types.ts';
import type { WorkspaceState } from './workspace.ts';

const OUR_OWN_NAME = /^(untitled|pasted)\b/;
const LOOKS_LIKE_C = /^\s*#\s*include\s*<|\b(int|void)\s+main\s*\(/m;
const LOOKS_LIKE_A_TASK = /^\s*\[\[case]]/m;
/** Only in Mazonka's Subleq does a line of data start with a lone dot. */
const HAS_SUBLEQ_DATA = /^[ \t]*\.[ \t]/m;
const USES_MACROS = /^\s*(\w+:\s*)?\.(?!data\b)[a-z]/m;
/** Shorter lines, such as `.halt`, are in many programs. */
const DISTINCTIVE_LENGTH = 16;

/** The name for text that replaces the whole source, or undefined if the present name will do. */
export function nameForPasted(text: string, work: WorkspaceState): string | undefined {
  const { document, id, lesson } = work;
  const isNamedByUser =
    id !== undefined && lesson === undefined && !OUR_OWN_NAME.test(document.name);
  if (isNamedByUser || document.exercise || isRevisionOf(String(document.content), text)) {
    return undefined;
  }
  const { kind, machine = DEFAULT_MACHINE } = fileTypeOf(document.name);
  if (LOOKS_LIKE_C.test(text)) return kind === 'c' ? undefined : 'pasted.c';
  if (LOOKS_LIKE_A_TASK.test(text)) return 'pasted.toml';
  // The extension of an earlier paste was only our guess.
  const isChosenByName = machine !== DEFAULT_MACHINE && !document.name.startsWith('pasted');
  const isMachineChosen = document.machine !== undefined || isChosenByName;
  if (kind === 'c' ? /[{}]/.test(text) : isMachineChosen) return undefined;
  const extension = HAS_SUBLEQ_DATA.test(text) ? '.asq' : USES_MACROS.test(text) ? '.oisc' : '.txt';
  return document.name.endsWith(extension) ? undefined : `pasted${extension}`;
}

function isRevisionOf(before: string, after: string): boolean {
  const lines = new Set(before.split('\n').map((line) => line.trim()));
  return after
    .split('\n')
    .some((line) => line.trim().length >= DISTINCTIVE_LENGTH && lines.has(line.trim()));
}
