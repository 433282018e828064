// Inputs that other fixed-point, decimal and generic-math libraries have got wrong. Operators across formats are in
// type-tests/mixing.test-d.ts, and the bundle in programs/bundles.test.ts.
import { convert, mean, range, sumAll } from "numeric-traits";
import { bigint, Dot16, decimal, fixed, i32, i64, number, standard, u64 } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { outcome } from "./support/formats.js";
import { MODES } from "./support/oracle.js";

const Q = fixed(i32, Dot16);
const [D1, D2, D18, D26] = [1, 2, 18, 26].map(decimal);
const each = (...names) => names.map((name) => standard.resolve(name));
const FIXED = each(
  "fixed<i8,4>",
  "fixed<i16,8>",
  "fixed<i24,12>",
  "fixed<i32,16>",
  "fixed<i48,20>",
  "fixed<i64,16>",
  "fixed<i128,90>",
);
const SIGNED = [...FIXED, ...each("i8", "i16", "i32", "i40", "i64", "i128", "i512")];
const FRACTIONAL = [...FIXED, D1, D2, D18, ...each("number", "f32", "rational")];
const ALL = [...SIGNED, ...FRACTIONAL, ...each("u8", "u64", "bigint", "complex<i32>", "complex<number>")];
const byPolicy = (N, compute) =>
  ["wrap", "saturate", "throw"].map((overflow) => outcome(() => compute(N.with({ overflow }))));

test("negative quotient", () => {
  for (const rounding of MODES) {
    expect(Q.with({ rounding }).div(Q.from(-1), Q.from(2))).toBe(-32768);
    for (const N of [...FIXED, D1, D18]) expect(N.with({ rounding }).div(N.from(-1), N.from(2))).toBe(N.from(-0.5));
  }
});

test("negative tie", () => {
  expect([D1.parse("-1.25"), D1.parse("-1.25", { rounding: "halfExpand" })].map((x) => D1.format(x))).toEqual([
    "-1.2",
    "-1.3",
  ]);
});

test("floor and ceil", () => {
  for (const N of FRACTIONAL)
    expect([N.round(N.from(-1.5), "floor"), N.round(N.from(1.5), "ceil")]).toEqual([N.from(-2), N.from(2)]);
});

test("identity", () => {
  expect(D2.format(D2.mul(D2.parse("-2.00"), D2.one))).toBe("-2.00");
  for (const N of FRACTIONAL) expect(N.mul(N.from(-2), N.one)).toEqual(N.from(-2));
});

test("rounding at the ends", () => {
  expect([Q.maxValue, Q.minValue].map((x) => convert(Q, i32, x, { rounding: "halfEven" }))).toEqual([32768, -32768]);
  for (const N of FIXED)
    expect(convert(N, bigint, N.maxValue, { rounding: "halfEven" })).toBe(2n ** BigInt(N.integerBits));
});

test("smallest ÷ −1, and smallest negated", () => {
  for (const N of SIGNED) {
    const expected = [N.minValue, N.maxValue, "overflow"];
    expect(byPolicy(N, (M) => M.div(M.minValue, M.from(-1)))).toEqual(expected);
    expect(byPolicy(N, (M) => M.abs(M.minValue))).toEqual(expected);
    expect(byPolicy(N, (M) => M.neg(M.minValue))).toEqual(expected);
    expect(byPolicy(N, (M) => M.rem(M.minValue, M.from(-1)))).toEqual([N.zero, N.zero, N.zero]);
  }
});

test("wide intermediate", () => {
  for (const N of [bigint, i64, u64]) expect(N.mulDiv(3n, 3002399751580333n, 4503599627370500n)).toBe(1n);
  for (const N of SIGNED)
    expect(N.with({ overflow: "throw" }).mulDiv(N.maxValue, N.minValue, N.minValue)).toBe(N.maxValue);
});

test("saturating conversion", () => {
  expect(u64.createSaturating(2n ** 64n + 9n)).toBe(2n ** 64n - 1n);
  for (const N of SIGNED) expect(N.createSaturating(2n ** BigInt(N.bits) + 9n)).toBe(N.maxValue);
});

test("long tail, and exponent", () => {
  expect([D1.format(D1.parse("1.14999999999999999")), D18.toRaw(D18.parse("1e-7"))]).toEqual(["1.1", 10n ** 11n]);
});

test("two exponents", () => {
  for (const N of ALL) expect(outcome(() => N.parse("0.0000e2e1"))).toBe("syntax");
});

test("a hash read as a number", () => {
  for (const N of ALL)
    expect(outcome(() => N.parse("528256e40000640005774827"))).toBe("maxValue" in (N.part ?? N) ? "overflow" : "limit");
});

test("bare point", () => {
  for (const N of FRACTIONAL) expect([N.parse(".5"), N.parse("5.")]).toEqual([N.from(0.5), N.from(5)]);
});

test("printing the smallest", () => {
  expect(Q.format(Q.minValue)).toBe("-32768");
  for (const N of SIGNED) expect(N.format(N.minValue)).toBe(`-${2n ** BigInt(N.integerBits)}`);
});

test("negative zero", () => {
  for (const N of FRACTIONAL) expect(N.format(N.parse("-0.01"), { digits: 1 })).toBe("0.0");
});

test("a double as typed", () => {
  expect(D2.format(D2.with({ rounding: "halfExpand" }).from(1.005))).toBe("1.01");
});

test("not finite", () => {
  for (const N of ALL.filter((backend) => !/number|f32/.test(backend.name))) {
    expect([outcome(() => N.from(Number.NaN)), outcome(() => N.from(Infinity))]).toEqual(["domain", "overflow"]);
  }
});

test("root that never settles", () => {
  expect(elementary(D26).sqrt(D26.add(D26.from(400), D26.parse("3e-26")))).toBe(D26.from(20));
});

test("sine at its zero", () => {
  expect([205887, 205888].map((raw) => elementary(Q).sin(Q.fromRaw(raw)))).toEqual([0, -1]);
});

test("underflow, and outside the domain", () => {
  for (const E of [...FIXED, D1, D18].map(elementary)) {
    if (E.integerBits > 12 || E.scale) expect(E.exp(E.from(-4000))).toBe(E.zero);
    expect([() => E.log(E.zero), () => E.sqrt(E.from(-1)), () => E.asin(E.from(2))].map(outcome)).toEqual([
      "domain",
      "domain",
      "domain",
    ]);
  }
});

test("empty sum, and empty mean", () => {
  for (const N of ALL) expect([sumAll(N, []), outcome(() => mean(N, []))]).toEqual([N.zero, "empty"]);
});

test("mean near the top", () => {
  const middle = 8n * 10n ** 18n;
  expect(mean(i64, [middle - 2n, middle + 2n])).toBe(middle);
  for (const N of SIGNED) expect(mean(N, [N.maxValue, N.maxValue, N.maxValue])).toBe(N.maxValue);
});

test("drift", () => {
  expect(range(number, 0, 11, 0.1).toList().at(-1)).toBe(1);
});

test("used twice", () => {
  for (const N of ALL) {
    const values = range(N, N.zero, 3);
    expect([sumAll(N, values), sumAll(N, values)]).toEqual([N.from(3), N.from(3)]);
  }
});

test("JSON", () => {
  const value = i64.from(2n ** 53n + 1n);
  expect(i64.parse(JSON.parse(JSON.stringify({ value: i64.format(value) })).value)).toBe(value);
});
