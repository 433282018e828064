// The oracles here are not ours: the processor at 24 and 53 bits, and decimal.js at other precisions.
import Decimal from "decimal.js";
import fc from "fast-check";
import * as core from "numeric-traits";
import { binaryFloat, decimal, decimalFloat, f32, interval, number, rational, standard } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";
import { round } from "../support/oracle.js";

const { convert, nextDown, nextUp } = core;
const [D, B] = [decimalFloat(34), binaryFloat(113)];
const SPECIALS = [0, -0, 1, -1, 2.5, -3, Infinity, -Infinity, Number.NaN];
const MODES = {
  expand: 0,
  trunc: 1,
  ceil: 2,
  floor: 3,
  halfExpand: 4,
  halfTrunc: 5,
  halfEven: 6,
  halfCeil: 7,
  halfFloor: 8,
};

test.each([
  [53, number, fc.double({ min: -1e100, max: 1e100 }).filter((x) => !(Math.abs(x) < 1e-100))],
  [24, f32, fc.float({ min: -(2 ** 60), max: 2 ** 60 }).filter((x) => !(Math.abs(x) < 2 ** -60))],
])("%i bits are the hardware's, within its range", (bits, Hardware, ordinary) => {
  const [N, H] = [binaryFloat(bits), Hardware].map(elementary);
  const values = fc.oneof(
    ordinary,
    fc.constantFrom(...SPECIALS),
    fc.integer({ min: -99, max: 99 }).map((n) => H.from(n / 7)),
  );
  const property = fc.property(values, values, fc.integer({ min: -3, max: 3 }), (a, other, steps) => {
    for (const b of [other, H.from(a * (1 + steps * 2 ** -bits)), H.from(a * 2 ** -bits)].filter(
      (x) => !(Math.abs(x) < 2 ** -60) || x === 0,
    )) {
      for (const name of ["add", "sub", "mul", "div", "rem", "min", "max"])
        expect(N.toNumber(N[name](N.from(a), N.from(b))), name).toBe(H[name](a, b));
      for (const name of ["compare", "equals"]) expect(N[name](N.from(a), N.from(b))).toBe(H[name](a, b));
    }
    for (const name of ["neg", "abs", "round", "sqrt"]) expect(N.toNumber(N[name](N.from(a))), name).toBe(H[name](a));
    if (bits === 53) expect([N.format(N.from(a)), N.parse(`${a}`)]).toEqual([`${a}`, N.from(a + 0)]);
  });
  fc.assert(property, runs(400));
});

const decimals = (digits) =>
  fc
    .tuple(
      fc.oneof(
        fc.bigInt(-(10n ** BigInt(digits)) + 1n, 10n ** BigInt(digits) - 1n),
        fc.constantFrom(1n, 5n, -5n, 10n ** BigInt(digits) - 1n),
      ),
      fc.integer({ min: -digits - 5, max: digits + 5 }),
    )
    .map(([whole, exponent]) => `${whole}e${exponent}`);

test.each([1, 7, 34, 400])("%i digits are decimal.js's, in every mode", (digits) => {
  const property = fc.property(
    decimals(digits),
    decimals(digits),
    decimals(digits),
    fc.constantFrom(...Object.keys(MODES)),
    (a, b, c, rounding) => {
      const [N, Theirs] = [
        decimalFloat(digits).with({ rounding }),
        Decimal.clone({ precision: digits, rounding: MODES[rounding] }),
      ];
      const [x, y, z] = [a, b, c].map((text) => N.parse(text));
      for (const [ours, theirs] of Object.entries({ add: "plus", sub: "minus", mul: "times", div: "div", rem: "mod" }))
        expect(N.format(N[ours](x, y)), ours).toBe(`${new Theirs(a)[theirs](b)}`);
      const product = new (Decimal.clone({ precision: 2 * digits }))(a).times(b);
      expect(N.format(N.mulAdd(x, y, z))).toBe(`${new Theirs(product).plus(c)}`);
      expect([N.format(N.round(x, rounding)), N.compare(x, y)]).toEqual([
        `${new Theirs(a).round()}`,
        new Theirs(a).cmp(b),
      ]);
    },
  );
  fc.assert(property, runs(300));
});

