// Strings, characters and floating-point numbers, as C writes them.

export function quote(bytes: readonly number[]): string {
  return `"${bytes.map((byte) => spellByte(byte, '"')).join('')}"`;
}

export function spellByte(byte: number, quoteMark: string): string {
  const character = String.fromCharCode(byte);
  if (character === quoteMark || character === '\\') return `\\${character}`;
  if (byte >= 0x20 && byte < 0x7f) return character;
  return (
    { 0: '\\0', 9: '\\t', 10: '\\n', 13: '\\r' }[byte] ?? `\\x${byte.toString(16).padStart(2, '0')}`
  );
}

/** As `%g` does, with the fewest digits that give this same `float` or `double` back. */
export function spellReal(real: number, bits: 32 | 64): string {
  if (Number.isNaN(real)) return 'nan';
  if (real < 0 || Object.is(real, -0)) return `-${spellReal(-real, bits)}`;
  if (real === Infinity) return 'inf';
  let shortest = real;
  for (let digits = 9; bits === 32 && digits > 0; digits--) {
    const rounded = Number(real.toPrecision(digits));
    if (Math.fround(rounded) === real) shortest = rounded;
  }
  const [mantissa, exponent] = shortest.toExponential().split('e');
  const power = Number(exponent);
  if (power >= -4 && power < (bits === 32 ? 9 : 17)) return String(shortest);
  return `${mantissa}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}
