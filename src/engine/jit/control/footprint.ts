// Which traces rely on which slots. Slots mostly come in runs, as the cells of straight code do, so
// both directions are kept by pages of 32 slots, each with a mask.

const PAGE_SHIFT = 5;

/** The slots that one trace relies on. */
export class Footprint {
  readonly #masks = new Map<number, number>();
  /** The page that code is being read from, whose mask is not in the map yet. */
  #page = 0;
  #mask = 0;

  /** For the next cell of a run. */
  addNear(slot: number): void {
    if (slot >> PAGE_SHIFT !== this.#page) {
      this.#flush();
      this.#page = slot >> PAGE_SHIFT;
    }
    this.#mask |= 1 << slot;
  }

  add(slot: number): void {
    const mask = this.#masks.get(slot >> PAGE_SHIFT) ?? 0;
    if (!((mask >> slot) & 1)) this.#masks.set(slot >> PAGE_SHIFT, mask | (1 << slot));
  }

  addAll(other: Footprint): void {
    other.forEachPage((mask, page) => this.#masks.set(page, (this.#masks.get(page) ?? 0) | mask));
  }

  has(slot: number): boolean {
    this.#flush();
    return (((this.#masks.get(slot >> PAGE_SHIFT) ?? 0) >> slot) & 1) === 1;
  }

  forEachPage(visit: (mask: number, page: number) => void): void {
    this.#flush();
    this.#masks.forEach(visit);
  }

  #flush(): void {
    if (this.#mask === 0) return;
    this.#masks.set(this.#page, (this.#masks.get(this.#page) ?? 0) | this.#mask);
    this.#mask = 0;
  }
}

/** Finds the traces that rely on a slot, in time that depends on its page and not on all code. */
export class Dependents<Dependent extends { readonly isLive: boolean }> {
  /** For each page, a dependent and its mask, then the next, and so on. */
  readonly #pages = new Map<number, (Dependent | number)[]>();

  add(dependent: Dependent, footprint: Footprint): void {
    footprint.forEachPage((mask, page) => {
      const list = this.#pages.get(page);
      if (list) list.push(dependent, mask);
      else this.#pages.set(page, [dependent, mask]);
    });
  }

  /** The live ones. The others are forgotten on the way. */
  of(slot: number): Dependent[] {
    const list = this.#pages.get(slot >> PAGE_SHIFT) ?? [];
    const found: Dependent[] = [];
    let kept = 0;
    for (let at = 0; at < list.length; at += 2) {
      const dependent = list[at] as Dependent;
      const mask = list[at + 1] as number;
      if (!dependent.isLive) continue;
      if ((mask >> slot) & 1) found.push(dependent);
      list[kept++] = dependent;
      list[kept++] = mask;
    }
    list.length = kept;
    return found;
  }

  hasAny(slot: number): boolean {
    const list = this.#pages.get(slot >> PAGE_SHIFT) ?? [];
    for (let at = list.length - 2; at >= 0; at -= 2)
      if (((list[at + 1] as number) >> slot) & 1 && (list[at] as Dependent).isLive) return true;
    return false;
  }
}
