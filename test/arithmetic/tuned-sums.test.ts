// The quick ways of `sumOfProducts` and of a decimal's `toNumber`, against bigint arithmetic on full-range operands.
import fc from "fast-check";
import { mixed } from "numeric-traits";
import { decimal, dot, fixed, fixedDecimal, i32, i64, int, uint } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";
import { fitted, MODES, nearestDouble, round } from "../support/oracle.js";

/** Whole numbers of every length up to 64 bits, so that sums fall on both sides of 2^53. */
const raws = fc
  .tuple(fc.noBias(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)), fc.noBias(fc.nat(63)))
  .map(([bits, shift]) => bits >> BigInt(shift));
const wrapped = (N, raw) => N.fromRatio({ numerator: raw, denominator: N.denominator }, { overflow: "wrap" });

test("sums of products on words are the exact sum, rounded and fitted once", () => {
  const formats = fc
    .tuple(fc.constantFrom(8, 16, 27, 32), fc.boolean(), fc.nat(32))
    .map(([bits, signed, point]) => fixed((signed ? int : uint)(bits), dot(point % (bits + 1))));
  const policies = fc.record({
    rounding: fc.constantFrom(...MODES, "exact"),
    overflow: fc.constantFrom("wrap", "saturate", "throw"),
  });
  const pairs = fc.array(fc.tuple(raws, raws), { maxLength: 3 });
  const property = fc.property(formats, formats, formats, policies, pairs, pairs, (A, B, Format, policy, ...drawn) => {
    const [added, subtracted] = drawn.map((list) => list.map(([a, b]) => [wrapped(A, a), wrapped(B, b)]));
    const sumOf = (list) => list.reduce((total, [a, b]) => total + BigInt(a) * BigInt(b), 0n);
    const exact = (sumOf(added) - sumOf(subtracted)) * Format.denominator;
    const wanted = fitted(round(exact, A.denominator * B.denominator, policy.rounding), Format, policy.overflow);
    const got = outcome(() => mixed(A, B, Format.with(policy)).sumOfProducts(added, subtracted));
    expect(got).toBe(typeof wanted === "string" ? wanted : Number(wanted));
  });
  fc.assert(property, runs(3000));
});

test("toNumber of a decimal is the nearest double, on both sides of what doubles hold exactly", () => {
  const formats = fc
    .constantFrom(0, 2, 15, 22, 23)
    .chain((scale) => fc.constantFrom(decimal(scale), fixedDecimal(i32, scale), fixedDecimal(i64, scale)));
  const property = fc.property(formats, raws, (N, raw) => {
    const value = wrapped(N, raw);
    expect(N.toNumber(value)).toBe(nearestDouble(BigInt(value), N.denominator));
  });
  fc.assert(property, runs(3000));
});
