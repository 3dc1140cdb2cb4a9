// The part of a declaration before its declarators: storage, qualifiers and the base type.
import { quote } from '../../reporter.ts';
import { MISSING } from '../missing.ts';
import type { Token } from '../preprocess/lexer.ts';
import { RuntimeIndex } from '../runtime.ts';
import { Scopes } from '../scopes.ts';
import { INT, VOID, type CType } from '../types.ts';
import { QUALIFIERS, STORAGE_WORDS, TYPE_WORDS } from './cursor.ts';
import { ExpressionParser } from './expressions.ts';
import type {
  Declarator,
  Enumeration,
  MemberDeclaration,
  RecordSpecifier,
  Specifiers,
  StaticAssertion,
} from './syntax.ts';

/** These match the words of a type in alphabetical order. */
const INTEGER_TYPE =
  /^(_Bool|(__int32|char|(int )?(long )?long|(int )?short|int)?( ?(un)?signed)?)$/;
const FLOAT_TYPE = /^(float|double( long)?)$/;

const TYPE_STARTERS = new Set([
  ...TYPE_WORDS,
  ...QUALIFIERS,
  ...STORAGE_WORDS,
  ...'enum struct union __typeof__ _Alignas'.split(' '),
]);

export abstract class SpecifierParser extends ExpressionParser {
  /** C's grammar depends on whether a name is a type. */
  protected readonly isTypedef = new Scopes<boolean>();

  protected abstract declarator(): Declarator;
  protected abstract staticAssertion(): StaticAssertion;

  protected seesType(ahead = 0): boolean {
    const { text } = this.peek(ahead);
    if (TYPE_STARTERS.has(text)) return true;
    // Before C23, a program may use `typeof` as a name of its own.
    return this.isTypedef.find(text) ?? (text === 'typeof' && this.peek(ahead + 1).text === '(');
  }

  protected specifiers(): Specifiers {
    const first = this.peek();
    let storage: Specifiers['storage'];
    let base: Specifiers['base'] | undefined;
    let [isConst, isInline, isWeak] = [false, false, false];
    const words: Token[] = [];
    while (this.seesType()) {
      const { text } = this.peek();
      if (TYPE_WORDS.has(text)) {
        if (base) break;
        words.push(this.next());
      } else if (QUALIFIERS.has(text) || STORAGE_WORDS.has(text)) {
        if (text === 'typedef' || text === 'extern' || text === 'static') {
          if (storage) this.fail(`'${text}' cannot follow '${storage}'`);
          storage = text;
        }
        isConst ||= text === 'const';
        isWeak ||= text === '__weak';
        isInline ||= text === 'inline';
        this.next();
      } else if (this.accept('_Alignas')) this.typeOrExpression();
      else if (base || words.length > 0) break;
      else base = this.#compoundBase();
    }
    if (!base && words.length === 0) {
      // Old C leaves out the `int` of `static count;`. Two names in a row begin with an unknown type.
      const isImplied =
        first !== this.peek() && this.seesName() && /^[;,=([]$/.test(this.peek(1).text);
      base = isImplied ? this.impliedInt() : this.refuseType();
    }
    // Each file that includes an inline function has its own.
    if (isInline) storage ??= 'static';
    return { span: this.since(first), storage, isConst, isWeak, base: base ?? this.#typeOf(words) };
  }

  protected impliedInt(name = this.peek()): CType {
    this.reporter.warn(name, `${quote(name.text)} has no type`, { hint: "write 'int' before it" });
    return INT;
  }

  protected refuseType(): never {
    if (!this.seesName()) return this.expected('a type');
    const { text } = this.peek();
    if (this.peek(1).text === '(')
      return this.fail(`${quote(text)} needs a type`, "write 'int' before it");
    // Its declaration may be what an earlier error was about.
    if (this.skippedNames.has(text)) return this.giveUp();
    const header = new RuntimeIndex().headerOf(text);
    const keyword = this.#tags.get(text);
    return this.fail(
      `unknown type ${quote(text)}`,
      keyword ? `write '${keyword} ${text}'` : header ? `#include <${header}>` : MISSING.get(text),
    );
  }

  /** The keyword of each tag so far, for the hint to someone who knows C++. */
  readonly #tags = new Map<string, string>();

  #compoundBase(): Specifiers['base'] {
    const name = this.next();
    if (name.text === 'enum') return this.#enumeration();
    if (name.text === 'struct' || name.text === 'union') return this.#record(name, name.text);
    if (this.isTypedef.find(name.text)) return { kind: 'named', name };
    return { kind: 'typeof', operand: this.typeOrExpression() };
  }

  #typeOf(words: readonly Token[]): CType {
    const name = words.map(({ text }) => text).join(' ');
    if (name === 'void') return VOID;
    const sorted = name.split(' ').sort().join(' ');
    if (FLOAT_TYPE.test(sorted)) return { kind: 'float', name, bits: name === 'float' ? 32 : 64 };
    if (!INTEGER_TYPE.test(sorted))
      this.reporter.error(this.since(words[0]), `${quote(name)} is not a type`);
    const isSigned = !name.includes('unsigned');
    const bits = name.includes('__int32')
      ? 32
      : name.includes('short')
        ? 16
        : /char.*signed/.test(sorted)
          ? 8
          : undefined;
    return bits
      ? { kind: 'integer', name, unsigned: false, narrow: { bits, isSigned } }
      : { kind: 'integer', name, unsigned: !isSigned };
  }

  #tag(keyword: string): Token | undefined {
    if (this.sees('{')) return undefined;
    const tag = this.expectName();
    this.#tags.set(tag.text, keyword);
    return tag;
  }

