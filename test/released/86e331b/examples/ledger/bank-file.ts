import { InputError, readRows } from "../sum-column/rows.js";

/** One line of a bank's export, still as text. */
export interface Transaction {
  readonly line: number;
  readonly description: string;
  readonly currency: string;
  readonly amount: string;
}

const COLUMNS = ["description", "currency", "amount"];

/** The rows under the header of a CSV file. Its columns may be in any order, and titles may stand above it. */
export async function* readTransactions(path: string): AsyncIterable<Transaction> {
  let header: string[] | undefined;
  for await (const { line, cells } of readRows(path)) {
    const names = cells.map((cell) => cell.toLowerCase());
    if (COLUMNS.every((name) => names.includes(name))) header = names;
    else if (header) {
      if (cells.length > header.length)
        throw new InputError(`line ${line} has more cells than the header; put quotes around amounts with commas`);
      const named = header;
      const [description, currency, amount] = COLUMNS.map((name) => cells[named.indexOf(name)] ?? "");
      yield {
        line,
        description: description.normalize().replace(/\s+/g, " "),
        currency: currency.toUpperCase(),
        amount,
      };
    }
  }
  if (!header)
    throw new InputError(`the file needs a header with the columns ${COLUMNS.join(", ")}, and rows below it`);
}
