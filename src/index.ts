// The public API, for Node and for browsers. Whatever is exported here has to keep working.

export { assemble } from './assembler/assemble.ts';
export type { AssembleOptions, Assembly } from './assembler/assembly.ts';
export { disassemble } from './assembler/disassemble/disassemble.ts';
export { compile, type CompileOptions } from './compiler/compile.ts';
export { loadProgram, type LoadOptions, type ProgramFile } from './program/load.ts';
export type { Program } from './program/program.ts';

export type { ImageFormat } from './image/formats.ts';
export { imageOf, type Image } from './image/image.ts';
export { readImage } from './image/read.ts';
export { writeImage } from './image/write.ts';

export { defineMachine, UNBOUNDED, type MachineDefinition } from './machines/definition.ts';
export { findMachine, machines } from './machines/registry.ts';
export type { Step, Term, Value } from './machines/step.ts';
export { configure, type Target } from './machines/target.ts';

export { spellWord, type OwnWords, type Word, type Words } from './machines/words.ts';

export type { Fault, Place, Stop } from './engine/events.ts';
export { Machine, type MachineOptions, type Snapshot } from './engine/machine.ts';

export { DiagnosticError, UsageError, type Diagnostic } from './diagnostics/diagnostic.ts';
export { renderDiagnostics } from './diagnostics/render.ts';
export { positionOf, type FileSystem, type SourceFile, type Span } from './diagnostics/source.ts';
export { describeFault } from './program/fault.ts';

export { BytePusher } from './bytepusher/console.ts';
export * as cryptoleq from './cryptoleq/index.ts';
export { Session } from './debugger/session.ts';
export { complete, type Task } from './debugger/task.ts';
export {
  agreementOf,
  compare,
  type CompareOptions,
  type ComparisonRow,
} from './program/compare.ts';