  #enumeration(): Enumeration {
    const tag = this.#tag('enum');
    if (!this.accept('{')) return { kind: 'enum', tag, members: undefined };
    const members: NonNullable<Enumeration['members']>[number][] = [];
    do {
      const name = this.expectName();
      members.push({ name, value: this.accept('=') ? this.assignment() : undefined });
      this.isTypedef.declare(name.text, false);
    } while (this.accept(',') && !this.sees('}'));
    this.expect('}');
    return { kind: 'enum', tag, members };
  }

  #record(span: Token, keyword: RecordSpecifier['keyword']): RecordSpecifier {
    const tag = this.#tag(keyword);
    const record = { kind: 'record-specifier', span, keyword, tag } as const;
    if (!this.sees('{')) return { ...record, members: undefined, standsAlone: this.sees(';') };
    this.descend();
    const open = this.next();
    const members: (MemberDeclaration | StaticAssertion)[] = [];
    while (!this.accept('}')) {
      if (this.peek().kind === 'end') this.reporter.fatal(open, "this '{' is never closed");
      const member = this.accept(';') ? undefined : this.attempt(() => this.#member());
      if (member) members.push(member);
    }
    this.depth--;
    return { ...record, members, standsAlone: false };
  }

  #member(): MemberDeclaration | StaticAssertion {
    if (this.sees('_Static_assert')) return this.staticAssertion();
    const first = this.peek();
    const specifiers = this.specifiers();
    if (specifiers.storage)
      this.reporter.error(first, `a member cannot be '${specifiers.storage}'`);
    const declarators: MemberDeclaration['declarators'][number][] = [];
    while (declarators.length === 0 ? !this.sees(';') : this.accept(',')) {
      const declarator = this.declarator();
      const width = this.accept(':') ? this.assignment() : undefined;
      if (!declarator.name && !width) this.expected('a name');
      declarators.push({ ...declarator, width });
    }
    if (this.sees('='))
      this.fail('a member cannot have an initialiser', 'initialise a variable of this type');
    this.expectSemicolon();
    return { kind: 'members', span: this.since(first), specifiers, declarators };
  }
}
