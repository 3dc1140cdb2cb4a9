import type { CompileOptions } from '../compile.ts';

/** A file that is built into the image, for the program to open by this name. */
export interface GuestFile {
  readonly name: string;
  readonly content: Uint8Array;
}

export interface BuildProgress {
  readonly stage: 'translating' | 'optimising' | 'generating' | 'assembling';
  readonly done: number;
  readonly total: number;
}

export interface WasmOptions extends CompileOptions {
  /** The program's arguments, after its own name. */
  readonly args?: readonly string[];
  readonly guestFiles?: readonly GuestFile[];
  /** Makes a load or a store outside linear memory a trap. */
  readonly boundsChecks?: boolean;
  /** The bytes that linear memory may grow to: 32 MiB, or the module's initial size if that is more. */
  readonly maxMemory?: number;
  readonly onProgress?: (progress: BuildProgress) => void;
}
