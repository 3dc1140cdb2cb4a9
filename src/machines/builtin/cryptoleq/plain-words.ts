import { abridge } from '../../../diagnostics/abridge.ts';
import { fail } from '../../../diagnostics/diagnostic.ts';
import { setting } from '../../../diagnostics/settings.ts';
import type { Word, Words } from '../../word-arithmetic.ts';
import { WordIo } from './io.ts';

interface PlainWord extends Word {
  readonly t: bigint;
  readonly s: bigint;
  readonly number: bigint;
}

/** The machine with N = 0: signed integers, each of which belongs to a segment. */
export class PlainWords extends WordIo implements Words<PlainWord> {
  fromNumber(number: bigint): PlainWord {
    const [t, s] = this.numbers.split(number);
    return { cell: undefined, t, s, number };
  }

  toNumber(word: PlainWord): bigint {
    return word.number;
  }

  subtract(a: PlainWord, b: PlainWord): PlainWord {
    if (a.s !== b.s) {
      const [from, taken] = [a, b].map(({ number }) =>
        abridge(this.numbers.describe(number, false)),
      );
      fail(
        `cannot subtract ${taken} from ${from}, which is in another segment, as N is 0; for ciphertexts, assemble with ${setting('cryptoleq.withKey')}`,
      );
    }
    const t = a.t - b.t;
    return { cell: undefined, t, s: a.s, number: this.numbers.join(t, a.s) };
  }

  equal(a: PlainWord, b: PlainWord): boolean {
    return a.number === b.number;
  }

  less(a: PlainWord, b: PlainWord): boolean {
    return a.t === b.t ? a.s < b.s : a.t < b.t;
  }
}
