import assert from "node:assert/strict";
import { inspect } from "node:util";
import fc from "fast-check";
import * as core from "numeric-traits";
import * as backends from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { modPrime } from "../../examples/mod-prime.js";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";
import { CODEGEN, WASM } from "../support/modes.js";

const { calc, compile, convert, convertEach, fuse, localized, mixed, planOf, schema, sumAll } = core;
const {
  audited,
  bigint,
  boxed,
  Dot16,
  decimal,
  dual,
  fixed,
  fixedDecimal,
  i8,
  i32,
  i64,
  number,
  standard,
  u8,
  uint,
  unit,
} = backends;
const [Cents, Rate] = [decimal(2), decimal(6)];
const [usd, eur] = ["USD", "EUR"].map((label) => unit(Cents, label));
const [USD, EUR, Rates] = [usd, eur, Rate].map(boxed);
const price = USD.parse("19.99");
const MODES = [
  "floor",
  "ceil",
  "trunc",
  "expand",
  "halfEven",
  "halfExpand",
  "halfTrunc",
  "halfCeil",
  "halfFloor",
  "exact",
];

test("a box prints, serialises and compares by value, format and unit", () => {
  const total = price.mul(3).add(USD.parse("5"));
  expect([`${total}`, JSON.stringify({ total }), inspect({ total })]).toEqual([
    "64.97",
    '{"total":"64.97"}',
    "{ total: 64.97 USD }",
  ]);
  assert.deepStrictEqual(USD.with({ rounding: "ceil" }).parse("19.99"), price);
  for (const other of [EUR.parse("19.99"), USD.parse("19.98"), boxed(Cents).parse("19.99")])
    expect(other).not.toEqual(price);
  expect(() => expect(price).toEqual(EUR.one)).toThrow(/19\.99 USD.*1\.00 EUR/);
  expect([Object.isFrozen(price), boxed(modPrime).one.abs, "alloc" in boxed(i32)]).toEqual([true, undefined, false]);
  expect([() => price + price, () => price < USD.one, () => Number(price)].map(outcome)).toEqual(
    Array(3).fill("invalid-argument"),
  );
});

test("a wrong unit is refused with both names, everywhere", () => {
  const euro = EUR.one;
  const mistakes = [
    ...["add", "sub", "compare", "equals", "mul", "div"].map((name) => () => price[name](euro)),
    ...["add", "mul", "min"].map((name) => () => USD[name](price, euro)),
    ...["add", "sub", "compare"].map((name) => () => mixed(USD, EUR)[name](price, euro)),
    () => mixed(usd, Cents, eur).add(1n, 1n),
    () => sumAll(USD, [price, euro]),
    () => calc(USD, "a + b", { a: price, b: euro }),
    () => convert(USD, EUR, price),
    () => convert(dual(usd), dual(audited(eur)), dual(usd).one),
    () => convert(unit(i32, "USD"), unit(i32, "EUR"), 1),
    () => convertEach(usd, eur, []),
    () => compile(USD, (_, a, b) => a.add(b))(price, euro),
    () => compile({ A: unit(i32, "USD"), B: unit(i32, "EUR") }, ({ A, B }, x) => convert(A, B, x))(1),
  ];
  for (const mistake of mistakes) expect(mistake, `${mistake}`).toThrow(/USD.*EUR|EUR.*USD/);
  expect(() => price.div(price)).toThrow(/mixed/);
  expect([
    convert(USD, Cents, price),
    convert(Cents, EUR, 5n),
    mixed(USD, Rates, EUR).mul(price, Rates.parse("0.9")),
  ]).toEqual([1999n, EUR.parse("0.05"), EUR.parse("17.99")]);
});

test("mul and div round once, by the receiver's policy, and read a number as it prints", () => {
  const factors = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((n) => n / 1000),
    fc.bigInt(),
  );
  const property = fc.property(
    fc.bigInt(),
    factors,
    fc.constantFrom(...MODES),
    fc.constantFrom("mul", "div"),
    (raw, factor, rounding, name) => {
      const exact = () =>
        backends.rational[name](backends.rational.fromRatio(Cents.toRatio(raw)), backends.rational.parse(`${factor}`));
      const expected = outcome(() => Cents.fromRatio(backends.rational.toRatio(exact()), { rounding }));
      expect(outcome(() => USD.unbox(USD.with({ rounding }).box(raw)[name](factor)))).toBe(expected);
    },
  );
  fc.assert(property, runs(300));
  expect(boxed(number).one.mul(-0).toNumber()).toBe(-0);
});

