// From a machine's behaviour to a state machine. Nothing here knows any machine, or any Verilog.
//
//   translate     the behaviour tree becomes a graph of effects, whose values are terms
//   merge tails   ways through the step that end alike are joined, so they share their logic
//   simplify      terms are tidied
//   schedule      the graph is cut into states of one clock cycle, with one access in each
import type { Image } from '../../image/image.ts';
import type { Behaviour } from '../../machines/behaviour.ts';
import { behaviourOf } from '../../machines/recorder.ts';
import { dimensionsOf, type Dimensions } from './dimensions.ts';
import { Graph, type Node } from './graph.ts';
import { mergeTails } from './merge-tails.ts';
import { Scheduler } from './schedule.ts';
import { simplifierFor } from './simplify.ts';
import { exitsOf, statesFrom, type State } from './states.ts';
import { Terms } from './terms.ts';
import { DATA, Translator, type StorageBits } from './translate.ts';

export interface Design {
  readonly dimensions: Dimensions;
  readonly terms: Terms;
  /** The first begins each step. */
  readonly states: readonly State[];
  /** A state that does nothing but jump, and can so make the next step's first fetch as well. */
  readonly overlapped: State | undefined;
  /** The width of a cell of the separate data store. */
  readonly dataBits: number;
}

/** A width that still grows after this many rounds belongs to a counter, which needs a whole cell. */
const PATIENT_ROUNDS = 3;

export function designCore(image: Image, memoryCells: number): Design {
  const { target } = image;
  const dimensions = dimensionsOf(image, memoryCells, writesMemory(behaviourOf(target)));
  const terms = new Terms(target.arithmeticBits, target.cellBits);
  const graph = new Graph();
  const { root, bits } = translateNarrowly(dimensions, terms, graph);
  const step = graph.mapTerms(mergeTails(root, terms, graph), simplifierFor(terms));
  const states = statesFrom(new Scheduler(dimensions, terms).schedule(step));
  return {
    dimensions,
    terms,
    states,
    overlapped: dimensions.pcPerCell > 0 ? soleJump(states) : undefined,
    dataBits: bits.get(DATA) ?? 1,
  };
}

/**
 * Registers and data cells start at 0, so they need only be as wide as what is written to them. That
 * depends on what is read from them, so start at one bit and widen until nothing changes.
 */
function translateNarrowly(
  dimensions: Dimensions,
  terms: Terms,
  graph: Graph,
): { root: Node; bits: StorageBits } {
  const bits = new Map<number, number>();
  for (let round = 1; ; round++) {
    const translator = new Translator(dimensions, terms, graph, new Map(bits));
    const root = translator.translate();
    const grown = [...translator.bitsWritten].filter(
      ([storage, width]) => width > (bits.get(storage) ?? 1),
    );
    if (grown.length === 0) return { root, bits };
    for (const [storage, width] of grown) {
      bits.set(storage, round > PATIENT_ROUNDS ? dimensions.target.cellBits : width);
    }
  }
}

/**
 * A machine that reads its target last, as BitBitJump does, would spend a cycle only on loading the
 * PC. If no other state jumps, the PC's multiplexer can move in front of its incrementer, and that
 * cycle is saved at no cost in logic.
 */
function soleJump(states: readonly State[]): State | undefined {
  const jumping = states.filter((state) =>
    exitsOf(state.transition).some(({ kind }) => kind === 'jump'),
  );
  if (jumping.length !== 1) return undefined;
  const [{ action, transition }] = jumping;
  const isIdle = action.kind === 'none' && transition.assignments.length === 0;
  return isIdle && transition.kind === 'jump' ? jumping[0] : undefined;
}

function writesMemory({ operations, ending }: Behaviour): boolean {
  if (operations.some((each) => each.kind === 'store' && each.space !== 'data')) return true;
  return ending.kind === 'branch' && (writesMemory(ending.yes) || writesMemory(ending.no));
}
