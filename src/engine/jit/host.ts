import type { Core } from '../core.ts';
import type { Layout } from './layout.ts';
import { I32, I64, type Import } from './wasm.ts';

/** The functions that compiled code calls for I/O, by their index in every module. */
export const Host = { isReady: 0, peek: 1, advance: 2, flush: 3 } as const;

export interface HostImports {
  readonly signatures: readonly Import[];
  readonly functions: Record<Exclude<keyof typeof Host, 'flush'>, (argument: number) => unknown> & {
    flush(): void;
  };
}

export function hostImports({ target, input, output }: Core, layout: Layout): HostImports {
  const lane = target.wordSize > 32 ? I64 : I32;
  const lanes = lane === I64 ? layout.int64s : layout.int32s;
  return {
    signatures: [
      { name: 'isReady', parameters: [I32], results: [I32] },
      { name: 'peek', parameters: [I32], results: [lane] },
      { name: 'advance', parameters: [I32], results: [] },
      { name: 'flush', parameters: [], results: [] },
    ],
    functions: {
      isReady: (ahead) => Number(input.peek(ahead) !== undefined || input.endsWithin(ahead)),
      peek:
        lane === I64
          ? (ahead) => BigInt(input.peek(ahead) ?? -1)
          : (ahead) => input.peek(ahead) ?? -1,
      advance: (units) => input.advance(units),
      flush() {
        const first = layout.output / lanes.BYTES_PER_ELEMENT;
        const end = first + layout.int32s[layout.outputSize / 4] / lanes.BYTES_PER_ELEMENT;
        layout.int32s[layout.outputSize / 4] = 0;
        for (let at = first; at < end; at++) output.write(lanes[at]);
      },
    },
  };
}
