// Several formats share an extension, as `.hex` does, or have none. Those with a header are known by it.
import { isCoe } from './codecs/coe.ts';
import { isIntelHex } from './codecs/ihex.ts';
import { isLogisim } from './codecs/logisim.ts';
import { isMif, widthOfMif } from './codecs/mif.ts';
import type { ImageFormat } from './formats.ts';

/** Room for the notices that tools put before a header. */
const HEADER_LENGTH = 2 ** 13;

/** What the start of a file says about it. */
export interface Header {
  readonly format: ImageFormat;
  readonly cellBits?: number;
}

export function headerOf(content: Uint8Array | string): Header | undefined {
  const start = asciiStartOf(content);
  if (isLogisim(start)) return { format: 'logisim' };
  if (isIntelHex(start)) return { format: 'ihex' };
  if (isMif(start)) return { format: 'mif', cellBits: widthOfMif(start) };
  return isCoe(start) ? { format: 'coe' } : undefined;
}

/** Headers are ASCII. Dropping all else drops a byte-order mark and the zero halves of UTF-16. */
export function asciiStartOf(content: Uint8Array | string): string {
  const start =
    typeof content === 'string'
      ? content.slice(0, HEADER_LENGTH)
      : String.fromCharCode.apply(null, content.subarray(0, HEADER_LENGTH) as unknown as number[]);
  return start.replaceAll(/[^\t\n\r -~]+/g, '').replaceAll(/\r\n?/g, '\n');
}