test("compiled code makes no box between steps, and keeps each box's policy", () => {
  const [fee, rate] = [USD.parse("0.30"), Rates.parse("0.029")];
  let calls = 0;
  const f = (N, amount, tax) => {
    calls++;
    const gross = fee.add(amount.mul(rate)).add(amount.mul(1.5)).add(amount.mul(tax));
    return { gross, capped: gross.compare(N.from(50)) > 0 ? N.from(50) : calc(N, "gross * 0.5", { gross }) };
  };
  const compiled = compile(USD, f);
  for (const M of [USD, USD.with({ rounding: "ceil" }), USD])
    for (const text of ["19.99", "100.01"]) expect(compiled(M.parse(text), rate)).toEqual(f(USD, M.parse(text), rate));
  const before = calls;
  compiled(price, rate);
  expect([calls - before, planOf(compiled).target]).toEqual([+!CODEGEN, CODEGEN ? "javascript" : "interpreter"]);
  expect(fuse(USD, (_, x) => x.mul(2))([price])).toEqual([USD.parse("39.98")]);
});

test("a unit has the members, kernels and functions of its part", () => {
  const Q = fixed(i32, Dot16);
  const Metres = elementary(unit(Q, "m")).with({ rounding: "ceil" });
  expect([unit(Q, "m").mul, Metres.name, Metres.sqrt(Metres.from(9)), unit(Q, "m")]).toEqual([
    Q.mul,
    "unit<fixed<i32,16>,m>",
    Q.from(3),
    standard.resolve("unit<fixed<i32,16>,m>"),
  ]);
  const squares = fuse(Metres, (N, x) => N.mul(x, x));
  squares(Metres.alloc(4096));
  if (WASM) expect(planOf(squares).target).toBe("simd");
  for (const label of ["", "1x", "a b", "a,b", "x\n", "`;//", 5])
    expect(() => unit(Q, label)).toThrow(/the label must be/);
  expect(
    [() => unit(usd, "x"), () => unit(USD, "x"), () => boxed(USD), () => standard.resolve("unit<i8,1>")].map(outcome),
  ).toEqual([...Array(3).fill("invalid-argument"), "unknown-backend"]);
});

test("localized takes its currency from the unit", () => {
  const text = localized(USD, "en-US", { style: "currency" });
  expect([text.format(price), text.parse("$19.99"), outcome(() => text.format(EUR.one))]).toEqual([
    "$19.99",
    price,
    "invalid-argument",
  ]);
  expect(() => localized(usd, "en-US", { style: "currency", currency: "EUR" })).toThrow(/USD.*EUR/);
  expect(localized(unit(Cents, "credit"), "en-US", { style: "currency", currency: "EUR" }).format(5n)).toBe("€0.05");
});

test.each(["throw", "wrap", "saturate"])(
  "fixedDecimal is decimal, fitted by %s, on every pair of 8-bit values",
  (overflow) => {
    for (const [base, rounding] of [
      [i8, "halfEven"],
      [u8, "floor"],
    ]) {
      const [N, D] = [fixedDecimal(base, 1).with({ overflow, rounding }), decimal(1).with({ rounding })];
      const fitted = (raw) => {
        const wrapped = Number(base.signed ? BigInt.asIntN(8, raw) : BigInt.asUintN(8, raw));
        if (BigInt(wrapped) === raw || overflow === "wrap") return wrapped;
        return overflow === "throw" ? "overflow" : raw < 0n ? base.minValue : base.maxValue;
      };
      const step = overflow === "throw" ? 5 : 1;
      for (const name of ["add", "sub", "mul", "div"])
        for (let a = base.minValue; a <= base.maxValue; a += step)
          for (let b = base.minValue; b <= base.maxValue; b++)
            if (name !== "div" || b !== 0)
              assert.equal(
                outcome(() => N[name](a, b)),
                fitted(D[name](BigInt(a), BigInt(b))),
              );
    }
  },
);

