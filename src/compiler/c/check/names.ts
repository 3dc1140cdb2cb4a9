import type { Span } from '../../../diagnostics/source.ts';
import { MISSING } from '../missing.ts';
import { didYouMean, quote } from '../../reporter.ts';
import { pointerTo, UNDECLARED_FUNCTION, VOID, type CType } from '../types.ts';
import { bindingOf, refuse, requireFloats, type Context } from './context.ts';
import type { Label, Value } from './tree.ts';
import { constant, dereference, rvalue, unknown, UNKNOWN, variable } from './values.ts';

/** Finds what a name in an expression means, and explains one that means nothing. */
export class NameResolver {
  readonly #context: Context;
  readonly #undeclaredNames = new Set<string>();

  constructor(context: Context) {
    this.#context = context;
  }

  value(name: string, span: Span): Value {
    const { scopes, linker, current } = this.#context;
    const binding = scopes.find(name);
    if (!binding) {
      if (current?.labels.has(name)) return this.labelAddress(name, span);
      if (current && name === '__func__') {
        return variable(
          span,
          linker.literal([...new TextEncoder().encode(current.entity.name)], span),
        );
      }
      return this.#undeclared(name, span);
    }
    if (binding.kind === 'enumerator') return constant(span, binding.value);
    if (binding.kind === 'label') return addressOfLabel(span, binding.label);
    if (binding.kind !== 'entity')
      return refuse(this.#context, span, `${quote(name)} is a type, not a value`);
    const { entity, type } = binding;
    if (!binding.isWeak && mentionsFloats(type)) requireFloats(this.#context, span);
    if (!binding.isWeak) linker.use(entity, span);
    if (entity.kind === 'variable' && entity.isIndirect)
      return dereference(span, type, variable(span, entity));
    if (entity.kind === 'variable') return { ...variable(span, entity), type };
    return rvalue(span, type, { kind: 'code', target: entity }, false);
  }

  #undeclared(name: string, span: Span): Value {
    const { scopes, linker, skippedNames, isUntyped } = this.#context;
    if (skippedNames.has(name)) return unknown(span);
    const header = linker.headerOf(name);
    const declared = scopes
      .names()
      .filter((other) => !this.#undeclaredNames.has(other) && !other.includes(' '));
    this.#undeclaredNames.add(name);
    let hint = MISSING.get(name) ?? didYouMean(name, declared);
    if (header) hint = isUntyped ? `declare it first: int ${name}();` : `#include <${header}>`;
    // Once is enough for each scope.
    scopes.declare(name, bindingOf(linker.variable(name, span, UNKNOWN, 'local')));
    return refuse(this.#context, span, `${quote(name)} is not declared`, hint);
  }

  labelAddress(name: string, span: Span): Value {
    const label = this.#context.current?.labels.get(name);
    return label
      ? addressOfLabel(span, label)
      : refuse(this.#context, span, `there is no label ${quote(name)} here`);
  }

  /** Old C may call a function that it has not declared. */
  declareImplicitly(name: string, span: Span): void {
    const { scopes, linker, reporter, isUntyped, origin } = this.#context;
    if (isUntyped || scopes.find(name) || !linker.isFunction(name)) return;
    const header = linker.headerOf(name);
    if (!name.startsWith('__builtin_'))
      reporter.warn(span, `${quote(name)} is called before it is declared`, {
        hint: header ? `#include <${header}>` : 'declare it above',
      });
    const entity = linker.external(name, span, UNDECLARED_FUNCTION, origin, 'c');
    linker.use(entity, span);
    scopes.declare(name, bindingOf(entity, span));
  }
}

function mentionsFloats(type: CType): boolean {
  if (type.kind !== 'function') return false;
  return (
    type.result.kind === 'float' || (type.parameters?.some(({ kind }) => kind === 'float') ?? false)
  );
}

function addressOfLabel(span: Span, target: Label): Value {
  return rvalue(span, pointerTo(VOID), { kind: 'code', target }, false);
}
