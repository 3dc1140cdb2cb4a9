import type { Behaviour } from '../../machines/behaviour.ts';

const waysByRoot = new WeakMap<Behaviour, Map<Behaviour, number>>();

/** Gives each way through a step one of 32 bits, and returns those of the ways that pass `part`. */
export function waysThrough(root: Behaviour, part: Behaviour): number {
  let ways = waysByRoot.get(root);
  if (!ways) waysByRoot.set(root, (ways = numberWays(root)));
  return ways.get(part)!;
}

/** The position of the bit of the first way that passes `part`. */
export function firstWayThrough(root: Behaviour, part: Behaviour): number {
  const { ending } = part;
  if (ending.kind === 'branch') return firstWayThrough(root, ending.yes);
  return 31 - Math.clz32(waysThrough(root, part));
}

function numberWays(root: Behaviour): Map<Behaviour, number> {
  const ways = new Map<Behaviour, number>();
  let count = 0;
  function visit(part: Behaviour): number {
    const { ending } = part;
    const mask =
      ending.kind === 'branch' ? visit(ending.yes) | visit(ending.no) : 1 << (count++ % 32);
    ways.set(part, mask);
    return mask;
  }
  visit(root);
  return ways;
}
