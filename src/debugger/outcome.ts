import type { Fault } from '../engine/events.ts';
import type { Hit } from './breakpoints.ts';

/**
 * Why a motion ended: it went as far as it was asked to (`done`), `pause` was called, the program
 * halted or faulted, it reached step 0 on the way back (`start`), or a breakpoint stopped it.
 */
export type Outcome =
  | { readonly reason: 'done' | 'paused' | 'halt' | 'start' }
  | { readonly reason: 'fault'; readonly fault: Fault }
  | Hit;
