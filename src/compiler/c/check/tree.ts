// The checked program: names are resolved, pointer arithmetic is scaled, constants are folded, and
// each function is a flat list of steps in which loops and conditions have become labels.
import type { Span } from '../../../diagnostics/source.ts';
import type { Arithmetic, Comparison } from '../../arithmetic.ts';
import type { Dialect } from '../preprocess/lexer.ts';
import type { BitField, CType } from '../types.ts';

interface Named {
  readonly name: string;
  span: Span;
  type: CType;
  inLibrary: boolean;
  isDefined: boolean;
  addressTaken: boolean;
}

export interface VariableEntity extends Named {
  readonly kind: 'variable';
  readonly duration: 'static' | 'local' | 'parameter';
  /** For static duration: the words that have an initialiser, by offset. */
  initial?: ReadonlyMap<number, StaticValue>;
  /** Its words, where an initialiser gives its flexible member some. */
  size?: number;
  /** For a compound literal or a `const` struct, whose initial words another initialiser may copy. */
  isUnchanging?: boolean;
  /** For a variable-length array, of which the variable holds only the address. */
  isIndirect?: boolean;
  /** The bits of a `const` number, where they are known. */
  constant?: bigint;
  /** For a string literal. `otherUses` counts its uses as anything but a format of `printf`. */
  literal?: { readonly bytes: readonly number[]; otherUses: number };
}

export interface FunctionEntity extends Named {
  readonly kind: 'function';
  body?: Body;
  /** The most words of arguments that any direct call passes. */
  maxArguments: number;
}

export type Entity = VariableEntity | FunctionEntity;

export interface Label {
  readonly kind: 'label';
  /** For the reader of the assembly. */
  readonly name: string;
}

/** A number plus and minus some addresses, which the assembler can work out. */
export interface StaticValue {
  readonly value: bigint;
  readonly terms: readonly { readonly negative: boolean; readonly entity: Entity }[];
}

export interface Traits {
  readonly span: Span;
  readonly type: CType;
  readonly isLvalue: boolean;
  /** Whether evaluating it may write, call or do I/O. */
  readonly hasEffects: boolean;
  /** For a bit-field, whose node reads it: where it lies, for an assignment. */
  readonly bitField?: { readonly unit: Value; readonly field: BitField; readonly declared: CType };
}

export type Operator = Arithmetic | Comparison;

/** The kinds of number that the machines lack: an integer of two words, a `float` and a `double`. */
export type Format = 'i64' | 'f32' | 'f64';

/** The values of an initialiser by their offsets, in order. Words that it leaves out are zero. */
export type Parts = ReadonlyMap<number, Value>;

/**
 * - `constant`: the bits of a number of any type, as a signed integer
 * - `binary`: an operation on plain words; `emulated`: one on numbers of another format
 * - `negate`: of a floating-point number; `convert`: to a type with other words than its operand's
 * - `member`: a part of a variable. A part of what a pointer points to is a `dereference`.
 * - `initialised`: a hidden variable that gets its value first, as a compound literal does
 * - `assign`: with an operator, only on plain words
 */
export type Shape = Readonly<
  | { kind: 'constant'; value: bigint }
  | { kind: 'variable'; entity: VariableEntity }
  | { kind: 'code'; target: FunctionEntity | Label }
  | { kind: 'address' | 'dereference' | 'not' | 'negate' | 'output'; operand: Value }
  | { kind: 'binary'; operator: Operator; left: Value; right: Value }
  | { kind: 'emulated'; format: Format; operator: Operator; left: Value; right: Value }
  | { kind: 'convert'; operand: Value; to: CType }
  | { kind: 'member'; operand: Value; offset: number }
  | { kind: 'initialised'; entity: VariableEntity; parts: Parts }
  | { kind: 'statements'; steps: readonly Step[]; result: Value | undefined }
  | { kind: 'all' | 'any' | 'sequence'; operands: Value[] }
  | { kind: 'conditional'; condition: Value; yes: Value; no: Value }
  | {
      kind: 'assign';
      target: Value;
      operator: Arithmetic | undefined;
      value: Value;
      yieldsOld: boolean;
    }
  | { kind: 'call'; callee: Value; args: readonly Value[]; variadicFrom: number }
  | { kind: 'input' }
>;

export type Value = Traits & Shape;

/** The variables in scope, as a list that runs from the latest back. */
export interface Visible {
  readonly entity: VariableEntity;
  readonly previous: Visible | undefined;
}

export interface Case {
  readonly value: bigint;
  readonly label: Label;
}

export type Action = Readonly<
  | { kind: 'label' | 'goto'; label: Label }
  | { kind: 'evaluate' | 'computed-goto'; value: Value }
  | { kind: 'branch'; condition: Value; yes: Label; no: Label }
  | { kind: 'switch'; value: Value; cases: readonly Case[]; otherwise: Label }
  | { kind: 'initialise'; entity: VariableEntity; parts: Parts }
  | { kind: 'return'; value: Value | undefined }
>;

export type Step = Action & {
  /** Undefined for the jumps that only join the parts of a statement. */
  readonly span: Span | undefined;
  readonly visible: Visible | undefined;
};

export interface Body {
  readonly dialect: Dialect;
  readonly parameters: VariableEntity[];
  readonly locals: VariableEntity[];
  readonly steps: Step[];
  /** Whether a pointer may step from one parameter to the next, as for variadic arguments. */
  walksParameters: boolean;
  /** The same for the locals, which Higher Subleq lays side by side. */
  walksLocals: boolean;
  /** If it has variable-length arrays: where the stack of those ended when it was called. */
  arrayMark?: VariableEntity;
  /** Whether it calls `setjmp`, or is that or `longjmp`: then it may be resumed from anywhere. */
  isResumable?: boolean;
}

export interface CheckedProgram {
  /** The program's own variables at file scope, in order. */
  readonly globals: readonly VariableEntity[];
  /** Those of them that Higher Subleq lays side by side. */
  readonly adjacentGlobals: readonly VariableEntity[];
  /** The most words of arguments that a call through a pointer passes. */
  readonly maxIndirectArguments: number;
  /** A function of the runtime library, or in Higher Subleq the program's replacement for it. */
  routine(name: string, dialect: Dialect): FunctionEntity;
  libraryVariable(name: string): VariableEntity;
  /** Whether the file of the runtime library that defines this has been brought in. */
  isLinked(name: string): boolean;
  /** A function that the program itself defines. */
  ownFunction(name: string): FunctionEntity | undefined;
  literal(bytes: readonly number[]): VariableEntity;
}
