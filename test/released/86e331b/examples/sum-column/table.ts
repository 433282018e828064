import { type Rational, rational } from "numeric-traits/backends";
import type { Report } from "./tally.js";

function shownError(error: Rational): string {
  if (rational.equals(error, rational.zero)) return " 0";
  const size = Math.abs(rational.toNumber(error));
  return `${error.numerator < 0n ? "-" : "+"}${size === 0 ? "under 5e-324" : size.toExponential(1)}`;
}

function wholeLength(sum: string): number {
  return sum.search(/[./]|$/);
}

/** Lays a report out in columns, with the sums aligned on their points. */
export function table({ count, rows }: Report): string {
  const sums = rows.flatMap((row) => ("sum" in row ? [row.sum] : []));
  const wholeWidth = Math.max(...sums.map(wholeLength));
  const aligned = (sum: string): string => " ".repeat(wholeWidth - wholeLength(sum)) + sum;
  const sumWidth = Math.max("sum".length, ...sums.map((sum) => aligned(sum).length));
  const nameWidth = Math.max(...rows.map((row) => row.name.length));
  const line = (name: string, rest: string): string => `${name.padEnd(nameWidth)}  ${rest}`;
  return [
    `${count} ${count === 1 ? "value" : "values"}`,
    line("backend", `${"sum".padEnd(sumWidth)}  error`),
    ...rows.map((row) =>
      line(row.name, "sum" in row ? `${aligned(row.sum).padEnd(sumWidth)}  ${shownError(row.error)}` : row.problem),
    ),
  ].join("\n");
}
