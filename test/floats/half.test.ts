import { nextUp } from "numeric-traits";
import { bf16, f16 } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";

/** The value of a bit pattern, as the standard defines it. */
function decoded(bits, fractionBits) {
  const [top, fraction] = [(bits & 0x7fff) >> fractionBits, (bits % 2 ** fractionBits) / 2 ** fractionBits];
  const bias = 2 ** (14 - fractionBits) - 1;
  const size =
    top === 2 * bias + 1
      ? fraction
        ? Number.NaN
        : Infinity
      : top === 0
        ? fraction * 2 ** (1 - bias)
        : (1 + fraction) * 2 ** (top - bias);
  return bits >> 15 ? -size : size;
}

test.each([
  [f16, 10],
  [bf16, 7],
])("every value has its bytes, its text, and its ties (%#)", (N, fractionBits) => {
  const wrong = [];
  for (let bits = 0; bits < 0x1_0000; bits++) {
    const [value, bytes] = [decoded(bits, fractionBits), Uint8Array.of(bits >> 8, bits & 255)];
    const holds = [Object.is(N.fromBytes(bytes, { endian: "big" }), value), N.is(value)];
    if (!Number.isNaN(value))
      holds.push(`${N.toBytes(value).reverse()}` === `${bytes}`, bits % 7 > 0 || N.parse(N.format(value)) === value);
    if (Number.isFinite(value)) {
      const outer = decoded(bits + 1, fractionBits);
      const middle = Number.isFinite(outer)
        ? (value + outer) / 2
        : value + (value - decoded(bits - 1, fractionBits)) / 2;
      const rounded = [1 - 2 ** -52, 1, 1 + 2 ** -52].map((share) => N.from(middle * share));
      holds.push(...[value, bits % 2 ? outer : value, outer].map((wanted, at) => Object.is(rounded[at], wanted)));
      if (bits < 0x8000 && bits % 13 === 0) holds.push(nextUp(N, value) === outer);
    }
    if (holds.includes(false)) wrong.push([bits, holds]);
  }
  expect(wrong.slice(0, 3)).toEqual([]);
});

test("the functions of every f16 are those of doubles, rounded", () => {
  const E = elementary(f16);
  for (const name of ["sqrt", "log", "sin", "atan", "asinh", "log1p", "expm1"]) {
    const wrong = Array.from({ length: 0x1_0000 }, (_, bits) => decoded(bits, 10)).filter(
      (x) => !Object.is(E[name](x), f16.from(Math[name](x))),
    );
    expect(wrong.slice(0, 3), name).toEqual([]);
  }
  expect([f16.maxValue, f16.add(2048, 1), f16.mul(300, 300), "alloc" in f16, bf16.maxValue]).toEqual([
    65_504,
    2048,
    Infinity,
    false,
    3.3895313892515355e38,
  ]);
});
