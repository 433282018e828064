// The steps of the transform, as ordinary generic functions. Each takes the real and imaginary part of each point in turn.

import type { Numeric } from "../core/traits/core.js";

/** What the steps need. */
export type Ring<T> = Pick<Numeric<T>, "zero" | "add" | "sub" | "mul">;

/** The transform of four points. */
function ofFour<T>({ add, sub }: Ring<T>, [ar, ai, br, bi, cr, ci, dr, di]: readonly T[]): T[] {
  const [sumR, sumI, gapR, gapI] = [add(ar, cr), add(ai, ci), sub(ar, cr), sub(ai, ci)];
  const [oddR, oddI, turnR, turnI] = [add(br, dr), add(bi, di), sub(bi, di), sub(dr, br)];
  return [
    add(sumR, oddR),
    add(sumI, oddI),
    add(gapR, turnR),
    add(gapI, turnI),
    sub(sumR, oddR),
    sub(sumI, oddI),
    sub(gapR, turnR),
    sub(gapI, turnI),
  ];
}

/** The transform of `radix` points, two or four. Any further values are the factors by which all results but the first are turned. */
export function butterfly<T>(N: Ring<T>, radix: number, values: readonly T[]): T[] {
  const { add, sub, mul } = N;
  const [ar, ai, br, bi] = values;
  const results = radix === 4 ? ofFour(N, values) : [add(ar, br), add(ai, bi), sub(ar, br), sub(ai, bi)];
  for (let at = 2, factor = 2 * radix; factor < values.length; at += 2, factor += 2) {
    const [re, im, cosine, sine] = [results[at], results[at + 1], values[factor], values[factor + 1]];
    results[at] = sub(mul(re, cosine), mul(im, sine));
    results[at + 1] = add(mul(re, sine), mul(im, cosine));
  }
  return results;
}
