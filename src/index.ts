// The public API, for Node and for browsers. Whatever is exported here has to keep working, and
// test/release/interface.txt records it. Every type that a public signature names is exported too.

// Building programs
export { assemble, compile, loadProgram } from './api/checked.ts';
export type {
  AssembleOptions,
  Assembly,
  Label,
  MacroCall,
  Origin,
  SourceMap,
  Spelling,
  Stretch,
} from './assembler/assembly.ts';
export { disassemble } from './assembler/disassemble/disassemble.ts';
export type { Limits } from './assembler/limits.ts';
export type { Compilation, CompileOptions } from './compiler/compile.ts';
export type { DebugInfo, ReadCell } from './compiler/debug-info.ts';
export { findExitStatus } from './compiler/exit-status.ts';
export type { BuildOptions } from './compiler/tail.ts';
export type { TrapReport, WasmCompilation } from './compiler/wasm/compilation.ts';
export type { BuildProgress, GuestFile, WasmOptions } from './compiler/wasm/options.ts';
export type { LoadOptions, ProgramFile } from './program/load.ts';
export type { Advice, Program, Remedy } from './program/program.ts';

// Images
export { readImage, writeImage } from './api/checked.ts';
export type { ImageFormat } from './image/formats.ts';
export { imageOf, type Cells, type Image } from './image/image.ts';
export type { ReadImageOptions } from './image/read.ts';
export { laneCountOf } from './image/lanes.ts';
export type { WriteImageOptions } from './image/write.ts';

// Machines
export { configure } from './api/checked.ts';
export { defineMachine, UNBOUNDED } from './machines/definition.ts';
export type {
  ImageReading,
  MachineDefinition,
  MachineOption,
  Operand,
  Options,
  Rules,
  SparseImage,
} from './machines/definition.ts';
export type { Dialect, Notation, Predefined } from './machines/notation.ts';
export { findMachine, machines } from './machines/registry.ts';
export type { Step, Term, Value } from './machines/step.ts';
export type { Target, TargetSettings } from './machines/target.ts';
export { spellWord, type OwnWords, type Word, type Words } from './machines/words.ts';

// Running
export type { Fault, Observer, Place, Stop } from './engine/events.ts';
export type { IoFormat } from './engine/input.ts';
export { Machine, type MachineOptions, type Snapshot } from './engine/machine.ts';
export type { OutputListener } from './engine/output.ts';
export type { Preview } from './engine/preview.ts';
export type { Engine } from './engine/runner.ts';
export type { JitStatistics } from './engine/statistics.ts';
export { notesOnRun, type RunOutcome } from './program/misreading.ts';
export { countAddresses } from './program/score.ts';

// Errors
export { renderDiagnostics } from './api/checked.ts';
export { DiagnosticError, UsageError } from './diagnostics/diagnostic.ts';
export type { Diagnostic, Fix, Note, Remark } from './diagnostics/diagnostic.ts';
export type { RenderOptions } from './diagnostics/render.ts';
export { positionOf } from './diagnostics/source.ts';
export type { FileSystem, Position, SourceFile, Span } from './diagnostics/source.ts';
export { describeFault, describeTrap } from './program/fault.ts';

// Debugging
export type {
  Breakpoint,
  Breakpoints,
  BreakpointSettings,
  Condition,
  Hit,
} from './debugger/breakpoints.ts';
export type { Datum, Scope } from './debugger/expression/datum.ts';
export type { Write } from './debugger/history/last-write.ts';
export type { Device, SessionOptions } from './debugger/options.ts';
export type { Outcome } from './debugger/outcome.ts';
export { Session } from './debugger/session.ts';
export type { Frame } from './debugger/symbols/frames.ts';
export type { Lines, Statement, Transfer } from './debugger/symbols/lines.ts';
export type { Location } from './debugger/symbols/locations.ts';
export type { Names } from './debugger/symbols/names.ts';
export { complete, type Task } from './debugger/task.ts';

// Exercises
export { markSubmission, type CaseResult, type MarkOptions, type Marks } from './exercises/mark.ts';
export { writeReport, type ReportFormat } from './exercises/reports.ts';
export type { Detail, Failure } from './exercises/run-case.ts';
export type { CellValues } from './exercises/task-case.ts';
export { readTask } from './exercises/task.ts';
export type { Task as Exercise, TaskCase, TaskOptions } from './exercises/task.ts';

// Hardware
export { verilogProject, type VerilogOptions, type VerilogProject } from './hardware/project.ts';

// Other tools
export { compare } from './api/checked.ts';
export { BytePusher } from './bytepusher/console.ts';
export * as cryptoleq from './cryptoleq/index.ts';
export { agreementOf } from './program/compare.ts';
export type {
  Agreement,
  CompareOptions,
  ComparisonRow,
  MachineRun,
  SkippedMachine,
} from './program/compare.ts';
