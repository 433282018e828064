import Big from "big.js";
import BigNumber from "bignumber.js";
import { Decimal } from "decimal.js";
import * as dnum from "dnum";
import { mean, sumAll, sumExact } from "numeric-traits";
import { Dot16, decimal, fixed, i32, number } from "numeric-traits/backends";
import { randomBetween, randomInt, SIZE, words } from "./data.js";
import type { Contest } from "./harness.js";

const D = decimal(18);
const Q = fixed(i32, Dot16);
const COUNT = 2048;

/** One library's way to do each operation to 18 places. */
interface Library<T> {
  readonly parse: (text: string) => T;
  readonly format: (value: T) => string;
  readonly mul: (a: T, b: T) => T;
  readonly div: (a: T, b: T) => T;
  readonly sum: (values: readonly T[]) => T;
}

type Jobs = Record<"mul" | "sumAll" | "div" | "parse" | "format", () => unknown[]>;

/** Amounts of up to a million, with all 18 places filled. */
function amounts(): string[] {
  const nineDigits = (): string => `${(randomInt() >>> 0) % 1e9}`.padStart(9, "0");
  return Array.from({ length: COUNT }, () => `${randomInt() % 1e6 || 1}.${nineDigits()}${nineDigits()}`);
}

const [textsA, textsB] = [amounts(), amounts()];

function entry<T>({ parse, format, mul, div, sum }: Library<T>): { jobs: Jobs; show: (value: unknown) => string } {
  const [a, b] = [textsA, textsB].map((texts) => texts.map((text) => parse(text)));
  return {
    jobs: {
      mul: () => a.map((value, index) => mul(value, b[index])),
      sumAll: () => [sum(a)],
      div: () => a.map((value, index) => div(value, b[index])),
      parse: () => textsA.map((text) => parse(text)),
      format: () => a.map((value) => format(value)),
    },
    show: (value) => new Big(typeof value === "string" ? value : format(value as T)).toFixed(18),
  };
}

function libraries(): Record<string, ReturnType<typeof entry>> {
  Object.assign(Big, { DP: 18, RM: Big.roundHalfEven });
  const Bignum = BigNumber.clone({ DECIMAL_PLACES: 18, ROUNDING_MODE: BigNumber.ROUND_HALF_EVEN });
  const Dec = Decimal.clone({ precision: 40, rounding: Decimal.ROUND_HALF_EVEN });
  return {
    ours: entry({ parse: D.parse, format: D.format, mul: D.mul, div: D.div, sum: (values) => sumAll(D, values) }),
    dnum: entry<dnum.Dnum>({
      parse: (text) => dnum.from(text, 18),
      format: (value) => dnum.toString(value),
      mul: (a, b) => dnum.mul(a, b),
      div: (a, b) => dnum.div(a, b),
      sum: (values) => values.reduce((total, value) => dnum.add(total, value)),
    }),
    "bignumber.js": entry<BigNumber>({
      parse: (text) => new Bignum(text),
      format: (value) => value.toFixed(),
      mul: (a, b) => a.times(b).decimalPlaces(18),
      div: (a, b) => a.dividedBy(b),
      sum: (values) => values.reduce((total, value) => total.plus(value)),
    }),
    "decimal.js": entry<Decimal>({
      parse: (text) => new Dec(text),
      format: (value) => value.toFixed(),
      mul: (a, b) => a.times(b).toDecimalPlaces(18),
      div: (a, b) => a.dividedBy(b).toDecimalPlaces(18),
      sum: (values) => values.reduce((total, value) => total.plus(value)),
    }),
    "big.js": entry<Big>({
      parse: (text) => new Big(text),
      format: (value) => value.toFixed(),
      mul: (a, b) => a.times(b).round(18),
      div: (a, b) => a.div(b),
      sum: (values) => values.reduce((total, value) => total.plus(value)),
    }),
  };
}

/** `decimal(18)` against four decimal libraries. */
export function decimalContests(): Contest[] {
  const all = libraries();
  const { ours, ...others } = all;
  return (["mul", "sumAll", "div", "parse", "format"] as const).map((job) => ({
    name: `\`decimal(18)\` \`${job}\``,
    elements: COUNT,
    target: job === "mul" || job === "sumAll" ? 3 : 1,
    ours: ours.jobs[job],
    rivals: Object.fromEntries(Object.entries(others).map(([name, { jobs }]) => [name, jobs[job]])),
    comparable: (values: unknown[], who) => values.map(all[who].show),
  }));
}

function plainMean(values: Int32Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return Math.trunc(total / values.length);
}

function plainSum(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** Exact statistics against loops that are not exact in general. */
export function statisticsContests(): Contest[] {
  const raws = words();
  const values = Q.view(raws);
  const doubles = new Float64Array(SIZE).map(() => randomBetween(-1, 1) * 10 ** randomBetween(-9, 9));
  return [
    {
      name: "Q16.16 `mean`",
      elements: SIZE,
      target: 1 / 3,
      ours: () => mean(Q, values),
      rivals: { "plain loop": () => plainMean(raws) },
    },
    {
      name: "`sumExact(number)`",
      elements: SIZE,
      target: 1 / 10,
      ours: () => sumExact(number, doubles),
      rivals: { "plain loop": () => plainSum(doubles) },
      // The plain loop's last digits are wrong, which is the point of `sumExact`.
      comparable: (total: number) => total.toPrecision(11),
    },
  ];
}
