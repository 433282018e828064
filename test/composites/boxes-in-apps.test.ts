// Boxes in the libraries that applications keep their state in.
import { configureStore, createSlice } from "@reduxjs/toolkit";
import fc from "fast-check";
import fastDeepEqual from "fast-deep-equal";
import lodash from "lodash";
import * as core from "numeric-traits";
import { boxed, complex, Dot16, decimal, fixed, i32, number, rational, unit } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { currency } from "numeric-traits/money";
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import reactFastCompare from "react-fast-compare";
import { proxy, snapshot, useSnapshot } from "valtio";
import { expect, test } from "vitest";
import { ROWS } from "../grid/rows.js";
import { round } from "../support/oracle.js";

const [USD, EUR] = [currency("USD"), currency("EUR")];
const HalfUp = USD.with({ rounding: "halfExpand" });
const quarter = HalfUp.parse("0.25");
const plain = (text) => text.replace(/\s/g, " ");

test("a box keeps its policy behind a Proxy, in valtio, in React and in Redux", () => {
  const state = proxy({ cart: [{ price: quarter }] });
  const slice = createSlice({
    name: "cart",
    initialState: { total: HalfUp.zero },
    reducers: { add: (draft, { payload }) => void Object.assign(draft, { total: draft.total.add(payload) }) },
  });
  const store = configureStore({ reducer: slice.reducer, middleware: (all) => all({ serializableCheck: false }) });
  store.dispatch(slice.actions.add(quarter));
  const held = [new Proxy(quarter, {}), state.cart[0].price, snapshot(state).cart[0].price, store.getState().total];
  for (const box of held) {
    expect([`${box.div(2)}`, `${USD.one.add(box)}`, box.unit, JSON.stringify(box)]).toEqual([
      "0.13",
      "1.25",
      "USD",
      '"0.25"',
    ]);
    expect(core.sumAll(USD, [box, box])).toEqual(USD.parse("0.5"));
  }
  const Price = () => useSnapshot(state).cart[0].price.div(2).toLocaleString("en-US");
  expect(renderToString(createElement(Price))).toBe("$0.13");
});

test("a deep copy works, and refuses to round until it is revived", () => {
  const copy = lodash.cloneDeep(quarter);
  expect([`${copy.add(quarter)}`, `${copy.mul(3)}`, `${quarter.add(copy).div(4)}`, copy.unit]).toEqual([
    "0.50",
    "0.75",
    "0.13",
    "USD",
  ]);
  for (const lost of [copy, copy.add(USD.zero)]) expect(() => lost.div(2)).toThrow(/call revive/);
  expect(`${HalfUp.revive(copy).div(2)}`).toBe("0.13");
  expect(`${lodash.cloneDeep(boxed(number).from(1)).div(4)}`).toBe("0.25");
  const Q = boxed(fixed(i32, Dot16));
  expect(() => lodash.cloneDeep(Q.maxValue).add(Q.one)).toThrow(core.NumericError);
});

test("whatever meets a structured clone says to revive it, and revive takes nothing else", () => {
  const clone = structuredClone(quarter);
  const uses = [
    () => USD.one.add(clone),
    () => USD.one.mul(clone),
    () => USD.format(clone),
    () => core.sumAll(USD, [clone]),
    () => core.allocate(USD, clone, [1, 1]),
    () => core.convert(USD, decimal(2), clone),
    () => core.localized(USD, "en").format(clone),
    () => core.calc(USD, "x", { x: clone }),
  ];
  for (const use of uses) expect(use).toThrow(/revive/);
  expect(HalfUp.revive(clone)).toStrictEqual(quarter);
  const R = boxed(rational);
  expect(R.revive(structuredClone(R.parse("1/3")))).toEqual(R.parse("1/3"));
  const others = [EUR.one, currency("USD", { scale: 3 }).one].map((box) => structuredClone(box));
  for (const other of [
    ...others,
    null,
    undefined,
    "0.25",
    25n,
    {},
    { ...clone, raw: 25 },
    { ...clone, more: 1 },
    [clone],
  ])
    expect(() => USD.revive(other)).toThrow(core.NumericError);
});

test.each([fastDeepEqual, reactFastCompare, lodash.isEqual])("deep equality sees currency, and no policy", (equal) => {
  const others = [USD.parse("0.25"), lodash.cloneDeep(quarter), EUR.parse("0.25"), USD.one];
  expect(others.map((other) => equal({ a: quarter }, { a: other }))).toEqual([true, true, false, false]);
});

