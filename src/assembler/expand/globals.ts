// The names outside macros. The program and the library each have their own: the program's names
// hide the library's from the program, and never from the library.
import { fail } from '../../diagnostics/diagnostic.ts';
import type { MacroCall } from '../assembly.ts';
import { narrow, type Integer } from '../integers.ts';
import type { Constant, Macro, Name, Statement, Unit } from '../parse/syntax.ts';
import { remedyAt, type Advice } from '../remedies.ts';
import { adviceForMacro, adviceForName, listAfterColon, type AdviceContext } from './advice.ts';
import { declare, type Declaration } from './declaration.ts';
import { Scope, type Frame } from './scope.ts';
import { Reference, type Value } from './values.ts';

export interface GlobalsContext extends AdviceContext {
  readonly constants: Readonly<Record<string, Integer>>;
  /** Makes `reference` compute its `.equ` in `frame` when it is first needed. */
  defer(reference: Reference, constant: Constant, frame: Frame): void;
}

export function alreadyDefined(
  name: Name,
  first: Name | undefined,
  what = `'${name.name}'`,
): never {
  if (first === name) {
    fail(`${what} is defined again each time that this line is assembled`, { span: name.span });
  }
  fail(`${what} is defined twice`, {
    span: name.span,
    notes: first && [{ message: 'the other definition', span: first.span }],
  });
}

export class Globals {
  readonly program = new Map<string, Reference>();
  readonly programFrame: Frame = topFrame(false);
  readonly libraryFrame: Frame = topFrame(true);
  /** The address past the image, and the cells of the program's conditional lines. */
  readonly end = new Reference('__end', true);
  readonly tail = new Reference('__tail', true);
  /** The places that name something that nothing defines. */
  readonly undefinedUses = new Map<Reference, { name: Name; call: MacroCall | undefined }[]>();

  readonly #context: GlobalsContext;
  readonly #macros = new Map<string, Macro>();
  readonly #predefined: Map<string, Value>;
  readonly #library = new Map<string, Reference>();
  readonly #unknown = new Map<string, Reference>();
  /** The first `foldedCount` names of the program, by their lower case. */
  readonly #byLowerCase = new Map<string, string[]>();
  #foldedCount = 0;

