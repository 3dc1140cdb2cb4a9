// Random C programs that mean the same to every compiler with wrapping 32-bit ints. Expressions have
// no effects, and a statement has at most one, so the order of evaluation cannot show.
import { seededRandom } from '../support/seeded.js';

const LENGTH = 4;
const EDGES = [
  '2147483647',
  '(-2147483647 - 1)',
  '0x80000000',
  '0xffffffffu',
  '65536',
  '-1000000007',
  '255',
  '1u',
];
const FACTORS = [
  '1',
  '2',
  '3',
  '4',
  '7',
  '8',
  '10',
  '16',
  '60',
  '1024',
  '10007',
  '-2',
  '-8',
  '2u',
  '16u',
  '0x40000000',
];
const NARROW_TYPES = ['unsigned char', 'signed char', 'short', 'unsigned short'];
const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
const FORMATS = [
  '%d',
  '%d',
  '%d',
  '%u',
  '%x',
  '%5d',
  '%-6d|',
  '%08x',
  '%+d',
  '%.3d',
  '%#o',
  '% 04d',
  '%hd',
  '%hhu',
];
/** About how many statements one call of a function may run. */
const MAX_COST = 120;

const PRELUDE = `#include <stdarg.h>
#include <stdio.h>
#define DIVISOR(d) ((d) == 0 || (d) == -1 ? 7 : (d))
static int total(int count, ...) {
  va_list rest;
  va_start(rest, count);
  int sum = 0;
  while (count--) sum += sum + va_arg(rest, int);
  va_end(rest);
  return sum;
}
static void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
`;

export function randomProgram(seed) {
  return new Generator(seededRandom(seed)).program();
}

export class Generator {
  functions = [];
  names = 0;

  constructor(random) {
    Object.assign(this, random);
  }

  some(least, most, make) {
    return Array.from({ length: this.between(least, most + 1) }, (_, at) => make(at));
  }

  number() {
    return this.chance(0.15) ? this.pick(EDGES) : `${this.between(-4, this.chance(0.7) ? 6 : 300)}`;
  }

  /** For a subclass: more globals, and the statements that print them at the end. */
  declarations() {
    return '';
  }

  report() {
    return '';
  }

  program() {
    const declarations = this.declarations();
    const list = () => `{${this.some(1, LENGTH, () => this.number()).join(', ')}}`;
    const globals = `int g0 = ${this.number()}, g1, g2 = ${this.number()}, fixed = ${this.number()};
unsigned u0 = ${this.number()};
int row[${LENGTH}] = ${list()}, grid[${LENGTH}][${LENGTH}] = {${list()}, ${list()}}, *aim = &g2;
const char *formats[] = {${FORMATS.map((format) => `"${format} "`).join(', ')}};\n`;
    const count = this.between(2, 6);
    const bodies = Array.from({ length: count }, (_, at) => this.function(`f${at}`));
    const heads = this.functions.map(({ head }) => `${head};\n`);
    this.enter({ isPure: false, parameters: [] });
    const calls = this.functions.map(
      (callee) => `printf("%d\\n", ${this.call(callee, `${this.below(4)}`)});\n`,
    );
    const main = `int main(void) {\n${calls.join('')}${this.block(2)}
for (int i = 0; i < ${LENGTH}; i++) printf("%d %d ", row[i], grid[i][3 - i]);
printf("%d %d %d %u\\n", g0, g1, g2, u0);
${this.report()}return 0;\n}\n`;
    return [PRELUDE, globals, declarations, ...heads, ...bodies, main].join('');
  }

  enter(current) {
    const { isPure, parameters } = current;
    const globals = ['g0', 'g1', 'g2', 'u0'];
    Object.assign(this, { current, cost: 0, weight: 1, inLoop: false });
    this.scope = {
      readable: [...parameters, ...parameters, ...globals, 'fixed', '*aim'],
      writable: isPure ? [...parameters] : [...parameters, ...globals, '*aim'],
      arrays: ['row', 'grid[1]'],
      ownArrays: isPure ? [] : ['row', 'grid[1]'],
    };
  }

  /** A recursive function counts its first parameter down, and may go through a partner or a pointer. */
  function(name) {
    const parameters = this.some(1, 4, (at) => `p${at}`);
    const isRecursive = this.chance(0.45);
    const list = ['int depth', ...parameters.map((parameter) => `int ${parameter}`)].join(', ');
    const current = {
      name,
      parameters,
      isRecursive,
      isPure: this.chance(0.4),
      recursions: 0,
      head: `int ${name}(${list})`,
    };
    current.partner = isRecursive ? `${name}_partner` : undefined;
    this.enter(current);
    const guard = isRecursive ? `if (depth <= 0) return ${this.expression(1, false)};\n` : '';
    const body = this.block(
      2,
      () => `return ${this.chance(0.4) ? this.anyCall() : this.expression(2)};\n`,
      this.chance(0.3) ? 0 : 5,
    );
    this.functions.push({ ...current, cost: (this.cost + 1) * (isRecursive ? 15 : 1) });
    const partner = `int ${name}_partner(${list}) { return ${this.pick(['', 'p0 + '])}${name}(depth, ${parameters.toReversed().join(', ')}); }\n`;
    return `${isRecursive ? partner : ''}${current.head} {\n${guard}${body}}\n`;
  }