test("a column times a rate is machine code, whether the rate is bounded or not", () => {
  const [Money, Bounded] = [fixedDecimal(i64, 2), fixedDecimal(i64, 6)];
  const amounts = fc.array(fc.oneof(fc.bigInt(-(10n ** 7n), 10n ** 7n), fc.bigInt(Money.minValue, Money.maxValue)), {
    maxLength: 9,
  });
  const property = fc.property(
    amounts,
    fc.bigInt(-(10n ** 7n), 10n ** 7n),
    fc.constantFrom(...MODES),
    (raws, rate, rounding) => {
      const N = Money.with({ rounding });
      const constant = (M, xs) =>
        sumAll(
          M,
          xs.map((x) => mixed(M, Rate).mul(x, rate)),
        );
      const passed = ({ M, R }, xs, r) =>
        sumAll(
          M,
          xs.map((x) => mixed(M, R).div(x, r)),
        );
      for (const [given, f, ...rest] of [
        [N, constant],
        [{ M: N, R: Bounded }, passed, rate],
      ]) {
        const compiled = compile(given, f);
        for (const list of [[], raws].map(N.pack))
          expect(outcome(() => compiled(list, ...rest))).toBe(outcome(() => f(given, list, ...rest)));
        if (WASM)
          expect(planOf(compiled)).toEqual({ target: "wasm", reason: expect.not.stringContaining("JavaScript") });
      }
    },
  );
  fc.assert(property, runs(60));
  expect(() => Money.parse("92233720368547758.08")).toThrow(/92233720368547758\.08.*out of range/);
});

test("integers read and print in any radix", () => {
  const u256 = uint(256);
  fc.assert(
    fc.property(fc.bigInt(), fc.integer({ min: 2, max: 36 }), (value, radix) => {
      const text = bigint.format(value, { radix });
      expect([text, bigint.parse(text.toUpperCase(), { radix })]).toEqual([value.toString(radix), value]);
    }),
  );
  expect(
    [
      ["-0X1f", 16],
      [" 0b11 ", 2],
      ["0o17", 8],
      ["0b11", 16],
      ["-0", 3],
    ].map(([text, radix]) => i32.parse(text, { radix })),
  ).toEqual([-31, 3, 15, 0xb11, 0]);
  expect(
    schema(boxed(unit(u256, "wei")), { radix: 16 })
      ["~standard"].validate("0xde0b6b3a7640000")
      .value.toString(),
  ).toBe(`${10n ** 18n}`);
  expect(() => u8.parse("0x1g", { radix: 16 })).toThrow(
    expect.objectContaining({ code: "syntax", position: 3, message: expect.stringContaining("0x1g") }),
  );
  const refused = [
    ["", 16],
    ["0x", 16],
    ["0x1", 8],
    ["1.5", 10],
    ["1 1", 2],
    ["100", 16],
    ["-1", 16],
    ["1", 37],
    ["1".repeat(10_001), 2],
  ];
  expect(refused.map(([text, radix]) => outcome(() => u8.parse(text, { radix })))).toEqual([
    ...Array(5).fill("syntax"),
    "overflow",
    "overflow",
    "invalid-argument",
    "limit",
  ]);
  expect([() => Cents.parse("1", { radix: 2 }), () => u8.format(1, { radix: 2, locale: "de" })].map(outcome)).toEqual(
    Array(2).fill("invalid-argument"),
  );
});

test("a fused function of box methods is tried on its own first element, and not on a made-up one", () => {
  const B = boxed(decimal(2));
  const share = fuse(B, (_, a, b) => a.div(a.sub(b)));
  expect(share([B.from(4), B.from(3)], B.from(2)).map(String)).toEqual(["2.00", "3.00"]);
  expect(planOf(share).target).toBe("interpreter");
  expect(() => share([B.one], B.one)).toThrow(expect.objectContaining({ code: "divide-by-zero" }));
});

test("a box is no input to from or parse, and a plain factor may be an argument of a compiled function", () => {
  const B = boxed(decimal(2));
  for (const maker of ["from", "createChecked", "createTruncating", "fromRaw", "parse"])
    expect(() => B[maker](B.parse("19.99"))).toThrow(/not 19.99/);
  const scale = compile(B, (N, price, by) => [price.mul(by), price.div(by), core.convert(N, decimal(3), price)]);
  for (const by of [3, 0.285, 7n]) expect(scale(B.one, by)).toEqual([B.one.mul(by), B.one.div(by), 1000n]);
  expect(() => scale(B.one, Number.NaN)).toThrow(expect.objectContaining({ code: "domain" }));
});
