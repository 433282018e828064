// Each term adds an error under 2, and the terms shrink at least fourfold, so a sum is within `bits` of the truth.

/** e^r for |r| < 1. It sums the series of r ÷ 2^h and squares h times, in h more bits to absorb the growing error. */
export function expSeries(r: bigint, bits: number): bigint {
  // About √bits, which balances the terms against the squarings.
  const halvings = 1 << ((32 - Math.clz32(bits)) >> 1);
  const shift = BigInt(bits + halvings);
  let sum = (1n << shift) + r;
  for (let term = r, n = 2n; term !== 0n; n++) {
    term = ((term * r) >> shift) / n;
    sum += term;
  }
  for (let count = 0; count < halvings; count++) sum = (sum * sum) >> shift;
  return sum >> BigInt(halvings);
}

/** sin r or cos r, for |r| < 0.8. */
export function waveSeries(r: bigint, cosine: boolean, bits: number): bigint {
  const shift = BigInt(bits);
  const square = -((r * r) >> shift);
  let term = cosine ? 1n << shift : r;
  let sum = term;
  for (let n = cosine ? 2 : 3; term !== 0n; n += 2) {
    term = ((term * square) >> shift) / BigInt(n * (n - 1));
    sum += term;
  }
  return sum;
}

/** atanh z where `hyperbolic`, and otherwise atan z, for |z| < 0.4. */
export function arcSeries(z: bigint, hyperbolic: boolean, bits: number): bigint {
  const shift = BigInt(bits);
  const square = ((hyperbolic ? z : -z) * z) >> shift;
  let sum = z;
  for (let power = z, term = z, n = 3n; term !== 0n; n += 2n) {
    power = (power * square) >> shift;
    term = power / n;
    sum += term;
  }
  return sum;
}
