// Expansion turns statements into fragments: rows of values whose sizes are known, though their
// addresses are not. Given
//
//     .def twice X            the call `.twice n` makes a frame in which X is bound to the label n,
//       .add X X X            and walks the body in it. `.add` is a macro of the library, and is
//     .end                    walked in turn, until only instructions and data are left.
//
// Arguments are values, not text, so a macro cannot capture its caller's names. The binder turns each
// expression into a value, the emitter appends it to the current fragment, and the linker notes the
// names that it uses. After the program's last line, each name that is used but not yet placed has
// its unit or its shared cell expanded in the same way, until none is left.
//
// The walk keeps a stack of cursors of its own, so deep macros cannot overflow the host's stack.
import { fail } from '../../diagnostics/diagnostic.ts';
import { plural } from '../../diagnostics/plural.ts';
import type { Span } from '../../diagnostics/source.ts';
import type { AssembleOptions } from '../assembly.ts';
import { FatalError, pastLimit, type Limits } from '../limits.ts';
import {
  Name,
  type Call,
  type Choice,
  type DataBlock,
  type Macro,
  type Message,
  type Repetition,
  type Statement,
  type Unit,
} from '../parse/syntax.ts';
import { SlipChecker } from '../slips/slips.ts';
import { Binder, type BinderContext } from './binder.ts';
import { follows, placeInProgram, type Cursor } from './cursor.ts';
import { DataWriter } from './data-writer.ts';
import { declareProgram } from './declare-program.ts';
import { Emitter } from './emitter.ts';
import { PlacedCall, type Block, type Fragments } from './fragments.ts';
import type { Globals } from './globals.ts';
import { isConditionalLine, Linker } from './linker.ts';
import { Scope, type Frame } from './scope.ts';
import { StraightLines } from './straight-lines.ts';
import type { Reference, Value } from './values.ts';

export interface ExpanderContext extends Omit<BinderContext, 'follows'> {
  readonly limits: Limits;
  readonly onExpansion: AssembleOptions['onExpansion'];
  /** Where to report what has no place in the source, such as the prologue. */
  readonly origin: Span;
  readonly bare: boolean;
  readonly checksUsage: boolean;
  /** Whether to leave out most macro bodies; see sketch.ts. */
  readonly isSketch: boolean;
}

export interface Expansion {
  readonly fragments: Fragments;
  readonly globals: Globals;
  readonly slips: SlipChecker | undefined;
}

const COST_OF_CALL = 10;
const USES_IN_SKETCH = 4;
const STATEMENTS_PER_REPORT = 4096;

export class Expander {
  readonly #context: ExpanderContext;
  readonly #binder: Binder;
  readonly #linker = new Linker(
    () => placeInProgram(this.#cursors) ?? this.#context.report.linkedFor,
  );
  readonly #emitter: Emitter;
  readonly #slips: SlipChecker | undefined;
  readonly #data: DataWriter;
  readonly #straightLines: StraightLines;
  readonly #cursors: Cursor[] = [];
  readonly #scopes = new Map<Statement, Scope>();
  readonly #usesInSketch = new Map<Macro, number>();
  #macroDepth = 0;

