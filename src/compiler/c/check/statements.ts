import type { Span } from '../../../diagnostics/source.ts';
import { wrap } from '../../arithmetic.ts';
import type { Expression, FunctionDefinition, Loop, Marker, Statement } from '../parse/syntax.ts';
import { bare, didYouMean, quote } from '../../reporter.ts';
import type { FunctionContext } from './context.ts';
import { DeclarationChecker } from './declarations.ts';
import { checkCondition } from './mistakes.ts';
import { convert } from './operators.ts';
import type { Action, Body, Case, Label } from './tree.ts';

type Node<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

interface OpenSwitch {
  readonly cases: Case[];
  readonly seen: Map<bigint | 'default', Span>;
  readonly otherwise: Label;
}

/** Where `break`, `continue` and `case` belong. */
interface Surroundings {
  readonly break?: Label;
  readonly continue?: Label;
  readonly switch?: OpenSwitch;
}

const newLabel = (name: string): Label => ({ kind: 'label', name });

export class Checker extends DeclarationChecker {
  #placed = new Map<string, Span>();

  definition({
    specifiers,
    declarator,
    parameters,
    labels,
    body: block,
  }: FunctionDefinition): void {
    const { context, expressions } = this;
    const type = expressions.types.derived(
      expressions.types.base(specifiers),
      declarator.derivations,
    );
    const entity = this.linked(declarator.name, type, specifiers);
    if (entity.kind !== 'function' || type.kind !== 'function') return;
    if (context.origin !== 'program' && context.linker.isReplaced(entity)) return;

    const body: Body = {
      dialect: context.dialect,
      parameters: [],
      locals: [],
      steps: [],
      walksParameters: type.variadic,
      walksLocals: false,
    };
    if (this.define(entity, declarator.name, type)) entity.body = body;
    const ownLabels = new Map([...labels].map((name) => [name, newLabel(name)]));
    context.current = { entity, body, labels: ownLabels, visible: undefined };
    this.#placed = new Map();
    context.scopes.enter();
    type.parameters?.forEach((parameterType, at) => {
      const { name } = parameters[at];
      const parameter = context.linker.variable(
        name?.text ?? 'unnamed',
        name ?? declarator.name,
        parameterType,
        'parameter',
      );
      body.parameters.push(parameter);
      if (name) this.bringIntoScope(parameter);
    });
    // In C, the parameters share a scope with the outermost locals.
    if (context.isUntyped) context.scopes.enter();
    for (const statement of block.statements) this.#statement(statement, {});
    this.#add({ kind: 'return', value: undefined }, block.span);
    if (context.isUntyped) context.scopes.leave();
    context.scopes.leave();
    context.current = undefined;
  }

