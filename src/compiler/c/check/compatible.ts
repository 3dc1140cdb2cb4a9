// When two types count as one.
import {
  isPlainWord,
  longsIn,
  sizeOf,
  type CType,
  type IntegerType,
  type RecordDefinition,
} from '../types.ts';
import { UNKNOWN } from './values.ts';

/** Each file has its own definition of a struct that a shared header gives. */
export function isSameRecord(a: RecordDefinition, b: RecordDefinition): boolean {
  if (a === b) return true;
  const names = ({ members = [] }: RecordDefinition): string =>
    members.map(({ name }) => name).join();
  const areAlike = !a.members || !b.members || (a.size === b.size && names(a) === names(b));
  return a.keyword === b.keyword && (a.tag ?? a.alias) === (b.tag ?? b.alias) && areAlike;
}

/** Whether a value of one type can stand for the other without a change to its words. */
export function haveSameWords(a: CType, b: CType): boolean {
  if (a === UNKNOWN || b === UNKNOWN || (isPlainWord(a) && isPlainWord(b))) return true;
  if (a.kind === 'record' && b.kind === 'record') return isSameRecord(a.record, b.record);
  if (a.kind === 'float' && b.kind === 'float') return a.bits === b.bits;
  return a.kind === b.kind && sizeOf(a) === sizeOf(b);
}

/** Near enough for declarations of one thing: only a difference in their words can do harm. */
export function areCompatible(a: CType, b: CType): boolean {
  if (a === UNKNOWN || b === UNKNOWN) return true;
  if (a.kind === 'array' && b.kind === 'array') {
    const elementsAgree =
      sizeOf(a.element) === sizeOf(b.element) && haveSameWords(a.element, b.element);
    return elementsAgree && (a.length ?? b.length) === (b.length ?? a.length);
  }
  if (a.kind !== 'function' || b.kind !== 'function')
    return a.kind === b.kind && haveSameWords(a, b);
  if (!haveSameWords(a.result, b.result)) return false;
  const [these, those] = [a.parameters, b.parameters];
  if (!these || !those) return true;
  const isSameShape = these.length === those.length && a.variadic === b.variadic;
  return isSameShape && these.every((parameter, at) => haveSameWords(parameter, those[at]));
}

/** One spelling for each integer type. */
function canonicalName(type: IntegerType): string {
  const size = /char|short|_Bool/.exec(type.name)?.[0] ?? longsIn(type);
  const sign = type.name.includes('unsigned')
    ? 'unsigned'
    : size === 'char' && type.name.includes('signed');
  return `${sign} ${size}`;
}

/** C's own, strict rule, by which `_Generic` chooses. */
export function areIdentical(a: CType, b: CType): boolean {
  if (!a.isConst !== !b.isConst) return false;
  if (a.kind === 'integer' && b.kind === 'integer') return canonicalName(a) === canonicalName(b);
  if (a.kind === 'float' && b.kind === 'float') return a.name === b.name;
  if (a.kind === 'record' && b.kind === 'record') return a.record === b.record;
  if (a.kind === 'pointer' && b.kind === 'pointer') return areIdentical(a.target, b.target);
  if (a.kind === 'array' && b.kind === 'array')
    return (a.length ?? b.length) === (b.length ?? a.length) && areIdentical(a.element, b.element);
  if (a.kind !== 'function' || b.kind !== 'function') return a.kind === b.kind;
  const agree = (parameter: CType, at: number): boolean =>
    !b.parameters || areIdentical(unqualified(parameter), unqualified(b.parameters[at]));
  return (
    areCompatible(a, b) && areIdentical(a.result, b.result) && (a.parameters?.every(agree) ?? true)
  );
}

export function unqualified(type: CType): CType {
  return type.isConst ? { ...type, isConst: false } : type;
}

export function constOf(type: CType): CType {
  if (type === UNKNOWN) return type;
  return type.kind === 'array'
    ? { ...type, element: constOf(type.element) }
    : { ...type, isConst: true };
}
