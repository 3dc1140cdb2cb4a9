// A machine's behaviour, made ready to be walked many times: every operation has one shape, constants
// are taken out, and what can be said of each branch beforehand has been worked out.
import type {
  Behaviour,
  Calculation,
  Operation,
  Space,
  Test,
} from '../../../machines/behaviour.ts';
import { behaviourOf } from '../../../machines/recorder.ts';
import type { Target } from '../../../machines/target.ts';
import { testsImpliedByBounds } from '../../interpreter/common-case.ts';
import { numberPaths } from '../../interpreter/path-masks.ts';

/** `a`, `b` and `result` index the results of a step, of which the first are its constants. */
export interface Instruction {
  readonly kind: Exclude<Operation['kind'], 'constant'>;
  readonly result: number;
  /** For `fetch` this is the offset, and for a register its slot. */
  readonly a: number;
  readonly b: number;
  readonly detail: Space | Calculation | Test | undefined;
}

export interface Part {
  readonly instructions: readonly Instruction[];
  /** A halt and a fault are left to the interpreter. */
  readonly ending: 'branch' | 'jump' | 'stop';
  readonly test: Test;
  /** A jump's target is `a`. */
  readonly a: number;
  readonly b: number;
  readonly yes: Part | undefined;
  readonly no: Part | undefined;
  /** The mask of the paths that pass through it. */
  readonly paths: number;
  /** It does no more than store and work out where to go, or no more than the latter. */
  readonly onlyStoresAndJumps: boolean;
  readonly onlyJumps: boolean;
  /** If `a` is a sound address, its test says no. */
  readonly isImpliedByBounds: boolean;
}

export interface StepProgram {
  readonly root: Part;
  readonly constants: readonly number[];
}

export function stepProgramOf(target: Target): StepProgram {
  const behaviour = behaviourOf(target);
  const paths = numberPaths(behaviour);
  const implied = testsImpliedByBounds(target, behaviour);
  const values = [...paths.keys()].flatMap(({ operations }) =>
    operations.flatMap((operation) => (operation.kind === 'constant' ? [operation.value] : [])),
  );
  const constants = [...new Set(values)];

  /** `indexes` has the index of the result of each operation on the way here. */
  function convert(part: Behaviour, earlier: readonly number[]): Part {
    const indexes = [...earlier];
    const instructions: Instruction[] = [];
    for (const operation of part.operations) {
      const result = constants.length + indexes.length;
      if (operation.kind !== 'constant')
        instructions.push(instructionOf(operation, result, indexes));
      indexes.push(operation.kind === 'constant' ? constants.indexOf(operation.value) : result);
    }
    const { ending } = part;
    const branch = ending.kind === 'branch' ? ending : undefined;
    const jumpsWithout = (...kinds: string[]): boolean =>
      ending.kind === 'jump' && !instructions.some(({ kind }) => kinds.includes(kind));
    return {
      instructions,
      ending: ending.kind === 'branch' || ending.kind === 'jump' ? ending.kind : 'stop',
      test: branch?.test ?? 'equal',
      a: ending.kind === 'jump' ? indexes[ending.target] : branch ? indexes[branch.a] : 0,
      b: branch ? indexes[branch.b] : 0,
      yes: branch && convert(branch.yes, indexes),
      no: branch && convert(branch.no, indexes),
      paths: paths.get(part)!.mask,
      onlyStoresAndJumps: jumpsWithout('load', 'input', 'output'),
      onlyJumps: jumpsWithout('load', 'input', 'output', 'store', 'setRegister'),
      isImpliedByBounds: implied.has(part),
    };
  }
  return { root: convert(behaviour, []), constants };
}

function instructionOf(
  operation: Exclude<Operation, { kind: 'constant' }>,
  result: number,
  indexes: readonly number[],
): Instruction {
  const { kind } = operation;
  const make = (a = 0, b = 0, detail?: Instruction['detail']): Instruction => ({
    kind,
    result,
    a,
    b,
    detail,
  });
  switch (operation.kind) {
    case 'fetch':
      return make(operation.offset);
    case 'load':
      return make(indexes[operation.address], 0, operation.space);
    case 'store':
      return make(indexes[operation.address], indexes[operation.value], operation.space);
    case 'register':
      return make(operation.cell);
    case 'setRegister':
      return make(operation.cell, indexes[operation.value]);
    case 'calculate':
      return make(indexes[operation.a], indexes[operation.b], operation.by);
    case 'flag':
      return make(indexes[operation.a], indexes[operation.b], operation.test);
    case 'output':
      return make(indexes[operation.value]);
    default:
      return make();
  }
}
