// The line table: the way between a program's addresses and the lines that its author wrote.
//
// Assembly and C are both reduced to one list of statements. A statement in the body of a macro, or
// of an inlined function, has the call as its parent, so each use of a macro has statements of its
// own. The library's macros count as single statements, and its shared routines (multiplication,
// say) belong to no statement at all. The table is built on first use.
import type { MacroCall, SourceMap } from '../../assembler/assembly.ts';
import type { CodePosition, DebugInfo } from '../../compiler/debug-info.ts';
import { positionOf, type SourceFile, type Span } from '../../diagnostics/source.ts';
import { cellOfPc, pcOfCell, type Target } from '../../machines/target.ts';
import type { Program } from '../../program/program.ts';
import { isLibraryFile } from '../../stdlib/files.ts';

export type Transfer = 'call' | 'return';

/** An instruction, data or a macro call outside the library; or a stretch of code from C. */
export interface Statement {
  /** Where it starts. */
  readonly pc: number;
  readonly span: Span;
  readonly line: number;
  /** The call of the macro, or of the inlined function, in whose body it stands. */
  readonly parent: Statement | undefined;
  /** Set when it is itself a macro call. */
  readonly call?: MacroCall;
  /** After it, the next statement to run is one subroutine deeper, or one shallower. */
  readonly transfer?: Transfer;
  /** `hidden` is where stepping never stops: the middle of a C statement, and C's own library. */
  readonly kind: 'code' | 'data' | 'hidden';
}

const LIBRARY_TRANSFERS = new Map<string, Transfer>([
  ['call', 'call'],
  ['callto', 'call'],
  ['gosub', 'call'],
  ['ret', 'return'],
  ['return', 'return'],
]);

interface Index {
  readonly statements: readonly Statement[];
  readonly at: (pc: number) => Statement | undefined;
}

export class Lines {
  readonly #program: Program;
  #cachedIndex: Index | undefined;
  #cachedTransfers: Map<number, Transfer> | undefined;

  /** @internal */
  constructor(program: Program) {
    this.#program = program;
  }

  /** Outer macro calls come before the statements of their bodies. An image has none. */
  get statements(): readonly Statement[] {
    return this.#index.statements;
  }

  /** @internal The calls and returns, by the PC at which they start. */
  get transfers(): ReadonlyMap<number, Transfer> {
    return (this.#cachedTransfers ??= new Map(
      this.statements.flatMap(({ pc, transfer }) => (transfer ? [[pc, transfer]] : [])),
    ));
  }

  /** The innermost statement. There is none in the library's shared routines. */
  statementAt(pc: number): Statement | undefined {
    return pc < 0 ? undefined : this.#index.at(pc);
  }

  /** @internal Whether an instruction was assembled but belongs to no statement, as in a shared routine. */
  isShared(pc: number): boolean {
    const { assembly, image } = this.#program;
    if (pc < 0 || this.statementAt(pc)) return false;
    return assembly?.sourceMap.originOf(cellOfPc(image.target, pc)) !== undefined;
  }

  /** The files that hold the program's own statements. */
  files(): SourceFile[] {
    const shown = this.statements.filter(({ kind }) => kind !== 'hidden');
    return [...new Set(shown.map(({ span }) => span.file))];
  }

  /** Where a line starts, once for each use of its macro. A line without code stands for the next. */
  startsOfLine(file: SourceFile, line: number): Statement[] {
    const later = this.statements.filter(
      (each) =>
        each.span.file === file &&
        (each.kind === 'code' ? each.line >= line : each.kind === 'data' && each.line === line),
    );
    const landing = later.reduce((least, each) => Math.min(least, each.line), Infinity);
    const firsts = new Map<Statement | undefined, Statement>();
    for (const each of later) {
      const first = firsts.get(each.parent);
      if (each.line !== landing || (first && first.span.start <= each.span.start)) continue;
      firsts.set(each.parent, each);
    }
    // A statement that is repeated has several copies.
    return later.filter((each) => each.span.start === firsts.get(each.parent)?.span.start);
  }

  /** @internal Whether it is the first statement of its line. */
  opensLine(statement: Statement): boolean {
    return this.startsOfLine(statement.span.file, statement.line).includes(statement);
  }

  get #index(): Index {
    const { debugInfo, assembly, image } = this.#program;
    return (this.#cachedIndex ??= debugInfo
      ? indexC(debugInfo)
      : assembly
        ? indexAssembly(assembly.sourceMap, image.target)
        : { statements: [], at: () => undefined });
  }
}

/** @internal A statement and the macro calls around it, innermost first. */
export function chainOf(statement: Statement | undefined): Statement[] {
  const chain: Statement[] = [];
  for (let each = statement; each; each = each.parent) chain.push(each);
  return chain;
}

/** @internal */
export function onSameLine(a: Statement, b: Statement): boolean {
  return a.line === b.line && a.span.file === b.span.file && a.parent === b.parent;
}

function indexC(debugInfo: DebugInfo): Index {
  const statements: Statement[] = [];
  const firsts = new Map<CodePosition, Statement>();
  const add = (
    pc: number,
    position: CodePosition,
    starts: boolean,
    transfer?: Transfer,
  ): Statement => {
    const { span, inlinedAt } = position;
    // A line may have no code but that of a function inlined into it.
    const parent = inlinedAt && (firsts.get(inlinedAt) ?? add(pc, inlinedAt, true));
    const kind = starts && !position.function.inLibrary ? 'code' : 'hidden';
    const statement: Statement = { pc, span, line: positionOf(span).line, parent, transfer, kind };
    statements.push(statement);
    if (!firsts.has(position)) firsts.set(position, statement);
    return statement;
  };

  const byStart = new Map<number, Statement>();
  for (const { start, position, startsStatement, transfer } of debugInfo.ranges())
    byStart.set(start, add(start, position, startsStatement, transfer));
  return { statements, at: (pc) => byStart.get(debugInfo.rangeAt(pc)?.start ?? -1) };
}

function indexAssembly(sourceMap: SourceMap, target: Target): Index {
  const statements: Statement[] = [];
  const add = (
    cell: number,
    span: Span,
    rest: Omit<Statement, 'pc' | 'span' | 'line'>,
  ): Statement => {
    statements.push({ pc: pcOfCell(target, cell), span, line: positionOf(span).line, ...rest });
    return statements[statements.length - 1];
  };

  const byCall = new Map<MacroCall, Statement | undefined>();
  /** `body` is a statement of the macro, which tells whose macro it is. */
  const around = (call: MacroCall | undefined, body: Span): Statement | undefined => {
    if (!call || byCall.has(call)) return call && byCall.get(call);
    let statement = around(call.parent, call.span);
    if (!isLibraryFile(call.span.file)) {
      const transfer = isLibraryFile(body.file) ? LIBRARY_TRANSFERS.get(call.macro) : undefined;
      const kind = call.end > call.start ? 'code' : 'hidden';
      statement = add(call.start, call.span, { parent: statement, call, transfer, kind });
    }
    byCall.set(call, statement);
    return statement;
  };

  const byCell: (Statement | undefined)[] = [];
  for (const { start, end, span, call, kind } of sourceMap.stretches()) {
    const parent = around(call, span);
    const isOwn = !isLibraryFile(span.file);
    const statement = isOwn
      ? add(start, span, { parent, kind: kind === 'instructions' ? 'code' : 'data' })
      : parent;
    while (byCell.length < end) byCell.push(statement);
  }
  return { statements, at: (pc) => byCell[cellOfPc(target, pc)] };
}
