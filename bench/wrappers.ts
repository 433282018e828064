import { Decimal } from "decimal.js";
import { calcExact, dotProductExact, norm } from "numeric-traits";
import { Dot16, decimal, dual, fixed, i32, interval, number } from "numeric-traits/backends";
import { solve } from "numeric-traits/linear";
import { randomBetween } from "./data.js";
import type { Contest } from "./harness.js";

/** Exact algorithms on wrappers, against the same work on the backend inside. */
export function wrapperContests(): Contest[] {
  const [Q, Money, I] = [fixed(i32, Dot16), decimal(2), interval(number)];
  const D = dual(Q);
  const Forty = Decimal.clone({ precision: 40 });
  const p = Money.from(200_000);
  const column = (): (typeof Q.zero)[] => Array.from({ length: 1000 }, () => Q.from(randomBetween(-4, 4)));
  const [xs, ys] = [column(), column()];
  const [dxs, dys] = [xs, ys].map((values) => column().map((slope, at) => D.of(values[at], slope)));
  const valueIn = (result: { value?: unknown }): unknown => result.value ?? result;
  const [matrix, right] = [10_000, 100].map((length) => Array.from({ length }, () => randomBetween(-1, 1)));
  const [wideMatrix, wideRight] = [matrix, right].map((list) => list.map(I.from));
  return [
    {
      name: "`calcExact`, a 360-month annuity",
      elements: 1,
      target: 1,
      ours: () => Money.format(calcExact(Money, "p * (0.0649 / 12) / (1 - (1 + 0.0649 / 12) ^ -360)", { p })),
      rivals: {
        "decimal.js": () => {
          const rate = new Forty("0.0649").div(12);
          return rate
            .mul(200_000)
            .div(new Forty(1).sub(rate.add(1).pow(-360)))
            .toFixed(2);
        },
      },
    },
    {
      name: "`norm` on `dual(Q16.16)`",
      elements: 1000,
      target: 1 / 6,
      ours: () => norm(D, dxs),
      rivals: { "Q16.16": () => norm(Q, xs) },
      comparable: valueIn,
    },
    {
      name: "`dotProductExact` on `dual(Q16.16)`",
      elements: 1000,
      target: 1 / 6,
      ours: () => dotProductExact(D, dxs, dys),
      rivals: { "Q16.16": () => dotProductExact(Q, xs, ys) },
      comparable: valueIn,
    },
    {
      name: "`solve` on `interval(number)`, 100 rows",
      elements: 1,
      target: 1 / 30,
      ours: () => solve(I, wideMatrix, wideRight).map(I.midpoint),
      rivals: { "`number`": () => solve(number, matrix, right) },
      comparable: (result: number[]) => result.map((x) => x.toPrecision(6)),
    },
  ];
}
