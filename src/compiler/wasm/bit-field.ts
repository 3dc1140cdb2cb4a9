// Any chain of masks, shifts and rotations by constants only moves a word's bits about. This works
// out where they end up, so that the whole chain can be one pass over the word.
import type { Instruction } from '../ir/ir.ts';

/** For each bit of a result, the bit of the source that it is a copy of, or `ZERO`. */
export type BitMap = readonly number[];

/** The source's bits under `mask`, rotated left. `fill` is added if the highest of them is set. */
export interface BitField {
  readonly mask: number;
  readonly rotation: number;
  readonly fill: number;
}

const ZERO = -1;
export const IDENTITY: BitMap = Array.from({ length: 32 }, (_, bit) => bit);

/** The map after one more operation with a constant, if that only moves bits. */
export function applyToMap(map: BitMap, op: Instruction['op'], number: number): BitMap | undefined {
  const places = number & 31;
  switch (op) {
    case 'and':
      return map.map((source, bit) => ((number >> bit) & 1 ? source : ZERO));
    case 'shl':
      return map.map((_, bit) => map[bit - places] ?? ZERO);
    case 'shru':
      return map.map((_, bit) => map[bit + places] ?? ZERO);
    case 'shr':
      return map.map((_, bit) => map[bit + places] ?? map[31]);
    default:
      return undefined;
  }
}

/** The sum of two maps of one source, if no bit is in both. */
export function mergeMaps(a: BitMap, b: BitMap): BitMap | undefined {
  if (a.some((source, bit) => source !== ZERO && b[bit] !== ZERO)) return undefined;
  return a.map((source, bit) => Math.max(source, b[bit]));
}

/** Undefined if the bits do not all move by one distance. */
export function fieldOf(map: BitMap): BitField | undefined {
  const highest = Math.max(...map);
  let [mask, fill] = [0, 0];
  let rotation: number | undefined;
  for (const [bit, source] of map.entries()) {
    if (source === ZERO) continue;
    const distance = (bit - source) & 31;
    if (source === highest && (mask >> source) & 1) fill |= 1 << bit;
    else if (distance === (rotation ??= distance)) mask |= 1 << source;
    else return undefined;
  }
  return { mask, rotation: rotation ?? 0, fill };
}
