import type { Span } from '../../../diagnostics/source.ts';
import type { Dialect, Token } from '../preprocess/lexer.ts';
import type { CType } from '../types.ts';

export type OperatorSymbol =
  | '*'
  | '/'
  | '%'
  | '+'
  | '-'
  | '<<'
  | '>>'
  | '<'
  | '<='
  | '>'
  | '>='
  | '=='
  | '!='
  | '&'
  | '^'
  | '|';

export interface Binary {
  readonly kind: 'binary';
  readonly span: Span;
  readonly operator: OperatorSymbol | '&&' | '||' | ',';
  readonly left: Expression;
  readonly right: Expression;
}

export type Expression =
  | Binary
  | ({ readonly span: Span } & Readonly<
      | { kind: 'number'; value: bigint; spelling: 'decimal' | 'bits' | 'unsigned'; longs: number }
      | { kind: 'real'; value: number; type: 'float' | 'double' | 'long double' }
      | { kind: 'string'; bytes: readonly number[]; isWide: boolean }
      | { kind: 'name' | 'label-address'; name: string }
      | { kind: 'input' }
      | { kind: 'output'; operand: Expression }
      | { kind: 'unary' | 'postfix'; operator: string; operand: Expression }
      | {
          kind: 'assign';
          operator: OperatorSymbol | undefined;
          target: Expression;
          value: Expression;
        }
      | { kind: 'conditional'; condition: Expression; yes: Expression | undefined; no: Expression }
      | { kind: 'call'; callee: Expression; args: readonly Expression[] }
      | { kind: 'index'; array: Expression; index: Expression }
      | { kind: 'cast'; type: TypeName; operand: Expression }
      | { kind: 'sizeof' | 'alignof'; operand: Expression | TypeName }
      | { kind: 'offsetof'; type: TypeName; path: readonly Designator[] }
      | { kind: 'member'; operator: '.' | '->'; operand: Expression; name: Token }
      | { kind: 'compound-literal'; type: TypeName; initialiser: InitialiserList }
      | { kind: 'generic'; control: Expression; choices: readonly GenericChoice[] }
      | { kind: 'statements'; block: Block }
    >);

export interface Enumeration {
  readonly kind: 'enum';
  readonly tag: Token | undefined;
  readonly members:
    readonly { readonly name: Token; readonly value: Expression | undefined }[] | undefined;
}

export interface RecordSpecifier {
  readonly kind: 'record-specifier';
  readonly span: Span;
  readonly keyword: 'struct' | 'union';
  readonly tag: Token | undefined;
  readonly members: readonly (MemberDeclaration | StaticAssertion)[] | undefined;
  /** Whether it is all of `struct node;`, which declares a new type in its scope. */
  readonly standsAlone: boolean;
}

export interface MemberDeclaration {
  readonly kind: 'members';
  readonly span: Span;
  readonly specifiers: Specifiers;
  readonly declarators: readonly (Declarator & { readonly width: Expression | undefined })[];
}

/** One arm of `_Generic`. The default has no type. */
export interface GenericChoice {
  readonly type: TypeName | undefined;
  readonly value: Expression;
}

export interface Specifiers {
  readonly storage: 'typedef' | 'extern' | 'static' | undefined;
  readonly isConst: boolean;
  /** The runtime's `__weak`: using the function does not link it, and it tests as false unless linked. */
  readonly isWeak?: boolean;
  readonly base:
    | CType
    | Enumeration
    | RecordSpecifier
    | { readonly kind: 'named'; readonly name: Token }
    | { readonly kind: 'typeof'; readonly operand: Expression | TypeName };
  readonly span: Span;
}

export type Derivation = { readonly span: Span } & Readonly<
  | { kind: 'pointer'; isConst: boolean }
  | { kind: 'array'; length: Expression | '*' | undefined }
  | {
      kind: 'function';
      parameters: readonly TypeName[] | undefined;
      variadic: boolean; /** The bare names of an old-style definition. */
      names?: readonly Token[];
    }
>;

export interface Declarator {
  readonly name: Token | undefined;
  /** In the order in which they apply to the base type: `*a[3]` is a pointer, then an array. */
  readonly derivations: readonly Derivation[];
}

/** The type in a cast or `sizeof`, or a parameter. */
export interface TypeName extends Declarator {
  readonly kind: 'type';
  readonly specifiers: Specifiers;
}

/** `.name`, `[index]`, or GNU's `[index ... last]`. */
export type Designator = Readonly<
  | { kind: 'member'; name: Token }
  | { kind: 'index'; index: Expression; last: Expression | undefined }
>;

export interface InitialiserList {
  readonly kind: 'list';
  readonly span: Span;
  readonly items: readonly {
    readonly designators: readonly Designator[];
    readonly value: Initialiser;
  }[];
}

export type Initialiser = Expression | InitialiserList;

export interface NamedDeclarator extends Declarator {
  readonly name: Token;
  readonly initialiser?: Initialiser;
}

export interface Declaration {
  readonly kind: 'declaration';
  readonly span: Span;
  readonly specifiers: Specifiers;
  readonly declarators: readonly NamedDeclarator[];
}

export interface StaticAssertion {
  readonly kind: 'assertion';
  readonly span: Span;
  readonly condition: Expression;
  readonly message: string | undefined;
}

export interface Block {
  readonly kind: 'block';
  /** Its closing brace. */
  readonly span: Span;
  readonly statements: readonly Statement[];
}

export type Marker = { readonly span: Span } & Readonly<
  | { kind: 'label'; name: string }
  | { kind: 'case'; value: Expression; last: Expression | undefined }
  | { kind: 'default' }
>;

export interface Loop {
  readonly kind: 'loop';
  readonly span: Span;
  readonly start?: Statement;
  readonly condition?: Expression;
  readonly step?: Expression;
  readonly body: Statement;
  readonly testsFirst: boolean;
}

/** Runs of `else if` and of labels are lists, so that a long one is not a deep tree. */
export type Statement =
  | Declaration
  | StaticAssertion
  | Block
  | Loop
  | ({ readonly span: Span } & Readonly<
      | { kind: 'expression'; value: Expression | undefined }
      | { kind: 'return'; value: Expression | undefined }
      | {
          kind: 'if';
          clauses: readonly { condition: Expression; body: Statement }[];
          otherwise: Statement | undefined;
        }
      | { kind: 'switch'; value: Expression; body: Statement }
      | { kind: 'marked'; markers: readonly Marker[]; body: Statement | undefined }
      | { kind: 'goto'; target: Expression }
      | { kind: 'break' | 'continue' }
    >);

export interface FunctionDefinition {
  readonly kind: 'definition';
  readonly specifiers: Specifiers;
  readonly declarator: NamedDeclarator;
  readonly parameters: readonly TypeName[];
  /** Whether the parameters' types follow their list, so that callers pass promoted arguments. */
  readonly isOldStyle: boolean;
  readonly labels: ReadonlySet<string>;
  readonly body: Block;
}

export interface Unit {
  readonly dialect: Dialect;
  readonly items: readonly (Declaration | StaticAssertion | FunctionDefinition)[];
  /** Names in text that a syntax error made the parser skip. They may have been declared there. */
  readonly skippedNames: ReadonlySet<string>;
}

/** The operators of `a + b + c ...`, first to last. Such a chain may be too long to recurse into. */
export function leftSpine(node: Binary): Binary[] {
  const spine = [node];
  while (node.left.kind === 'binary') spine.push((node = node.left));
  return spine.reverse();
}
