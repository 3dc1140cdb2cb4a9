// The memory view and the disassembly view. A memory reference is one of the machine's own addresses,
// as the debugger shows them elsewhere. The protocol counts memory in bytes, so each cell is given as
// whole bytes, lowest first.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { pcAfter, spellInstruction } from '../../debugger/explain/instruction.ts';
import type { Datum } from '../../debugger/expression/datum.ts';
import type { Session } from '../../debugger/session.ts';
import { fail, UsageError } from '../../diagnostics/diagnostic.ts';
import { resolveAddress } from '../../image/image.ts';
import { cellOfPc, type Target } from '../../machines/target.ts';
import type { Client } from './client.ts';

/** VS Code hides a placeholder that has this address. */
const NO_ADDRESS = '-1';
const MAX_READ_BYTES = 2 ** 20;
/** Each cell that is written costs a checkpoint. */
const MAX_WRITTEN_BYTES = 1024;
const MAX_INSTRUCTIONS = 10_000;
/** Of a word without a width, the view shows the low bytes. */
const BYTES_OF_UNBOUNDED_CELL = 8;

export function referenceOfPc({ program }: Session, pc: number): string {
  return String(program.image.addresses?.[pc] ?? pc);
}

/** Undefined for what is not in memory, such as a register or a sum. */
export function referenceOfDatum(session: Session, { location }: Datum): string | undefined {
  const cells = location?.places.flatMap(({ space, cell }) => (space === 'memory' ? cell : []));
  if (!cells?.length) return undefined;
  const first = cells.reduce((least, cell) => Math.min(least, cell));
  return referenceOfPc(session, first * session.machine.target.addressesPerCell);
}

export function readMemory(
  session: Session,
  { memoryReference, offset = 0, count }: Dap.ReadMemoryArguments,
): Dap.ReadMemoryResponse['body'] {
  const { target } = session.machine;
  const size = bytesPerCell(target);
  const start = firstByteOf(session, memoryReference) + offset;
  const bytes: number[] = [];
  for (let at = start; at < start + Math.min(count, MAX_READ_BYTES); at++) {
    const word = readCell(session, Math.floor(at / size));
    if (word === undefined) break;
    bytes.push(Number(BigInt.asUintN(8, word >> BigInt(8 * (at % size)))));
  }
  return {
    address: referenceOfPc(session, Math.floor(start / size) * target.addressesPerCell),
    data: Buffer.from(bytes).toString('base64'),
    unreadableBytes: Math.min(count, MAX_READ_BYTES) - bytes.length,
  };
}

export function writeMemory(
  session: Session,
  { memoryReference, offset = 0, data }: Dap.WriteMemoryArguments,
): Dap.WriteMemoryResponse['body'] {
  const { target } = session.machine;
  if (target.definition.words || !Number.isFinite(target.cellBits))
    fail('these words are not made of bytes', { hint: "use '>set [ADDRESS] = VALUE'" });
  const bytes = Buffer.from(data, 'base64');
  if (bytes.length > MAX_WRITTEN_BYTES)
    fail(`at most ${MAX_WRITTEN_BYTES} bytes can be set at once`);
  const size = bytesPerCell(target);
  const start = firstByteOf(session, memoryReference) + offset;
  // Every cell is read before any is written, so that a bad address changes nothing.
  const words = new Map<number, bigint>();
  for (const [at, byte] of bytes.entries()) {
    const cell = Math.floor((start + at) / size);
    const shift = BigInt(8 * ((start + at) % size));
    const word = words.get(cell) ?? session.machine.read(cell);
    words.set(cell, (word & ~(0xffn << shift)) | (BigInt(byte) << shift));
  }
  for (const [cell, word] of words)
    session.write({ space: 'memory', cell }, BigInt.asUintN(target.cellBits, word));
  return { bytesWritten: bytes.length };
}

/** The protocol wants exactly the instructions asked for, so those outside memory are placeholders. */
export function disassemble(
  session: Session,
  client: Client,
  args: Dap.DisassembleArguments,
): Dap.DisassembleResponse['body'] {
  const { memoryReference, offset = 0, instructionOffset = 0, instructionCount } = args;
  if (!(instructionCount <= MAX_INSTRUCTIONS))
    fail(`at most ${MAX_INSTRUCTIONS} instructions can be listed at once`);
  const { machine, names, lines } = session;
  const base = addressOf(session, memoryReference) + offset;
  const instructions = Array.from({ length: instructionCount }, (_, at) => {
    const pc = pcAfter(machine.target, base, instructionOffset + at);
    const instruction = spellInstruction(machine, names, pc);
    if (instruction === '')
      return { address: NO_ADDRESS, instruction: '', presentationHint: 'invalid' as const };
    const statement = lines.statementAt(pc);
    const { source, line } = statement ? client.positionOf(statement.span) : ({} as Dap.Breakpoint);
    const symbol = names.labelAt(cellOfPc(machine.target, pc));
    return { address: referenceOfPc(session, pc), instruction, symbol, location: source, line };
  });
  return { instructions };
}

function addressOf({ program }: Session, reference: string): number {
  if (!/^(?:-?\d+|0x[\da-f]+)$/i.test(reference)) fail(`'${reference}' is not an address`);
  return resolveAddress(program.image, BigInt(reference));
}

function firstByteOf(session: Session, reference: string): number {
  const { target } = session.machine;
  return Math.floor(addressOf(session, reference) / target.addressesPerCell) * bytesPerCell(target);
}

function bytesPerCell({ cellBits }: Target): number {
  return Number.isFinite(cellBits) ? Math.ceil(cellBits / 8) : BYTES_OF_UNBOUNDED_CELL;
}

function readCell({ machine }: Session, cell: number): bigint | undefined {
  try {
    return machine.read(cell);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
