export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

/** The remainder from 0 up, whatever the sign. */
export function modulo(value: bigint, modulus: bigint): bigint {
  const rest = value % modulus;
  return rest < 0n ? rest + modulus : rest;
}

/** By Euclid's algorithm. It is undefined if the two share a factor. */
export function inverse(value: bigint, modulus: bigint): bigint | undefined {
  let [larger, smaller] = [modulus, modulo(value, modulus)];
  let [before, factor] = [0n, 1n];
  while (smaller > 1n) {
    const quotient = larger / smaller;
    const rest = larger - quotient * smaller;
    const next = before - quotient * factor;
    larger = smaller;
    smaller = rest;
    before = factor;
    factor = next;
  }
  return smaller === 1n ? modulo(factor, modulus) : undefined;
}

export function power(base: bigint, exponent: bigint, modulus: bigint): bigint {
  const powers = [1n];
  const digits = exponent.toString(16);
  for (let count = 1; count < 16; count++) powers.push((powers[count - 1] * base) % modulus);
  let result = 1n;
  for (const digit of digits) {
    for (let bit = 0; bit < 4; bit++) result = (result * result) % modulus;
    result = (result * powers[parseInt(digit, 16)]) % modulus;
  }
  return result;
}
