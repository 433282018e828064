// Sums one column of numbers on many backends: `npm start`, or `npm start -- FILE` with the options below.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { NumericError } from "numeric-traits";
import { readCells } from "./cells.js";
import { InputError, type Row, readRows } from "./rows.js";
import { table } from "./table.js";
import { tally } from "./tally.js";

const BACKENDS = [
  "number",
  "f32",
  "bigint",
  "fixed<i16,8>",
  "fixed<i32,16>",
  "fixed<i64,32>",
  "decimal<2>",
  "decimal<18>",
  "rational",
];

const BUILT_IN_COLUMN = ["0.10", "0.20", "19.99", "-4.35", "99.95", "0.07", "64.01", "-0.30"];
const USAGE = "usage: npm start [-- FILE [--column NAME] [--locale de-DE] [--currency EUR]]";

const FILE_PROBLEMS: Readonly<Record<string, string | undefined>> = {
  ENOENT: "no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

const TEXT = { type: "string" } as const;

async function* builtInRows(): AsyncIterable<Row> {
  yield* BUILT_IN_COLUMN.map((text, index) => ({ line: index + 1, cells: [text] }));
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { locale: TEXT, column: TEXT, currency: TEXT },
    allowPositionals: true,
  });
  const [file] = positionals;
  if (positionals.length > 1 || (file === undefined && Object.keys(values).length > 0)) throw new InputError(USAGE);
  // npm moves to the package's folder; a relative path means the one where the command was typed.
  const folder = process.env.npm_lifecycle_event === "start" ? (process.env.INIT_CWD ?? "") : "";
  try {
    const rows = file === undefined ? builtInRows() : readRows(resolve(folder, file));
    const cells = readCells(rows, values, (notice) => console.error(notice));
    console.log(table(await tally(BACKENDS, cells)));
  } catch (error) {
    const { code = "", syscall, message } = error as NodeJS.ErrnoException;
    throw syscall ? new InputError(`cannot read ${file}: ${FILE_PROBLEMS[code] ?? message}`) : error;
  }
}

main().catch((error: NodeJS.ErrnoException) => {
  if (error.code?.startsWith("ERR_PARSE_ARGS")) console.error(USAGE);
  else if (error instanceof NumericError) console.error(error.reason);
  else if (error instanceof InputError) console.error(error.message);
  else throw error;
  process.exitCode = 1;
});
