const [IN, OUT, HALT] = [253n, 254n, 255n];

export default {
  machine: 'sic1',
  rules: () => ({ negativeAddress: 'wrap', negativePc: 'wrap', pastEnd: 'run' }),
  specials: [253, 253, 254, 254],

  step(s, options) {
    const [a, b, c] = [0n, 1n, 2n].map((at) => s.unsigned(s.fetch(s.pc + at)));
    const reads = a === IN || b === IN;
    const isPastEnd = reads && s.isAtEndOfInput();
    const input = reads ? s.input() : 0n;
    if (isPastEnd && options['input-end'] === 'halt') return s.halt();

    const valueAt = (address) => (address === IN ? input : s.load(address));
    const result = isPastEnd ? 0n : s.wrap(valueAt(a) - valueAt(b));
    if (a === OUT) s.output(result);
    else if (a !== IN && a !== HALT) s.store(a, result);
    s.pc = result <= 0n ? c : s.pc + 3n;
    if (s.pc > 252n) s.halt();
  },
};
