export const rules = ({ negative, end }) => ({
  negativeAddress: negative === 'wrap' ? 'wrap' : 'fault',
  pastEnd: end,
});

/** `sign` is what word A is multiplied by before it is added to word B. */
export const stepWith = (sign) => (s, options) => {
  const { input, negative, halt, 'halt-port': haltPort = 'none' } = options;
  const [IN, OUT] = ['in-port', 'out-port'].map((port) => BigInt(options[port] ?? -1));
  const [a, b, c] = [0n, 1n, 2n].map((at) => s.fetch(s.pc + at));
  s.pc += 3n;
  if (negative === 'halt' && (a < 0n || b < 0n)) s.halt();
  else if (haltPort !== 'none' && [a, b].includes(BigInt(haltPort))) s.halt();
  else if (a === IN && input === 'store') s.store(b, s.input());
  else if (a === IN && b === OUT) {
    const byte = s.input();
    if (byte !== -1n) s.output(byte);
  } else if (b === OUT) s.output(s.load(a));
  else {
    s.store(b, s.load(b) + (a === IN ? s.input() : sign * s.load(a)));
    if (s.load(b) <= 0n) s.pc = c;
  }
  if (halt === 'always' && c < 0n) s.halt();
};

// Where the options have moved the ports, an operand of -1 would only end the program early.
function prepare(cells, random, { options }) {
  for (let at = 0; at + 1 < cells.length; at += 3) {
    if (cells[at] === -1n && random.chance(0.9)) cells[at] = BigInt(options['in-port']);
    if (cells[at + 1] === -1n && random.chance(0.9)) cells[at + 1] = BigInt(options['out-port']);
    if (random.chance(0.01)) cells[at + 2] = -1n;
  }
}

export default { machine: 'subleq', rules, prepare, step: stepWith(-1n) };
