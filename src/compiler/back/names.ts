import type { Base, Procedure, Variable } from '../ir/ir.ts';
import type { Convention } from './convention.ts';
import { sharedCellsOf } from './temporaries.ts';

const MAX_STEM = 40;

/**
 * The labels of the assembly. Each has an underscore or a digit in it, and so differs from any word
 * that the assembler or a machine knows: `_total` is the program's, `main_i` is a local of `main`,
 * and `c_result` and `t1` are the compiler's.
 */
export class Names {
  /** The label of each variable that the code mentions. Several temporaries may share one. */
  readonly variables = new Map<Variable, string>();
  readonly bases = new Map<Base, string>();
  readonly #convention: Convention;
  readonly #counts = new Map<string, number>();

  constructor(convention: Convention) {
    this.#convention = convention;
  }

  unique(wanted: string): string {
    let name = wanted;
    for (let count = this.#counts.get(wanted) ?? 0; this.#counts.has(name);) {
      this.#counts.set(wanted, ++count);
      name = `${wanted}_${count + 1}`;
    }
    this.#counts.set(name, 0);
    return name;
  }

  /** A name inside a procedure. */
  local(procedure: Procedure | undefined, name: string): string {
    return this.unique(`${procedure ? stem(procedure.name) : 'c'}_${name.slice(0, MAX_STEM)}`);
  }

  of(item: Variable | Base, inside?: Procedure): string {
    let name = item.kind === 'variable' ? this.variables.get(item) : this.bases.get(item);
    if (name !== undefined) return name;
    const { owners } = this.#convention;
    if (item.kind === 'variable') {
      name = this.local(owners.has(item) ? owners.get(item) : inside, item.name ?? 'value');
      this.variables.set(item, name);
      return name;
    }
    if (item.kind === 'block') name = this.local(inside, item.name);
    else if (item.kind === 'storage' && item.owner) name = this.unique(stem(item.name));
    else name = item.entity ? this.unique(`_${stem(item.name)}`) : this.local(undefined, item.name);
    this.bases.set(item, name);
    return name;
  }

  shareTemporaries(procedure: Procedure): void {
    for (const [variable, cell] of sharedCellsOf(procedure))
      this.variables.set(variable, `t${cell + 1}`);
  }
}

function stem(name: string): string {
  return name
    .replaceAll(/\W+/g, '_')
    .replace(/^_*(?=\d|$)/, 'n')
    .replace(/^_+/, '')
    .slice(0, MAX_STEM);
}
