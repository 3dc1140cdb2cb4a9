import { fail } from '../diagnostics/diagnostic.ts';
import { closestName } from '../diagnostics/suggest.ts';
import {
  UNBOUNDED,
  type MachineDefinition,
  type Operand,
  type Options,
  type Rules,
} from './definition.ts';
import { DIALECTS, type Notation } from './notation.ts';

const OPTIONAL_FIELDS: readonly (keyof MachineDefinition)[] = [
  'summary',
  'inventor',
  'proposals',
  'addressing',
  'wordSizes',
  'packedOperandBits',
  'countsInstructions',
  'registers',
  'dataCells',
  'io',
  'defaultIo',
  'maxImageCells',
  'scoresAddresses',
  'words',
  'options',
  'rules',
  'entry',
  'notation',
];
const OPTIONAL_IN_OPERAND: readonly (keyof Operand)[] = ['omitted', 'relative', 'flagsAddress'];
const ROLES = ['address', 'target', 'number'];
const WORD_SIZES: Record<string, number[]> = {
  bit: [8, 16, 32, 64],
  byte: [16, 24, 32],
  word: [8, 16, 32, 64, UNBOUNDED],
};
const WORD_HOOKS = ['create', 'spell', 'check', 'isImage', 'readImage', 'writeImage'] as const;
const RULE_CHOICES: { [Rule in keyof Rules]: readonly Rules[Rule][] } = {
  negativeAddress: ['fault', 'wrap'],
  negativePc: ['halt', 'wrap'],
  pastEnd: ['fault', 'halt', 'run'],
  unalignedJumps: [false, true],
};

const isNames = (list: unknown): boolean =>
  Array.isArray(list) && list.every((item) => typeof item === 'string');

export function faultyDefinition(name: string, problem: string, hint?: string): never {
  fail(`the definition of ${name} is faulty: ${problem}`, { hint });
}

/** A user's definition comes from plain JavaScript, so its declared type proves nothing. */
export function checkDefinition(definition: MachineDefinition): void {
  if (typeof definition?.name !== 'string' || definition.name === '') {
    fail('a machine definition needs a name', {
      hint: "write: export default { name: 'mine', operands: [...], step(m) { ... } }",
    });
  }
  const { name, operands, addressing = 'word', wordSizes, packedOperandBits } = definition;
  const need = (holds: boolean, problem: string): void => {
    if (!holds) faultyDefinition(name, problem);
  };
  const isList = (list: unknown): boolean => Array.isArray(list) && list.length > 0;

  need(typeof definition.step === 'function', 'it needs a function step(m)');
  need(
    isList(operands) &&
      operands.every(
        (operand) => typeof operand?.name === 'string' && ROLES.includes(operand.role),
      ),
    `operands must be a list of { name, role }, each role one of ${ROLES.join(', ')}`,
  );
  need(definition.step.constructor.name === 'Function', 'step must not be async, nor a generator');
  checkSpelling(name, definition, OPTIONAL_FIELDS);
  for (const operand of operands) checkSpelling(name, operand, OPTIONAL_IN_OPERAND);
  need(Object.hasOwn(WORD_SIZES, addressing), 'addressing must be bit, byte or word');
  const possible = WORD_SIZES[addressing];
  need(
    wordSizes === undefined
      ? addressing !== 'byte'
      : isList(wordSizes) && wordSizes.every((size) => possible.includes(size)),
    `with ${addressing} addressing, wordSizes must list some of ${possible.join(', ')}`,
  );
  need(
    packedOperandBits === undefined ||
      (wordSizes?.every((size) => packedOperandBits * operands.length <= size) ?? false),
    'the packed operands must fit each of its wordSizes',
  );
  need([undefined, 'bit', 'byte'].includes(definition.io), 'io must be bit or byte');
  need(
    [undefined, 'bytes', 'decimal'].includes(definition.defaultIo),
    'defaultIo must be bytes or decimal',
  );
  const { maxImageCells = 1 } = definition;
  need(
    Number.isSafeInteger(maxImageCells) && maxImageCells > 0,
    'maxImageCells must be a whole number above 0',
  );
  need(isNames(definition.registers ?? []), 'registers must be a list of names');
  const dataCells = definition.dataCells ?? 0;
  need(
    Number.isInteger(dataCells) && dataCells >= 0 && dataCells <= 2 ** 24,
    'dataCells must be a whole number up to 16,777,216',
  );
  for (const hook of ['rules', 'entry'] as const) {
    need(['undefined', 'function'].includes(typeof definition[hook]), `${hook} must be a function`);
  }
  for (const [option, details] of Object.entries(definition.options ?? {})) {
    need(isList(details?.choices), `the option ${option} needs a list of choices`);
  }
  need(isNames(definition.proposals ?? []), 'proposals must be a list of strings');
  need(
    operands.every(({ omitted }) => [undefined, 'next', 'previous'].includes(omitted)),
    "an operand's omitted must be next or previous",
  );
  const { words } = definition;
  need(
    words === undefined || WORD_HOOKS.every((hook) => typeof words?.[hook] === 'function'),
    `its words need the functions ${WORD_HOOKS.join(', ')}`,
  );
  need(
    !words || (wordSizes?.every((size) => size === UNBOUNDED) ?? false),
    'with words of its own, its only word size must be UNBOUNDED',
  );
  const entry = callHook(name, 'entry', () => (definition.entry ? definition.entry(() => 0) : 0));
  need(Number.isSafeInteger(entry), 'entry must return an address, as a number');
  checkNotation(definition.notation ?? {}, need);
}

/** A misspelt field would silently leave the default in force. Other fields are the user's own. */
function checkSpelling(name: string, part: object, fields: readonly string[]): void {
  for (const field of Object.keys(part).filter((key) => !fields.includes(key))) {
    const meant = closestName(field, fields);
    if (meant) faultyDefinition(name, `there is no field ${field}`, `did you mean ${meant}?`);
  }
}

function checkNotation(notation: Notation, need: (holds: boolean, problem: string) => void): void {
  const { dialect = DIALECTS[0], mnemonics = [], library = [], symbols = {} } = notation;
  need(DIALECTS.includes(dialect), `its dialect must be one of ${DIALECTS.join(', ')}`);
  need(isNames(mnemonics), 'its mnemonics must be a list of names');
  need(isNames(library), 'its library must be a list of folders');
  need(
    symbols !== null && Object.values(symbols).every(Number.isSafeInteger),
    'its symbols must map names to whole numbers',
  );
}

/** The definition's rules under these options, with the first choice for any that it leaves out. */
export function rulesOf(definition: MachineDefinition, options: Options): Rules {
  const { name } = definition;
  const given: Record<string, unknown> = {
    ...callHook(name, 'rules', () => definition.rules?.(options)),
  };
  const unknown = Object.keys(given).find((rule) => !Object.hasOwn(RULE_CHOICES, rule));
  if (unknown !== undefined) {
    const known = Object.keys(RULE_CHOICES).join(', ');
    faultyDefinition(name, `there is no rule ${unknown}`, `the rules are ${known}`);
  }
  const rules = Object.entries<readonly unknown[]>(RULE_CHOICES).map(([rule, choices]) => {
    const choice = given[rule] ?? choices[0];
    if (choices.includes(choice)) return [rule, choice];
    return faultyDefinition(name, `the rule ${rule} must be one of ${choices.join(', ')}`);
  });
  return Object.fromEntries(rules) as Rules;
}

function callHook<Result>(name: string, hook: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return faultyDefinition(name, `${hook} failed: ${reason}`);
  }
}
