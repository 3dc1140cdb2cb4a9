// Intel HEX. A record is `:`, and then in hex its length, a 16-bit address, its type, its data and a
// checksum. We write the bytes of `raw` at byte addresses, which is what EEPROM programmers and
// Digital expect. Quartus writes one word a record instead, highest byte first and at word
// addresses, and that is read too.
import { UsageError } from '../../diagnostics/diagnostic.ts';
import { tokensOf, type ImageBuilder, type Token } from '../builder.ts';
import { checkImageSize } from '../size-limit.ts';
import { TextWriter, type Contents } from '../text-writer.ts';
import { readRaw, writeRaw } from './raw.ts';

const [DATA, END, SEGMENT, START_IN_SEGMENT, UPPER_ADDRESS, START] = [0, 1, 2, 3, 4, 5];
const RECORD = /^:(?:[\da-f]{2}){5,260}$/i;
/** Length, address and type come before the data, and the checksum after it. */
const [HEAD_BYTES, FRAME_BYTES] = [4, 5];
const USUAL_RECORD_BYTES = 16;
const MAX_RECORD_BYTES = 255;
const PAGE_BYTES = 2 ** 16;

interface DataRecord {
  readonly address: number;
  readonly data: readonly number[];
}

const checksumOf = (bytes: readonly number[]): number =>
  -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

const spell = (bytes: readonly number[]): string =>
  bytes.map((byte) => (byte + 0x100).toString(16).slice(1).toUpperCase()).join('');

const bytesOf = (record: string): number[] =>
  Array.from({ length: record.length >> 1 }, (_, at) =>
    Number.parseInt(record.slice(2 * at + 1, 2 * at + 3), 16),
  );

/** A conditional line of a BitBitJump source starts with `:` too, but is not a whole record. */
export function isIntelHex(start: string): boolean {
  const [first] = start.trimStart().split(/\s/, 1);
  return RECORD.test(first) && bytesOf(first)[0] === (first.length >> 1) - FRAME_BYTES;
}

export function readIntelHex(image: ImageBuilder): void {
  const { file, target, maxCells } = image;
  const size = target.cellBits / 8;
  const records = dataRecordsOf(image);
  // As byte addresses, those of neighbouring words would make their records overlap.
  const countsWords =
    records.every(({ data }) => data.length === size) &&
    records.some(({ address }, at) => records[at - 1]?.address === address - 1);
  const scale = countsWords ? size : 1;

  const end = records.reduce((most, it) => Math.max(most, it.address * scale + it.data.length), 0);
  const length = Math.ceil(end / size);
  checkImageSize(length, file.name, maxCells);
  const bytes = new Uint8Array(length * size);
  for (const { address, data } of records) bytes.set(data, address * scale);
  const settings = { name: file.name, maxCells, isLowestFirst: !countsWords };
  for (const cell of readRaw(bytes, target, settings)) image.put(cell);
}

function dataRecordsOf(image: ImageBuilder): DataRecord[] {
  const { text } = image.file;
  const records: DataRecord[] = [];
  let base = 0;
  let last: Token | undefined;
  for (last of tokensOf(text, /\S.*/g)) {
    const bytes = checkedBytesOf(last, image);
    if (!bytes) continue;
    const [, high, low, type] = bytes;
    const data = bytes.slice(HEAD_BYTES, -1);
    if (type === END) return records;
    if (type === DATA) {
      if (data.length > 0) records.push({ address: base + high * 256 + low, data });
    } else if ((type === SEGMENT || type === UPPER_ADDRESS) && data.length === 2) {
      base = (data[0] * 256 + data[1]) * (type === SEGMENT ? 16 : PAGE_BYTES);
    } else if (type !== START && type !== START_IN_SEGMENT) {
      image.report(last, `Intel HEX has no record of type ${type} with ${data.length} bytes`);
    }
  }
  return image.refuse(
    last ?? { start: 0, end: 0 },
    "the file ends without the record ':00000001FF', so it may be cut short",
  );
}

function checkedBytesOf(line: Token, image: ImageBuilder): number[] | undefined {
  const record = line.text.trimEnd();
  const bytes = RECORD.test(record) ? bytesOf(record) : undefined;
  const checksum = bytes && checksumOf(bytes.slice(0, -1));
  if (!bytes) image.report(line, "this is not a record of Intel HEX: ':' and pairs of hex digits");
  else if (bytes[0] !== bytes.length - FRAME_BYTES) {
    image.report(
      line,
      `this record should hold ${bytes[0]} bytes, not ${bytes.length - FRAME_BYTES}`,
    );
  } else if (checksum !== bytes.at(-1)) {
    image.report(line, `this record is damaged: its checksum should be ${spell([checksum!])}`);
  } else return bytes;
  return undefined;
}

export function writeIntelHex(contents: Contents): Uint8Array {
  const { cellBits, perLine } = contents;
  const perRecord = perLine === undefined ? USUAL_RECORD_BYTES : (perLine * cellBits) / 8;
  if (perRecord > MAX_RECORD_BYTES) {
    throw new UsageError(
      `a line of Intel HEX cannot hold ${perLine} words`,
      `choose at most ${Math.floor((MAX_RECORD_BYTES * 8) / cellBits)}`,
    );
  }
  const writer = new TextWriter();
  const writeRecord = (type: number, address: number, data: Iterable<number>): void => {
    const bytes = [0, (address >> 8) & 0xff, address & 0xff, type, ...data];
    bytes[0] = bytes.length - HEAD_BYTES;
    writer.text(`:${spell([...bytes, checksumOf(bytes)])}\n`);
  };

  const bytes = writeRaw(contents, true);
  for (let page = 0; page * PAGE_BYTES < bytes.length; page++) {
    if (page > 0) writeRecord(UPPER_ADDRESS, 0, [page >> 8, page & 0xff]);
    const inPage = bytes.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
    for (let at = 0; at < inPage.length; at += perRecord) {
      writeRecord(DATA, at, inPage.subarray(at, at + perRecord));
    }
  }
  writeRecord(END, 0, []);
  return writer.finish();
}
