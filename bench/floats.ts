// Floats of any precision against decimal.js, and correctly rounded doubles against `Math`.
import { Decimal } from "decimal.js";
import { decimalFloat, number } from "numeric-traits/backends";
import { correctlyRounded, elementary } from "numeric-traits/elementary";
import { randomBetween, SIZE } from "./data.js";
import { type Contest, ownCopy, storing } from "./harness.js";

function againstDecimalJs(digits: 34 | 100, member: string, theirs: string, target: number): Contest {
  const N = elementary(decimalFloat(digits as 34));
  const Real = Decimal.clone({ precision: digits, rounding: Decimal.ROUND_HALF_EVEN });
  const isBinary = ["add", "mul", "div"].includes(member);
  const values = Array.from({ length: isBinary ? 512 : 16 }, () => N.div(N.from(randomBetween(0.1, 300)), N.from(7)));
  const mapping = (expression: string, given: unknown[]): (() => unknown) =>
    ownCopy(
      `() => { for (let i = 1; i < values.length; i++) { const a = values[i], b = values[i - 1]; out[i - 1] = ${expression}; } return out; }`,
      { N, values: given, out: [] },
    );
  return {
    ...{ name: `${digits} digits: \`${member}\``, elements: values.length - 1, target },
    ours: mapping(`N.${member}(a${isBinary ? ", b" : ""})`, values),
    rivals: {
      "decimal.js": mapping(
        `a.${theirs}(${isBinary ? "b" : ""})`,
        values.map((value) => new Real(N.format(value))),
      ),
    },
    comparable: (results: never[], who) => results.map((result) => (who === "ours" ? N.format(result) : `${result}`)),
  };
}

function againstMath(member: string, low: number, high: number): Contest {
  const a = new Float64Array(SIZE).map(() => randomBetween(low, high));
  return {
    ...{ name: `\`correctlyRounded(number).${member}\``, elements: SIZE, target: 1 / 5 },
    ours: storing(`N.${member}(a[i])`, { N: correctlyRounded(number), a, out: a.slice() }),
    rivals: { "`Math`": storing(`Math.${member}(a[i])`, { a, out: a.slice() }) },
    comparable: (results: Float64Array) =>
      results.every((result, at) => Math.abs(result / Reflect.get(Math, member)(a[at]) - 1) < 3e-16),
  };
}

/** Floats. */
export function floatContests(): Contest[] {
  return [
    againstDecimalJs(34, "add", "plus", 2),
    againstDecimalJs(34, "mul", "times", 2),
    againstDecimalJs(34, "div", "div", 3),
    ...([34, 100] as const).flatMap((digits) =>
      [
        ["exp", "exp"],
        ["log", "ln"],
        ["sin", "sin"],
      ].map(([member, theirs]) => againstDecimalJs(digits, member, theirs, 5)),
    ),
    againstMath("sin", -10, 10),
    againstMath("exp", -20, 20),
    againstMath("log", 0.001, 100),
  ];
}
