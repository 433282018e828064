import { localized, NumericError } from "numeric-traits";
import { type Rational, rational } from "numeric-traits/backends";
import { InputError, type Row } from "./rows.js";

/** One number of the column. */
export interface Cell {
  readonly line: number;
  readonly text: string;
  readonly exact: Rational;
}

/** What the command line says about the file. */
export type Reading = Partial<Record<"locale" | "currency" | "column", string | undefined>>;

/** A title, comments and a header may take this many rows. */
const MOST_ROWS_ABOVE = 50;

const STANDS_FOR_A_VALUE = /^#?(nan|inf(inity)?|n\/?a|null|none|(div\/0|value|ref|num)!)$/i;
const NAMES_A_TOTAL = /^((grand|sub)[- ]?)?(totals?|sum):?$/i;
const CURRENCY_AMOUNT = new RegExp(
  `^\\P{L}*(${Intl.supportedValuesOf("currency").join("|")}|\\p{Lu}*\\p{Sc})\\P{L}*$`,
  "u",
);

const isAmount = (text: string): boolean => /\d/.test(text) && CURRENCY_AMOUNT.test(text);
const isWords = (text: string): boolean =>
  /^(#|\/\/|\P{N}*\p{L})/u.test(text) && !STANDS_FOR_A_VALUE.test(text) && !isAmount(text);
const shortened = (text: string): string => (text.length > 24 ? `${text.slice(0, 24)}…` : text);
const quoted = (text: string): string => JSON.stringify(shortened(text));

function causeOf(text: string, { locale, currency }: Reading, reason: string): string {
  if (text.includes("\ufffd") || text.includes("\0")) return "the file is not UTF-8 or UTF-16 text; save it as UTF-8";
  if (text === "" || STANDS_FOR_A_VALUE.test(text))
    return "it marks a missing or failed value; correct or remove the line";
  if (/[;\t]|,(\p{L}|$)/u.test(text)) return "there is more than one column; name them in a header, and pass --column";
  if (isAmount(text) && currency === undefined)
    return "it is an amount of money; pass --currency, as in --currency USD --locale en-US";
  if ((locale ?? currency) !== undefined) return reason;
  if (/^\(.*\)$|\d-$|(?!\d)\p{Nd}/u.test(text))
    return `${reason}; --locale reads parentheses, a trailing minus and other digits, as in --locale en-US`;
  if (!/\d[, '\u00a0\u202f\u2019]\d/.test(text)) return reason;
  return "that could be a decimal comma, a group mark or a second column; for the first two pass --locale, as in --locale de-DE";
}

/** The reader of exact values. An unknown locale or currency throws here, before it could be blamed on a line. */
function readerFor({ locale, currency }: Reading): (text: string) => Rational {
  if (currency !== undefined) return localized(rational, locale ?? "en-US", { style: "currency", currency }).parse;
  rational.tryParse("0", { locale });
  return (text) => {
    if (text.includes("/")) throw new NumericError("syntax", "a slash could be a fraction or a date; write a decimal");
    return rational.parse(text, { locale });
  };
}

/** How many of the first rows are no data: up to the one that names the column, or the last with only words before a number. */
function countAbove(rows: readonly Row[], column: string | undefined): number {
  if (column !== undefined) return rows.findIndex(({ cells }) => positionsOf(cells, column).length > 0) + 1;
  const hasValue = ({ cells }: Row): boolean =>
    cells.some(
      (cell) => /^\P{L}*\p{N}\P{L}*$|\de[-+]?\d/iu.test(cell) || isAmount(cell) || STANDS_FOR_A_VALUE.test(cell),
    );
  const data = rows.findIndex(hasValue);
  return rows.slice(0, data < 0 ? undefined : data).findLastIndex(({ cells }) => cells.some(isWords)) + 1;
}

function positionsOf(names: readonly string[], column: string): number[] {
  const matching = (same: (name: string) => boolean): number[] =>
    [...names.keys()].filter((position) => same(names[position]));
  const exact = matching((name) => name === column);
  return exact.length > 0 ? exact : matching((name) => name.toLowerCase() === column.trim().toLowerCase());
}

/** Finds the column among the first rows. `width` is the most cells that a row of data may have. */
function layoutOf(
  rows: readonly Row[],
  column: string | undefined,
): { above: number; position: number; width: number } {
  const above = countAbove(rows, column);
  if (column === undefined && (rows[above]?.cells.length ?? 1) === 1) return { above, position: 0, width: 1 };
  const header = rows[(above || countAbove(rows, undefined)) - 1];
  const positions = column === undefined ? [] : positionsOf(header?.cells ?? [], column);
  if (positions.length === 1) return { above, position: positions[0], width: header.cells.length };
  const problem =
    column === undefined
      ? "there is more than one column"
      : `${positions.length || "no"} columns are named ${quoted(column)}`;
  const wayOut = header
    ? `pass --column with one of ${header.cells.slice(0, 12).map(quoted).join(", ")}`
    : "name them in a header, and pass --column";
  throw new InputError(`line ${(header ?? rows[0]).line}: ${problem}; ${wayOut}`);
}

/** Reads one number from each row. Rows above the data are skipped with a notice. */
export async function* readCells(
  rows: AsyncIterable<Row>,
  reading: Reading,
  notify: (notice: string) => void,
): AsyncIterable<Cell> {
  const read = readerFor(reading);
  const iterator = rows[Symbol.asyncIterator]();
  const first: Row[] = [];
  for (let next = await iterator.next(); !next.done; next = await iterator.next())
    if (first.push(next.value) > MOST_ROWS_ABOVE) break;
  if (first.length === 0) return;
  const { above, position, width } = layoutOf(first, reading.column);
  for (const [index, { line, cells }] of first.slice(0, above).entries()) {
    notify(
      `line ${line}: skipped ${quoted(cells.join(", "))} ${index === above - 1 ? "as a header" : "above the header"}`,
    );
  }

  const cellOf = ({ line, cells }: Row): Cell => {
    if (cells.length > width)
      throw new InputError(
        `line ${line}: it has ${cells.length} cells, not ${width}; quote a number that holds the separator`,
      );
    const label = cells.find((cell) => NAMES_A_TOTAL.test(cell));
    if (label && width > 1)
      notify(`line ${line}: summed a row named ${quoted(label)}; remove it if it totals the others`);
    const text = cells[position] ?? "";
    try {
      return { line, text: shortened(text), exact: read(text) };
    } catch (error) {
      if (!(error instanceof NumericError)) throw error;
      throw new InputError(
        `line ${line}: cannot read ${quoted(text)}: ${causeOf(text, reading, error.reason.replace(/; raise maxDigits.*/, ""))}`,
      );
    }
  };
  yield* first.slice(above).map(cellOf);
  for await (const row of { [Symbol.asyncIterator]: () => iterator }) yield cellOf(row);
}
