// The few parts of the WebAssembly binary format that the engine writes.

export const I32 = 0x7f;
export const I64 = 0x7e;
export type ValueType = typeof I32 | typeof I64;

export const Opcode = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  returnCall: 0x12,
  returnCallIndirect: 0x13,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  i32Load8S: 0x2c,
  i32Load8U: 0x2d,
  i32Load16S: 0x2e,
  i32Store8: 0x3a,
  i32Store16: 0x3b,
  i32WrapI64: 0xa7,
  i64ExtendI32S: 0xac,
  i64ExtendI32U: 0xad,
  i32Extend8S: 0xc0,
  i32Extend16S: 0xc1,
} as const;

/** The type of a block that takes and leaves nothing. */
export const NO_RESULT = 0x40;

/** Each integer type has these instructions, in this order, from its own first opcode of each kind. */
function integerOpcodes(memory: number, comparison: number, arithmetic: number) {
  return {
    load: 0x28 + memory,
    store: 0x36 + memory,
    constant: 0x41 + memory,
    eqz: comparison,
    eq: comparison + 1,
    ne: comparison + 2,
    ltS: comparison + 3,
    ltU: comparison + 4,
    geS: comparison + 9,
    geU: comparison + 10,
    popcnt: arithmetic,
    add: arithmetic + 1,
    sub: arithmetic + 2,
    mul: arithmetic + 3,
    and: arithmetic + 8,
    or: arithmetic + 9,
    xor: arithmetic + 10,
    shl: arithmetic + 11,
    shrS: arithmetic + 12,
    shrU: arithmetic + 13,
    rotr: arithmetic + 15,
  };
}

export type IntegerOpcodes = ReturnType<typeof integerOpcodes>;
export const I32_OPCODES: IntegerOpcodes = integerOpcodes(0, 0x45, 0x69);
export const I64_OPCODES: IntegerOpcodes = integerOpcodes(1, 0x50, 0x7b);

/** A growing run of bytes. */
export class ByteWriter {
  length = 0;
  #bytes = new Uint8Array(1 << 12);

  byte(value: number): this {
    if (this.length === this.#bytes.length) this.#grow(1);
    this.#bytes[this.length++] = value;
    return this;
  }

  /** In LEB128, as are all of the format's numbers. */
  unsigned(value: number): this {
    for (; value >= 0x80; value >>>= 7) this.byte(value | 0x80);
    return this.byte(value);
  }

  signed(value: number): this {
    for (; value < -0x40 || value >= 0x40; value >>= 7) this.byte(value | 0x80);
    return this.byte(value & 0x7f);
  }

  signedWide(value: bigint): this {
    for (; value < -0x40n || value >= 0x40n; value >>= 7n) this.byte(Number(value & 0x7fn) | 0x80);
    return this.byte(Number(value & 0x7fn));
  }

  /** An instruction with one index. */
  indexed(opcode: number, index: number): this {
    return this.byte(opcode).unsigned(index);
  }

  i32(value: number): this {
    return this.byte(I32_OPCODES.constant).signed(value);
  }

  /** A load or a store, at a fixed offset from the address on the stack. */
  memory(opcode: number, offset: number): this {
    return this.byte(opcode).byte(0).unsigned(offset);
  }

  append(bytes: Uint8Array, start = 0, end = bytes.length): this {
    if (this.length + end - start > this.#bytes.length) this.#grow(end - start);
    this.#bytes.set(bytes.subarray(start, end), this.length);
    this.length += end - start;
    return this;
  }

  sized(bytes: Uint8Array): this {
    return this.unsigned(bytes.length).append(bytes);
  }

  /** What has been written. The next write may change it. */
  view(): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(0, this.length);
  }

  #grow(more: number): void {
    const bytes = new Uint8Array(Math.max(this.length * 2, this.length + more));
    bytes.set(this.#bytes);
    this.#bytes = bytes;
  }
}

/** The opcode that loads one cell. Words are signed, and the bytes of a byte machine are not. */
export function cellLoadOpcode(cellBits: number, isUnsigned: boolean): number {
  if (cellBits === 8) return isUnsigned ? Opcode.i32Load8U : Opcode.i32Load8S;
  if (cellBits === 16) return Opcode.i32Load16S;
  return cellBits === 32 ? I32_OPCODES.load : I64_OPCODES.load;
}

export function cellStoreOpcode(cellBits: number): number {
  if (cellBits === 8) return Opcode.i32Store8;
  if (cellBits === 16) return Opcode.i32Store16;
  return cellBits === 32 ? I32_OPCODES.store : I64_OPCODES.store;
}
