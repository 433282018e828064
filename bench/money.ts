// Boxes against the libraries whose amounts are objects too, and bounded decimals against bigints.
import Big from "big.js";
import { Decimal } from "decimal.js";
import { add, dinero, halfEven, multiply, toDecimal, transformScale } from "dinero.js";
import { USD as DOLLAR } from "dinero.js/currencies";
import { compile, mixed, mulEach, type Packed, sumAll, type ValueOf } from "numeric-traits";
import { boxed, Dot16, decimal, fixed, fixedDecimal, i32, i64, unit } from "numeric-traits/backends";
import { randomBetween, SIZE, words } from "./data.js";
import { type Contest, ownCopy, storing } from "./harness.js";

const COUNT = 1024;
const cents = Array.from({ length: COUNT }, () => Math.floor(randomBetween(1, 1e6)));

function boxContests(): Contest[] {
  const [USD, Rate] = [boxed(unit(decimal(2), "USD")), boxed(decimal(6))];
  const boxes = cents.map((raw) => USD.fromRaw(raw));
  const factors = cents.map((raw) => Number((raw / 1e5).toFixed(1 + (raw % 5))));
  const scopes = {
    ours: { values: boxes, rate: Rate.parse("0.08875") },
    "big.js": { values: boxes.map((box) => new Big(`${box}`)), rate: new Big("0.08875") },
    "dinero.js": {
      values: cents.map((amount) => dinero({ amount, currency: DOLLAR })),
      rate: { amount: 8875, scale: 5 },
      add,
      multiply,
      transformScale,
      halfEven,
    },
    "decimal.js": { values: boxes.map((box) => new Decimal(`${box}`)), rate: new Decimal("0.08875") },
  };
  const contests = (name: string, steps: Record<keyof typeof scopes, string>, target = 1.5): Contest[] => {
    const runOf = (who: keyof typeof scopes): (() => unknown) =>
      ownCopy(
        `() => { let last = values[0]; for (let i = 1; i < values.length; i++) { const x = values[i]; last = ${steps[who]}; } return last; }`,
        { ...scopes[who], factors },
      );
    const comparable = (result: never, who: string): number =>
      Number(who === "dinero.js" ? toDecimal(result) : `${result}`);
    return (["big.js", "dinero.js", "decimal.js"] as const).map((rival) => ({
      ...{ name, elements: COUNT, ours: runOf("ours"), rivals: { [rival]: runOf(rival) }, comparable },
      ...(rival === "big.js" && { target }),
    }));
  };
  return [
    ...contests("a sum of boxed amounts", {
      ours: "last.add(x)",
      "big.js": "last.plus(x)",
      "dinero.js": "add(last, x)",
      "decimal.js": "last.plus(x)",
    }),
    ...contests("a boxed price × a rate, to cents", {
      ours: "x.mul(rate)",
      "big.js": "x.times(rate).round(2, 2)",
      "dinero.js": "transformScale(multiply(x, rate), 2, halfEven)",
      "decimal.js": "x.times(rate).toDecimalPlaces(2, 6)",
    }),
    ...contests(
      "a boxed price × numbers that keep changing",
      {
        ours: "x.mul(factors[i])",
        "big.js": "x.times(factors[i]).round(2, 2)",
        "dinero.js": "transformScale(multiply(x, { amount: Math.round(factors[i] * 1e5), scale: 5 }), 2, halfEven)",
        "decimal.js": "x.times(factors[i]).toDecimalPlaces(2, 6)",
      },
      1,
    ),
  ];
}

function columnContest(): Contest {
  const [Money, Rate] = [fixedDecimal(i64, 2), decimal(6)];
  const column = Money.view(BigInt64Array.from({ length: 16_384 }, (_, at) => BigInt(cents[at % COUNT])));
  const rate = Rate.parse("0.088751");
  const taxed = compile(Money, (N, amounts: Packed<ValueOf<typeof Money>>) =>
    sumAll(
      N,
      amounts.map((amount) => mixed(N, Rate).mul(amount, rate)),
    ),
  );
  const byHand = `() => { let total = 0n; for (let i = 0; i < column.length; i++) {
    const product = column[i] * 88751n, pushed = product < 0n ? product - 500000n : product + 500000n, nearest = pushed / 1000000n;
    total += nearest * 1000000n === pushed && (nearest & 1n) === 1n ? nearest + (product < 0n ? 1n : -1n) : nearest; } return total; }`;
  const name = "a column of `fixedDecimal(i64, 2)` × a rate, summed";
  return {
    name,
    elements: column.length,
    target: 4,
    ours: () => taxed(column),
    rivals: { "bigints by hand": ownCopy(byHand, { column }) },
  };
}

function unitContests(): Contest[] {
  const Q = fixed(i32, Dot16);
  const [a, b] = [words(), words()];
  const against = (name: string, runOn: (N: typeof Q) => () => unknown): Contest => ({
    ...{ name: `${name} on \`unit(Q16.16)\``, elements: SIZE, target: 1 / 1.1 },
    ours: runOn(unit(Q, "m") as never),
    rivals: { "Q16.16": runOn(Q) },
  });
  return [
    against("your loop", (N) => storing("N.add(N.mul(a[i], b[i]), a[i])", { N, a, b, out: words() })),
    against("`mulEach`", (N) => ownCopy("() => mulEach(N, a, b, out)", { mulEach, N, a, b, out: words() })),
  ];
}

/** Money. */
export function moneyContests(): Contest[] {
  return [...boxContests(), columnContest(), ...unitContests()];
}
