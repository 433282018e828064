// Exact arithmetic on fractions, and on pairs of them, nested to any depth. Nothing here imports the package.

import { round } from "../support/oracle.js";
import { minus, nearestRoot, order, over, plus, times } from "../support/ratios.js";

const FINE = 2n ** 300n;
const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));
const reduced = ([n, d]) => [n / gcd(n, d), d / gcd(n, d)];

/** The fraction that decimal text stands for. */
export function fraction(value) {
  const [whole, places = ""] = `${value}`.split(".");
  return [BigInt(whole + places), 10n ** BigInt(places.length)];
}

/** The sum of a power series, to 300 bits. `next` gives each term from the one before. */
function series(first, next) {
  let [sum, term] = [0n, (first[0] * FINE) / first[1]];
  for (let n = 1n; term !== 0n; n++) [sum, term] = [sum + term, next(term, n)];
  return [sum, FINE];
}

/** The real numbers. Roots and series are good to some hundreds of bits. */
export const reals = {
  from: fraction,
  add: (a, b) => reduced(plus(a, b)),
  sub: (a, b) => reduced(minus(a, b)),
  mul: (a, b) => reduced(times(a, b)),
  div: (a, b) => reduced(over(a, b)),
  conj: (a) => a,
  compare: order,
  round: ([n, d], mode) => [round(n, d, mode), 1n],
  sqrt: ([n, d]) => [nearestRoot(n * FINE * FINE, d), FINE],
  exp: ([n, d]) => series([1n, 1n], (term, k) => (term * n) / (d * k)),
  sin: ([n, d]) => series([n, d], (term, k) => (-term * n * n) / (d * d * 2n * k * (2n * k + 1n))),
  cos: ([n, d]) => series([1n, 1n], (term, k) => (-term * n * n) / (d * d * 2n * k * (2n * k - 1n))),
  leaves: (a) => [a],
  assemble: (next) => next(),
};

function pairs(P) {
  const zero = P.from(0);
  return {
    from: (value) => [P.from(value), zero],
    add: ([a, b], [c, d]) => [P.add(a, c), P.add(b, d)],
    sub: ([a, b], [c, d]) => [P.sub(a, c), P.sub(b, d)],
    leaves: (pair) => pair.flatMap(P.leaves),
    assemble: (next) => [P.assemble(next), P.assemble(next)],
  };
}

/** Values with a derivative. */
export function duals(P) {
  const zero = P.from(0);
  return {
    ...pairs(P),
    mul: ([a, b], [c, d]) => [P.mul(a, c), P.add(P.mul(a, d), P.mul(b, c))],
    div: ([a, b], [c, d]) => [P.div(a, c), P.div(P.sub(P.mul(b, c), P.mul(a, d)), P.mul(c, c))],
    conj: (pair) => pair.map(P.conj),
    compare: ([a, b], [c, d]) => P.compare(a, c) || P.compare(b, d),
    round: ([a], mode) => [P.round(a, mode), zero],
    sqrt: ([a, b]) => [P.sqrt(a), P.div(b, P.mul(P.from(2), P.sqrt(a)))],
    exp: ([a, b]) => [P.exp(a), P.mul(P.exp(a), b)],
    sin: ([a, b]) => [P.sin(a), P.mul(P.cos(a), b)],
    cos: ([a, b]) => [P.cos(a), P.sub(zero, P.mul(P.sin(a), b))],
  };
}

/** Complex numbers. The root is that of a real one. */
export function complexes(P) {
  const zero = P.from(0);
  const mul = ([a, b], [c, d]) => [P.sub(P.mul(a, c), P.mul(b, d)), P.add(P.mul(a, d), P.mul(b, c))];
  return {
    ...pairs(P),
    mul,
    div: (z, [c, d]) => mul(z, [c, P.sub(zero, d)]).map((part) => P.div(part, P.add(P.mul(c, c), P.mul(d, d)))),
    conj: ([a, b]) => [P.conj(a), P.sub(zero, P.conj(b))],
    sqrt: ([a]) => [P.sqrt(a), zero],
    exp: ([a, b]) => [P.mul(P.exp(a), P.cos(b)), P.mul(P.exp(a), P.sin(b))],
  };
}
