import type { Assembly } from '../assembler/assembly.ts';
import type { DebugInfo } from '../compiler/debug-info.ts';
import type { WasmCompilation } from '../compiler/wasm/compilation.ts';
import type { Diagnostic, Remark } from '../diagnostics/diagnostic.ts';
import type { ImageFormat } from '../image/formats.ts';
import type { Image } from '../image/image.ts';
import type { Options } from '../machines/definition.ts';

export interface ProgramFile {
  /** Its extension says what the file is, and includes are looked for beside it. */
  readonly name: string;
  readonly content: Uint8Array | string;
}

/** Something to run, with whatever is known about where it came from. */
export interface Program {
  readonly image: Image;
  readonly warnings: readonly Diagnostic[];
  /** What the loader chose for the user, such as a machine for a file that names none. */
  readonly notes?: readonly Advice[];
  /** Absent when the program came as an image. */
  readonly assembly?: Assembly;
  /** Present when it came from C or WebAssembly. */
  readonly debugInfo?: DebugInfo;
  /** These two are present when it came from WebAssembly. */
  readonly trapOf?: WasmCompilation['trapOf'];
  readonly byteAt?: WasmCompilation['byteAt'];
  /** @internal Present when the file may have been misread, for `notesOnRun`. */
  readonly reading?: Reading;
}

/** Settings for `loadProgram`. */
export interface Remedy {
  readonly machine?: string;
  readonly wordSize?: number;
  readonly format?: ImageFormat;
  readonly options?: Options;
}

/** A note whose hint, where it names settings, is also given as data, for a host to offer. */
export interface Advice extends Remark {
  readonly remedy?: Remedy;
}

/** How a program's first file was read, and how much of that the user asked for. */
export interface Reading {
  readonly file: ProgramFile;
  /** Absent for a source. */
  readonly format?: ImageFormat;
  /** Nothing named the machine and the contents did not settle it, so it is the default one. */
  readonly isMachineAssumed?: boolean;
  /** What the user chose, and so gets no advice on. */
  readonly chosen: {
    readonly machine: boolean;
    readonly format: boolean;
    readonly wordSize: number | undefined;
    readonly options: Options;
  };
}