  constructor(context: ExpanderContext) {
    this.#context = context;
    this.#binder = new Binder({
      ...context,
      follows: (label, frame) => follows(label, frame, this.#cursors, this.#binder),
    });
    this.#emitter = new Emitter(context.sizes, this.#binder, this.#linker, context.budget);
    if (context.checksUsage) this.#slips = new SlipChecker(context, this.#binder, this.#emitter);
    this.#straightLines = new StraightLines(context, this.#emitter, this.#slips);
    this.#data = new DataWriter(
      context.sizes,
      this.#binder,
      this.#emitter,
      (macro, value, span, frame) => {
        const depth = this.#cursors.length;
        this.#invoke(macro, [value], span, frame);
        this.#walk(depth);
      },
    );
  }

  expand(program: readonly Statement[]): Expansion {
    const { globals } = this.#binder;
    const { report, sizes, findings, origin, bare } = this.#context;
    const statements = declareProgram(program, this.#binder, report);

    const { prologue, valueMacro } = sizes.notation;
    this.#guarded(origin, () => {
      if (valueMacro) this.#data.useValueMacro(globals.macro(new Name(valueMacro, origin), true));
      if (prologue && !bare)
        this.#invoke(
          globals.macro(new Name(prologue, origin), true),
          [],
          origin,
          globals.libraryFrame,
        );
    });
    this.#data.startProgram([...findings.calledMacros].some((name) => !globals.hasMacro(name)));
    this.#guarded(origin, () => this.#enter(statements, globals.programFrame));
    for (let reference; (reference = this.#linker.next());) {
      const wanted = reference;
      report.linkedFor = wanted.inLibrary ? this.#linker.causes.get(wanted) : undefined;
      this.#guarded(wanted.declaration?.name.span ?? origin, () => this.#link(wanted));
    }
    report.linkedFor = undefined;
    this.#linker.reportUndefined(globals, report, findings.sigil);
    return { fragments: this.#emitter.fragments, globals, slips: this.#slips };
  }

  /** Does something, and then walks whatever that has entered. */
  #guarded(span: Span, action: () => void): void {
    try {
      action();
    } catch (thrown) {
      this.#context.report.recover(thrown, span);
    }
    this.#walk(0);
  }

  /** Runs until the stack is back at a depth. After an error it goes on with the next statement. */
  #walk(depth: number): void {
    const cursors = this.#cursors;
    while (cursors.length > depth) {
      try {
        this.#advance(depth);
      } catch (thrown) {
        const { statements, index, frame } = cursors[cursors.length - 1];
        this.#context.report.recover(
          thrown,
          statements[index - 1]?.span ?? this.#context.origin,
          frame.call,
        );
      }
    }
  }

  #advance(depth: number): void {
    const cursors = this.#cursors;
    while (cursors.length > depth) {
      const cursor = cursors[cursors.length - 1];
      if (cursor.index === cursor.statements.length) {
        this.#leave(cursor);
        continue;
      }
      const statement = cursor.statements[cursor.index++];
      if (cursor.index % STATEMENTS_PER_REPORT === 0 && cursors.length === 1)
        this.#context.onExpansion?.(cursor.index, cursor.statements.length);
      if (!cursor.frame.scope.inLibrary) this.#slips?.visit(statement, cursor.frame);
      if (statement.kind !== 'items') this.#execute(statement, cursor.frame);
      else if (!cursor.frame.call || !this.#straightLines.tryFrom(statement, cursor))
        this.#data.items(statement, cursor.frame);
    }
  }

  #enter(
    statements: readonly Statement[],
    frame: Frame,
    call?: PlacedCall,
    resume?: Block,
    iterationsLeft = 0,
  ): void {
    this.#cursors.push({ statements, index: 0, frame, call, resume, iterationsLeft });
  }

  #leave(cursor: Cursor): void {
    if (cursor.iterationsLeft > 0) {
      this.#context.budget.spend(1);
      const { scope, slots, outer, call } = cursor.frame;
      cursor.frame = {
        scope,
        slots: scope.parameters.size > 0 ? [Number(slots[0]) + 1] : [],
        outer,
        call,
      };
      cursor.iterationsLeft--;
      cursor.index = 0;
      return;
    }
    this.#cursors.pop();
    if (cursor.resume) this.#emitter.switchTo(cursor.resume);
    if (cursor.call) {
      cursor.call.closeAt(this.#emitter.fragment);
      this.#macroDepth--;
    }
  }

  #execute(statement: Statement, frame: Frame): void {
    this.#context.budget.spend(1);
    switch (statement.kind) {
      case 'call':
        return this.#call(statement, frame);
      case 'label':
        return this.#emitter.label(statement.name, frame);
      case 'constant':
        return this.#emitter.constant(statement, frame);
      case 'variables':
        return this.#emitter.variables(statement, frame);
      case 'padding':
        return this.#data.padding(statement, frame);
      case 'choice':
        return this.#choose(statement, frame);
      case 'repetition':
        return this.#repeat(statement, frame);
      case 'data':
        return this.#outOfLine(statement, frame);
      case 'breakpoint':
        return this.#emitter.breakpoint(frame);
      case 'message':
        return this.#message(statement, frame);
      default:
      // Macros and units have been declared, and do nothing where they stand.
    }
  }

  #call(statement: Call, frame: Frame): void {
    const macro = (statement.macro ??= this.#binder.globals.macro(
      statement.name,
      frame.scope.inLibrary,
    ));
    const { parameters } = macro;
    const { classic, span } = statement;
    let { args } = statement;
    if (classic?.args.length === parameters.length && !macro.inLibrary) {
      args = classic.args;
      const hint = "it is in the 2009 language; to pass a bit, write (X'3)";
      const isBit = classic.args.length === statement.args.length;
      this.#context.report.warn('the rest of this line is ignored', {
        span: classic.ignored,
        hint: isBit ? hint : undefined,
      });
    }
    if (args.length !== parameters.length) {
      const form = [macro.name, ...parameters].map(({ name }) => name).join(' ');
      fail(
        `'.${form}' takes ${plural(parameters.length, 'argument')}, but has ${args.length} here`,
        {
          notes: [{ message: 'its definition', span: macro.span }],
        },
      );
    }
    const values: Value[] = [];
    for (let index = 0; index < args.length; index++)
      values.push(this.#binder.bind(args[index], frame));
    if (frame.scope.inLibrary) return this.#invoke(macro, values, span, frame);
    const isSkipped = this.#context.isSketch && this.#skipsInSketch(macro, frame);
    this.#slips?.visitCall({ statement, macro, values, frame }, isSkipped);
    if (isSkipped) this.#emitter.placeholder(values);
    else this.#invoke(macro, values, span, frame);
  }

  /** Calls within a macro are never left out, so that a runaway macro does not pass for sound. */
  #skipsInSketch(macro: Macro, caller: Frame): boolean {
    if (macro.inLibrary || caller.call) return macro.inLibrary;
    const uses = (this.#usesInSketch.get(macro) ?? 0) + 1;
    this.#usesInSketch.set(macro, uses);
    return uses > USES_IN_SKETCH;
  }

  #invoke(macro: Macro, args: Value[], span: Span, caller: Frame): void {
    const { limits, budget } = this.#context;
    if (this.#macroDepth >= limits.macroDepth) {
      throw new FatalError(
        `macros nest deeper than the limit of ${limits.macroDepth}`,
        span,
        pastLimit(
          'macroDepth',
          `does '${macro.name.name}' use itself without an '.if' that ends it?`,
        ),
      );
    }
    budget.spend(COST_OF_CALL + args.length);
    const { inLibrary, parameters, body } = macro;
    const scope =
      this.#scopes.get(macro) ??
      this.#keep(macro, new Scope(inLibrary, { macro, parameters, body }));
    const call = new PlacedCall(macro.name.name, span, caller.call, this.#emitter.fragment);
    if (!caller.scope.inLibrary) this.#emitter.fragments.calls.push(call);
    this.#macroDepth++;
    this.#enter(body, { scope, slots: args, outer: undefined, call }, call);
  }

  #keep(owner: Statement, scope: Scope): Scope {
    this.#scopes.set(owner, scope);
    return scope;
  }

  #choose({ branches }: Choice, frame: Frame): void {
    const taken = branches.find(
      ({ condition, span }) => this.#binder.constant(condition, frame, "'.if'", span) !== 0,
    );
    if (taken) this.#enter(taken.body, frame);
  }

  #repeat(statement: Repetition, outer: Frame): void {
    const { index, body, span } = statement;
    const count = this.#binder.constant(statement.count, outer, "'.rep'", span);
    if (count < 0) fail(`cannot repeat something ${count} times`);
    if (count === 0) return;
    const settings = { outer: outer.scope, parameters: index && [index], body };
    const scope =
      this.#scopes.get(statement) ??
      this.#keep(statement, new Scope(outer.scope.inLibrary, settings));
    const frame = { scope, slots: index ? [0] : [], outer, call: outer.call };
    const iterations = Number(count);

    if (this.#straightLines.tryRepetition(statement, frame, iterations)) return;
    this.#enter(body, frame, undefined, undefined, iterations - 1);
  }

  #outOfLine({ body, last }: DataBlock, frame: Frame): void {
    const { block, fragments } = this.#emitter;
    this.#emitter.startBlock(last ? fragments.lastData : fragments.data);
    this.#enter(body, frame, undefined, block);
  }

  #message({ severity, unless, text, span }: Message, frame: Frame): void {
    if (severity === 'warning') return this.#context.report.warn(text, { span }, frame.call);
    const condition = unless === undefined ? 0 : this.#emitter.bindHere(unless, frame);
    if (condition === 0) fail(text);
    if (typeof condition !== 'object') return;
    this.#linker.use(condition);
    this.#emitter.fragments.assertions.push({ condition, text, span, call: frame.call });
  }

  #link(reference: Reference): void {
    const emitter = this.#emitter;
    const { fragments } = emitter;
    const { source = [], declaration } = reference;
    if (Array.isArray(source)) {
      emitter.startBlock(fragments.data);
      emitter.place(reference);
      const span = declaration?.name.span ?? this.#context.origin;
      for (const value of source) this.#data.value(value, span, this.#binder.globals.libraryFrame);
      return;
    }
    if (isConditionalLine(source)) emitter.switchTo(fragments.conditionalLines);
    else emitter.startBlock(fragments.units);
    this.#enter(source.body, {
      scope: this.#scopeOf(source),
      slots: [],
      outer: undefined,
      call: undefined,
    });
  }

  #scopeOf(unit: Unit): Scope {
    const { inLibrary, body } = unit;
    // Another folder of the library may have taken over one of its names.
    const isOwn = ({ name }: Name): boolean =>
      !inLibrary || this.#binder.globals.defined(name, true)?.source === unit;
    return new Scope(inLibrary, {
      body,
      shared: new Set(unit.names.filter(isOwn).map(({ name }) => name)),
    });
  }
}
