// Prints a C program that imitates a big application: layers of functions that share tables.
// Usage: node large.cjs [FUNCTIONS] [SEED]
'use strict';

const count = Number(process.argv[2] ?? 600);
const seed = Number(process.argv[3] ?? 1);
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(seed)) {
  console.error('usage: node large.cjs [FUNCTIONS] [SEED]');
  process.exit(2);
}

const MODULE_SIZE = 20;
const TABLE_SIZE = 40;
const HOT_PASSES = 96;
const COLD_PASSES = 6;

let state = seed >>> 0;
function below(n) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * n);
}
const between = (low, high) => low + below(high - low + 1);
const pick = (items) => items[below(items.length)];

function weighted(choices) {
  let rest = below(choices.reduce((sum, [weight]) => sum + weight, 0));
  return choices.find(([weight]) => (rest -= weight) < 0)[1];
}

// Each function has `at`, an index from 0 to 31, and `value`, which flows into its result.
// A module's `input` holds numbers below 1000, so a test on it has known odds.
// Each choice is [weight, maker]; a maker gives [statements, lines].
function statements(module) {
  const input = () => `input${module}[at + ${below(8)}]`;
  const store = () => `store${module}[${below(2) ? `at + ${below(8)}` : below(TABLE_SIZE)}]`;
  const total = `total${module}`;
  const operand = () => pick(['extra', 'extra', 'at', total, between(1, 99), input()]);
  const sign = () => pick(['+', '-']);
  const times = () => between(2, 5);
  return [
    [20, () => [1, `value ${sign()}= ${operand()} + ${between(1, 500)};`]],
    [14, () => [1, `extra ${sign()}= value ${sign()} ${operand()};`]],
    [8, () => [1, `value ${sign()}= ${store()};`]],
    [8, () => [1, `${store()} = value ${sign()} ${operand()};`]],
    [6, () => [1, `${total} ${sign()}= ${pick(['value', 'extra'])};`]],
    [10, () => [2, `if (${input()} > ${between(930, 990)}) value ${sign()}= ${operand()};`]],
    [
      6,
      () => [
        3,
        `if (${input()} > ${between(10, 70)}) extra += ${operand()};`,
        `else ${total} -= value;`,
      ],
    ],
    [4, () => [2, `if (at == ${below(32)}) extra -= ${between(1, 999)};`]],
    [2, () => [2, `if (value < extra) value += ${between(1, 99)};`]],
    [4, () => [2, `for (int i = 0; i < ${times()}; i++) value ${sign()}= input${module}[at + i];`]],
    [2, () => [2, `for (int i = ${times()}; i > 0; i--) store${module}[at + i] += extra;`]],
    [2, () => [1, `value += extra * ${between(3, 12)};`]],
    [1, () => [1, `extra += at * ${input()};`]],
    [1, () => [1, `value += ${input()} ${pick(['& 15', '& 63', '>> 2', '| 8', '^ at'])};`]],
  ];
}

function define(index, calls) {
  const choices = statements(Math.floor(index / MODULE_SIZE));
  const parts = calls.map((call) => [call]);
  const wanted = Math.min(between(5, 18), between(5, 18));
  for (let size = 2 + calls.length; size < wanted || parts.length === calls.length;) {
    const [added, ...lines] = weighted(choices)();
    parts.splice(below(parts.length + 1), 0, lines);
    size += added;
  }
  const body = [`int extra = at + ${index + 1};`, ...parts.flat(), 'return value + extra;'];
  return `static int step${index}(int at, int value) {\n${body.map((line) => `  ${line}\n`).join('')}}\n`;
}

// Cuts a group into call trees of at most three levels, and gives their roots.
// Some leaves have a second caller, and some calls go through the table `hooks`.
const definitions = [];
const hooks = [];
function plant(group) {
  const leaves = [];
  function callTo(callee) {
    const target = below(5) === 0 ? `hooks[${hooks.push(callee) - 1}]` : `step${callee}`;
    return `${pick(['value', 'extra'])} += ${target}(${pick(['at', 'at', '31 - at'])}, ${pick(['value', 'extra'])});`;
  }
  function grow(depth) {
    const index = group.pop();
    const calls = [];
    for (let n = depth < 2 ? below(4 - depth) : 0; n > 0 && group.length > 0; n--)
      calls.push(callTo(grow(depth + 1)));
    if (calls.length === 0) leaves.push(index);
    else if (below(3) === 0) calls.push(callTo(pick(leaves.slice(-6))));
    definitions[index] = define(index, calls);
    return index;
  }
  const roots = [];
  while (group.length > 0) roots.push(grow(0));
  return roots;
}

const all = Array.from({ length: count }, (_, index) => index);
const hot = plant(all.filter((index) => index % 5 === 0));
const cold = plant(all.filter((index) => index % 5 !== 0));
const modules = Array.from({ length: Math.ceil(count / MODULE_SIZE) }, (_, index) => index);

function list(items) {
  const rows = [];
  for (let i = 0; i < items.length; i += 10)
    rows.push(`    ${items.slice(i, i + 10).join(', ')},\n`);
  return `{\n${rows.join('')}}`;
}
const table = (indexes) => list([...indexes.map((index) => `step${index}`), '0']);

console.log(`// An imitation of a big application: ${count} functions in layers, from seed ${seed}.
#include <stdio.h>

#ifndef ROUNDS
#define ROUNDS 1
#endif

typedef int (*Step)(int, int);

${modules.map((m) => `static int input${m}[${TABLE_SIZE}], store${m}[${TABLE_SIZE}], total${m};`).join('\n')}

${all.map((index) => `static int step${index}(int at, int value);`).join('\n')}

static int *inputs[] = ${list(modules.map((m) => `input${m}`))};
static int *stores[] = ${list(modules.map((m) => `store${m}`))};
static Step hooks[] = ${table(hooks)};
static Step hot[] = ${table(hot)};
static Step cold[] = ${table(cold)};

${definitions.join('\n')}
static int older = ${between(1, 996)}, newer = ${between(1, 996)}, drift, cursor;

static int next_input(void) {
  if (++drift == 991) drift = 0;
  int sum = older + newer + drift;
  while (sum >= 997) sum -= 997;
  older = newer;
  return newer = sum;
}

static int run_all(Step *steps, int value) {
  for (; *steps; steps++) {
    if ((cursor += 7) > 31) cursor -= 31;
    value += (*steps)(cursor, next_input());
  }
  return value;
}

int main(void) {
  unsigned checksum = 0;
  int value = 0;
  for (int round = 0; round < ROUNDS; round++) {
    for (int m = 0; m < ${modules.length}; m++)
      for (int i = 0; i < ${TABLE_SIZE}; i++) inputs[m][i] = next_input();
    for (int pass = 0, wait = 0; pass < ${HOT_PASSES}; pass++) {
      value = run_all(hot, value);
      if (wait-- == 0) {
        value = run_all(cold, value);
        wait = ${HOT_PASSES / COLD_PASSES - 1};
      }
      checksum = checksum * 3 + value;
    }
  }
  for (int m = 0; m < ${modules.length}; m++)
    for (int i = 0; i < ${TABLE_SIZE}; i++) checksum += stores[m][i];
  printf("%d functions, %d rounds, last value %d\\n", ${count}, ROUNDS, value);
  printf("checksum %u\\n", checksum);
  return 0;
}`);