test("at the ends of the range, each operation is its exact result, rounded once", () => {
  const formats = fc.constantFrom([decimalFloat, 10n, 3, 6144], [binaryFloat, 2n, 5, 16_383]);
  const parts = fc.tuple(
    fc.integer({ min: -999, max: 999 }),
    fc.constantFrom(-1, -0.5, 0, 0.5, 1),
    fc.integer({ min: -6, max: 3 }),
  );
  const property = fc.property(
    formats,
    parts,
    parts,
    parts,
    fc.constantFrom(...Object.keys(MODES)),
    ([make, radix, digits, most], p, q, r, rounding) => {
      const N = make(digits).with({ rounding });
      const scaled = (whole, power) =>
        power < 0
          ? { numerator: whole, denominator: radix ** BigInt(-power) }
          : { numerator: whole * radix ** BigInt(power), denominator: 1n };
      const [x, y, z] = [p, q, r].map(([whole, share, offset]) =>
        N.fromRatio(scaled(BigInt(whole || 1), Math.round(share * most) + offset), {
          rounding: "expand",
          overflow: "saturate",
        }),
      );
      const [a, b, c] = [x, y, z].map((value) => N.toRatio(value));
      const exact = {
        mul: [a.numerator * b.numerator, a.denominator * b.denominator],
        div: [
          a.numerator * b.denominator * (b.numerator < 0n ? -1n : 1n),
          a.denominator * b.numerator * (b.numerator < 0n ? -1n : 1n),
        ],
        add: [a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator],
        mulAdd: [
          a.numerator * b.numerator * c.denominator + c.numerator * a.denominator * b.denominator,
          a.denominator * b.denominator * c.denominator,
        ],
      };
      for (const [name, [top, bottom]] of Object.entries(exact).filter(([, [numerator]]) => numerator !== 0n)) {
        const size = top < 0n ? -top : top;
        const rough = size.toString(Number(radix)).length - bottom.toString(Number(radix)).length;
        const leading =
          size * scaled(1n, rough).denominator >= bottom * scaled(1n, rough).numerator ? rough : rough - 1;
        const step = scaled(1n, Math.max(leading, 1 - most) - digits + 1);
        const count = round(top * step.denominator, bottom * step.numerator, rounding);
        const result = N[name](x, y, z);
        if ((count < 0n ? -count : count) * step.numerator >= radix ** BigInt(most + 1) * step.denominator) {
          const staysFinite = rounding === "trunc" || rounding === (top < 0n ? "ceil" : "floor");
          expect(result).toEqual(
            staysFinite ? (top < 0n ? N.minValue : N.maxValue) : N.from(top < 0n ? -Infinity : Infinity),
          );
        } else if (count === 0n) expect(result).toEqual(N.from(top < 0n ? -0 : 0));
        else
          expect(
            N.toRatio(result).numerator * step.denominator === count * step.numerator * N.toRatio(result).denominator,
            name,
          ).toBe(true);
      }
    },
  );
  fc.assert(property, runs(150));
});

test("the limits are those of decimal128 and binary128", () => {
  expect(
    [D.maxValue, nextUp(D, D.zero), B.maxValue, nextUp(B, B.zero)].map((x, at) => (at < 2 ? D : B).format(x)),
  ).toEqual([`9.${"9".repeat(33)}e+6144`, "1e-6176", "1.189731495357231765085759326628007e+4932", "6e-4966"]);
  const Down = D.with({ rounding: "floor" });
  expect(
    [
      D.sub(D.one, D.one),
      Down.sub(D.one, D.one),
      Down.add(D.zero, D.from(-0)),
      D.parse("-0.0"),
      D.parse("-1e-99999"),
    ].map(D.toNumber),
  ).toEqual([0, -0, -0, -0, -0]);
  expect(D.format(D.mul(D.parse("6.62607015e-34"), D.parse("1e-10")))).toBe("6.62607015e-44");
  expect(
    [
      () => D.parse("1e6145"),
      () => D.parse("1e99999999999"),
      () => D.with({ rounding: "exact" }).div(D.one, D.from(3)),
      () => D.add(D.one, B.one),
    ].map(outcome),
  ).toEqual(["overflow", "limit", "inexact", "invalid-argument"]);
  for (const make of [() => decimalFloat(0), () => decimalFloat(1001), () => binaryFloat(4097), () => binaryFloat(2.5)])
    expect(make).toThrow(/must be a whole number from/);
});

