// Loads and stores of a symbolic step at any address. An address that is known names a slot. One that
// has a few unknown bits is a look-up among a few slots. Any other is computed, and needs guards.
import type { Space } from '../../../machines/behaviour.ts';
import { Mark } from '../../memory.ts';
import type { Assumptions } from '../control/assumptions.ts';
import { BitVector, isConstant, type Algebra, type Value } from '../ir/algebra.ts';
import type { Constant } from '../ir/integers.ts';
import { areSameBits, MAX_TABLE_INPUTS, type Bit } from '../ir/logic.ts';
import { isNode, type Node, type Word } from '../ir/node.ts';
import type { EntryState } from './entry-state.ts';
import type { Environment } from './environment.ts';
import { REFUSAL, type NamedCells } from './named-cells.ts';
import type { Path } from './path.ts';

/** Among more candidates than this, a look-up is only worth unfolding when all are constant. */
const MAX_VOLATILE_CHOICES = 4;
const READ_MARKS = Mark.cached;
const WRITE_MARKS = Mark.cached | Mark.baked | Mark.watched;
/** Below this, a JavaScript number holds any address exactly. */
const EXACT_BITS = 52;

export class SymbolicMemory {
  hasComputedLoads = false;
  hasComputedStores = false;
  readonly #algebra: Algebra;
  readonly #assumptions: Assumptions;
  readonly #entry: EntryState;
  readonly #named: NamedCells;
  /** The slot of cell 0. */
  readonly #base: number;
  readonly #addressesPerCell: number;
  readonly #bitShift: number;
  /** Indexes from these on are negative addresses, or name cells that do not exist yet. */
  readonly #dataCells: number;
  readonly #memoryCells: number;
  /** Set where memory can grow past the cells that a word can address. */
  readonly #addressableCells: number | undefined;
  /** A bit machine goes through a cell a bit at a time, so the last computed index is worth keeping. */
  #lastAddress: readonly Bit[] = [];
  #lastIndex: Word = 0;

  constructor(environment: Environment, algebra: Algebra, entry: EntryState, named: NamedCells) {
    const { target, memory } = environment.core;
    const { addressesPerCell, definition, rules, wordSize } = target;
    const addresses = 2 ** (rules.negativeAddress === 'wrap' ? wordSize : wordSize - 1);
    const addressable = addresses / addressesPerCell;
    this.#algebra = algebra;
    this.#assumptions = environment.assumptions;
    this.#entry = entry;
    this.#named = named;
    this.#base = memory.base;
    this.#addressesPerCell = addressesPerCell;
    this.#bitShift = Math.log2(addressesPerCell);
    this.#dataCells = Math.min(addresses, definition.dataCells ?? 0);
    this.#memoryCells = Math.min(addressable, memory.capacity);
    this.#addressableCells = addressable < environment.reservedCells ? addressable : undefined;
  }

