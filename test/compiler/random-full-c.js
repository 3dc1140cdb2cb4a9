// Adds structs, unions, bit-fields, 64-bit integers and floating point to the random programs. They
// avoid what C leaves open: a number is in range before it becomes an integer, and no NaN's bits are seen.
import { seededRandom } from '../support/seeded.js';
import { Generator } from './random-c.js';

const WIDE_NUMBERS =
  `0ll 1ll -1ll 3ull 10ll 256ull 4294967295 4294967296 -4294967297 1000000007ll 0x80000000ll
  9223372036854775807 (-9223372036854775807-1) 0xffffffffffffffff 0x123456789abcdef0ull 0x10000000000ull`.split(
    /\s+/,
  );
const REAL_NUMBERS =
  `0.0 -0.0 1.0 0.1 0.1f -2.5 3.0f 1e10 1e-7f 16777217.0 0x1.8p-1070 1e308 3e38f 0x1p-140f
  9007199254740993.0 123456.789`.split(/\s+/);
const FIELD_TYPES = {
  unsigned: 32,
  int: 32,
  'unsigned char': 8,
  short: 16,
  _Bool: 1,
  'long long': 64,
  'unsigned long long': 64,
};
const SCALAR_TYPES = {
  int: 'int',
  'unsigned char': 'int',
  'long long': 'wide',
  'unsigned long long': 'wide',
  float: 'real',
  double: 'real',
};
const REAL_FORMATS = ['%.17g', '%a', '%g', '%.3e', '%12.4g', '%+.2f'];
const WIDE_FORMATS = ['%lld', '%llu', '%llx', '%22lld', '%#llo'];

const HELPERS = `static double tidy(double x) { return x == x ? x : 7; }
static long long whole(double x) { return x > -9e18 && x < 9e18 ? x : 5; }
static double mixed(int count, ...) {
  va_list rest;
  va_start(rest, count);
  double sum = va_arg(rest, double);
  while (count--) sum += va_arg(rest, long long) % 1000, sum += va_arg(rest, int);
  va_end(rest);
  return sum;
}
`;

/** The parts that a union lays over one another, which lie alike on x86. */
const OVERLAY = {
  name: 'union overlay',
  text: 'union overlay { unsigned long long w; double d; unsigned half[2]; float f; struct { unsigned low : 9, : 2, middle : 11; int high : 10; }; };\n',
  leaves: [
    ['.w', 'wide'],
    ['.d', 'real'],
    ['.half[0]', 'int'],
    ['.half[1]', 'int'],
    ['.f', 'real'],
    ['.low', 'int'],
    ['.middle', 'int'],
    ['.high', 'int'],
  ],
  inner: [],
  isUnion: true,
};

export function randomFullProgram(seed) {
  return new FullGenerator(seededRandom(seed)).program();
}

class FullGenerator extends Generator {
  records = [OVERLAY];

  /** `leaves` are the paths to its numbers, with their kinds, and `inner` those to its structs. */
  record(name) {
    const [leaves, inner] = [[], []];
    const members = this.some(1, 5, (at) => {
      const member = `m${at}`;
      if (this.chance(0.3)) {
        const [type, bits] = this.pick(Object.entries(FIELD_TYPES));
        // gcc computes in the field's own width if that is over 32, so those are only read through a cast.
        leaves.push([`.${member}`, bits > 32 ? 'field' : 'int']);
        return `${type} ${member} : ${this.between(1, bits + 1)};`;
      }
      const paths = this.chance(0.2) ? [`.${member}[0]`, `.${member}[1]`] : [`.${member}`];
      const nested = this.chance(0.3) ? this.pick(this.records) : undefined;
      const [type, kind] = nested ? [nested.name] : this.pick(Object.entries(SCALAR_TYPES));
      for (const path of paths) {
        if (nested) inner.push([path, nested]);
        for (const [rest, leaf] of nested?.leaves ?? [['', kind]]) leaves.push([path + rest, leaf]);
      }
      return `${type} ${member}${paths.length > 1 ? '[2]' : ''};`;
    });
    return { name, text: `${name} { ${members.join(' ')} };\n`, leaves, inner };
  }

