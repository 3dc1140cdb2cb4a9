// Types and enumerators by name. The debug information lists variables and functions, and not the
// program's declarations, so a struct or an enum is known if the type of one of those leads to it.
import { describeType, floatType, integerType, VOID, type CType } from '../../compiler/c/types.ts';

/** Every type that these are built from, each once, however their structs point to each other. */
export function reachableTypes(roots: Iterable<CType>): Set<CType> {
  const types = new Set(roots);
  for (const type of types) {
    if (type.kind === 'pointer') types.add(type.target);
    if (type.kind === 'array') types.add(type.element);
    if (type.kind === 'record') type.record.members?.forEach((member) => types.add(member.type));
  }
  return types;
}

export function findEnumerator(
  name: string,
  types: Iterable<CType>,
): { value: bigint; type: CType } | undefined {
  for (const type of types) {
    const value = type.kind === 'integer' ? type.enumerators?.get(name) : undefined;
    if (value !== undefined) return { value, type };
  }
  return undefined;
}

/** `name` is as in a cast, without its stars: `unsigned long`, `struct node` or a struct's typedef. */
export function findType(name: string, bits: number, types: Iterable<CType>): CType | undefined {
  if (name === 'void') return VOID;
  if (name === 'float' || name === 'double' || name === 'long double') return floatType(name, bits);
  if (/^(?:(?:un)?signed|long|short|int|char| )+$/.test(name)) return integerNamed(name, bits);
  return [...types].find((type) => {
    if (type.kind !== 'record') return false;
    const { keyword, tag } = type.record;
    return name === `${keyword} ${tag}` || name === describeType({ ...type, isConst: false });
  });
}

/** A plain `char` is a whole word, as it is to the compiler. */
function integerNamed(name: string, bits: number): CType {
  const words = name.split(' ');
  const isUnsigned = words.includes('unsigned');
  const narrowBits = words.includes('short')
    ? 16
    : words.includes('char') && name !== 'char'
      ? 8
      : 0;
  if (narrowBits > 0)
    return {
      kind: 'integer',
      name,
      unsigned: false,
      narrow: { bits: narrowBits, isSigned: !isUnsigned },
    };
  const longs = words.filter((word) => word === 'long').length;
  return name === 'char'
    ? { kind: 'integer', name, unsigned: false }
    : integerType(Math.min(longs, 2), isUnsigned, bits);
}
