// Throughout this folder, "v at `bits`" is an integer close to v × 2^bits, and errors are counted in its last place.

/** Σ 1 ÷ ((2k + 1) × ratio^(k − from + 1)) for k from `from` up to `to`, as `top ÷ (odds × power)`. */
function splitSeries(ratio: bigint, from: number, to: number): [top: bigint, odds: bigint, power: bigint] {
  if (to - from === 1) return [1n, BigInt(2 * from + 1), ratio];
  const middle = (from + to) >> 1;
  const [leftTop, leftOdds, leftPower] = splitSeries(ratio, from, middle);
  const [rightTop, rightOdds, rightPower] = splitSeries(ratio, middle, to);
  return [leftTop * rightOdds * rightPower + rightTop * leftOdds, leftOdds * rightOdds, leftPower * rightPower];
}

/** atanh(1/m) for `sign` 1 and atan(1/m) for −1, within 2. Halving the series keeps the factors balanced. */
function arcOfInverse(m: number, sign: 1 | -1, bits: number): bigint {
  const ratio = BigInt(sign * m * m);
  const [top, odds, power] = splitSeries(ratio, 0, Math.ceil(bits / (31 - Math.clz32(m * m))) + 1);
  return ((top * ratio) << BigInt(bits)) / (odds * power * BigInt(m));
}

const SPARE_BITS = 64;

/** Keeps the longest value computed so far, and cuts it down. An error of up to 2^60 becomes one under 2. */
export function keptConstant(compute: (bits: number) => bigint): (bits: number) => bigint {
  let keptBits = 0;
  let kept = 0n;
  return (bits) => {
    if (bits + SPARE_BITS > keptBits) {
      keptBits = bits + 4 * SPARE_BITS;
      kept = compute(keptBits);
    }
    return kept >> BigInt(keptBits - bits);
  };
}

/** π, by Machin's formula. */
export const piAt = /* @__PURE__ */ keptConstant(
  (bits) => 16n * arcOfInverse(5, -1, bits) - 4n * arcOfInverse(239, -1, bits),
);

/** log 2, by a formula of the same kind. */
export const ln2At = /* @__PURE__ */ keptConstant(
  (bits) => 18n * arcOfInverse(26, 1, bits) - 2n * arcOfInverse(4801, 1, bits) + 8n * arcOfInverse(8749, 1, bits),
);
