// Reads the WHERE of `break`, `until` and `list`: a label, a macro, a function, a line or an address.
import { fail } from '../diagnostics/diagnostic.ts';
import { normalisePath } from '../diagnostics/paths.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { closestName } from '../diagnostics/suggest.ts';
import { resolveAddress } from '../image/image.ts';
import { cellOfPc, pcOfCell } from '../machines/target.ts';
import { chainOf, type Statement } from './symbols/lines.ts';
import { startsOfFunction } from './symbols/functions.ts';
import { labelsNamed } from './symbols/labels.ts';
import type { Session } from './session.ts';

/** A point in the code, which a macro or a repetition may have at many addresses. */
export interface Position {
  readonly pcs: readonly number[];
  readonly statements?: readonly Statement[];
}

/** What decides the meaning of a name, and of a line number without a file. */
export interface Viewpoint {
  readonly session: Session;
  readonly frame: number;
  readonly listedFile?: SourceFile | undefined;
}

export const WHERE_HELP =
  'WHERE is a label, LABEL+OFFSET, a macro, a C function, LINE, FILE:LINE or *ADDRESS.';

export function findPosition(viewpoint: Viewpoint, text: string): Position {
  const { session } = viewpoint;
  if (text === '') return { pcs: [checked(session, session.machine.pc)] };
  if (text.startsWith('*')) {
    const { value } = session.inspect(text.slice(1), viewpoint.frame);
    return { pcs: [checked(session, resolveAddress(session.program.image, value))] };
  }
  const place = findLine(viewpoint, text);
  if (place) {
    const statements = session.lines.startsOfLine(place.file, place.line);
    if (statements.length === 0)
      fail(`there is no code at line ${place.line} of ${place.file.name}, or after it`);
    return positionAt(statements);
  }
  const [, dot, name, offset] =
    /^(\.?)([^\s+]+?)\s*(?:\+\s*(\d+))?$/.exec(text) ??
    fail(`'${text}' is not a position`, { hint: WHERE_HELP });
  const found = session.program.debugInfo
    ? findFunction(session, name)
    : ((dot ? undefined : findLabel(session, name)) ?? findMacro(session, name));
  if (found)
    return offset ? { pcs: found.pcs.map((pc) => checked(session, pc + Number(offset))) } : found;
  const closest = closestName(name, positionNames(session));
  const kinds = session.program.debugInfo ? 'function' : 'label or macro';
  fail(`the program has no ${kinds} '${name}'`, {
    hint: closest ? `did you mean '${closest}'?` : WHERE_HELP,
  });
}

/** Reads `12` or `file:12`; undefined when the text is neither. */
export function findLine(
  viewpoint: Viewpoint,
  text: string,
): { file: SourceFile; line: number } | undefined {
  const [, name, line] = /^(?:(.+):)?(\d+)$/.exec(text) ?? [];
  if (line === undefined) return undefined;
  const files = viewpoint.session.lines.files();
  if (files.length === 0) fail('an image has no lines', { hint: `for an address, write *${line}` });
  const present =
    viewpoint.listedFile ??
    viewpoint.session.backtrace(viewpoint.frame + 1).at(viewpoint.frame)?.span?.file;
  const file =
    name === undefined
      ? (files.find((each) => each === present) ?? files[0])
      : (files.find((each) => each.name === name) ??
        files.find((each) => `/${normalisePath(each.name)}`.endsWith(`/${normalisePath(name)}`)));
  if (file) return { file, line: Number(line) };
  fail(`the program has no code from a file '${name}'`, {
    hint: `it has ${files.map((each) => each.name).join(', ')}`,
  });
}

export function positionNames({ program, lines }: Session): string[] {
  if (program.debugInfo) return Array.from(program.debugInfo.entries.keys(), ({ name }) => name);
  const macros = lines.statements.flatMap(({ call }) => call?.macro ?? []);
  return [...(program.assembly?.symbols.keys() ?? []), ...new Set(macros)];
}

/** The line that a position stands for. */
export function lineOf({ lines }: Session, { statements, pcs }: Position): Statement | undefined {
  let line = statements?.[0] ?? lines.statementAt(pcs[0]);
  while (!statements && line?.parent?.pc === pcs[0]) line = line.parent;
  return line;
}

function positionAt(statements: readonly Statement[]): Position {
  return { pcs: statements.map(({ pc }) => pc), statements };
}

/** A label in a macro's body stands for a line of that body, and not for the call that starts there. */
function findLabel({ program, lines }: Session, name: string): Position | undefined {
  const all = labelsNamed(program, name);
  const global = all.find(({ call, inLibrary }) => !call && inLibrary === all[0].inLibrary);
  const labels = global ? [global] : all.filter(({ inLibrary }) => inLibrary === all[0].inLibrary);
  if (labels.length === 0) return undefined;
  const pcs = labels.map(({ cell }) => pcOfCell(program.image.target, cell));
  const statements = labels.flatMap(({ call }, at) =>
    chainOf(lines.statementAt(pcs[at])).filter(({ parent }) => call && parent?.call === call),
  );
  return statements.length > 0 ? { pcs, statements } : { pcs };
}

/** Each use of a macro: inside it when it is the program's own, so that its labels can be seen. */
function findMacro({ lines }: Session, name: string): Position | undefined {
  const uses = lines.statements.filter(({ call, kind }) => call?.macro === name && kind === 'code');
  const bodies = new Map<Statement | undefined, Statement>();
  for (const each of lines.statements)
    if (each.pc === each.parent?.pc) bodies.set(each.parent, each);
  return uses.length > 0 ? positionAt(uses.map((use) => bodies.get(use) ?? use)) : undefined;
}

function findFunction({ program, lines }: Session, name: string): Position | undefined {
  const starts = startsOfFunction(program, lines, name);
  return starts.length > 0 ? positionAt(starts) : undefined;
}

function checked({ machine }: Session, pc: number): number {
  const { addressesPerCell, rules } = machine.target;
  if (pc < 0 || !Number.isSafeInteger(pc)) fail(`there is no instruction at ${pc}`);
  if (pc % addressesPerCell !== 0 && !rules.unalignedJumps) {
    fail(`there is no instruction at ${pc}`, {
      hint: `addresses count bits, so it must be a multiple of ${addressesPerCell}`,
    });
  }
  machine.read(cellOfPc(machine.target, pc)); // Refuses an address past the end of memory.
  return pc;
}
