/** Names in nested scopes. A look-up costs the same at any depth. */
export class Scopes<T> {
  readonly #meanings = new Map<string, { value: T; depth: number }[]>();
  readonly #declared: string[][] = [[]];

  get isOutermost(): boolean {
    return this.#declared.length === 1;
  }

  enter(): void {
    this.#declared.push([]);
  }

  leave(): void {
    for (const name of this.#declared.pop() ?? []) this.#meanings.get(name)?.pop();
  }

  declare(name: string, value: T): void {
    const meanings = this.#meanings.get(name) ?? [];
    this.#meanings.set(name, meanings);
    meanings.push({ value, depth: this.#declared.length });
    this.#declared[this.#declared.length - 1].push(name);
  }

  /** The name must have no meaning yet. */
  declareOutermost(name: string, value: T): void {
    this.#meanings.set(name, [{ value, depth: 1 }]);
    this.#declared[0].push(name);
  }

  find(name: string): T | undefined {
    return this.#meanings.get(name)?.at(-1)?.value;
  }

  findInInnermost(name: string): T | undefined {
    const meaning = this.#meanings.get(name)?.at(-1);
    return meaning?.depth === this.#declared.length ? meaning.value : undefined;
  }

  names(): string[] {
    return this.#declared.flat();
  }
}
