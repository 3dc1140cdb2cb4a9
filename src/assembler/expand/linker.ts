import type { Span } from '../../diagnostics/source.ts';
import type { Unit } from '../parse/syntax.ts';
import { appendLine, remedyAt } from '../remedies.ts';
import type { Report } from '../report.ts';
import type { Globals } from './globals.ts';
import type { Reference, Value } from './values.ts';

/** Follows which names the image uses, and so which units and pooled cells it needs. */
export class Linker {
  /**
   * Every use of a program's conditional line, in program order. The 2009 assembler links the line
   * of the last use that is still unresolved, and that order decides the image.
   */
  readonly #conditionalUses: Reference[] = [];
  /** Each name that was used before it was defined, once. */
  readonly #wanted: Reference[] = [];
  #served = 0;
  readonly #linked = new Set<Reference['source']>();

  /** For each name that has a source, the place in the program that first needed it. */
  readonly causes = new Map<Reference, Span | undefined>();
  readonly #currentPlace: () => Span | undefined;

  constructor(currentPlace: () => Span | undefined) {
    this.#currentPlace = currentPlace;
  }

  use(value: Value): void {
    if (typeof value !== 'object' || value.kind === 'here') return;
    if (value.kind === 'deferred') {
      if (value.isUsed) return;
      value.isUsed = true;
      for (const operand of value.operands) this.use(operand);
    } else if (value.fragment === undefined) {
      if (value.source !== undefined && isConditionalLine(value.source))
        this.#conditionalUses.push(value);
      if (value.isUsed) return;
      value.isUsed = true;
      if (value.source !== undefined) this.causes.set(value, this.#currentPlace());
      if (value.value === undefined) this.#wanted.push(value);
      else this.use(value.value);
    }
  }

  /** The next name whose source has to be added to the image. */
  next(): Reference | undefined {
    for (;;) {
      const reference = this.#conditionalUses.pop() ?? this.#wanted[this.#served++];
      if (!reference) return undefined;
      if (reference.isDefined || !reference.source || this.#linked.has(reference.source)) continue;
      this.#linked.add(reference.source);
      return reference;
    }
  }

  reportUndefined(globals: Globals, report: Report, sigil: string): void {
    // A name that is declared may lack its definition only because of an error reported already.
    const blamesDeclared = !report.failed;
    for (const reference of this.#wanted) {
      const { name, declaration, isDefined } = reference;
      if (isDefined) continue;
      const mentions = globals.undefinedUses.get(reference) ?? [];
      const advice = mentions.length > 0 ? globals.adviceFor(name) : undefined;
      const cell = sigil ? `${sigil}${name}: .data 0` : `${name}: .word 0`;
      for (const mention of mentions) {
        const { span } = mention.name;
        const { hint, fix = appendLine(span.file, cell) } = remedyAt(span, advice);
        report.error(`'${sigil}${name}' is not defined`, { span, hint, fix }, mention.call);
      }
      if (declaration && blamesDeclared) {
        const reason =
          declaration.by.kind === 'unit'
            ? 'its unit does not define it'
            : "its definition is in a branch of '.if' that is not taken";
        report.error(
          `'${name}' is used, but ${reason}`,
          { span: declaration.name.span },
          reference.call,
        );
      }
    }
  }
}

export function isConditionalLine(source: Unit | Value[]): boolean {
  return !Array.isArray(source) && source.isLine && !source.inLibrary;
}
