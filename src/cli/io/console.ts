// A running program's side of the standard streams. Wherever the other side may keep it waiting,
// it goes through Node's streams, because a blocking call would make it deaf to Ctrl-C.
import { fstatSync } from 'node:fs';
import { fail } from '../../diagnostics/diagnostic.ts';
import { failToWrite, printTo, readSome, reasonOf, STDIN, streamFor } from './streams.ts';

const READ_BYTES = 2 ** 16;
/** Any pipe takes this much without making the writer wait. */
const PIPE_BYTES = 4096;

/** Standard input. */
export class ProgramConsole {
  #chunks: AsyncIterator<Uint8Array> | undefined;

  /** The next bytes as soon as there are any, and none at the end. */
  async read(): Promise<Uint8Array> {
    try {
      this.#chunks ??= streamFor(STDIN)?.[Symbol.asyncIterator]();
      if (this.#chunks) return (await this.#chunks.next()).value ?? new Uint8Array();
      const buffer = new Uint8Array(READ_BYTES);
      return buffer.subarray(0, readSome(STDIN, buffer));
    } catch (error) {
      return fail(`cannot read standard input: ${reasonOf(error)}`);
    }
  }
}

/** Standard output or standard error. */
export class ProgramOutput {
  /** Whether a status line would start on a line of its own. */
  isAtLineStart = true;
  readonly isFile: boolean;
  readonly #descriptor: number;
  #written = 0;

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
    this.isFile = fstatSync(descriptor).isFile();
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.isAtLineStart = bytes.at(-1) === 0x0a;
    this.#written += bytes.length;
    const stream = this.#written > PIPE_BYTES && streamFor(this.#descriptor);
    if (!stream) return printTo(this.#descriptor, bytes);
    const error = await new Promise((resolve) => stream.write(bytes, resolve));
    if (error) failToWrite(this.#descriptor, error);
  }
}
