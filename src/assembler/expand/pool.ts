import { fail } from '../../diagnostics/diagnostic.ts';
import { textOf, type Span } from '../../diagnostics/source.ts';
import { isInteger, narrow } from '../integers.ts';
import type { Budget } from '../limits.ts';
import { labelLine, Name, type Text } from '../parse/syntax.ts';
import { declare } from './declaration.ts';
import { dependsOnHere, Reference, type Value } from './values.ts';

const COST_OF_CELL = 60;

/** Shared cells for `=value` and `"text"`. One is laid down only if its reference is used. */
export class Pool {
  readonly #values = new Map<Value, Reference>();
  /** Cells that hold `label + n`, by the label and then by n. */
  readonly #sums = new Map<Value, Map<Value, Reference>>();
  readonly #texts = new Map<string, Reference>();
  readonly #contents = new Map<Value, Value>();
  readonly #valueBits: number;
  readonly #budget: Budget;

  constructor(valueBits: number, budget: Budget) {
    this.#budget = budget;
    this.#valueBits = valueBits;
  }

  /** A constant wraps to a signed value, so that its two spellings share a cell. */
  value(written: Value, span: Span): Reference {
    const wraps = isInteger(written) && Number.isFinite(this.#valueBits);
    const content = wraps ? narrow(BigInt.asIntN(this.#valueBits, BigInt(written))) : written;
    if (dependsOnHere(content)) {
      fail("a shared cell cannot hold '?', since it lies elsewhere", { span, hint: 'use a label' });
    }
    let table = this.#values;
    let key = content;
    if (!isInteger(content) && content.kind === 'deferred' && "+'".includes(content.name)) {
      table = this.#sums.get(content.operands[0]) ?? new Map();
      this.#sums.set(content.operands[0], table);
      key = content.operands[1];
    }
    let reference = table.get(key);
    if (!reference) {
      this.#budget.spend(COST_OF_CELL);
      const name =
        content instanceof Reference
          ? content.name
          : isInteger(content)
            ? content
            : textOf(span).slice(1);
      table.set(key, (reference = pooled(`=${name}`, [content], span)));
      this.#contents.set(reference, content);
    }
    return reference;
  }

  text({ bytes, span }: Text): Reference {
    const key = textOf(span);
    let reference = this.#texts.get(key);
    if (!reference) this.#texts.set(key, (reference = pooled(key, [...bytes, 0], span)));
    return reference;
  }

  isText(address: Value): boolean {
    return address instanceof Reference && this.#texts.get(address.name) === address;
  }

  /** What the cell holds, if this is the address of an `=value`. */
  contentAt(address: Value): Value | undefined {
    return this.#contents.get(address);
  }
}

function pooled(spelling: string, content: Value[], span: Span): Reference {
  const name = new Name(spelling, span);
  const reference = new Reference(spelling, true, undefined, declare(name, labelLine(name), false));
  reference.source = content;
  return reference;
}
