import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { CsvError, type Options, parse } from "csv-parse";
import { parse as parseAll } from "csv-parse/sync";

/** A problem with the user's input, which needs a message and no stack trace. */
export class InputError extends Error {}

/** A row that is not empty, without the empty cells that a trailing separator leaves. */
export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** A longer row is refused, so that memory stays bounded. */
const LONGEST_ROW = 9000;

/** UTF-16 is known by its byte-order mark, or by the zero byte that each digit has. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

async function* readText(path: string): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of createReadStream(path)) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    yield decoder.decode(chunk, { stream: true });
  }
  yield decoder?.decode() ?? "";
}

const CSV: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  max_record_size: LONGEST_ROW,
};

/** With this separator, which no line has, each line is one cell. */
const NO_SEPARATOR = "\n\n";

/** The separator that a `sep=` line names, or else the one that the start of the file suggests. */
function separatorOf(start: string): string {
  const named = /^"?sep=(.)"?\s*$/im.exec(start)?.[1];
  if (named) return named;
  const splits = (delimiter: string): boolean => {
    const rows: string[][] = parseAll(start, {
      ...CSV,
      delimiter,
      to: 50,
      comment: "#",
      comment_no_infix: true,
      skip_empty_lines: true,
      skip_records_with_error: true,
    });
    return rows.some((cells, index) => {
      const isData = cells.length > 1 && cells.some((cell) => /^\P{L}*\d\P{L}*$/u.test(cell) || /\d[.,]\d/.test(cell));
      // A comma may be part of a number. It separates only under a header that has as many, or at the end of a line.
      const above = rows[index - 1] ?? [];
      const underHeader =
        above.length > 1 && above.filter((cell) => /\p{L}/u.test(cell)).length > 0 && above.length >= cells.length;
      return isData && (delimiter !== "," || underHeader || (cells.length === 2 && cells[1].trim() === ""));
    });
  };
  const candidates = ["\t", ";", "|", ","].filter(splits);
  // A mark inside one cell also splits its row, but only the true separator splits the header too.
  const header = start.split(/[\r\n]/).find((line) => line.trim() !== "" && !line.startsWith("#")) ?? "";
  return candidates.find((mark) => header.includes(mark)) ?? candidates[0] ?? NO_SEPARATOR;
}

/** Streams the rows of a UTF-8 or UTF-16 file, as a spreadsheet would read them. */
export async function* readRows(path: string): AsyncIterable<Row> {
  const text = readText(path);
  const start = (await text.next()).value ?? "";
  const whole = async function* (): AsyncIterable<string> {
    yield start;
    yield* text;
  };
  try {
    const parser = parse({ ...CSV, delimiter: separatorOf(start), info: true, skip_empty_lines: true });
    // A failure of the file reaches the loop below, through the parser.
    for await (const { record, info } of pipeline(whole(), parser, () => {})) {
      const cells = (record as string[]).map((cell) => cell.trim());
      while (cells.at(-1) === "") cells.pop();
      if (cells.length > 0) yield { line: info.lines, cells };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem =
      error.code === "CSV_MAX_RECORD_SIZE" ? `it has over ${LONGEST_ROW} characters` : "a quotation mark is not closed";
    throw new InputError(`line ${error.lines}: ${problem}`);
  }
}
