import { Decimal } from "decimal.js";
import { Dot16, Dot32, decimal, fixed, i32, i64 } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { doubleWords, randomBetween, SIZE, words } from "./data.js";
import { type Contest, storing } from "./harness.js";

const Q = elementary(fixed(i32, Dot16));
const Q32 = elementary(fixed(i64, Dot32));
const D = elementary(decimal(18));

function loop<List>(expression: string, a: List, b: List, out: List): () => List {
  return storing(expression, { Q, Q32, a, b, out });
}

function narrow(name: string, inputs: string, a: Int32Array, target: number): Contest {
  const b = words();
  const operands = name === "atan2" ? ["a[i]", "b[i]"] : ["a[i]"];
  const scaled = `Math.${name}(${operands.map((operand) => `${operand} / 65536`)}) * 65536`;
  return {
    name: `Q16.16 \`${name}\`, ${inputs}`,
    elements: SIZE,
    target,
    ours: loop(`Q.${name}(${operands})`, a, b, words()),
    rivals: {
      "`Math.round` of `Math`": loop(`Math.round(${scaled})`, a, b, words()),
      "`Math`": loop(`Math.floor(${scaled} + 0.5)`, a, b, words()),
    },
  };
}

function long(name: string, inputs: string, a: BigInt64Array): Contest {
  const ours = loop(`Q32.${name}(a[i])`, a, a, doubleWords());
  const exact = ours().slice();
  return {
    name: `Q32.32 \`${name}\`, ${inputs}`,
    elements: SIZE,
    target: 1 / 3,
    ours,
    rivals: {
      "`Math`": loop(`BigInt(Math.floor(Math.${name}(Number(a[i]) / 2 ** 32) * 2 ** 32 + 0.5))`, a, a, doubleWords()),
    },
    // A double drops up to 10 bits of a full-range argument, so the rival can only come that close.
    comparable: (results: BigInt64Array) => results.every((raw, index) => Math.abs(Number(raw - exact[index])) <= 1024),
  };
}

function decimals(name: "exp" | "log", low: number, high: number): Contest {
  const values = Array.from({ length: 128 }, () => D.div(D.from(randomBetween(3 * low, 3 * high)), D.from(3)));
  // Up to 5 digits before the point and 18 after it. Cutting off the 24th digit lets the 23rd be rounded just once.
  const Real = Decimal.clone({ precision: 24, rounding: Decimal.ROUND_DOWN });
  const theirs = values.map((value) => new Real(D.format(value)));
  return {
    name: `\`decimal(18)\` \`${name}\``,
    elements: values.length,
    target: 10,
    ours: () => values.map((value) => D[name](value)),
    rivals: { "decimal.js": () => theirs.map((value) => (name === "exp" ? value.exp() : value.ln())) },
    comparable: (results: never[], who) =>
      results.map((result) =>
        who === "ours" ? D.format(result) : (result as Decimal).toFixed(18, Decimal.ROUND_HALF_UP),
      ),
  };
}

/** Correctly rounded functions against a round trip through `Math`, and against decimal.js. */
export function elementaryContests(): Contest[] {
  const between = (low: number, high: number): Int32Array => words().map(() => randomBetween(low, high) * 65_536);
  const positive = words().map((word) => word >>> 1 || 1);
  const angles = doubleWords().map(() => BigInt(Math.floor(randomBetween(-Math.PI, Math.PI) * 2 ** 32)));
  return [
    narrow("sin", "full range", words(), 1 / 1.25),
    narrow("sin", "one turn", between(-Math.PI, Math.PI), 1 / 1.25),
    narrow("cos", "full range", words(), 1 / 1.25),
    narrow("exp", "−11 to 10", between(-11, 10.3), 1 / 1.25),
    narrow("log", "full range", positive, 1 / 1.25),
    narrow("atan2", "full range", words(), 1 / 1.25),
    narrow("sqrt", "full range", positive, 1 / 2),
    long("sin", "full range", doubleWords()),
    long("sin", "one turn", angles),
    long(
      "sqrt",
      "full range",
      doubleWords().map((raw) => BigInt.asUintN(63, raw)),
    ),
    decimals("exp", -10, 10),
    decimals("log", 0.001, 1000),
  ];
}
