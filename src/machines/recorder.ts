// The recorder turns a definition's `step` function into data. It calls `step` with a `Step` that
// does no arithmetic, and only writes down each operation that is asked of it. When `step` makes a
// test that has no answer yet, the call is abandoned, and made again twice: once with the answer yes,
// and once with no. The result is a tree with one leaf for each way through the step. For Subleq:
//
//   fetch A, B, C;  A = -1?  yes: ...
//                            no:  B = -1?  yes: load A; output; jump to the next
//                                          no:  load B, A; subtract; store;  0 < result?  ...
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import type {
  Behaviour,
  Calculation,
  Ending,
  Operation,
  Result,
  Space,
  Test,
} from './behaviour.ts';
import { faultyDefinition } from './check.ts';
import { UNBOUNDED } from './definition.ts';
import type { Step, Term, Value } from './step.ts';
import type { Target } from './target.ts';

const MAX_TESTS_IN_A_ROW = 64;
const MAX_WAYS = 2000;
const MAX_OPERATIONS = 2000;

const behaviours = new WeakMap<Target, Behaviour>();

/** Calls the definition's `step` once for each combination of answers to its tests. */
export function behaviourOf(target: Target): Behaviour {
  const { definition } = target;
  let ways = 0;

  function explore(answers: boolean[], first: Result): Behaviour {
    if (answers.length > MAX_TESTS_IN_A_ROW || ++ways > MAX_WAYS) {
      faultyDefinition(
        definition.name,
        'step has too many ways through it',
        'it must not loop on a test',
      );
    }
    const recorder = new Recorder(target, answers);
    try {
      definition.step(recorder, target.options);
      const ending = recorder.finish();
      return { first, operations: recorder.operations.slice(first), ending };
    } catch (error) {
      if (error instanceof DiagnosticError) throw error;
      if (!(error instanceof OpenTest)) {
        faultyDefinition(
          definition.name,
          `step failed: ${error instanceof Error ? error.message : String(error)}`,
        );
      }
      const after = recorder.operations.length;
      const yes = explore([...answers, true], after);
      const no = explore([...answers, false], after);
      const ending: Ending = { kind: 'branch', test: error.test, a: error.a, b: error.b, yes, no };
      return { first, operations: recorder.operations.slice(first), ending };
    }
  }

  const behaviour = behaviours.get(target) ?? explore([], 0);
  behaviours.set(target, behaviour);
  return behaviour;
}

/** Thrown to leave `step` at the first test that has no answer yet. */
class OpenTest {
  readonly test: Test;
  readonly a: Result;
  readonly b: Result;

  constructor(test: Test, a: Result, b: Result) {
    this.test = test;
    this.a = a;
    this.b = b;
  }
}

class Recorded {
  readonly result: Result;

  constructor(result: Result) {
    this.result = result;
  }

  valueOf(): never {
    throw new Error('a value is not a number: use m.add, m.equal and the like, not operators');
  }
}

class Recorder implements Step {
  readonly operations: Operation[] = [];
  readonly wordSize: number;
  readonly #target: Target;
  readonly #answers: Iterator<boolean, undefined>;
  #ending: Ending | undefined;
  #hasWritten = false;

  constructor(target: Target, answers: boolean[]) {
    this.#target = target;
    this.#answers = answers.values();
    this.wordSize = target.wordSize;
  }

  finish(): Ending {
    return this.#ending ?? { kind: 'jump', target: this.#result(this.next) };
  }

  get pc(): Value {
    return this.#record({ kind: 'pc' });
  }

  get next(): Value {
    const { definition, cellsPerInstruction, addressesPerCell } = this.#target;
    return this.add(
      this.pc,
      definition.countsInstructions ? 1 : cellsPerInstruction * addressesPerCell,
    );
  }

  operand(index: number): Value {
    const { operands, packedOperandBits } = this.#target.definition;
    if (!operands[index]) throw new Error(`there is no operand ${index}; they count from 0`);
    if (!packedOperandBits) return this.#instructionWord(index);
    const ones = 2 ** packedOperandBits - 1;
    const field = this.and(
      this.shiftRight(this.#instructionWord(0), index * packedOperandBits),
      ones,
    );
    return this.equal(field, ones) ? this.#record({ kind: 'constant', value: -1 }) : field;
  }

  #instructionWord(index: number): Value {
    const { cellsPerWord, rules, wordSize } = this.#target;
    const fetch = (offset: number): Value => this.#record({ kind: 'fetch', offset });
    let word = fetch(index * cellsPerWord);
    for (let byte = 1; byte < cellsPerWord; byte++) {
      word = this.or(this.shiftLeft(word, 8), fetch(index * cellsPerWord + byte));
    }
    if (!rules.unalignedJumps) return word;
    // The upper part shifts in two goes, because one shift cannot move a whole word.
    const skew = this.and(this.pc, wordSize - 1);
    const upper = this.shiftLeft(fetch(index + 1), 1);
    return this.or(
      this.#calculate('shiftRight', word, skew),
      this.#calculate('shiftLeft', upper, this.subtract(wordSize - 1, skew)),
    );
  }

  load(address: Term): Value {
    return this.#load('memory', address);
  }

  store(address: Term, value: Term): void {
    this.#store('memory', address, value);
  }

  loadBit(address: Term): Value {
    return this.#load('bit', address);
  }

  storeBit(address: Term, bit: Term): void {
    this.#store('bit', address, bit);
  }

