import Big from "big.js";
import BigNumber from "bignumber.js";
import { Decimal } from "decimal.js";
import * as dnum from "dnum";
import { convert, mixed, power, sumAll, sumExact } from "numeric-traits";
import { Dot8, Dot15, Dot16, Dot24, decimal, fixed, i16, i32, number, rational } from "numeric-traits/backends";
import { halfWords, randomBetween, randomInt, SIZE, words } from "./data.js";
import { type Contest, storing } from "./harness.js";

const [Q, Q15, Q8, Q24] = [fixed(i32, Dot16), fixed(i16, Dot15), fixed(i32, Dot8), fixed(i32, Dot24)];

function narrowContests(): Contest[] {
  const fail = (): never => {
    throw new RangeError("out of range");
  };
  const nearest = (value: number): number => value + 6_755_399_441_055_744 - 6_755_399_441_055_744;
  const scope = {
    ...{ Q, Q15, Q8, number, convert, fail, nearest, byQ15: mixed(Q, Q15), byQ24: mixed(Q, Q24) },
    ...{
      a: words(),
      b: words(),
      short: halfWords(),
      doubles: new Float64Array(SIZE).map(() => randomBetween(-32_000, 32_000)),
    },
  };
  const rows = [
    [
      "`mixed(Q16.16, Q15).mul`",
      "byQ15.mul(a[i], short[i])",
      "(Math.imul(a[i] >> 16, short[i]) << 1) + (Math.imul(a[i] & 65535, short[i]) >> 15)",
    ],
    [
      "`mixed(Q16.16, Q8.24).mul`",
      "byQ24.mul(a[i], b[i])",
      "Math.floor((a[i] * b[i] - (Math.imul(a[i], b[i]) & 16777215)) / 16777216 + 0.5)",
    ],
    [
      "`convert`, Q16.16 to Q24.8",
      "convert(Q, Q8, a[i])",
      "(a[i] >> 8) + (((a[i] & 255) + 127 + ((a[i] >> 8) & 1)) >> 8)",
    ],
    [
      "`convert`, `number` to Q16.16",
      "convert(number, Q, doubles[i])",
      "Math.abs(doubles[i]) < 32767.99 ? nearest(doubles[i] * 65536) : fail()",
    ],
    [
      "`createSaturating`, Q16.16",
      "Q.createSaturating(doubles[i])",
      "Math.min(Math.max(doubles[i] * 65536, -2147483648), 2147483647)",
    ],
  ];
  return rows.map(([name, ours, rival]) => ({
    name,
    elements: SIZE,
    target: 1 / 3,
    ours: storing(ours, { ...scope, out: words() }),
    rivals: { "by hand": storing(rival, { ...scope, out: words() }) },
  }));
}

function taxContest(): Contest {
  const [Money, Rate] = [decimal(2), decimal(6)];
  const amounts = Array.from({ length: 2048 }, () => Money.format(Money.fromRaw(randomInt() % 1e8)));
  const rates = amounts.map(() => Rate.format(Rate.fromRaw((randomInt() >>> 0) % 300_000)));
  const entry = <T>(parse: (text: string, places: number) => T, product: string): (() => unknown[]) =>
    storing(product, {
      a: amounts.map((text) => parse(text, 2)),
      b: rates.map((text) => parse(text, 6)),
      out: [...amounts],
      dnum,
      tax: mixed(Money, Rate),
    });
  return {
    name: "`mixed(decimal(2), decimal(6)).mul`",
    elements: amounts.length,
    target: 3,
    ours: entry<unknown>((text, places) => (places === 2 ? Money : Rate).parse(text), "tax.mul(a[i], b[i])"),
    rivals: {
      dnum: entry((text, places) => dnum.from(text, places), "dnum.mul(a[i], b[i], 2)"),
      "bignumber.js": entry(
        (text) => new BigNumber(text),
        `a[i].times(b[i]).decimalPlaces(2, ${BigNumber.ROUND_HALF_EVEN})`,
      ),
      "decimal.js": entry(
        (text) => new Decimal(text),
        `a[i].times(b[i]).toDecimalPlaces(2, ${Decimal.ROUND_HALF_EVEN})`,
      ),
      "big.js": entry((text) => new Big(text), `a[i].times(b[i]).round(2, ${Big.roundHalfEven})`),
    },
    comparable: (results: never[], who) =>
      results.map((result) =>
        new Big(who === "ours" ? Money.format(result) : who === "dnum" ? dnum.toString(result) : `${result}`)
          .plus(0)
          .toFixed(2),
      ),
  };
}

function powerContest(most: number): Contest {
  const bases = new Float64Array(4096).map(() => randomBetween(0.6, 1.7));
  const scope = { power, number, bases, counts: words(4096).map((word) => 2 + ((word >>> 0) % (most - 1))) };
  const ours = storing("power(number, bases[i], counts[i])", { ...scope, out: bases.slice() });
  const exact = ours().slice();
  return {
    name: `\`power(number)\`, n up to ${most.toLocaleString("en-US")}`,
    elements: bases.length,
    target: 1 / 3,
    ours,
    rivals: { "`**`": storing("bases[i] ** counts[i]", { ...scope, out: bases.slice() }) },
    // `**` need not give the nearest value.
    comparable: (results: Float64Array) =>
      results.every((result, index) => Math.abs(result / exact[index] - 1) < 1e-13),
  };
}

/** Arithmetic and conversions between formats, nearest powers, and long sums of fractions. */
export function formatContests(): Contest[] {
  const terms = Array.from({ length: 10_000 }, (_, index) => rational.parse(`1/${index + 1}`));
  return [
    ...narrowContests(),
    taxContest(),
    powerContest(16),
    powerContest(1000),
    {
      name: "`sumAll(rational)`, 1/1 to 1/10000",
      elements: terms.length,
      target: 1 / 3,
      ours: () => sumAll(rational, terms),
      rivals: { "`sumExact`": () => sumExact(rational, terms) },
    },
  ];
}
