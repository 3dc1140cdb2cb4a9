export default {
  machine: 'muxleq',
  rules: () => ({ negativeAddress: 'wrap', pastEnd: 'run' }),

  // A random C is seldom negative, so make a quarter of the instructions selections.
  prepare(cells, random, { wordSize }) {
    for (let at = 2; at < cells.length * 0.6; at += 3) {
      if (random.chance(0.25)) cells[at] = BigInt(random.below(cells.length) - 2 ** (wordSize - 1));
    }
  },

  step(s) {
    const [a, b, c] = [0n, 1n, 2n].map((at) => s.fetch(s.pc + at));
    s.pc += 3n;
    if (a === -1n) s.store(b, s.input());
    else if (b === -1n) s.output(s.load(a));
    else if (c < 0n && c !== -1n) {
      const mask = s.load(BigInt.asUintN(s.wordSize - 1, c));
      s.store(b, (s.load(b) & mask) | (s.load(a) & ~mask));
    } else {
      s.store(b, s.load(b) - s.load(a));
      if (s.load(b) <= 0n) s.pc = c;
    }
  },
};
