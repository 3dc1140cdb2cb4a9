// A decoded module. The names follow the WebAssembly specification's chapter on structure.

export type ValueType = 'i32' | 'i64' | 'f32' | 'f64' | 'funcref' | 'externref';

export interface FunctionType {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
}

export interface Instruction {
  /** As the text format spells it, such as `i32.add`. */
  readonly name: string;
  /** The numbers that follow the opcode: indices, branch depths, or an access's offset. */
  readonly immediates: readonly number[];
  /** For a block, a loop, an `if` or a `call_indirect`. */
  readonly type?: FunctionType;
  /** For a constant: its bits as signed words of 32, low word first. */
  readonly words?: readonly number[];
}

/** Instructions up to and including the `end` that closes them. */
export type Expression = readonly Instruction[];

export interface Import {
  readonly module: string;
  readonly name: string;
}

export interface WasmFunction {
  /** From the name section, or else the import or export, or else the index. */
  name: string;
  readonly type: FunctionType;
  readonly import?: Import;
  /** Those after the parameters. */
  locals: readonly ValueType[];
  body: Expression;
}

export interface SizeLimits {
  readonly initial: number;
  readonly maximum: number | undefined;
}

export interface Global {
  readonly type: ValueType;
  readonly initial: Expression;
}

export interface Segment<Contents> {
  /** Where instantiation copies it to. Undefined for a passive segment. */
  readonly active: { readonly index: number; readonly offset: Expression } | undefined;
  readonly contents: Contents;
}

export interface Module {
  readonly types: FunctionType[];
  /** The imported ones come first. */
  readonly functions: WasmFunction[];
  readonly tables: SizeLimits[];
  /** In pages. */
  memory: SizeLimits | undefined;
  readonly globals: Global[];
  readonly exportedFunctions: Map<string, number>;
  start: number | undefined;
  readonly elements: Segment<readonly Expression[]>[];
  /** The functions that a declarative segment names, so that code may take a reference to them. */
  readonly declared: Expression[];
  readonly data: Segment<Uint8Array>[];
  readonly customSections: Set<string>;
}

export const PAGE_SIZE = 65_536;

/** Two functions have the same type if this is the same. */
export function describeType({ parameters, results }: FunctionType): string {
  return `(${parameters.join(', ')})${results.length > 0 ? ` -> ${results.join(', ')}` : ''}`;
}

/** How many of the machine's 32-bit values these take. */
export function wordsIn(...types: readonly ValueType[]): number {
  return types.reduce((words, type) => words + (type === 'i64' || type === 'f64' ? 2 : 1), 0);
}
