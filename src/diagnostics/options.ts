// Callers in JavaScript have no compiler to catch `engine: 'interpeter'` or `wordsize: 16`.
import { UsageError } from './diagnostic.ts';
import { closestName, editDistance } from './suggest.ts';

/** A list of choices, or what kind of value it is. A `count` is a number from 0 to Infinity. */
export type OptionRule =
  readonly string[] | 'boolean' | 'count' | 'string' | 'list' | 'object' | 'function' | 'any';

export type OptionRules = Readonly<Record<string, OptionRule>>;

const KINDS = {
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  count: ['a number, from 0 up', (value) => typeof value === 'number' && value >= 0],
  string: ['a string', (value) => typeof value === 'string'],
  list: ['an array', Array.isArray],
  object: ['an object', (value) => typeof value === 'object'],
  function: ['a function', (value) => typeof value === 'function'],
  any: ['anything', () => true],
} satisfies Record<string, [string, (value: unknown) => boolean]>;

/**
 * Refuses a value that breaks its rule, and a name that is one slip away from a known one. Other
 * names pass, since callers often hand one object of settings to several functions.
 */
export function checkOptions(options: object, rules: OptionRules): void {
  if (typeof options !== 'object' || options === null) {
    throw new UsageError(`the options must be an object, not ${show(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === null) continue;
    if (Object.hasOwn(rules, name)) checkValue(name, value, rules[name]);
    else checkName(name, Object.keys(rules));
  }
}

function checkName(name: string, known: readonly string[]): void {
  const plain = name.toLowerCase().replaceAll(/[-_]/g, '');
  const meant = known.find((each) => editDistance(plain, each.toLowerCase()) <= 1);
  if (meant && name.length > 2) {
    throw new UsageError(`there is no option '${name}'`, `did you mean '${meant}'?`);
  }
}

function checkValue(name: string, value: unknown, rule: OptionRule): void {
  const refuse = (hint: string): never => {
    throw new UsageError(`the option '${name}' cannot be ${show(value)}`, hint);
  };
  if (typeof rule === 'string') {
    const [description, fits] = KINDS[rule];
    if (!fits(value)) refuse(`it must be ${description}`);
  } else if (!rule.includes(value as string)) {
    const closest = typeof value === 'string' && closestName(value, rule);
    refuse(closest ? `did you mean '${closest}'?` : `choose one of ${rule.join(', ')}`);
  }
}

function show(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}
