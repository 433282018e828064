import { createHash } from "node:crypto";
import * as dinero from "dinero.js/currencies";
import * as core from "numeric-traits";
import * as backends from "numeric-traits/backends";
import * as money from "numeric-traits/money";
import { expect, test } from "vitest";

const { currency } = money;
const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

test("a currency is the backend that its name spells out", () => {
  const { boxed, unit, decimal, standard } = backends;
  expect(currency("usd")).toBe(boxed(unit(decimal(2), "USD")));
  expect(currency("btc", { scale: 8 })).toBe(boxed(unit(decimal(8), "BTC")));
  expect(currency("JPY", { scale: undefined })).toBe(standard.resolve("boxed<unit<decimal<0>,JPY>>"));
});

test("the places are those of ISO 4217, where Intl has others too", () => {
  expect(["IQD", "HUF", "MGA", "MRU", "CLF", "ISK"].map((code) => currency(code).scale)).toEqual([3, 2, 2, 2, 4, 0]);
  const inTens = Object.values(dinero).filter(({ base }) => base === 10);
  expect(inTens.map(({ code }) => currency(code).scale)).toEqual(inTens.map(({ exponent }) => exponent));
});

test("the table stays as it is", () => {
  const entries = letters
    .flatMap((a) => letters.flatMap((b) => letters.map((c) => a + b + c)))
    .flatMap((code) => {
      try {
        return `${code}${currency(code).scale}`;
      } catch {
        return [];
      }
    });
  // A new code changes this hash. Check that it is the only change before you write down the new one.
  expect(createHash("sha256").update(entries.join()).digest("hex").slice(0, 16)).toMatchInlineSnapshot(
    `"7f28756bb8a83502"`,
  );
});

test.each(["BTC", "XAU", "XXX", "", "US D", "USD EUR", "ıSK", "constructor", 840, null, undefined, ["USD"]])(
  "%j is refused, with the advice to pass scale",
  (code) =>
    expect(() => currency(code)).toThrow(
      expect.objectContaining({ code: "invalid-argument", message: expect.stringContaining("scale") }),
    ),
);

test.each([{ scale: -1 }, { scale: 1.5 }, { scale: "2" }, { places: 2 }, 2, null])(
  "the options %j are refused",
  (options) => expect(() => currency("USD", options)).toThrow(core.NumericError),
);

test("the other exports are those of the other entry points", () => {
  const shared = Object.keys(money).filter((name) => money[name] === (core[name] ?? backends[name]));
  expect(shared.sort().join(" ")).toBe(
    "NumericError allocate boxed convert decimal localized mixed roundTo schema sumAll unit",
  );
});
