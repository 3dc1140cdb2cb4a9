// The tabs that a first visit does not show. They are fetched together, when one is chosen.
export { Automata } from './automata.tsx';
export { Comparison } from './comparison.tsx';
export { GeneratedCode } from './generated-code.tsx';
export { MemoryMap } from './map.tsx';
export { Screen } from './screen.tsx';
