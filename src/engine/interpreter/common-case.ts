// Most machines first ask whether an operand is a port, such as -1, and then use it as an address. The
// bounds check of that access would catch a port as well, so the usual step can do without the test.
import type { Behaviour, Operation } from '../../machines/behaviour.ts';
import type { Target } from '../../machines/target.ts';

/** The parts of a step whose test is sure to say no, if all accesses after it are within bounds. */
export function testsImpliedByBounds({ rules }: Target, root: Behaviour): Set<Behaviour> {
  const implied = new Set<Behaviour>();

  /** Returns the results that are used as addresses, before any test that has to stay. */
  function visit(part: Behaviour, earlier: readonly Operation[]): number[] {
    const { ending } = part;
    const operations = [...earlier, ...part.operations];
    const addresses = part.operations.flatMap((it) => ('address' in it ? [it.address] : []));
    if (ending.kind !== 'branch') return addresses;
    const later = visit(ending.no, operations);
    const other = operations[ending.b];
    const isAboutNegatives =
      other.kind === 'constant' &&
      (ending.test === 'equal' ? other.value < 0 : ending.test === 'less' && other.value <= 0);
    if (!isAboutNegatives || !later.includes(ending.a)) return addresses;
    implied.add(part);
    return [...addresses, ...later];
  }

  if (rules.negativeAddress === 'fault') visit(root, []);
  return implied;
}
