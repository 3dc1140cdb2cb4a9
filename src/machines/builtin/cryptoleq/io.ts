import { fail } from '../../../diagnostics/diagnostic.ts';
import type { Options } from '../../definition.ts';
import { numbersOf, type Form, type Numbers } from './numbers.ts';

/** The part of the machine's words that does not depend on how they are computed. */
export class WordIo {
  readonly numbers: Numbers;
  readonly parse: ((item: string) => bigint) | undefined;
  readonly #output: Form | 'ascii';

  constructor(options: Options) {
    const numbers = numbersOf(options);
    this.numbers = numbers;
    this.#output = options.io as Form | 'ascii';
    const form = options.io === 'x' ? 'x' : (options.cqtype as Form);
    this.parse = options.io === 'ascii' ? undefined : (item) => numbers.parse(item, form);
  }

  after(address: bigint): bigint {
    return this.numbers.after(address);
  }

  atEndOfInput(): bigint {
    return this.parse ? fail('the input has ended, and the program wants another number') : 0n;
  }

  print(number: bigint, isEcho: boolean): string {
    const form = this.#output;
    if (form === 'ascii') return String.fromCharCode(Number(this.numbers.split(number)[0] & 0xffn));
    return this.numbers.spell(number, form) + (form === 'x' || isEcho ? '\n' : ' ');
  }
}