  constructor(context: GlobalsContext) {
    const { sizes, constants } = context;
    this.#context = context;
    this.#predefined = new Map<string, Value>([
      ...sizes.constants(),
      ['__end', this.end],
      ['__tail', this.tail],
      ...Object.entries(constants).map(([name, value]) => [name, narrow(BigInt(value))] as const),
    ]);
  }

  addMacro(macro: Macro): void {
    const { name } = macro;
    const first = this.#macros.get(name.name);
    if (first) alreadyDefined(name, first.name, `the macro '${name.name}'`);
    this.#macros.set(name.name, macro);
  }

  /** A name that is defined twice is declared once; placing it the second time is the error. */
  addName(name: Name, by: Statement, isConditional: boolean): Reference {
    let reference = this.program.get(name.name);
    if (!reference) {
      reference = this.#create(declare(name, by, isConditional), this.programFrame);
      this.program.set(name.name, reference);
    }
    return reference;
  }

  /** Call it after `addName` for every plain label, since those win over conditional lines. */
  addUnit(unit: Unit): void {
    for (const name of unit.names) {
      const earlier = this.program.get(name.name);
      if (earlier && !unit.isLine) alreadyDefined(name, earlier.declaration?.name);
      // As in 2009, of two lines with the same first label the later one counts.
      const isRival = earlier?.source !== undefined && name === unit.names[0];
      if (!earlier || isRival) this.addName(name, unit, true).source = unit;
    }
  }

  hasMacro(name: string): boolean {
    return this.#macros.has(name);
  }

  macro({ name, span }: Name, inLibrary: boolean): Macro {
    const macro =
      (inLibrary ? undefined : this.#macros.get(name)) ?? this.#context.library.macro(name);
    if (macro) return macro;
    const advice = adviceForMacro(name, this.#macros.keys(), this.#context);
    fail(`there is no macro or directive '${name}'`, { span, ...remedyAt(span, advice) });
  }

  /** What a name means that no scope around it defines. */
  lookUp(name: Name, { scope, call }: Frame): Value {
    const value = scope.inLibrary ? this.#outsideProgram(name.name) : this.#inProgram(name, scope);
    if (value !== undefined) return value;
    let undefinedName = this.#unknown.get(name.name);
    if (!undefinedName) {
      this.#unknown.set(name.name, (undefinedName = new Reference(name.name, scope.inLibrary)));
      this.undefinedUses.set(undefinedName, []);
    }
    this.undefinedUses.get(undefinedName)?.push({ name, call });
    return undefinedName;
  }

  /** The reference that a label defines at the top level. */
  defined(name: string, inLibrary: boolean): Reference | undefined {
    return inLibrary ? this.#inLibrary(name) : this.program.get(name);
  }

  /** What to do about a name that nothing defines. */
  adviceFor(name: string): Advice | undefined {
    const rivals = this.#context.findings.ignoresCase ? this.#inAnyCase(name) : [];
    if (rivals.length > 1)
      return { hint: `it could mean ${rivals.map((rival) => `'${rival}'`).join(' or ')}` };
    return adviceForName(name, this.program.keys(), this.#context);
  }

  #inProgram(name: Name, scope: Scope): Value | undefined {
    const { macro } = scope;
    const own = this.program.get(name.name) ?? this.#ownInAnyCase(name.name);
    const isListed = !macro || macro.outerNames.some((outer) => outer.name === name.name);
    if (own && (isListed || isConstant(own))) return own;
    const other = this.#outsideProgram(name.name) ?? this.#symbolInAnyCase(name.name);
    if (isListed || (other !== undefined && isConstant(other))) return other;

    const locals: string[] = macro.outerNames.map((outer) => outer.name);
    for (let at: Scope | undefined = scope; at; at = at.outer) locals.push(...at.slots.keys());
    const { span } = name;
    const remedy =
      (own ?? other)
        ? listAfterColon(macro, name.name)
        : remedyAt(span, this.#context.report.suggest(name.name, [locals]));
    fail(
      `'${name.name}' is not a label, a parameter or a listed name of the macro '${macro.name.name}'`,
      { span, ...remedy },
    );
  }

  #outsideProgram(name: string): Value | undefined {
    const symbols = this.#context.sizes.target.symbols;
    const symbol = Object.hasOwn(symbols, name) ? symbols[name] : undefined;
    if (this.#context.findings.hasOwnNamesOnly) return symbol;
    return this.#predefined.get(name) ?? symbol ?? this.#inLibrary(name);
  }

  #inLibrary(name: string): Reference | undefined {
    let reference = this.#library.get(name);
    if (reference) return reference;
    const definition = this.#context.library.definitionOf(name);
    if (!definition) return undefined;
    const declared =
      definition.kind === 'unit'
        ? definition.names.find((it) => it.name === name)
        : definition.name;
    if (!declared) return undefined;
    reference = this.#create(declare(declared, definition, false), this.libraryFrame);
    if (definition.kind === 'unit') reference.source = definition;
    this.#library.set(name, reference);
    return reference;
  }

  #create(declaration: Declaration, frame: Frame): Reference {
    const reference = new Reference(
      declaration.name.name,
      frame.scope.inLibrary,
      undefined,
      declaration,
    );
    if (declaration.constant) this.#context.defer(reference, declaration.constant, frame);
    return reference;
  }

  #ownInAnyCase(name: string): Reference | undefined {
    const matches = this.#context.findings.ignoresCase ? this.#inAnyCase(name) : [];
    return matches.length === 1 ? this.program.get(matches[0]) : undefined;
  }

  #symbolInAnyCase(name: string): number | undefined {
    if (!this.#context.findings.ignoresCase || this.#inAnyCase(name).length > 0) return undefined;
    const symbols = Object.entries(this.#context.sizes.target.symbols);
    return symbols.find(([symbol]) => symbol.toLowerCase() === name.toLowerCase())?.[1];
  }

  #inAnyCase(name: string): string[] {
    if (this.#foldedCount !== this.program.size) {
      for (const own of [...this.program.keys()].slice(this.#foldedCount)) {
        const same = this.#byLowerCase.get(own.toLowerCase());
        if (same) same.push(own);
        else this.#byLowerCase.set(own.toLowerCase(), [own]);
      }
      this.#foldedCount = this.program.size;
    }
    return this.#byLowerCase.get(name.toLowerCase()) ?? [];
  }
}

function topFrame(inLibrary: boolean): Frame {
  return { scope: new Scope(inLibrary), slots: [], outer: undefined, call: undefined };
}

/** A macro may use a constant without listing it. */
function isConstant(value: Value): boolean {
  if (!(value instanceof Reference)) return true;
  const kind = value.declaration?.by.kind;
  return kind === undefined || kind === 'constant' || kind === 'variables';
}
