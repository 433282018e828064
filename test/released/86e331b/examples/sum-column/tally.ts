import { type Convertible, convert, hasTrait, type Numeric, NumericError, sumAll, type Textual } from "numeric-traits";
import { bigint, type Rational, rational, standard } from "numeric-traits/backends";
import type { Cell } from "./cells.js";
import { InputError } from "./rows.js";

/** What one backend made of the column: its sum and how far off that is, or why it has none. */
type Row = { readonly name: string } & (
  | { readonly sum: string; readonly error: Rational }
  | { readonly problem: string }
);

/** Every backend's row, with what they were measured against. */
export interface Report {
  readonly count: number;
  readonly rows: readonly Row[];
}

interface RunningSum {
  readonly add: (cells: readonly Cell[]) => void;
  readonly finish: (exactSum: Rational) => Row;
}

/** The column is summed this many cells at a time, so a file of any length fits in memory. */
const BATCH = 4096;

function runningSum<T>(N: Numeric<T> & Convertible<T> & Textual<T>): RunningSum {
  let total = N.zero;
  // A fixed-width sum wraps without a word. The sum of its raw values shows whether it did.
  let rawTotal = 0n;
  let problem: string | undefined;

  const hold = ({ exact, text, line }: Cell): T => {
    try {
      return problem ? N.zero : convert(rational, N, exact);
    } catch (error) {
      if (!(error instanceof NumericError)) throw error;
      problem = `cannot hold ${text} (line ${line}): ${error.code === "inexact" ? "not whole" : "out of range"}`;
      return N.zero;
    }
  };

  return {
    add: (cells) => {
      const values = cells.map(hold);
      total = sumAll(N, [total, ...values]);
      if (hasTrait(N, "Scaled"))
        rawTotal += sumAll(
          bigint,
          values.map((value) => BigInt(N.toRaw(value))),
        );
    },
    finish: (exactSum) => {
      if (problem) return { name: N.name, problem };
      const fits = hasTrait(N, "Scaled")
        ? BigInt(N.toRaw(total)) === rawTotal
        : !hasTrait(N, "Floating") || Number.isFinite(total);
      if (!fits) return { name: N.name, problem: "cannot hold the sum: out of range" };
      return { name: N.name, sum: N.format(total), error: rational.sub(convert(N, rational, total), exactSum) };
    },
  };
}

/** Sums the cells on each named backend, in one pass. */
export async function tally(names: readonly string[], cells: AsyncIterable<Cell>): Promise<Report> {
  const sums = names.map((name) => runningSum(standard.resolve(name)));
  const batch: Cell[] = [];
  let exactSum = rational.zero;
  let count = 0;
  for await (const cell of cells) {
    count++;
    exactSum = rational.add(exactSum, cell.exact);
    if (batch.push(cell) < BATCH) continue;
    for (const sum of sums) sum.add(batch);
    batch.length = 0;
  }
  if (count === 0) throw new InputError("there are no numbers to sum; put one on each line");
  for (const sum of sums) sum.add(batch);
  return { count, rows: sums.map((sum) => sum.finish(exactSum)) };
}
