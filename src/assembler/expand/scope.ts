import type { MacroCall } from '../assembly.ts';
import { forEachDefinition, type Macro, type Name, type Statement } from '../parse/syntax.ts';
import { declare, type Declaration } from './declaration.ts';
import type { Value } from './values.ts';

interface ScopeSettings {
  /** The scope around a `.rep`. */
  readonly outer?: Scope;
  readonly macro?: Macro;
  readonly parameters?: readonly Name[];
  readonly body?: readonly Statement[];
  /** Names that the body defines for everyone. */
  readonly shared?: ReadonlySet<string>;
}

/** The names of a macro, a repetition or a unit, each with a slot: first parameters, then labels. */
export class Scope {
  readonly inLibrary: boolean;
  readonly outer: Scope | undefined;
  /** The macro that it lies in. */
  readonly macro: Macro | undefined;
  readonly parameters = new Map<string, number>();
  /** A label hides a parameter of the same name. */
  readonly slots = new Map<string, number>();
  /** By slot; parameters have none. */
  readonly declarations: (Declaration | undefined)[] = [];

  constructor(
    inLibrary: boolean,
    { outer, macro, parameters = [], body = [], shared }: ScopeSettings = {},
  ) {
    this.inLibrary = inLibrary;
    this.outer = outer;
    this.macro = macro ?? outer?.macro;
    for (const { name } of parameters) {
      if (!this.parameters.has(name)) this.parameters.set(name, this.declarations.length);
      this.declarations.push(undefined);
    }
    forEachDefinition(body, (name, by, isConditional) => {
      if (this.slots.has(name.name) || shared?.has(name.name)) return;
      this.slots.set(name.name, this.declarations.length);
      this.declarations.push(declare(name, by, isConditional));
    });
    for (const [name, slot] of this.parameters)
      if (!this.slots.has(name)) this.slots.set(name, slot);
  }
}

/** One use of a scope. The slots of its labels are filled when they are first needed. */
export interface Frame {
  readonly scope: Scope;
  readonly slots: (Value | undefined)[];
  readonly outer: Frame | undefined;
  readonly call: MacroCall | undefined;
}
