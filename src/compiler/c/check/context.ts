import { setting } from '../../../diagnostics/settings.ts';
import type { Span } from '../../../diagnostics/source.ts';
import { isLibraryFile } from '../../../stdlib/files.ts';
import type { Dialect } from '../preprocess/lexer.ts';
import { bare, quote, type Reporter } from '../../reporter.ts';
import type { Scopes } from '../scopes.ts';
import type { CType } from '../types.ts';
import type { Linker, Origin } from './linker.ts';
import type {
  Body,
  Entity,
  FunctionEntity,
  Label,
  Value,
  VariableEntity,
  Visible,
} from './tree.ts';
import { unknown } from './values.ts';

/** What a name means. An entity's type is the one that this scope's declaration gave it. */
export type Binding = { readonly span: Span } & Readonly<
  | { kind: 'entity'; entity: Entity; type: CType; isWeak?: boolean }
  | { kind: 'typedef' | 'tag'; type: CType }
  | { kind: 'enumerator'; value: bigint }
  | { kind: 'label'; label: Label }
>;

export interface FunctionContext {
  readonly entity: FunctionEntity;
  readonly body: Body;
  readonly labels: ReadonlyMap<string, Label>;
  visible: Visible | undefined;
  barrier: Barrier | undefined;
}

/** The start of a region that no jump may enter: the scope of a variable-length array, or `({ })`. */
export interface Barrier {
  readonly span: Span;
  /** The latest variable-length array in scope within it. */
  readonly array: VariableEntity | undefined;
  readonly previous: Barrier | undefined;
}

/** The state of checking one file. */
export interface Context {
  readonly dialect: Dialect;
  /** Higher Subleq ignores types: any word may be dereferenced, indexed or called. */
  readonly isUntyped: boolean;
  readonly origin: Origin;
  readonly bits: number;
  readonly reporter: Reporter;
  readonly linker: Linker;
  readonly scopes: Scopes<Binding>;
  readonly skippedNames: ReadonlySet<string>;
  current: FunctionContext | undefined;
}

export function bindingOf(entity: Entity, span = entity.span, type = entity.type): Binding {
  return { kind: 'entity', span, entity, type };
}

/** Gives a name a meaning in the innermost scope, where it must be new. */
export function declare({ scopes, reporter }: Context, name: string, binding: Binding): void {
  const previous = scopes.findInInnermost(name);
  // A program may use for itself a name that only a standard header has declared.
  if (previous && !isLibraryFile(previous.span.file)) {
    reporter.error(binding.span, `${quote(name)} is already declared in this scope`, {
      notes: [{ message: 'the first is here', span: bare(previous.span) }],
    });
  }
  scopes.declare(name, binding);
}

/** A local that the program cannot name. Without a name it is a plain temporary. */
export function temporary(
  { linker, current }: Context,
  span: Span,
  type: CType,
  name = '',
): VariableEntity {
  const entity = linker.variable(name, span, type, 'local');
  current?.body.locals.push(entity);
  return entity;
}

export function requireFloats({ bits, reporter }: Context, span: Span): void {
  if (bits === 32 || bits === 64) return;
  reporter.fatal(span, 'floating point needs words of 32 or 64 bits', {
    hint: `choose one with ${setting('wordSize')}`,
  });
}

/** Reports an error, and gives a value with which checking can go on. */
export function refuse({ reporter }: Context, span: Span, message: string, hint?: string): Value {
  reporter.error(span, message, { hint });
  return unknown(span);
}
