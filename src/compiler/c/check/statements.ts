// Flattens a function's statements into steps, in which loops and conditions have become labels.
import type { Span } from '../../../diagnostics/source.ts';
import { wrap } from '../../arithmetic.ts';
import { MAX_CASE_RANGE } from '../../limits.ts';
import { bare, didYouMean, quote } from '../../reporter.ts';
import type { Block, Expression, Loop, Marker, Statement } from '../parse/syntax.ts';
import { describeType, VOID } from '../types.ts';
import { refuse, type Barrier } from './context.ts';
import { convert } from './conversions.ts';
import { DeclarationChecker } from './declarations.ts';
import { widthOf } from './folding.ts';
import { checkCondition } from './mistakes.ts';
import type { Case, Label, Value } from './tree.ts';
import { rvalue } from './values.ts';

type Node<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

interface OpenSwitch {
  readonly cases: Case[];
  readonly seen: Map<bigint | 'default', Span>;
  readonly otherwise: Label;
  /** The bits of the value that it tests. */
  readonly width: number;
  readonly barrier: Barrier | undefined;
}

/** Where `break`, `continue` and `case` belong. */
interface Surroundings {
  readonly break?: Label;
  readonly continue?: Label;
  readonly switch?: OpenSwitch;
}

export const newLabel = (name: string): Label => ({ kind: 'label', name });

export class StatementChecker extends DeclarationChecker {
  #placed = new Map<string, Span>();
  #barrierAt = new Map<Label, Barrier | undefined>();
  #gotos: { label: Label; span: Span; barrier: Barrier | undefined }[] = [];
  /** Those of the statement that is being checked, for any `({ })` within it. */
  #around: Surroundings = {};

  protected functionBody({ statements, span }: Block): void {
    [this.#placed, this.#barrierAt, this.#gotos] = [new Map(), new Map(), []];
    for (const statement of statements) this.#statement(statement, {});
    this.add({ kind: 'return', value: undefined }, span);
    for (const goto of this.#gotos)
      this.#checkJump(goto.span, goto.barrier, this.#barrierAt.get(goto.label));
  }

  #checkJump(span: Span, from: Barrier | undefined, to: Barrier | undefined): void {
    while (to && from && from !== to) from = from.previous;
    if (!to || from) return;
    const what =
      to.array === to.previous?.array
        ? 'a statement expression'
        : 'the scope of a variable-length array';
    this.context.reporter.error(span, `this jumps into ${what}`, {
      notes: [{ message: 'that is here', span: bare(to.span) }],
    });
  }

  /** Its value is that of its last statement, if that is an expression. */
  protected statementExpression({ statements, span }: Block): Value {
    const { context } = this;
    if (!context.current)
      return refuse(context, span, 'a statement expression must be inside a function');
    const { current } = this;
    const { visible, barrier, body } = current;
    const [start, around] = [body.steps.length, this.#around];
    current.barrier = { span, array: barrier?.array, previous: barrier };
    context.scopes.enter();
    let last = statements.at(-1);
    for (const statement of statements.slice(0, -1)) this.#statement(statement, around);
    if (last?.kind === 'marked') {
      for (const marker of last.markers) this.#marker(marker, around);
      last = last.body;
    }
    const written = last?.kind === 'expression' ? last.value : undefined;
    if (last && !written) this.#statement(last, around);
    const result = written && this.expressions.decayed(this.expressions.expression(written));
    context.scopes.leave();
    Object.assign(current, { visible, barrier });
    this.#around = around;
    return rvalue(
      span,
      result?.type ?? VOID,
      { kind: 'statements', steps: body.steps.splice(start), result },
      true,
    );
  }

  #place(label: Label): void {
    this.add({ kind: 'label', label });
  }

  #branch(condition: Expression, yes: Label, no: Label): void {
    if (!this.context.isUntyped) checkCondition(this.context, condition);
    this.add(
      { kind: 'branch', condition: this.expressions.condition(condition), yes, no },
      condition.span,
    );
  }

