// Runs the plain models in test/models. All values are BigInt.
//
// A model exports { machine, step(s, options) } and may add:
//   rules(options)   { negativeAddress: 'wrap', negativePc: 'wrap', pastEnd: 'halt' | 'run',
//                      unalignedJumps: true, leastAddressBits: 32 }, each only where it departs from BitBitJump
//   entry(cells)     the first PC
//   specials         operand values besides -1 that random programs should use, such as ports
//   reservedCells    how many cells at the start are not code; prepare(cells, random) may fill them in
//
// `step` must set s.pc, or call s.halt(). It has:
//   s.pc, s.wordSize, s.wrap(v) to a signed word, s.unsigned(v)
//   s.fetch(cell), s.fetchBit(address)   parts of the instruction; these never fault or wrap
//   s.load(address), s.store(address, v), s.loadBit, s.storeBit, s.loadData, s.storeData
//   s.registers   an object, with each declared register at 0n
//   s.input()     a bit or byte, -1n at the end;  s.output(v);  s.halt();  s.fault()
//   s.isAtEndOfInput()   whether the next s.input() would meet the end

class Fault extends Error {}

export function runModel(model, { target, cells }, { input, maxSteps, memoryLimit }) {
  const { wordSize, cellBits, addressesPerCell, cellsPerInstruction, definition, options } = target;
  const rules = { pastEnd: 'fault', ...model.rules?.(options) };
  const memory = Array.from(cells, BigInt);
  const data = [];
  const perCell = BigInt(addressesPerCell);
  const carriesBits = definition.io === 'bit';
  const units = [...input].flatMap((byte) =>
    carriesBits ? Array.from({ length: 8 }, (_, bit) => (byte >> bit) & 1) : [byte],
  );
  const written = [];

  const wrap = (value) => (wordSize === Infinity ? value : BigInt.asIntN(wordSize, value));
  const unsigned = (value) => (wordSize === Infinity ? value : BigInt.asUintN(wordSize, value));
  const toCell = (value) => (cellBits < wordSize ? value & 255n : wrap(value));
  const signed = (address) => (wordSize < rules.leastAddressBits ? address : wrap(address));
  const resolve = (address, rule) => (rule === 'wrap' ? unsigned(address) : signed(address));
  const indexOf = (word, step, count) => {
    const address = resolve(word, rules.negativeAddress);
    if (address < 0n || address / step >= count) throw new Fault();
    return Number(address / step);
  };
  const cellOf = (address) => indexOf(address, perCell, memoryLimit);
  const dataCellOf = (address) => indexOf(address, 1n, definition.dataCells);
  const bitOf = (address) => address & (perCell - 1n);

  const s = {
    pc: BigInt(model.entry?.(memory) ?? 0),
    wordSize,
    wrap,
    unsigned,
    registers: Object.fromEntries((definition.registers ?? []).map((name) => [name, 0n])),
    fetch: (cell) => memory[Number(cell)] ?? 0n,
    fetchBit: (address) => (s.fetch(address / perCell) >> bitOf(address)) & 1n,
    load: (address) => s.fetch(cellOf(address)),
    store: (address, value) => void (memory[cellOf(address)] = toCell(value)),
    loadBit: (address) => (s.load(address) >> bitOf(address)) & 1n,
    storeBit: (address, bit) =>
      s.store(address, (s.load(address) & ~(1n << bitOf(address))) | (bit << bitOf(address))),
    loadData: (address) => data[dataCellOf(address)] ?? 0n,
    storeData: (address, value) => void (data[dataCellOf(address)] = toCell(value)),
    input: () => wrap(BigInt(units.shift() ?? -1)),
    isAtEndOfInput: () => units.length === 0,
    output: (value) => void written.push(Number(value & (carriesBits ? 1n : 255n))),
    halt: () => void (s.halted = true),
    fault: () => {
      throw new Fault();
    },
  };

  let steps = 0;
  function reasonToStop() {
    if (s.halted || s.pc < 0n) return 'halt';
    const cell = definition.countsInstructions
      ? s.pc * BigInt(cellsPerInstruction)
      : s.pc / perCell;
    const isSkewed = s.pc % perCell !== 0n;
    const isRefused = isSkewed && !rules.unalignedJumps;
    const extent = Array.from({ length: cellsPerInstruction + Number(isSkewed) }, (_, at) => at);
    const isPastEnd =
      rules.pastEnd !== 'run' &&
      cell >= cells.length &&
      extent.every((at) => !s.fetch(cell + BigInt(at)));
    if (!isRefused && isPastEnd && rules.pastEnd === 'halt') return 'halt';
    if (steps === maxSteps) return 'limit';
    return isRefused || isPastEnd || cell >= memoryLimit ? 'fault' : undefined;
  }

  let reason;
  try {
    for (; !(reason = reasonToStop()); steps++) {
      model.step(s, options);
      s.pc = resolve(s.pc, rules.negativePc);
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    reason = 'fault';
  }

  const output = carriesBits
    ? Array.from({ length: written.length >> 3 }, (_, byte) =>
        written.slice(byte * 8, byte * 8 + 8).reduce((sum, bit, at) => sum + (bit << at), 0),
      )
    : written;
  const dump = Array.from(memory, (cell) => cell ?? 0n);
  while (dump.length > cells.length && dump.at(-1) === 0n) dump.pop();
  return { reason, steps, output, memory: dump, data, registers: s.registers };
}