  declarations() {
    for (let at = 0; at < 3; at++) this.records.push(this.record(`struct s${at}`));
    const each = this.records.map((record, at) => {
      const { name, text, leaves } = record;
      const [path] = this.pick(leaves.filter(([, kind]) => kind === 'int')) ?? [];
      const given = this.initialiser(record, () => this.below(100));
      return `${text}${name} r${at} = ${given}, *to${at} = &r${at}, list${at}[4] = {[2] = ${given}};
static ${name} either${at}(int depth, ${name} a, ${name} b) {
  if (depth <= 0) return a;
  ${name} kept = either${at}(depth - 1, b, a);
  ${path ? `kept${path} += b${path};` : ''}
  return kept;
}\n`;
    });
    const numbers = `long long w0 = ${this.pick(WIDE_NUMBERS)}; unsigned long long w1 = ${this.pick(WIDE_NUMBERS)};
double d0 = ${this.pick(REAL_NUMBERS)}; float d1 = ${this.pick(REAL_NUMBERS)};\n`;
    return HELPERS + each.join('') + numbers;
  }

  /** A union gets its widest member, so that none of its bytes is left open. */
  initialiser({ leaves, isUnion }, number) {
    const own = isUnion
      ? leaves.slice(0, 1)
      : leaves.filter(([path]) => !/\.(d|half.*|f|low|middle|high)$/.test(path));
    const paths = new Set(this.some(1, 3, () => this.pick(own)[0]));
    return `{${[...paths].map((path) => `${path} = ${number()}`).join(', ')}}`;
  }

  report() {
    const objects = this.records.flatMap((record, at) =>
      [`r${at}`, `list${at}[1]`].map((name) => [name, record]),
    );
    const leaves = objects.flatMap(([name, record]) =>
      record.leaves.slice(0, 10).map(([path, kind]) => [name + path, kind]),
    );
    const prints = [...leaves, ['w0'], ['w1'], ['d0', 'real'], ['d1', 'real']].map(
      ([place, kind]) =>
        kind === 'real'
          ? `printf("%a ", tidy(${place}));`
          : `printf("%llx ", (long long)${place});`,
    );
    return prints.join('\n');
  }

  enter(current) {
    super.enter(current);
    const numbers = [
      ['w0', 'wide'],
      ['w1', 'wide'],
      ['d0', 'real'],
      ['d1', 'real'],
    ];
    const objects = this.records.flatMap((_, at) =>
      [`r${at}`, `(*to${at})`, `list${at}[g0 & 3]`].map((name) => [name, at]),
    );
    const isShared = current.isPure;
    this.scope.numbers = numbers.map(([text, kind]) => ({ text, kind, isShared }));
    this.scope.objects = objects.map(([text, type]) => ({ text, type, isShared }));
  }

  /** A variable or a member that holds a number of one of the kinds. */
  place(kinds, isWritten = false) {
    const { numbers, objects } = this.scope;
    const usable = ({ isShared }) => !(isWritten && isShared);
    const members = objects.filter(usable).flatMap(({ text, type }) => {
      const [path, kind] = this.pick(this.records[type].leaves);
      return { text: text + path, kind };
    });
    return this.pick(
      [...numbers.filter(usable), ...members].filter(({ kind }) => kinds.includes(kind)),
    );
  }

  object(type, depth) {
    const record = this.records[type];
    const named = this.scope.objects.flatMap(({ text, type: outer }) =>
      outer === type
        ? text
        : this.records[outer].inner.flatMap(([path, inner]) =>
            inner === record ? text + path : [],
          ),
    );
    if (depth <= 0) return this.pick(named);
    const other = () => this.object(type, depth - 1);
    return this.pick([
      other,
      () => `either${type}(${this.below(4)}, ${other()}, ${other()})`,
      () => `(${this.condition(0)} ? ${other()} : ${other()})`,
      () => `((${record.name})${this.initialiser(record, () => this.wide(0))})`,
    ])();
  }

  wide(depth) {
    if (depth <= 0) {
      const { text, kind } = (this.chance(0.7) && this.place(['wide', 'field'])) || {
        text: this.pick(WIDE_NUMBERS),
      };
      return kind === 'field' ? `((long long)${text})` : `(${text})`;
    }
    const operand = () => this.wide(depth - 1);
    const any = () => (this.chance(0.25) ? this.expression(depth - 1, false) : operand());
    const make = this.pick([
      () => `${operand()} ${this.pick(['+', '-'])} ${any()}`,
      () => `${any()} ${this.pick(['*', '&', '|', '^', '-'])} ${operand()}`,
      () => `${any()} ${this.pick(['/', '%'])} DIVISOR(${this.wide(0)})`,
      () =>
        `${operand()} ${this.pick(['<<', '>>'])} ${this.pick([1, 32, this.below(64), `(${any()} & 63)`])}`,
      () => `${this.pick(['-', '~', '(long long)', '(unsigned long long)'])}${operand()}`,
      () => `(${this.pick(['', 'unsigned '])}long long)${this.expression(depth - 1, false)}`,
      () => `${this.condition(depth - 1)} ? ${operand()} : ${any()}`,
      () => `whole(${this.real(depth - 1)})`,
    ]);
    return `(${make()})`;
  }