test("text reads back, under every rounding and in a locale", () => {
  const property = fc.property(
    fc.constantFrom(2, 11, 113, 500),
    fc.double(),
    fc.constantFrom(...Object.keys(MODES), "exact"),
    (bits, double, rounding) => {
      const Plain = binaryFloat(bits);
      const [x, N] = [Plain.div(Plain.from(double), Plain.from(3)), Plain.with({ rounding })];
      for (const back of [
        N.parse(N.format(x)),
        Plain.parse(N.format(x)),
        N.parse(N.format(x, { locale: "de" }), { locale: "de" }),
      ])
        expect(N.compare(back, x)).toBe(0);
    },
  );
  fc.assert(property, runs(200));
  expect([
    D.format(D.parse("1.5e21"), { locale: "de" }),
    D.format(D.from(0.125), { digits: 2 }),
    core.localized(D, "en").format(D.from(-Infinity)),
  ]).toEqual(["1.500.000.000.000.000.000.000", "0.12", "-∞"]);
  expect(standard.resolve("binaryFloat<113>")).toBe(B);
});

test("special values go through algorithms and conversions as those of number do", () => {
  const N = elementary(binaryFloat(53));
  const calls = (M, x, y) => [
    ...["sumExact", "mean", "median", "variance", "norm", "maxAll"].map((name) => () => core[name](M, [x, y])),
    ...["mod", "roundTo", "copySign"].map((name) => () => core[name](M, x, y)),
    ...["add", "mul", "div"].map((name) => () => core.mixed(M, M)[name](x, y)),
    ...[3, -1, -2].map((count) => () => core.power(M, x, count)),
    () => core.dotProductExact(M, [x, y], [y, M.one]),
    () => core.lerp(M, x, y, M.from(0.5)),
    () => core.calc(M, "round(x, 1) + y * 0.5", { x, y }),
    () => M.from(core.sign(M, x)),
    () => M.from(+core.isFinite(M, x) + 2 * core.isInteger(M, x)),
    () => convert(D, M, convert(M, D, x)),
    () => convert(decimal(2), M, convert(M, decimal(2), x)),
  ];
  for (const a of SPECIALS)
    for (const b of SPECIALS) {
      const results = calls(N, N.from(a), N.from(b)).map((run) => outcome(() => N.toNumber(run())));
      expect(results, `${a}, ${b}`).toEqual(calls(elementary(number), a, b).map(outcome));
    }
});

test("neighbours and conversions round once", () => {
  expect(
    [nextUp(D, D.one), nextDown(D, D.one), nextUp(D, D.maxValue), nextUp(D, D.from(-Infinity))].map((x) => D.format(x)),
  ).toEqual([`1.${"0".repeat(32)}1`, `0.${"9".repeat(34)}`, "Infinity", D.format(D.minValue)]);
  // Just above a tie of doubles, so that rounding by way of any shorter format would go down.
  const above = convert(rational, B, { numerator: 2n ** 110n + 2n ** 57n + 1n, denominator: 2n ** 110n });
  expect([convert(B, number, above), D.format(convert(number, D, 0.1))]).toEqual([
    1 + 2 ** -52,
    "0.1000000000000000055511151231257827",
  ]);
  const I = elementary(interval(D));
  expect(I.format(I.sqrt(I.from(2)))).toBe(
    "[1.414213562373095048801688724209698, 1.414213562373095048801688724209699]",
  );
});

test("extreme arguments are answered", () => {
  const E = elementary(D);
  const [huge, tiny] = ["1e6000", "1e-6000"].map((text) => D.parse(text));
  expect(
    [
      D.add(huge, tiny),
      E.sin(tiny),
      E.cos(tiny),
      E.exp(huge),
      E.exp(D.neg(huge)),
      E.sqrt(tiny),
      core.norm(D, [tiny, D.zero]),
    ].map((x) => D.format(x)),
  ).toEqual(["1e+6000", "1e-6000", "1", "Infinity", "0", "1e-3000", "1e-6000"]);
  const [sine, cosine] = [E.sin(huge), E.cos(huge)];
  expect(Math.abs(D.toNumber(D.sub(E.hypot(sine, cosine), D.one)))).toBeLessThan(2e-33);
  // The cube is a tie, which only the even neighbour settles.
  const Short = elementary(decimalFloat(2));
  expect(
    ["5e2000", "1.5e2000"].map((text, at) => Short.format(Short.pow(Short.parse(text), Short.from(3 - at)))),
  ).toEqual(["1.2e+6002", "2.2e+4000"]);
});