  call({ name, parameters }, depth) {
    const args = [depth, ...parameters.map(() => this.expression(1, false))].join(', ');
    return this.chance(0.12)
      ? `(${this.condition(0)} ? ${name} : &${name})(${args})`
      : `${name}(${args})`;
  }

  anyCall(mustBePure = this.current.isPure) {
    const { current } = this;
    if (
      current.isRecursive &&
      current.recursions < 2 &&
      this.weight === 1 &&
      (current.isPure || !mustBePure)
    ) {
      current.recursions++;
      return this.call(
        { ...current, name: this.chance(0.3) ? current.partner : current.name },
        'depth - 1',
      );
    }
    const callee = this.pick(
      this.functions.filter(
        ({ isPure, cost }) => (isPure || !mustBePure) && this.cost + cost * this.weight < MAX_COST,
      ),
    );
    if (!callee) return `total(${this.pick(['1, 5', '2, g0, 3', '3, 1, g1, -2'])})`;
    this.cost += callee.cost * this.weight;
    return this.call(callee, `${this.below(4)}`);
  }

  index(depth) {
    if (this.chance(0.4)) return `${this.below(LENGTH)}`;
    const value = this.expression(depth, false);
    return this.pick([
      `(${value} & 3)`,
      `(unsigned)${value} % 4`,
      `(${value} & 1) + 2`,
      `3 - (${value} > 0)`,
    ]);
  }

  element(arrays, depth) {
    const [array, index] = [this.pick(arrays), this.index(depth)];
    return this.chance(0.8) ? `${array}[${index}]` : `*(${array} + 1 + (int)(${index}) - 1)`;
  }

  expression(depth, mayCall = true) {
    if (depth <= 0 || this.chance(0.15))
      return `(${this.chance(0.25) ? this.number() : this.pick(this.scope.readable)})`;
    const operand = () => this.expression(depth - 1, mayCall);
    const sum = () => `${operand()} ${this.pick(['+', '-'])} ${operand()}`;
    const make = this.pick([
      sum,
      sum,
      sum,
      () => `${operand()} + ${this.between(-3, 4)}`,
      () => `${operand()} ${this.pick(['*', '&', '|', '^'])} ${operand()}`,
      () => `${operand()} ${this.pick(['*', '/', '%'])} ${this.pick(FACTORS)}`,
      () => `${operand()} ${this.pick(['/', '%'])} DIVISOR(${this.expression(0)})`,
      () =>
        `${operand()} ${this.pick(['<<', '>>'])} ${this.chance(0.7) ? this.below(32) : `(${operand()} & 31)`}`,
      () => `${this.pick(['-', '~', '!', '(unsigned)', '(int)', '(_Bool)'])}${operand()}`,
      () => `(${this.pick(NARROW_TYPES)})${operand()}`,
      () => this.condition(depth - 1),
      () => `${this.condition(depth - 1)} ? ${operand()} : ${operand()}`,
      () => this.element(this.scope.arrays, depth - 1),
      () => `grid[${this.index(0)}][${this.index(0)}]`,
      () => (mayCall ? this.anyCall(true) : operand()),
    ]);
    return `(${make()})`;
  }

  condition(depth) {
    if (depth > 0 && this.chance(0.35)) {
      return `(${this.condition(depth - 1)} ${this.pick(['&&', '||'])} ${this.pick(['', '!'])}${this.condition(depth - 1)})`;
    }
    const left = this.expression(depth, false);
    return this.chance(0.2) ? left : `(${left} ${this.pick(COMPARISONS)} ${this.expression(0)})`;
  }

  target() {
    const { writable, ownArrays } = this.scope;
    return ownArrays.length > 0 && this.chance(0.25)
      ? `(${this.element(ownArrays, 0)})`
      : `(${this.pick(writable)})`;
  }

  fresh(prefix) {
    return `${prefix}${this.names++}`;
  }

  block(depth, last = () => '', most = 3) {
    const outer = this.scope;
    this.scope = structuredClone(outer);
    const text = this.some(Math.min(1, most), most, () => this.statement(depth)).join('') + last();
    this.scope = outer;
    return `{\n${text}}\n`;
  }

  statement(depth) {
    this.cost += this.weight;
    if (depth > 0 && this.chance(0.35)) return this.compound(depth - 1);
    return `${this.chance(0.3) ? this.declaration() : this.simple()}\n`;
  }