  real(depth) {
    if (depth <= 0)
      return `(${(this.chance(0.7) && this.place(['real'])?.text) || this.pick(REAL_NUMBERS)})`;
    const operand = () => this.real(depth - 1);
    const any = () =>
      this.pick([operand, operand, () => this.wide(depth - 1), () => this.expression(0)])();
    const make = this.pick([
      // gcc rewrites `0.0 - (double)n` as a negation, which gives the wrong zero.
      () => `tidy(${operand()}) ${this.pick(['+', '-', '*', '/'])} ${any()}`,
      () => `${operand()} ${this.pick(['+', '*', '/'])} ${operand()}`,
      () => `-${operand()}`,
      () => `(${this.pick(['float', 'double'])})${any()}`,
      () => `${this.condition(depth - 1)} ? ${operand()} : ${any()}`,
      () => `mixed(1, ${operand()}, ${this.wide(0)} + 0ll, (int)${this.expression(0)})`,
    ]);
    return `(${make()})`;
  }

  expression(depth, mayCall = true) {
    if (!this.chance(0.2)) return super.expression(depth, mayCall);
    if (depth <= 0) return `(${this.place(['int'])?.text ?? 1})`;
    const comparison = this.pick(['==', '!=', '<', '<=', '>', '>=']);
    const type = this.below(this.records.length);
    const [path, kind] = this.pick(this.records[type].leaves);
    const make = this.pick([
      () => `(${this.pick(['int', 'unsigned', 'short', '_Bool'])})${this.wide(depth)}`,
      () => `${this.wide(depth - 1)} ${comparison} ${this.wide(depth - 1)}`,
      () => `${this.real(depth - 1)} ${comparison} ${this.real(depth - 1)}`,
      () => `!${this.real(depth - 1)}`,
      () => `(int)${kind === 'real' ? 'whole' : ''}(${this.object(type, depth)}${path})`,
    ]);
    return `(${make()})`;
  }

  declaration() {
    if (this.chance(0.6)) return super.declaration();
    const name = this.fresh('v');
    if (this.chance(0.5)) {
      const type = this.below(this.records.length);
      const record = this.records[type];
      const value = this.chance(0.5)
        ? this.object(type, 2)
        : this.initialiser(record, () => this.wide(1));
      this.scope.objects.push({ text: name, type });
      return `${record.name} ${name} = ${value};`;
    }
    const [type, kind] = this.pick(Object.entries(SCALAR_TYPES).slice(2));
    const value = this[kind](2);
    this.scope.numbers.push({ text: name, kind }, { text: name, kind });
    return `${type} ${name} = ${value};`;
  }

  simple() {
    const target = this.chance(0.5) && this.place(['int', 'wide', 'field', 'real'], true);
    if (!target) return super.simple();
    const { text, kind } = target;
    const object = this.pick(this.scope.objects.filter(({ isShared }) => !isShared));
    const operator = this.pick(['=', '+=', '-=', '*=']);
    const update =
      kind === 'real'
        ? () => `${text} ${operator} ${this.real(2)}; ${text} = tidy(${text});`
        : () =>
            `${text} ${this.pick([operator, '^=', '|='])} ${kind === 'int' && this.chance(0.7) ? this.expression(2) : this.wide(2)};`;
    const step = () =>
      kind === 'real' || kind === 'field'
        ? update()
        : `{ int r = ${this.pick([`${text}++`, `++${text}`, `${text} -= 3`, `${text} >>= 1`])}; ${this.target()} += r; }`;
    const prints = [
      () =>
        `printf("${this.pick(REAL_FORMATS)} ${this.pick(WIDE_FORMATS)} ", tidy(${this.real(2)}), ${this.wide(2)});`,
      () =>
        `printf(g0 ? "%g %d %lld " : "%e %d %llx ", tidy(${this.real(1)}), ${this.expression(0)}, ${this.wide(1)});`,
    ];
    return this.pick([
      update,
      update,
      step,
      () => (object ? `${object.text} = ${this.object(object.type, 2)};` : update()),
      ...(this.current.isPure ? [] : prints),
    ])();
  }
}
