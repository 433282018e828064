// Each term adds an error under 2, and the terms shrink at least fourfold, so a sum is within `bits` of the truth.

/** A power of two near the n-th root of a count. */
function roughRoot(count: number, n: number): number {
  return 1 << Math.floor((32 - Math.clz32(count)) / n);
}

/**
 * e^r for |r| < 1. It sums the series of r ÷ 2^h and squares h times, in h more bits to absorb the growing error.
 * The terms go in blocks that share their powers of r, so most cost only a division by a small number (Smith's method).
 */
export function expSeries(r: bigint, bits: number): bigint {
  const halvings = 2 * roughRoot(bits, 3);
  const shift = BigInt(bits + halvings);
  let terms = 0;
  for (let gained = 0; gained < bits; gained += halvings + 31 - Math.clz32(terms)) terms++;
  const block = roughRoot(terms, 2);
  const powers = [r];
  while (powers.length < block) powers.push((powers[powers.length - 1] * r) >> shift);

  let sum = 0n;
  for (let n = terms; n > 0; n--) {
    if (n % block === 0) sum = (sum * powers[block - 1]) >> shift;
    sum = (sum + powers[(n - 1) % block]) / BigInt(n);
  }
  sum += 1n << shift;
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