  declaration() {
    const { scope, current } = this;
    const name = this.fresh('v');
    const scalar = (text, variable = name) => {
      scope.readable.push(variable, variable);
      scope.writable.push(variable, variable);
      return text;
    };
    const array = (text) => {
      scope.arrays.push(name);
      scope.ownArrays.push(name);
      return text;
    };
    const plain = () =>
      scalar(`${this.pick(['int', 'int', 'unsigned'])} ${name} = ${this.expression(2)};`);
    return this.pick([
      plain,
      plain,
      plain,
      // Its scope is its own, since any other variable may be reached through an `int *`.
      () =>
        `{ ${this.pick(NARROW_TYPES)} ${name} = ${this.expression(1)}; ${name} ${this.pick(['+=', '-=', '*=', '^='])} ${this.expression(1)};
${this.target()} = ${this.pick([`${name}++`, `--${name}`])}; }`,
      () => scalar(`int ${name} = ${this.anyCall()};`),
      () => scalar(`int ${name} = ${this.target()}${this.pick(['++', '--'])};`),
      () => scalar(`int *${name} = (int *)&${this.target()};`, `*${name}`),
      () =>
        array(
          `int ${name}[${this.pick([LENGTH, 20])}] = {${this.some(1, LENGTH, () => this.expression(1)).join(', ')}};`,
        ),
      () => (current.isPure ? plain() : scalar(`static int ${name} = ${this.number()};`)),
    ])();
  }

  simple() {
    const { isPure } = this.current;
    const assign = () =>
      `${this.target()} ${this.pick(['=', '=', '=', '+=', '-=', '^=', '*=', '|=', '&='])} ${this.expression(2)};`;
    const print = () => `printf("${this.pick(FORMATS)} ", ${this.expression(2)});`;
    const [a, b] = [this.expression(0), this.expression(0)];
    const effects = [
      print,
      print,
      () => `printf(formats[${this.below(FORMATS.length)}], ${this.expression(1)});`,
      () => `g1 = printf("<%d%c${this.pick(FORMATS)}%3s>", ${a}, 'x', ${b}, "ab");`,
      () => `aim = ${this.pick(['&g0', '&g2', 'row + 2', '&grid[1][3]'])};`,
    ];
    return this.pick([
      assign,
      assign,
      assign,
      () => `${this.target()} = ${a};`,
      () => `${this.pick(['++', '--'])}${this.target()};`,
      () => `${this.target()} ${this.pick(['/=', '%='])} ${this.pick(FACTORS)};`,
      () =>
        `{ int q = ${a} / DIVISOR(${b}), r = ${a} % DIVISOR(${b}); ${this.target()} = r; ${this.target()} += q; }`,
      () => `{ int x = ${a}, y = ${b}, t = x; x = y; y = t; ${this.target()} = x - y; }`,
      () => `swap((int *)&${this.target()}, (int *)&${this.target()});`,
      () => `{ int r = ${this.anyCall()}; ${this.target()} += r; }`,
      () => `${this.condition(1)} && ${this.anyCall()};`,
      () =>
        `if (${this.condition(1)}) ${this.inLoop ? this.pick(['break', 'continue']) : this.current.name ? `return ${a}` : ''};`,
      ...(isPure ? [] : effects),
    ])();
  }

  compound(depth) {
    const name = this.fresh('n');
    const loop = (write) => () => {
      const { weight, inLoop, scope } = this;
      const turns = this.below(4);
      this.scope = { ...scope, readable: [...scope.readable, name, name] };
      Object.assign(this, { weight: weight * (turns + 2), inLoop: true });
      const text = write(turns, this.block(depth));
      Object.assign(this, { weight, inLoop, scope });
      return text;
    };
    const choice = () =>
      `if (${this.condition(2)}) ${this.block(depth)}${this.chance(0.5) ? `else ${this.block(depth)}` : ''}`;
    const walk = () => {
      if (this.scope.ownArrays.length === 0) return choice();
      const start = `int *${name} = ${this.pick(this.scope.ownArrays)}, *end = ${name} + ${this.below(LENGTH + 1)};`;
      return `{ ${start} while (${name} < end) *${name}++ ${this.pick(['=', '+='])} ${this.expression(1, false)}; }\n`;
    };
    const cases = () => {
      const values = new Set(
        this.some(1, 7, () => this.pick([-2, -1, 0, 1, 2, 3, 4, 5, 100, 'default'])),
      );
      const arms = [...values].map(
        (value) =>
          `${value === 'default' ? value : `case ${value}`}: ${this.block(0, () => '', 1)}${this.pick(['', 'break;\n'])}`,
      );
      return `switch ((int)${this.expression(1)} ${this.pick(['% 6', '& 3', ''])}) {\n${arms.join('')}}\n`;
    };
    return this.pick([
      choice,
      choice,
      walk,
      cases,
      loop((turns, body) => `for (int ${name} = 0; ${name} < ${turns}; ${name}++) ${body}`),
      loop((turns, body) => `{ int ${name} = ${turns}; while (${name}--) ${body}}\n`),
      loop((turns, body) => `{ int ${name} = ${turns}; do ${body} while (--${name} > 0); }\n`),
      // A jump into the middle gives the loop two ways in.
      loop(
        (turns, body) => `{ int ${name} = ${turns}; if (${this.condition(0)}) goto in_${name};
while (${name} > 0) { ${name}--; ${this.block(0)} in_${name}: ${body}} }\n`,
      ),
      () => `if (${this.condition(1)}) goto past_${name};\n${this.block(depth)}past_${name}:;\n`,
    ])();
  }
}
