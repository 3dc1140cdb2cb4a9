import { fstatSync } from 'node:fs';
import { fail } from '../../diagnostics/diagnostic.ts';
import { failToPrint, print, readSome, reasonOf, STDIN, STDOUT } from './streams.ts';

const READ_BYTES = 2 ** 16;
/** Any pipe takes this much without making the writer wait. */
const PIPE_BYTES = 4096;

/**
 * A running program's standard input and output. Wherever the other side may keep it waiting, it
 * goes through Node's streams, because a blocking call would make it deaf to Ctrl-C.
 */
export class ProgramConsole {
  /** Whether a status line would start on a line of its own. */
  isAtLineStart = true;
  readonly writesToFile = fstatSync(STDOUT).isFile();
  #written = 0;
  #stdout: NodeJS.WriteStream | undefined;
  #stdin: AsyncIterator<Uint8Array> | undefined;

  /** The next bytes as soon as there are any, and none at the end. */
  async read(): Promise<Uint8Array> {
    try {
      const stats = fstatSync(STDIN);
      if (stats.isFile() || stats.isDirectory()) {
        const buffer = new Uint8Array(READ_BYTES);
        return buffer.subarray(0, readSome(STDIN, buffer));
      }
      this.#stdin ??= process.stdin[Symbol.asyncIterator]();
      return (await this.#stdin.next()).value ?? new Uint8Array();
    } catch (error) {
      return fail(`cannot read standard input: ${reasonOf(error)}`);
    }
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.isAtLineStart = bytes.at(-1) === 0x0a;
    this.#written += bytes.length;
    if (this.writesToFile || this.#written <= PIPE_BYTES) return print(bytes);
    // The callback gets the error too; without a listener, Node would throw it.
    const stdout = (this.#stdout ??= process.stdout.on('error', () => {}));
    const error = await new Promise((resolve) => stdout.write(bytes, resolve));
    if (error) failToPrint(error);
  }
}
