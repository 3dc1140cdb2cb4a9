import { contractAt, lists, type ContractComment } from '../../stdlib/contract-comment.ts';
import type { Library } from '../expand/library.ts';
import type { Macro } from '../parse/syntax.ts';

/** What a macro does with one argument. A pointer or a string is a cell too. */
export interface Role {
  readonly isCell: boolean;
  readonly isChanged: boolean;
  readonly isPointer: boolean;
  /** Text in quotes may stand for a pointer to it. */
  readonly takesText: boolean;
  readonly isTarget: boolean;
}

/** What happens after a macro's code has run. A `jump` may also be a branch or a halt. */
export type Flow = 'continues' | 'call' | 'jump' | 'return' | 'unknown';

/** A contract, in the form that the checks need. */
export interface Signature {
  /** By parameter. */
  readonly roles: readonly Role[];
  readonly flow: Flow;
}

/** Reads each macro's contract once. */
export class Signatures {
  readonly #library: Library;
  readonly #known = new Map<Macro, Signature>();

  constructor(library: Library) {
    this.#library = library;
  }

  of(macro: Macro): Signature {
    let signature = this.#known.get(macro);
    if (!signature) this.#known.set(macro, (signature = this.#read(macro)));
    return signature;
  }

  #read({ name, span, parameters, inLibrary }: Macro): Signature {
    const general = inLibrary ? this.#library.generalMacro(name.name) : undefined;
    const definition = general?.span ?? span;
    const contract = contractAt(definition.file, definition.start);
    // A machine's own version of a macro may name the parameters differently.
    const names =
      general?.parameters.length === parameters.length ? general.parameters : parameters;
    // A program's contract need not be whole, so where its macro goes is judged by the body.
    const flow = inLibrary ? flowOf(contract) : 'unknown';
    return { roles: names.map((it) => roleOf(it.name, contract)), flow };
  }
}

function roleOf(parameter: string, contract: ContractComment): Role {
  const takesText = lists(contract.strings, parameter);
  const isPointer = takesText || lists(contract.pointers, parameter);
  const isChanged = lists(contract.changes, parameter);
  const isCell = isPointer || isChanged || lists(contract.reads, parameter);
  const isTarget = lists(contract.goesTo, parameter) || lists(contract.calls, parameter);
  return { isCell, isChanged, isPointer, takesText, isTarget };
}

function flowOf({ reads, changes, pointers, strings, goesTo, calls }: ContractComment): Flow {
  if (goesTo !== undefined) return goesTo === 'its caller' ? 'return' : 'jump';
  if (calls !== undefined) return 'call';
  // With none of the fields it may as well lay down data, as `.link` does.
  return (reads ?? changes ?? pointers ?? strings) === undefined ? 'unknown' : 'continues';
}