test("toLocaleString prints the exact value", () => {
  const amount = USD.parse("1234.5");
  expect(plain(amount.toLocaleString("de-DE", { style: "currency", currency: "USD" }))).toBe("1.234,50 $");
  const cases = [
    [USD.parse("90071992547409930.01"), {}, "$90,071,992,547,409,930.01"],
    [amount, { style: "decimal" }, "1,234.50"],
    [amount, { maximumFractionDigits: 0 }, "$1,235"],
    [amount, { minimumFractionDigits: 3, maximumFractionDigits: undefined }, "$1,234.500"],
    [amount, { notation: "compact" }, "$1.2K"],
    [currency("IQD").parse("1.005"), {}, "IQD 1.005"],
    [boxed(unit(decimal(1), "kg")).one, {}, "1.0"],
    [boxed(decimal(4)).parse("0.0825"), { style: "percent" }, "8.25%"],
    [boxed(fixed(i32, Dot16)).box(1), {}, "0.0000152587890625"],
    [boxed(number).from(Number.NaN), {}, "NaN"],
  ];
  for (const [box, options, text] of cases) expect(plain(box.toLocaleString("en-US", options))).toBe(text);
  expect(boxed(decimal(120)).from(2).div(3).toLocaleString("en")).toMatch(/^0\.(6{19}|6{99})7$/);
  for (const bad of [["en", { currency: "EUR" }], ["no such locale"], ["en", null], ["en", { style: "loud" }]])
    expect(() => amount.toLocaleString(...bad)).toThrow(core.NumericError);
});

test("a plain factor is read as it prints", () => {
  const short = fc.tuple(fc.integer(), fc.nat(10)).map(([digits, places]) => Number(`${digits}e-${places}`));
  fc.assert(
    fc.property(fc.oneof(short, fc.double({ noNaN: true, noDefaultInfinity: true })), fc.bigInt(), (factor, raw) => {
      const [digits, exponent] = factor.toExponential().replace(".", "").split("e");
      const power = Number(exponent) - digits.replace("-", "").length + 1;
      const [up, down] = [power, -power].map((count) => 10n ** BigInt(Math.max(count, 0)));
      expect(USD.box(raw).mul(factor).raw).toBe(round(raw * BigInt(digits) * up, down, "halfEven"));
    }),
    { numRuns: 3000 },
  );
});

test("a function on a boxed backend returns that backend's boxes", () => {
  const Other = USD.with({ rounding: "floor" });
  const [x, big] = [Other.parse("0.25"), Other.from(9)];
  const handedBack = {
    ...Object.fromEntries(
      ["minAll", "maxAll", "median", "sumAll", "productAll", "mean", "sumExact", "cumulativeSum"].map((name) => [
        `${name} of one`,
        (N) => core[name](N, [x]),
      ]),
    ),
    "quantile at an end": (N) => [0, 0.5, 1].map((share) => core.quantile(N, [x, x, big], share)),
    "clamp at each end": (N) => [core.clamp(N, x, x, big), core.clamp(N, big, x, x), core.clamp(N, x, big, big)],
    "lerp at each end": (N) => [N.zero, N.one].map((share) => core.lerp(N, x, big, share)),
    "power of one": (N) => core.power(N, x, 1),
    "a constant polynomial": (N) => core.polynomial(N, [x], big),
    "the same sign": (N) => core.copySign(N, x, big),
    "a bare variable": (N) => ["x", "+x", "x < 1 ? x : 0", "min(x)"].map((text) => core.calc(N, text, { x })),
    sequences: (N) => [...core.range(N, x, 1), ...core.linspace(N, x, big, 2), ...core.linspace(N, x, big, 1)],
    convolve: (N) => core.convolve(N, [x], [big]),
  };
  const rows = Object.entries(ROWS).filter(([, { needs = [], only }]) => !only && needs.every((name) => name in USD));
  const runs = [
    ...Object.entries(handedBack),
    ...rows.map(([name, row]) => [
      name,
      (N) => [
        ...row.run(
          N,
          row.inputs.map((input) => Other.from(input)),
        ),
      ],
    ]),
  ];
  const isForeign = (box) => HalfUp.hooks.backendOf(box) !== HalfUp;
  // These rows give their own input back, whatever the function says.
  const own = ["isFinite", "isInteger"];
  const failing = runs.filter(([name, run]) => !own.includes(name) && [run(HalfUp)].flat().some(isForeign));
  expect(failing.map(([name]) => name)).toEqual([]);
});

test("the length of a boxed complex number is a value of its part", () => {
  const C = elementary(boxed(complex(number)));
  expect(C.abs(C.parse("3+4i"))).toBe(5);
});
