import { NumericError } from "numeric-traits";
import { type Rational, rational } from "numeric-traits/backends";
import { LONGEST_LINE } from "./lines.js";

/** A problem with the user's input, which needs a message and no stack trace. */
export class InputError extends Error {}

/** One number of the column. */
export interface Cell {
  readonly line: number;
  readonly text: string;
  readonly exact: Rational;
}

const STARTS_WITH_WORD = /^#?\s*\p{L}/u;
const STANDS_FOR_A_VALUE = /^#?(nan|inf(inity)?|n\/?a|null|none|(div\/0|value|ref|num)!)$/i;

function shortened(text: string): string {
  return text.length > 24 ? `${text.slice(0, 24)}…` : text;
}

function causeOf(text: string, locale: string | undefined, reason: string): string {
  if (text.includes("\ufffd") || text.includes("\0")) return "the file is not UTF-8 or UTF-16 text; save it as UTF-8";
  if (STANDS_FOR_A_VALUE.test(text)) return "it marks a missing or failed value; correct or remove the line";
  if (/[;\t]|,(\D|$)/.test(text)) return "there is more than one column; keep one number a line";
  if (locale !== undefined || !/\d[, '\u00a0\u202f\u2019]\d/.test(text)) return reason;
  return "that could be a decimal comma, a group mark or a second column; for the first two pass --locale, as in --locale de-DE";
}

function exactValue(text: string, locale: string | undefined): Rational {
  if (text.includes("/")) throw new NumericError("syntax", "a slash could be a fraction or a date; write a decimal");
  return rational.parse(text, { locale });
}

/** Reads one number a line. It skips blank lines, and a first line that starts with a word. */
export async function* readCells(
  lines: Iterable<string> | AsyncIterable<string>,
  locale: string | undefined,
  notify: (notice: string) => void,
): AsyncIterable<Cell> {
  // An unknown locale throws here, before it could be blamed on a line.
  rational.tryParse("0", { locale });
  let line = 0;
  let first = true;
  for await (const written of lines) {
    line++;
    if (written.length > LONGEST_LINE) throw new InputError(`line ${line}: it has over ${LONGEST_LINE} characters`);
    // Spreadsheets quote a cell that holds a comma.
    const text = written.trim().replace(/^"(.*)"$/s, "$1");
    if (text === "") continue;
    const isHeader = first && STARTS_WITH_WORD.test(text) && !STANDS_FOR_A_VALUE.test(text);
    first = false;
    if (isHeader) {
      notify(`line ${line}: skipped ${JSON.stringify(shortened(text))} as a header`);
      continue;
    }
    try {
      yield { line, text: shortened(text), exact: exactValue(text, locale) };
    } catch (error) {
      if (!(error instanceof NumericError)) throw error;
      const reason = error.reason.replace(/; raise maxDigits.*/, "");
      throw new InputError(
        `line ${line}: cannot read ${JSON.stringify(shortened(text))}: ${causeOf(text, locale, reason)}`,
      );
    }
  }
}