  loadData(address: Term): Value {
    return this.#load('data', address);
  }

  storeData(address: Term, value: Term): void {
    this.#store('data', address, value);
  }

  register(name: string): Value {
    return this.#record({ kind: 'register', cell: this.#registerCell(name) });
  }

  setRegister(name: string, value: Term): void {
    this.#write({
      kind: 'setRegister',
      cell: this.#registerCell(name),
      value: this.#result(value),
    });
  }

  add(a: Term, b: Term): Value {
    return this.#calculate('add', a, b);
  }

  subtract(a: Term, b: Term): Value {
    return this.#calculate('subtract', a, b);
  }

  and(a: Term, b: Term): Value {
    return this.#calculate('and', a, b);
  }

  or(a: Term, b: Term): Value {
    return this.#calculate('or', a, b);
  }

  xor(a: Term, b: Term): Value {
    return this.#calculate('xor', a, b);
  }

  shiftLeft(a: Term, count: number): Value {
    return this.#calculate('shiftLeft', a, this.#shiftCount(count));
  }

  shiftRight(a: Term, count: number): Value {
    this.#needWidth('shiftRight');
    return this.#calculate('shiftRight', a, this.#shiftCount(count));
  }

  equal(a: Term, b: Term): boolean {
    return this.#answer('equal', a, b);
  }

  less(a: Term, b: Term): boolean {
    return this.#answer('less', a, b);
  }

  lessUnsigned(a: Term, b: Term): boolean {
    this.#needWidth('lessUnsigned');
    return this.#answer('lessUnsigned', a, b);
  }

  flag(test: Test, a: Term, b: Term): Value {
    if (test === 'lessUnsigned') this.#needWidth(test);
    else if (test !== 'equal' && test !== 'less')
      throw new Error('flag takes equal, less or lessUnsigned');
    return this.#record({ kind: 'flag', test, a: this.#result(a), b: this.#result(b) });
  }

  input(): Value {
    // A step that has to wait for input starts again later, so it must have changed nothing.
    if (this.#hasWritten) throw new Error('input must come before any write, and only once');
    return this.#write({ kind: 'input' });
  }

  inputEnded(): boolean {
    if (!this.operations.some(({ kind }) => kind === 'input')) {
      throw new Error('inputEnded must come after input');
    }
    return this.equal(this.#record({ kind: 'inputEnded' }), 1);
  }

  output(value: Term): void {
    this.#write({ kind: 'output', value: this.#result(value) });
  }

  jump(target: Term): void {
    if (this.#ending?.kind === 'halt' || this.#ending?.kind === 'fault') return;
    this.#ending = { kind: 'jump', target: this.#result(target) };
  }

  halt(): void {
    if (this.#ending?.kind !== 'fault') this.#ending = { kind: 'halt' };
  }

  fault(message: string): void {
    this.#ending = { kind: 'fault', message };
  }

  #load(space: Space, address: Term): Value {
    this.#needSpace(space);
    return this.#record({ kind: 'load', space, address: this.#result(address) });
  }

  #store(space: Space, address: Term, value: Term): void {
    this.#needSpace(space);
    this.#write({
      kind: 'store',
      space,
      address: this.#result(address),
      value: this.#result(value),
    });
  }

  #calculate(by: Calculation, a: Term, b: Term): Value {
    return this.#record({ kind: 'calculate', by, a: this.#result(a), b: this.#result(b) });
  }

  #answer(test: Test, a: Term, b: Term): boolean {
    const [left, right] = [this.#result(a), this.#result(b)];
    const answer = this.#answers.next().value;
    if (answer === undefined) throw new OpenTest(test, left, right);
    return answer;
  }

  #write(operation: Operation): Value {
    this.#hasWritten = true;
    return this.#record(operation);
  }

  #record(operation: Operation): Value {
    if (this.operations.length >= MAX_OPERATIONS) throw new Error('it has too many operations');
    return new Recorded(this.operations.push(operation) - 1) as unknown as Value;
  }

  #result(term: Term): Result {
    if (term instanceof Recorded) return term.result;
    if (typeof term !== 'number' || !Number.isSafeInteger(term)) {
      throw new Error(
        `an operation got ${typeof term === 'number' ? term : typeof term} where it needs a value or a whole number`,
      );
    }
    const value =
      this.wordSize > 32 ? term : (term << (32 - this.wordSize)) >> (32 - this.wordSize);
    return this.operations.push({ kind: 'constant', value }) - 1;
  }

  #shiftCount(count: number): number {
    if (Number.isInteger(count) && count >= 0 && count < this.wordSize) return count;
    throw new Error('a shift count must be a whole number below the word size');
  }

  #registerCell(name: string): number {
    const { registers = [], dataCells = 0 } = this.#target.definition;
    if (!registers.includes(name)) throw new Error(`'${name}' is not listed in registers`);
    return dataCells + registers.indexOf(name);
  }

  #needWidth(operation: string): void {
    if (this.wordSize === UNBOUNDED) throw new Error(`${operation} needs words of a fixed size`);
  }

  #needSpace(space: Space): void {
    const { addressing, definition } = this.#target;
    if (space === 'bit' && addressing !== 'bit')
      throw new Error("loadBit and storeBit need addressing: 'bit'");
    if (space === 'data' && !definition.dataCells)
      throw new Error('loadData and storeData need dataCells');
  }
}
