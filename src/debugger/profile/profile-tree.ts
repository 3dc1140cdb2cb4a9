import type { Span } from '../../diagnostics/source.ts';

/** Something that steps and cells are charged to. Equal subjects are one object. */
export interface Subject {
  readonly kind: 'macro' | 'line' | 'function';
  readonly name: string;
  readonly span?: Span;
}

export interface Share {
  /** Where it was the innermost of its kind. */
  own: number;
  /** Where it was on the stack at all, counted once however deep the recursion. */
  inclusive: number;
}

/** A stack of subjects, as a node of the tree of all stacks. The root is the empty stack. */
export class StackNode {
  /** The steps or cells of exactly this stack. */
  amount = 0;
  readonly parent: StackNode | undefined;
  readonly subject: Subject | undefined;
  #children: Map<Subject, StackNode> | undefined;
  #appended: Map<StackNode, StackNode> | undefined;

  constructor(parent?: StackNode, subject?: Subject) {
    this.parent = parent;
    this.subject = subject;
  }

  child(subject: Subject): StackNode {
    let child = (this.#children ??= new Map()).get(subject);
    if (!child) this.#children.set(subject, (child = new StackNode(this, subject)));
    return child;
  }

  /** This stack with another on top of it. */
  append(top: StackNode): StackNode {
    if (!top.parent || !top.subject) return this;
    let node = (this.#appended ??= new Map()).get(top);
    if (!node) this.#appended.set(top, (node = this.append(top.parent).child(top.subject)));
    return node;
  }

  /** This stack without the macros after its last line or function, but for the first `macros`. */
  upToLastLine(macros: number): StackNode {
    const tail: StackNode[] = [this];
    while (tail[0].subject?.kind === 'macro' && tail[0].parent) tail.unshift(tail[0].parent);
    return tail[Math.min(macros, tail.length - 1)];
  }

  /** Each stack from here on that has an amount, outermost subject first. */
  *stacks(): Generator<{ subjects: Subject[]; amount: number }> {
    const pending: StackNode[] = [this];
    for (let node; (node = pending.pop());) {
      for (const child of [...(node.#children?.values() ?? [])].reverse()) pending.push(child);
      if (node.amount === 0) continue;
      const subjects: Subject[] = [];
      for (let each: StackNode | undefined = node; each?.subject; each = each.parent)
        subjects.push(each.subject);
      yield { subjects: subjects.reverse(), amount: node.amount };
    }
  }

  /** The shares of one kind of subject. What belongs to none is under `undefined`, so the own shares add up. */
  shares(kind: Subject['kind']): Map<Subject | undefined, Share> {
    const shares = new Map<Subject | undefined, Share>();
    for (const { subjects, amount } of this.stacks()) {
      const ofKind = subjects.filter((subject) => subject.kind === kind);
      const innermost = ofKind.at(-1);
      for (const subject of new Set([...ofKind, innermost])) {
        const share = shares.get(subject) ?? { own: 0, inclusive: 0 };
        shares.set(subject, share);
        share.inclusive += amount;
        if (subject === innermost) share.own += amount;
      }
    }
    return shares;
  }
}

/**
 * The stacks of callers. Inclusive steps depend only on which call sites are on a stack, so stacks
 * with the same sites are one, in the order first met. That keeps a recursive program's tree small.
 */
export class Callers {
  readonly stack: StackNode;
  /** The numbers of its call sites, ascending. */
  readonly #sites: readonly number[];
  readonly #next = new Map<StackNode, Callers>();
  readonly #shared: { numbers: Map<StackNode, number>; bySites: Map<string, Callers> };

  constructor(stack: StackNode, sites: readonly number[] = [], other?: Callers) {
    this.stack = stack;
    this.#sites = sites;
    this.#shared = other ? other.#shared : { numbers: new Map(), bySites: new Map() };
    this.#shared.bySites.set(sites.join(), this);
  }

  afterCall(site: StackNode): Callers {
    let next = this.#next.get(site);
    if (next) return next;
    const { numbers, bySites } = this.#shared;
    const number = numbers.get(site) ?? numbers.size;
    numbers.set(site, number);
    const sites = [...new Set([...this.#sites, number])].sort((a, b) => a - b);
    next = bySites.get(sites.join()) ?? new Callers(this.stack.append(site), sites, this);
    this.#next.set(site, next);
    return next;
  }
}