  load(path: Path, space: Space, address: Value): Value {
    const algebra = this.#algebra;
    if (space === 'bit')
      return algebra.fromBit(algebra.logic.given(this.#loadBit(path, address), path));
    const cell = this.#cellOf(space, address);
    const value = isNode(cell)
      ? this.#loadComputed(path, space, cell, READ_MARKS)
      : this.#named.read(path, cell);
    return algebra.given(value, path);
  }

  store(path: Path, space: Space, address: Value, value: Value): void {
    const algebra = this.#algebra;
    const named = this.#named;
    const cell = this.#cellOf(space, address);
    if (space !== 'bit') {
      const stored = this.#fitCell(value);
      if (!isNode(cell)) return named.write(path, cell, stored);
      // A join learns what the location held before, since its other arm leaves that in place.
      if (path.isTentative) this.#loadComputed(path, space, cell, WRITE_MARKS);
      else this.#reach(path, space, cell, WRITE_MARKS);
      return named.storeInOrder(path, this.#baseOf(space), cell, stored);
    }

    const position = this.#positionOf(address);
    const bit = algebra.bitOf(value, 0);
    if (isNode(cell)) {
      const before = this.#loadComputed(path, space, cell, WRITE_MARKS);
      named.storeInOrder(path, this.#base, cell, this.#withBit(before, position, bit));
    } else if (isConstant(position)) named.writeBit(path, cell, Number(position), bit);
    else named.write(path, cell, this.#withBit(named.read(path, cell), position, bit));
  }

  /** Repeats the guards of an access that another trace has made. */
  guardAccess(path: Path, base: number, index: Node, marks: number): void {
    this.#reach(path, base === this.#base ? 'memory' : 'data', index, marks);
  }

  /** A load for which `guardAccess` has been called. */
  loadGuarded(path: Path, base: number, index: Word): Value {
    const initial = this.#algebra.graph.load(base, index, this.#entry.cellMask);
    return this.#named.afterOrderedStores(path, base, index, initial);
  }

  setRegister(path: Path, slot: number, value: Value): void {
    this.#named.write(path, slot, this.#fitCell(value));
  }

  #fitCell(value: Value): Value {
    const { cellMask } = this.#entry;
    const isWhole = cellMask === this.#algebra.integers.minusOne;
    return isWhole ? value : this.#algebra.calculate('and', value, cellMask);
  }

  /** A slot, or the node that indexes the space. */
  #cellOf(space: Space, address: Value): number | Node {
    const { integers } = this.#algebra;
    const shift = space === 'data' ? 0 : this.#bitShift;
    let cell: number;
    if (typeof address === 'number' && address >= 0) cell = address >> shift;
    else {
      const index = this.#indexOf(address, shift);
      if (isNode(index)) return index;
      cell = integers.unsigned(index);
    }
    if (cell >= (space === 'data' ? this.#dataCells : this.#memoryCells)) throw REFUSAL;
    return this.#baseOf(space) + cell;
  }

  #indexOf(address: Value, shift: number): Word {
    const algebra = this.#algebra;
    const isKept = address instanceof BitVector && shift > 0;
    if (isKept && areSameBits(address.bits, this.#lastAddress, shift)) return this.#lastIndex;
    const index = algebra.toWord(
      algebra.calculate('shiftRight', address, algebra.integers.of(shift)),
    );
    if (isKept) [this.#lastAddress, this.#lastIndex] = [address.bits.slice(), index];
    return index;
  }

  #positionOf(address: Value): Value {
    if (typeof address === 'number') return address & (this.#addressesPerCell - 1);
    const algebra = this.#algebra;
    const bits: Bit[] = [];
    while (bits.length < this.#bitShift) bits.push(algebra.bitOf(address, bits.length));
    return algebra.simplest(new BitVector(bits));
  }

  #loadBit(path: Path, address: Value): Bit {
    const algebra = this.#algebra;
    const unfolded = address instanceof BitVector ? this.#unfoldLookUp(path, address) : undefined;
    if (unfolded !== undefined) return unfolded;
    const cell = this.#cellOf('bit', address);
    const position = this.#positionOf(address);
    if (!isNode(cell) && isConstant(position))
      return this.#named.readBit(path, cell, Number(position));
    const word = isNode(cell)
      ? this.#loadComputed(path, 'bit', cell, READ_MARKS)
      : this.#named.read(path, cell);
    if (isConstant(position)) return algebra.bitOf(word, Number(position));
    return algebra.bitOf(algebra.calculate('shiftRight', word, position), 0);
  }

  /** A load whose address has few unknown bits is a function of those bits. */
  #unfoldLookUp(path: Path, address: BitVector): Bit | undefined {
    const { logic, integers } = this.#algebra;
    const unknowns = this.#algebra.unknownsOf(address);
    const addresses = unknowns.length <= MAX_TABLE_INPUTS && addressesOf(address.bits, unknowns);
    if (!addresses) return undefined;
    const choices: Bit[] = [];
    let rows = 0;
    let isTable = true;
    let steadySlot = -1;
    let steady: Constant = 0;
    for (let row = 0; row < addresses.length; row++) {
      const cell = Math.floor(addresses[row] / this.#addressesPerCell);
      const slot = this.#base + cell;
      const position = addresses[row] & (this.#addressesPerCell - 1);
      if (cell >= this.#memoryCells) return undefined;
      if (slot !== steadySlot && this.#assumptions.isSteady(slot)) {
        steadySlot = slot;
        steady = this.#entry.bake(slot);
      }
      if (slot !== steadySlot && addresses.length > MAX_VOLATILE_CHOICES) return undefined;
      const choice =
        slot === steadySlot
          ? integers.bit(steady, position)
          : this.#named.readBit(path, slot, position);
      choices.push(choice);
      rows |= (choice & 1) << row;
      isTable &&= choice < 2;
    }
    return isTable ? logic.lookUp(unknowns, rows) : logic.choose(unknowns, choices);
  }

  #withBit(word: Value, position: Value, bit: Bit): Value {
    const algebra = this.#algebra;
    if (isConstant(position)) return algebra.withBit(word, Number(position), bit);
    const { graph, integers, packer } = algebra;
    const [before, count] = [algebra.toWord(word), algebra.toWord(position)];
    const cleared = graph.bitwise(
      'and',
      before,
      graph.not(graph.shift('shiftLeft', integers.one, count)),
    );
    return graph.bitwise('or', cleared, graph.shift('shiftLeft', packer.flag(bit), count));
  }

  #loadComputed(path: Path, space: Space, index: Node, marks: number): Value {
    this.#reach(path, space, index, marks);
    return this.loadGuarded(path, this.#baseOf(space), index);
  }

  /** Guards an access at a computed address. */
  #reach(path: Path, space: Space, index: Node, marks: number): void {
    const key = -2 * index.id - Number(space === 'data');
    const checked = path.factAbout(key) ?? 0;
    if ((checked & marks) === marks) return;
    // Both arms of a join are computed, so each is safe only by what their trunk has guarded.
    if (path.isTentative) throw REFUSAL;
    if (checked === 0) {
      const { integers } = this.#algebra;
      const most = space === 'data' ? this.#dataCells : this.#addressableCells;
      if (most !== undefined && most < 2 ** integers.size)
        this.#named.guard(
          path,
          this.#algebra.test('lessUnsigned', index, integers.of(most)),
          'range',
        );
      if (space !== 'data') path.guards.push({ kind: 'bounds', word: index });
    }
    // A store after a load of the same cell needs one guard, and that is the store's.
    const guard = { kind: 'marks', word: index, base: this.#baseOf(space), marks } as const;
    const weaker = path.guards.findIndex(
      (other) => other.kind === 'marks' && other.word === index && other.base === guard.base,
    );
    path.guards[weaker < 0 ? path.guards.length : weaker] = guard;
    path.facts.set(key, marks);
    if (marks === WRITE_MARKS) this.hasComputedStores = true;
    else this.hasComputedLoads = true;
  }

  #baseOf(space: Space): number {
    return space === 'data' ? 0 : this.#base;
  }
}

/** The address in each row of a truth table over its unknown bits, taken as unsigned. */
function addressesOf(bits: readonly Bit[], unknowns: readonly Bit[]): number[] | undefined {
  const addresses = [0];
  const weights = [0, 0, 0, 0, 0];
  for (let at = 0, weight = 1; at < bits.length; at++, weight *= 2) {
    const bit = bits[at];
    if (bit === 0) continue;
    if (at >= EXACT_BITS) return undefined;
    if (bit & 1) addresses[0] += weight;
    if (bit >= 2) weights[unknowns.indexOf(bit & ~1)] += bit & 1 ? -weight : weight;
  }
  for (let input = 0; input < unknowns.length; input++)
    for (let row = 0; row < 1 << input; row++) addresses.push(addresses[row] + weights[input]);
  return addresses;
}
