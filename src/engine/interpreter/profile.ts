// What the interpreter records for the JIT: one 32-bit word for each instruction that it runs.
//
//     bits 0 to 7     the paths taken through the step, as `path-masks.ts` numbers them
//     bits 8 to 15    where it was reached from: one bit for each predecessor, chosen by its address
//     bits 16 to 31   how often it has run, which is called its heat. From the top it goes back to half.

export const PATH_BITS = 8;
export const PREDECESSOR_BITS = 8;
export const HEAT_SHIFT = PATH_BITS + PREDECESSOR_BITS;

export function pathsIn(profile: number): number {
  return profile & ((1 << PATH_BITS) - 1);
}

/** Whether control arrives from two places or more. One time in eight, two of them share a bit. */
export function isMergePoint(profile: number): boolean {
  const predecessors = (profile >> PATH_BITS) & ((1 << PREDECESSOR_BITS) - 1);
  return (predecessors & (predecessors - 1)) !== 0;
}

/** Whether it arrives from three places or more, as it does at a subroutine. */
export function hasManyPredecessors(profile: number): boolean {
  const predecessors = (profile >> PATH_BITS) & ((1 << PREDECESSOR_BITS) - 1);
  return isMergePoint((predecessors & (predecessors - 1)) << PATH_BITS);
}

/** `predecessor` is its PC, in cells. */
export function withoutPredecessor(profile: number, predecessor: number): number {
  return profile & ~(1 << (PATH_BITS + (predecessor % PREDECESSOR_BITS)));
}

export function heatIn(profile: number): number {
  return profile >>> HEAT_SHIFT;
}
