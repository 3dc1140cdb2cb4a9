import { postorder } from './flow.ts';
import {
  append,
  calleeOf,
  instructionsOf,
  type Base,
  type Operand,
  type Procedure,
  type Storage,
} from './ir.ts';

/** Stands between every call through a pointer and every procedure whose address is taken. */
const POINTER = 'pointer';
type Node = Procedure | typeof POINTER;

/** What a program can reach from its entry, and which calls can come back to their caller. */
export class CallGraph {
  /** Callees before their callers, but for recursion. */
  readonly procedures: Procedure[];
  readonly storage = new Set<Storage>();
  readonly addressTaken = new Set<Procedure>();
  readonly #callees = new Map<Node, Node[]>();
  /** The strongly connected component of each node, named by one of its members. */
  readonly #components = new Map<Node, Node>();

  /** `kept` counts as reached. */
  constructor(entry: Procedure, kept: readonly (Procedure | Storage)[] = []) {
    const reached = new Set<Procedure | Storage>([entry, ...kept]);
    for (const item of reached) {
      if (item.kind === 'procedure') this.#scanProcedure(item, reached);
      else this.#scanStorage(item, reached);
    }
    this.#callees.set(POINTER, [...this.addressTaken]);

    // Kosaraju's algorithm, from a root that also reaches what is never called.
    const everything = [...reached].filter((item) => item.kind === 'procedure');
    const order = postorder<Node | null>(null, (node) =>
      node ? (this.#callees.get(node) ?? []) : everything,
    ).filter((node) => node !== null);
    const callers = new Map<Node, Node[]>();
    for (const node of order)
      for (const callee of this.#callees.get(node) ?? []) append(callers, callee, node);
    for (const root of order.toReversed()) {
      if (this.#components.has(root)) continue;
      const unplaced = (node: Node): Node[] =>
        (callers.get(node) ?? []).filter((caller) => !this.#components.has(caller));
      for (const member of postorder(root, unplaced)) this.#components.set(member, root);
    }
    this.procedures = order.filter((node) => node !== POINTER);
  }

  /** Whether a call to `callee`, or through a pointer, may lead to another call of `caller`. */
  mayReenter(caller: Procedure, callee: Procedure | undefined): boolean {
    return this.#components.get(caller) === this.#components.get(callee ?? POINTER);
  }

  isRecursive(procedure: Procedure): boolean {
    const component = this.#components.get(procedure);
    return (this.#callees.get(procedure) ?? []).some(
      (callee) => this.#components.get(callee) === component,
    );
  }

  #scanProcedure(procedure: Procedure, reached: Set<Procedure | Storage>): void {
    const note = (operand: Operand | undefined): void => {
      const base = operand && baseOf(operand);
      if (base && base.kind !== 'block') reached.add(base);
      if (base?.kind === 'procedure') this.addressTaken.add(base);
    };
    const callees = new Set<Node>();
    for (const instruction of instructionsOf(procedure)) {
      const callee = calleeOf(instruction);
      if (instruction.op === 'call') callees.add(callee ?? POINTER);
      if (callee) reached.add(callee);
      instruction.args.slice(callee ? 1 : 0).forEach(note);
      note(instruction.to);
    }
    for (const { exit } of procedure.blocks) exit.args.forEach(note);
    this.#callees.set(procedure, [...callees]);
  }

  #scanStorage(storage: Storage, reached: Set<Procedure | Storage>): void {
    this.storage.add(storage);
    reached.add(storage.group[0]);
    if (storage === storage.group[0]) for (const neighbour of storage.group) reached.add(neighbour);
    for (const { terms } of storage.initial.values()) {
      for (const { base } of terms) {
        if (base.kind !== 'block') reached.add(base);
        if (base.kind === 'procedure') this.addressTaken.add(base);
      }
    }
  }
}

function baseOf(operand: Operand): Base | undefined {
  if (operand.kind === 'variable') return undefined;
  return operand.kind === 'cell' ? operand.storage : operand.base;
}