  #statement(node: Statement, around: Surroundings): void {
    this.#around = around;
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
          this.add({ kind: 'evaluate', value: this.expressions.expression(node.value) }, node.span)
        );
      case 'marked':
        for (const marker of node.markers) this.#marker(marker, around);
        return node.body && this.#statement(node.body, around);
      case 'break':
      case 'continue': {
        const label = around[node.kind];
        if (label) return this.add({ kind: 'goto', label }, node.span);
        const where = node.kind === 'break' ? 'a loop or a switch' : 'a loop';
        return this.context.reporter.error(node.span, `'${node.kind}' is not inside ${where}`);
      }
    }
  }

  #scoped(node: Node<'block' | 'loop'>, around: Surroundings): void {
    const { current } = this;
    const { visible, barrier } = current;
    this.context.scopes.enter();
    if (node.kind === 'loop') this.#loop(node, around);
    else for (const statement of node.statements) this.#statement(statement, around);
    this.context.scopes.leave();
    const hadArrays = current.barrier !== barrier;
    Object.assign(current, { visible, barrier });
    if (hadArrays)
      this.add({
        kind: 'evaluate',
        value: this.callRoutine(node.span, '__pop_arrays', [this.latestArray(node.span)]),
      });
  }

  #ifStatement({ clauses, otherwise }: Node<'if'>, around: Surroundings): void {
    const end = newLabel('endif');
    for (const { condition, body } of clauses) {
      const [yes, no] = [newLabel('then'), newLabel('else')];
      this.#branch(condition, yes, no);
      this.#place(yes);
      this.#statement(body, around);
      this.add({ kind: 'goto', label: end });
      this.#place(no);
    }
    if (otherwise) this.#statement(otherwise, around);
    this.#place(end);
  }

  /** The test comes last, so that a turn of the loop needs no other jump. */
  #loop({ span, start, condition, step, body, testsFirst }: Loop, around: Surroundings): void {
    const [top, next, test, end] = ['loop', 'next', 'test', 'done'].map(newLabel);
    if (start) this.#statement(start, around);
    if (testsFirst) this.add({ kind: 'goto', label: test });
    this.#place(top);
    this.#statement(body, { ...around, break: end, continue: next });
    this.#place(next);
    this.#around = around;
    if (step) this.add({ kind: 'evaluate', value: this.expressions.expression(step) }, step.span);
    this.#place(test);
    if (condition) this.#branch(condition, top, end);
    else this.add({ kind: 'goto', label: top }, span);
    this.#place(end);
  }

  #switchStatement({ value, body }: Node<'switch'>, around: Surroundings): void {
    const tested = this.expressions.value(value);
    if (tested.type.kind === 'float' || tested.type.kind === 'record')
      refuse(
        this.context,
        value.span,
        `a switch needs an integer, not '${describeType(tested.type)}'`,
      );
    const [otherwise, end] = [newLabel('default'), newLabel('done')];
    const width = widthOf(tested.type, this.context.bits);
    const open: OpenSwitch = {
      cases: [],
      seen: new Map(),
      otherwise,
      width,
      barrier: this.current.barrier,
    };
    this.add({ kind: 'switch', value: tested, cases: open.cases, otherwise }, value.span);
    this.#statement(body, { ...around, break: end, switch: open });
    if (!open.seen.has('default')) this.#place(open.otherwise);
    this.#place(end);
  }

  #marker(marker: Marker, { switch: open }: Surroundings): void {
    const { reporter, scopes, isUntyped } = this.context;
    if (marker.kind === 'label') {
      const label = this.current.labels.get(marker.name) ?? newLabel(marker.name);
      this.#barrierAt.set(label, this.current.barrier);
      this.#requireNew(this.#placed, marker.name, marker.span, `the label ${quote(marker.name)}`);
      if (isUntyped) scopes.declare(marker.name, { kind: 'label', span: marker.span, label });
      return this.#place(label);
    }
    if (!open) return reporter.error(marker.span, `'${marker.kind}' is not inside a switch`);
    this.#checkJump(marker.span, open.barrier, this.current.barrier);
    if (marker.kind === 'default') {
      this.#requireNew(open.seen, 'default', marker.span, "'default'");
      return this.#place(open.otherwise);
    }
    const first = this.expressions.integer(marker.value, 'a case');
    const last = marker.last ? this.expressions.integer(marker.last, 'a case') : first;
    if (first === undefined || last === undefined) return;
    if (last - first >= MAX_CASE_RANGE)
      return reporter.error(marker.span, `this range passes the limit of ${MAX_CASE_RANGE} cases`, {
        hint: "test it with 'if'",
      });
    const label = newLabel('case');
    for (let given = first; given <= last; given++) {
      const value = wrap(given, open.width);
      this.#requireNew(open.seen, value, marker.value.span, `the case ${value}`);
      open.cases.push({ value, label });
    }
    this.#place(label);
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
    const { labels } = this.current;
    if (target.kind === 'name') {
      const label = labels.get(target.name);
      if (label) {
        this.#gotos.push({ label, span, barrier: this.current.barrier });
        return this.add({ kind: 'goto', label }, span);
      }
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
    this.add({ kind: 'computed-goto', value: this.expressions.word(address) }, span);
  }

  #returnStatement({ value, span }: Node<'return'>): void {
    const { type, name } = this.current.entity;
    if (!value || type.kind !== 'function')
      return this.add({ kind: 'return', value: undefined }, span);
    if (type.result.kind !== 'void') {
      return this.add(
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
    this.add({ kind: 'evaluate', value: ignored }, span);
    this.add({ kind: 'return', value: undefined });
  }
}
