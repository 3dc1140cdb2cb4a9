// A step as a state machine: what the scheduler makes, and the Verilog is written from.
import type { Read, Term } from './terms.ts';

/** A value, both as the machine knows it and as one state finds it in registers and wires. */
export interface Value {
  readonly meaning: Term;
  readonly wiring: Term;
}

/** The one thing that a state asks of the RAM, the data store or the ports. */
export type Action =
  /** `distance` is how many cells the wanted one lies past where the PC points now. */
  | {
      readonly kind: 'fetch';
      readonly offset: number;
      readonly distance: number;
      readonly movesPc: boolean;
    }
  | { readonly kind: 'load'; readonly read: Read; readonly address: Value }
  | { readonly kind: 'store' | 'storeData'; readonly address: Value; readonly value: Value }
  | { readonly kind: 'input' }
  | { readonly kind: 'output'; readonly value: Value }
  | { readonly kind: 'none' };

/** `register` is a term, and stands for the register that holds it. */
export interface Assignment {
  readonly register: Term;
  readonly value: Value;
}

/** What happens at the clock edge that ends a state. */
export type Transition = { readonly assignments: readonly Assignment[] } & (
  | { readonly kind: 'goto'; readonly state: State }
  | {
      readonly kind: 'branch';
      readonly condition: Value;
      readonly yes: Transition;
      readonly no: Transition;
    }
  /** These three end the step. `cells` is how far the next instruction lies past the PC. */
  | { readonly kind: 'next'; readonly cells: number }
  | { readonly kind: 'jump'; readonly target: Value }
  | { readonly kind: 'halt' }
  /** It halts before the step, which so does not count. */
  | { readonly kind: 'stop' }
);

export interface State {
  readonly id: number;
  readonly action: Action;
  /** Values that arrive in this state, and are kept for later ones. */
  readonly latches: readonly Assignment[];
  readonly transition: Transition;
}

/** The ways out of a transition, with each `no` before its `yes`. */
export function exitsOf(transition: Transition): Transition[] {
  if (transition.kind !== 'branch') return [transition];
  return [...exitsOf(transition.no), ...exitsOf(transition.yes)];
}

/** All the states, those of the usual way through a step first. */
export function statesFrom(first: State): State[] {
  const states = new Set<State>();
  const visit = (state: State): void => {
    if (states.has(state)) return;
    states.add(state);
    for (const exit of exitsOf(state.transition)) if (exit.kind === 'goto') visit(exit.state);
  };
  visit(first);
  return [...states];
}

/** Two states with the same key do the same, and are made one. */
export function keyOf(state: Omit<State, 'id'>): string {
  return JSON.stringify(state, (key, part: unknown) => {
    if (key === 'meaning' || key === 'read') return undefined;
    return typeof part === 'object' && part !== null && 'id' in part ? part.id : part;
  });
}
