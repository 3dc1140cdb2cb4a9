// A step is a tree of tests, and each of its leaves ends one path. Paths are numbered from the left,
// and a set of them is a mask. Where there are more paths than bits, several share a bit.
import type { Behaviour } from '../../machines/behaviour.ts';
import { PATH_BITS } from './profile.ts';

export interface Paths {
  /** The number of the first path that passes through this part of the step. */
  readonly first: number;
  /** All that do. */
  readonly mask: number;
}

export function numberPaths(root: Behaviour): Map<Behaviour, Paths> {
  const paths = new Map<Behaviour, Paths>();
  let count = 0;
  function visit(part: Behaviour): number {
    const { ending } = part;
    const first = count;
    const mask =
      ending.kind === 'branch' ? visit(ending.yes) | visit(ending.no) : 1 << (count++ % PATH_BITS);
    paths.set(part, { first, mask });
    return mask;
  }
  visit(root);
  return paths;
}
