// A step that makes one choice and then another is recorded as a tree, with a copy of the second
// choice under each outcome of the first. V8 optimises no JavaScript function above 60 KB, and is slow
// over a long one in WebAssembly, so the interpreters find those copies and write them once.
import type { Behaviour, Result } from '../../machines/behaviour.ts';

/** Up to here, copies are better kept: each is specialised to what came before it. */
const MAX_PLAIN_PATHS = 32;
const MIN_TAIL_PATHS = 4;
const RESULT_FIELDS = new Set(['first', 'a', 'b', 'address', 'value', 'target']);

/** The ending of `part`, with the earlier results that it uses. */
export interface Tail {
  readonly part: Behaviour;
  readonly inputs: readonly Result[];
}

export function isSmall(root: Behaviour): boolean {
  return countPaths(root) <= MAX_PLAIN_PATHS;
}

/** The outermost tails below `root` that are the same but for their inputs, in groups. */
export function repeatedTails(root: Behaviour): Tail[][] {
  if (isSmall(root)) return [];
  const byShape = new Map<string, Tail[]>();
  const found = new Map<Behaviour, { tail: Tail; copies: Tail[] }>();
  function collect(part: Behaviour): void {
    if (countPaths(part) < MIN_TAIL_PATHS) return;
    const { shape, inputs } = shapeOf(part);
    const [tail, copies] = [{ part, inputs }, byShape.get(shape) ?? []];
    byShape.set(shape, copies);
    copies.push(tail);
    found.set(part, { tail, copies });
    arms(part).forEach(collect);
  }
  arms(root).forEach(collect);

  const outermost = new Set<Tail>();
  function choose(part: Behaviour): void {
    const { tail, copies } = found.get(part) ?? {};
    if (tail && copies!.length > 1) outermost.add(tail);
    else arms(part).forEach(choose);
  }
  arms(root).forEach(choose);
  return Array.from(byShape.values(), (copies) => copies.filter((it) => outermost.has(it))).filter(
    (copies) => copies.length > 0,
  );
}

function arms({ ending }: Behaviour): Behaviour[] {
  return ending.kind === 'branch' ? [ending.yes, ending.no] : [];
}

function countPaths(part: Behaviour): number {
  return arms(part).reduce((sum, arm) => sum + countPaths(arm), 0) || 1;
}

/** The ending as text, with its own results counted from 0 and earlier ones in order of use. */
function shapeOf({ first, operations, ending }: Behaviour): { shape: string; inputs: Result[] } {
  const start = first + operations.length;
  const inputs: Result[] = [];
  function rename(this: { kind?: string }, field: string, value: unknown): unknown {
    if (!RESULT_FIELDS.has(field) || this.kind === 'constant') return value;
    const result = value as Result;
    if (result >= start) return result - start;
    if (!inputs.includes(result)) inputs.push(result);
    return `input ${inputs.indexOf(result)}`;
  }
  return { shape: JSON.stringify(ending, rename), inputs };
}
