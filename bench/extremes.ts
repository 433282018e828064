import { calc, calcExact, NumericError, power } from "numeric-traits";
import {
  bigint,
  complex,
  Dot16,
  decimal,
  dot,
  fixed,
  i32,
  i64,
  int,
  number,
  rational,
  standard,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";

/** An extreme input. Its outcome is an error code, or the start of the printed result. */
interface Extreme {
  readonly name: string;
  readonly run: () => string;
  readonly expected: string;
}

/** Runs an extreme input. */
export function outcomeOf({ run }: Extreme): string {
  try {
    return run().slice(0, 12);
  } catch (error) {
    if (error instanceof NumericError) return error.code;
    throw error;
  }
}

/** Inputs that must each be answered or refused at once, and in little memory. */
export function extremes(): Extreme[] {
  const all: Extreme[] = [];
  const add = (name: string, expected: string, run: () => string): number => all.push({ name, expected, run });
  const digits = "7".repeat(10_000_000);

  for (const name of [
    "number",
    "i32",
    "bigint",
    "fixed<i32,16>",
    "fixed<i512,500>",
    "decimal<2>",
    "rational",
    "complex<rational>",
  ]) {
    const N = standard.resolve(name);
    const [bounded, exact] = [/^(number|i32|fixed)/.test(name), name.includes("rational")];
    const zero = N.format(N.zero);
    add(`${name}: ten million digits`, "limit", () => N.format(N.parse(digits)));
    add(`${name}: 1e999999999`, bounded ? "overflow" : "limit", () => N.format(N.parse("1e999999999")));
    add(`${name}: 1e-999999999`, exact ? "limit" : /^(i32|bigint)/.test(name) ? "inexact" : zero, () =>
      N.format(N.parse("1e-999999999")),
    );
    add(`${name}: 0e999999999`, zero, () => N.format(N.parse("0e999999999")));
    add(`${name}: a huge digits`, "limit", () => N.format(N.zero, { digits: 1e9 }));
  }

  const [Q, D, W] = [elementary(fixed(i32, Dot16)), elementary(decimal(18)), elementary(fixed(int(512), dot(256)))];
  const [Z, long] = [complex(rational), elementary(decimal(512))];
  add("power of bigint", "limit", () => `${power(bigint, 3n, 1e15)}`);
  add("power of rational", "limit", () => rational.format(power(rational, rational.parse("2/3"), 1e15)));
  add("power of complex<rational>", "limit", () => Z.format(power(Z, Z.parse("2/3+1/7i"), 1e15)));
  add("power of decimal", "limit", () => D.format(power(D, D.parse("1.5"), 1e15)));
  add("tiny power of decimal", "0.0000000000", () => D.format(power(D, D.parse("0.999"), 1e300)));
  add("wrapping power of fixed", "limit", () => Q.format(power(Q, Q.from(1.5), 1e15)));
  add("wrapping power of i64", "0", () => i64.format(power(i64, i64.from(2), 1e300)));
  add("power of number", "Infinity", () => `${power(number, 2, 1e300)}`);
  add("power with a million-bit exponent", "limit", () => `${power(bigint, 1n, 1n << 1_000_000n)}`);
  add("pow of decimal", "limit", () => D.format(D.pow(D.from(2), D.parse("1e9000"))));
  add("tiny pow of decimal", "0.0000000000", () => D.format(D.pow(D.from(0.5), D.parse("1e9000"))));
  add("pow of a wide format", "overflow", () => W.format(W.pow(W.from(3), W.maxValue)));
  add("pow with a result of 9,990 digits", "100000000000", () => D.format(D.pow(D.from(100), D.from(4994.5))));
  add("exp with a result of 9,989 digits", "593039710069", () => long.format(long.exp(long.from(23_000))));
  add("exp of 1e9000", "limit", () => D.format(D.exp(D.parse("1e9000"))));
  add("sin of 1e9000", "-0.971727159", () => D.format(D.sin(D.parse("1e9000"))));
  add("sin of a million digits", "limit", () => D.format(D.sin(D.fromRaw(1n << 3_400_000n))));
  add("an absurd width", "unknown-backend", () => standard.resolve("i99999999999").name);
  add("an absurd scale", "unknown-backend", () => standard.resolve(`decimal<${digits}>`).name);
  add(
    "absurd nesting",
    "unknown-backend",
    () => standard.resolve(`${"complex<".repeat(1e5)}i8${">".repeat(1e5)}`).name,
  );
  add("deep nesting", "unknown-backend", () => standard.resolve(`${"complex<".repeat(27)}i8${">".repeat(27)}`).name);
  const formulas: Record<string, string> = {
    "ten million characters": digits,
    "2,000 nested parentheses": `${"(".repeat(2000)}x${")".repeat(2000)}`,
    "2,000 signs": `${"- ".repeat(2000)}x`,
    "a huge constant": "x * 1e999999999",
    "a tower of constants": "x * 9 ** 9 ** 9 ** 9",
    "powers of powers": "((((x ** 999) ** 999) ** 999) ** 999)",
  };
  for (const [name, text] of Object.entries(formulas)) {
    add(`calc of ${name}`, "limit", () => D.format(calc(D, text, { x: D.from(7) })));
    add(`calcExact of ${name}`, "limit", () => D.format(calcExact(D, text, { x: D.from(7) })));
  }
  return all;
}
