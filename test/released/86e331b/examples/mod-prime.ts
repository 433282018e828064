import { defineNumeric, divisionByZero, opaque } from "numeric-traits/toolkit";

const P = 1_000_000_007n;
const reduce = (x: bigint): bigint => ((x % P) + P) % P;
const raise = (x: bigint, n: bigint): bigint => (n === 0n ? 1n : (raise((x * x) % P, n / 2n) * (n % 2n ? x : 1n)) % P);
function div(a: bigint, b: bigint): bigint {
  if (b === 0n) throw divisionByZero();
  return (a * raise(b, P - 2n)) % P; // By Fermat's little theorem, b^(P − 2) is the inverse of b.
}

/** The field of integers modulo 1,000,000,007. */
export const modPrime = opaque(
  defineNumeric({
    name: "mod<1000000007>",
    zero: 0n,
    one: 1n,
    add: (a, b) => reduce(a + b),
    sub: (a, b) => reduce(a - b),
    mul: (a, b) => reduce(a * b),
    div,
    toRatio: (x) => ({ numerator: x, denominator: 1n }),
    fromRatio: ({ numerator, denominator }) => div(reduce(numerator), reduce(denominator)),
  }),
);