  get #current(): FunctionContext {
    if (!this.context.current) throw new Error('a statement outside a function');
    return this.context.current;
  }

  #add(action: Action, span?: Span): void {
    const { body, visible } = this.#current;
    body.steps.push({ span, visible, ...action });
  }

  #place(label: Label): void {
    this.#add({ kind: 'label', label });
  }

  #branch(condition: Expression, yes: Label, no: Label): void {
    if (!this.context.isUntyped) checkCondition(this.context, condition);
    this.#add(
      { kind: 'branch', condition: this.expressions.value(condition), yes, no },
      condition.span,
    );
  }

  #statement(node: Statement, around: Surroundings): void {
    switch (node.kind) {
      case 'declaration':
        return this.declaration(node);
      case 'assertion':
        return this.assertion(node);
      case 'block':
      case 'loop':
        return this.#scoped(node, around);
      case 'if':
        return this.#ifStatement(node, around);
      case 'switch':
        return this.#switchStatement(node, around);
      case 'goto':
        return this.#gotoStatement(node);
      case 'return':
        return this.#returnStatement(node);
      case 'expression':
        return (
          node.value &&
          this.#add({ kind: 'evaluate', value: this.expressions.expression(node.value) }, node.span)
        );
      case 'marked':
        for (const marker of node.markers) this.#marker(marker, around);
        return node.body && this.#statement(node.body, around);
      case 'break':
      case 'continue': {
        const label = around[node.kind];
        if (label) return this.#add({ kind: 'goto', label }, node.span);
        const where = node.kind === 'break' ? 'a loop or a switch' : 'a loop';
        return this.context.reporter.error(node.span, `'${node.kind}' is not inside ${where}`);
      }
    }
  }

  #scoped(node: Node<'block' | 'loop'>, around: Surroundings): void {
    const { visible } = this.#current;
    this.context.scopes.enter();
    if (node.kind === 'loop') this.#loop(node, around);
    else for (const statement of node.statements) this.#statement(statement, around);
    this.context.scopes.leave();
    this.#current.visible = visible;
  }

  #ifStatement({ clauses, otherwise }: Node<'if'>, around: Surroundings): void {
    const end = newLabel('endif');
    for (const { condition, body } of clauses) {
      const [yes, no] = [newLabel('then'), newLabel('else')];
      this.#branch(condition, yes, no);
      this.#place(yes);
      this.#statement(body, around);
      this.#add({ kind: 'goto', label: end });
      this.#place(no);
    }
    if (otherwise) this.#statement(otherwise, around);
    this.#place(end);
  }

  /** The test comes last, so that a turn of the loop needs no other jump. */
  #loop({ span, start, condition, step, body, testsFirst }: Loop, around: Surroundings): void {
    const [top, next, test, end] = ['loop', 'next', 'test', 'done'].map(newLabel);
    if (start) this.#statement(start, around);
    if (testsFirst) this.#add({ kind: 'goto', label: test });
    this.#place(top);
    this.#statement(body, { ...around, break: end, continue: next });
    this.#place(next);
    if (step) this.#add({ kind: 'evaluate', value: this.expressions.expression(step) }, step.span);
    this.#place(test);
    if (condition) this.#branch(condition, top, end);
    else this.#add({ kind: 'goto', label: top }, span);
    this.#place(end);
  }

  #switchStatement({ value, body }: Node<'switch'>, around: Surroundings): void {
    const open: OpenSwitch = { cases: [], seen: new Map(), otherwise: newLabel('default') };
    const end = newLabel('done');
    this.#add(
      {
        kind: 'switch',
        value: this.expressions.value(value),
        cases: open.cases,
        otherwise: open.otherwise,
      },
      value.span,
    );
    this.#statement(body, { ...around, break: end, switch: open });
    if (!open.seen.has('default')) this.#place(open.otherwise);
    this.#place(end);
  }

  #marker(marker: Marker, { switch: open }: Surroundings): void {
    const { reporter, scopes, isUntyped, bits } = this.context;
    if (marker.kind === 'label') {
      const label = this.#current.labels.get(marker.name) ?? newLabel(marker.name);
      this.#requireNew(this.#placed, marker.name, marker.span, `the label ${quote(marker.name)}`);
      if (isUntyped) scopes.declare(marker.name, { kind: 'label', span: marker.span, label });
      return this.#place(label);
    }
    if (!open) return reporter.error(marker.span, `'${marker.kind}' is not inside a switch`);
    if (marker.kind === 'default') {
      this.#requireNew(open.seen, 'default', marker.span, "'default'");
      return this.#place(open.otherwise);
    }
    const given = this.expressions.integer(marker.value, 'a case');
    if (given === undefined) return;
    const entry = { value: wrap(given, bits), label: newLabel('case') };
    this.#requireNew(open.seen, entry.value, marker.value.span, `the case ${entry.value}`);
    open.cases.push(entry);
    this.#place(entry.label);
  }

  #requireNew<Key>(seen: Map<Key, Span>, key: Key, span: Span, what: string): void {
    const first = seen.get(key);
    if (!first) seen.set(key, span);
    else {
      this.context.reporter.error(span, `${what} appears twice`, {
        notes: [{ message: 'the first is here', span: bare(first) }],
      });
    }
  }

  #gotoStatement({ target, span }: Node<'goto'>): void {
    const { scopes, reporter, isUntyped, skippedNames } = this.context;
    const { labels } = this.#current;
    if (target.kind === 'name') {
      const label = labels.get(target.name);
      if (label) return this.#add({ kind: 'goto', label }, span);
      if (skippedNames.has(target.name)) return;
      if (!isUntyped || !scopes.find(target.name)) {
        return reporter.error(target.span, `this function has no label ${quote(target.name)}`, {
          hint: didYouMean(target.name, labels.keys()),
        });
      }
    }
    // GNU C writes `goto *p` for what Higher Subleq writes as `goto p`.
    const address =
      !isUntyped && target.kind === 'unary' && target.operator === '*' ? target.operand : target;
    this.#add({ kind: 'computed-goto', value: this.expressions.value(address) }, span);
  }

  #returnStatement({ value, span }: Node<'return'>): void {
    const { type, name } = this.#current.entity;
    if (!value || type.kind !== 'function')
      return this.#add({ kind: 'return', value: undefined }, span);
    if (type.result.kind !== 'void') {
      return this.#add(
        {
          kind: 'return',
          value: convert(this.context, this.expressions.value(value), type.result),
        },
        span,
      );
    }
    const ignored = this.expressions.expression(value);
    if (ignored.type.kind !== 'void')
      this.context.reporter.error(value.span, `${quote(name)} is void, and cannot return a value`);
    this.#add({ kind: 'evaluate', value: ignored }, span);
    this.#add({ kind: 'return', value: undefined });
  }
}
