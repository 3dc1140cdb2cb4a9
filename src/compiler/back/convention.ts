// Every variable is a fixed cell. A call writes the callee's parameters and its link, which is the
// address to go back to, and jumps. Only a procedure that can recurse has a frame on the stack: it
// holds the procedure's storage, and the variables that it needs again after a recursive call.
import type { CallGraph } from '../ir/call-graph.ts';
import {
  calleeOf,
  instructionsOf,
  newVariable,
  type Procedure,
  type Storage,
  type Variable,
} from '../ir/ir.ts';

/** Where a caller leaves things for a callee. */
export interface Inbox {
  readonly link: Variable;
  readonly parameters: readonly Variable[];
}

export class Frame {
  size = 0;
  readonly offsets = new Map<Variable | Storage, number>();

  offsetOf(item: Variable | Storage): number {
    let offset = this.offsets.get(item);
    if (offset === undefined) {
      this.offsets.set(item, (offset = this.size));
      this.size += item.kind === 'storage' ? item.size : 1;
    }
    return offset;
  }
}

export class Convention {
  readonly graph: CallGraph;
  readonly result = newVariable('result');
  /** Points to the frame of the running procedure. The stack grows upwards. */
  readonly stack = newVariable('stack_pointer');
  /** One inbox serves every procedure whose address is taken, since a caller cannot tell which. */
  readonly sharedInbox: Inbox;
  readonly frames = new Map<Procedure, Frame>();
  /** The variables through which procedures talk to each other, and whose each is. */
  readonly owners = new Map<Variable, Procedure | undefined>();
  readonly #results = [this.result];
  readonly #links = new Map<Procedure, Variable>();
  readonly #reachesStack = new Set<Procedure | undefined>([undefined]);

  constructor(graph: CallGraph) {
    this.graph = graph;
    const count = [...graph.addressTaken].reduce(
      (most, { parameters }) => Math.max(most, parameters.length),
      0,
    );
    this.sharedInbox = {
      link: newVariable('caller'),
      parameters: Array.from({ length: count }, (_, index) => newVariable(`argument${index + 1}`)),
    };
    for (const shared of [
      this.result,
      this.stack,
      this.sharedInbox.link,
      ...this.sharedInbox.parameters,
    ]) {
      this.owners.set(shared, undefined);
    }
    for (const procedure of graph.procedures) {
      this.owners.set(this.linkOf(procedure), procedure);
      if (!graph.addressTaken.has(procedure)) {
        for (const parameter of procedure.parameters) this.owners.set(parameter, procedure);
      }
      if (graph.isRecursive(procedure)) this.frames.set(procedure, new Frame());
      const callees = instructionsOf(procedure)
        .filter(({ op }) => op === 'call')
        .map(calleeOf);
      if (this.frames.has(procedure) || callees.some((callee) => this.mayUseStack(callee))) {
        this.#reachesStack.add(procedure);
      }
    }
  }

  /** The variable in which every procedure leaves its result of that number. */
  resultAt(index: number): Variable {
    while (this.#results.length <= index) {
      const result = newVariable(`result${this.#results.length + 1}`);
      this.#results.push(result);
      this.owners.set(result, undefined);
    }
    return this.#results[index];
  }

  /** The variable through which a procedure returns. */
  linkOf(procedure: Procedure): Variable {
    const link = this.#links.get(procedure) ?? newVariable('link');
    this.#links.set(procedure, link);
    return link;
  }

  /** With no procedure, for a call through a pointer. */
  inboxOf(procedure: Procedure | undefined): Inbox {
    if (!procedure || this.graph.addressTaken.has(procedure)) return this.sharedInbox;
    return { link: this.linkOf(procedure), parameters: procedure.parameters };
  }

  mayUseStack(callee: Procedure | undefined): boolean {
    return this.#reachesStack.has(callee);
  }

  isOnStack({ owner }: Storage): boolean {
    return owner !== undefined && this.frames.has(owner);
  }
}
