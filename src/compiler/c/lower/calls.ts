// An argument or a result is passed as its words, lowest first. A large struct is passed as its
// address, and the callee copies it. To return one, a function takes a first argument that says where.
import { LINK_REGISTER } from '../../ir/registers.ts';
import { constant, newVariable, type Operand, type Place, type Variable } from '../../ir/ir.ts';
import { formatOf } from '../check/linker.ts';
import type { FunctionEntity, Value } from '../check/tree.ts';
import { isLargeRecord, isPlainWord, sizeOf } from '../types.ts';
import { CompoundLowering } from './compounds.ts';
import type { Node } from './expressions.ts';
import type { Address } from './places.ts';
import { splitPrintf } from './printf.ts';

type Words = readonly Operand[];

export abstract class CallLowering extends CompoundLowering {
  /** In a function that calls `setjmp`: a copy of its return address, which a deeper call of it overwrites. */
  protected savedLink: Place | undefined;

  protected call(node: Node<'call'>, results: readonly Place[]): void {
    if (isLargeRecord(node.type)) this.callInto(node, this.scratch('result', sizeOf(node.type)!));
    else this.#perform(node, this.#evaluate(node), [], results);
  }

  protected callInto(node: Node<'call'>, result: Address): void {
    this.#perform(node, this.#evaluate(node), [this.pointerTo(result)], []);
  }

  /** The words of the callee and of each argument, which are evaluated last first. */
  #evaluate({ callee, args, variadicFrom }: Node<'call'>): Words[] {
    const written = [callee, ...args];
    const firstEffect = written.findIndex(({ hasEffects }) => hasEffects);
    const operands: Words[] = [];
    for (let at = args.length; at >= 0; at--) {
      const isExposed = firstEffect >= 0 && firstEffect < at;
      const words = isPlainWord(written[at].type)
        ? [this.value(written[at])]
        : this.#argument(written[at], at > variadicFrom, isExposed);
      operands.push(isExposed ? words.map((word) => this.held(word)) : words);
    }
    return operands.reverse();
  }

  #perform(
    { callee, args, variadicFrom }: Node<'call'>,
    [[target], ...values]: Words[],
    hidden: Words,
    [to, ...more]: readonly (Place | undefined)[],
  ): void {
    const { code, module } = this;
    const entity =
      callee.kind === 'code' && callee.target.kind === 'function' ? callee.target : undefined;
    if (entity && this.#performInline(entity, args, values, to)) return;
    // Variadic arguments lie at descending addresses, so the high word of each goes first.
    const passed = values.flatMap((words, at) => (at < variadicFrom ? words : words.toReversed()));
    code.perform(
      'call',
      [target, ...hidden, ...passed],
      to,
      more.length > 0 ? (more as Variable[]) : undefined,
    );
    if (this.savedLink && entity?.inLibrary && entity.name === 'setjmp')
      code.copy(module.libraryCell(LINK_REGISTER), this.savedLink);
  }

  /** `isExposed` says that arguments with effects are evaluated after it. */
  #argument(node: Value, isVariadic: boolean, isExposed: boolean): Words {
    if (!isLargeRecord(node.type) || isVariadic) return this.words(node);
    const isFresh = node.kind === 'call' || node.kind === 'initialised';
    if (!isExposed || isFresh) return [this.pointerTo(this.source(node))];
    const copy = this.scratch('argument', sizeOf(node.type)!);
    this.put(copy, node);
    return [this.pointerTo(copy)];
  }

  /** Returns whether the function is one that needs no call. */
  #performInline(
    entity: FunctionEntity,
    args: readonly Value[],
    values: Words[],
    to: Place | undefined,
  ): boolean {
    const { code, module } = this;
    if (entity.name === '__builtin_halt') code.leave('halt');
    else if (entity.name === '__builtin_heap')
      code.copy(to ?? newVariable(), constant(0, module.heap));
    else if (entity.name === '__builtin_print_int')
      code.perform('print', [values.at(0)?.[0] ?? constant(0)]);
    else {
      const format = module.settings.optimise && formatOf(entity, args);
      // A Higher Subleq program may write to a literal, through another use of the same text.
      if (!format || !entity.body || (entity.body.dialect !== 'c' && format.otherUses > 0))
        return false;
      const printed = values.slice(1).map((words, at) => ({
        type: args[at + 1].type,
        words: words.map((word) => this.held(word)),
      }));
      return splitPrintf(module, code, entity.body.dialect, format.bytes, printed, to);
    }
    return true;
  }
}
