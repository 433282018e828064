// The quick ways of `calc`: steps on raw values, and the flat code of a busy formula.
import fc from "fast-check";
import { calc } from "numeric-traits";
import { Dot16, f32, fixed, i32, number } from "numeric-traits/backends";
import { freezeBackend } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { backendOf, binary, held, outcome, scaledFormats, withRaws } from "../support/formats.js";
import { CODEGEN } from "../support/modes.js";
import { limits, MODES, model, POLICIES } from "../support/oracle.js";

/** Each step with the constant p ÷ q, and its exact result for x = raw ÷ unit. */
const STEPS = {
  "x * #": (raw, unit, p, q) => [raw * p, unit * q, "mul"],
  "x / #": (raw, unit, p, q) => [raw * q, unit * p, "div"],
  "# / x": (raw, unit, p, q) => [p * unit, q * raw, "div"],
  "# + x": (raw, unit, p, q) => [raw * q + p * unit, unit * q, "mul"],
  "x - #": (raw, unit, p, q) => [raw * q - p * unit, unit * q, "mul"],
  "# - x": (raw, unit, p, q) => [p * unit - raw * q, unit * q, "mul"],
  "mulAdd(x, #, x)": (raw, unit, p, q) => [raw * (p + q), unit * q, "mul"],
  "mulDiv(x, x, #)": (raw, unit, p, q) => [raw * raw * q, unit * unit * p, "div"],
};

/** The steps whose result is not the oracle's. */
function wrongSteps(format, raw, p, q) {
  const [N, x, constant] = [backendOf(format), held(format, raw), `(${p} / ${q})`];
  const wrong = Object.entries(STEPS).filter(([text, exact]) => {
    const wanted = held(format, model(format).ratio(...exact(raw, format.unit, p, q)));
    return !Object.is(
      outcome(() => calc(N, text.replace("#", constant), { x })),
      wanted,
    );
  });
  const isBelow = calc(N, `x < ${constant} ? x : y`, { x, y: N.zero }) === x;
  return raw === 0n || isBelow === raw * q < p * format.unit ? wrong : [...wrong, "x < #"];
}

test("a step with a constant is exact on every value of 8 bits, in every mode", () => {
  for (const [at, rounding] of MODES.entries()) {
    const format = binary(8, at % 2 === 0, 3, { rounding, overflow: POLICIES[at % 3] });
    const { min, max } = limits(format);
    for (let raw = min; raw <= max; raw++)
      for (const [p, q] of [
        [-7n, 6n],
        [1n, 16n],
      ])
        expect(wrongSteps(format, raw, p, q), `${rounding} ${raw}`).toEqual([]);
  }
});

test("and on any format, with constants of any length", () => {
  const terms = fc.tuple(fc.bigInt(1n, 2n ** 70n), fc.nat(69)).map(([term, count]) => (term >> BigInt(count)) | 1n);
  const property = fc.property(
    withRaws(scaledFormats, 1, terms, terms, fc.boolean()),
    ([format, raw, p, q, isNegative]) => {
      expect(wrongSteps(format, raw, isNegative ? -p : p, q)).toEqual([]);
    },
  );
  fc.assert(property, { numRuns: 400 });
});

test.each([binary(32, true, 16), binary(64, true, 32)])(
  "a step with a constant on $bits bits makes no ratio",
  (format) => {
    const N = backendOf(format);
    let ratios = 0;
    const counted =
      (member) =>
      (...operands) =>
        ++ratios && N[member](...operands);
    const Spy = freezeBackend(
      { ...N, toRatio: counted("toRatio"), fromRatio: counted("fromRatio") },
      undefined,
      N.hooks,
    );
    const [text, x] = ["x > 0.1 ? 0.7 - (x * 0.98 + 0.3) / 0.6 : x", N.from(3)];
    expect([calc(Spy, text, { x }), ratios]).toEqual([calc(N, text, { x }), 0]);
  },
);

test.each([number, f32, fixed(i32, Dot16)])(
  "a busy formula on $name is answered by code of its own, with equal bits",
  (N) => {
    const texts = ["x * 0.98 - y / 3", "x > 0.3 && y != x ? -x : mulOrNot * (y < 0 ? 0.1 : 7)"];
    const value = N.toRaw ? fc.integer() : fc.double().map((each) => N.from(each));
    const records = fc.sample(fc.record({ x: value, y: value, mulOrNot: value }), 500).map((record) => ({ ...record }));
    for (const text of texts) {
      const results = () => records.map((record) => calc(N, text, record));
      const cold = results();
      results();
      expect([results(), results()]).toEqual([cold, cold]);
      let reader = "";
      const spied = Object.defineProperty({ ...records[0] }, "x", {
        get: () => {
          reader = new Error().stack.split("\n")[2];
          return N.one;
        },
      });
      calc(N, text, spied);
      expect(/\beval\b/.test(reader)).toBe(CODEGEN);
    }
  },
);
