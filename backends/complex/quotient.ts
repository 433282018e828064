import { productError } from "../../src/toolkit/index.js";

/** What a rounded product lacks. A zero factor leaves nothing, though it is an extreme size. */
function lackOf(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : productError(a, b);
}

/** What the rounded a × b + c × d lacks, to within 2^−104 of the larger product. */
function sumLack(a: number, b: number, c: number, d: number): number {
  const sum = a * b + c * d;
  const fromSecond = sum - a * b;
  return a * b - (sum - fromSecond) + (c * d - fromSecond) + (lackOf(a, b) + lackOf(c, d));
}

/** The double nearest to (p × q + r × s) ÷ (c² + d²), or NaN where pairs of doubles cannot settle it. */
export function nearestQuotient(p: number, q: number, r: number, s: number, c: number, d: number): number {
  const top = p * q + r * s;
  const norm = c * c + d * d;
  if ((p === 0 || q === 0) && (r === 0 || s === 0)) return top === 0 && norm > 0 && norm < Infinity ? 0 : Number.NaN;
  const head = top / norm;
  const rest = (top - head * norm - productError(head, norm) + sumLack(p, q, r, s) - head * sumLack(c, c, d, d)) / norm;
  const doubt = ((Math.abs(p * q) + Math.abs(r * s)) / norm) * 1e-29;
  const result = head + (rest + doubt);
  return result === head + (rest - doubt) && doubt > 1e-290 ? result : Number.NaN;
}
