import type { FormatOptions, ParseOptions, RadixOptions, Textual } from "../../src/index.js";
import { NumericError } from "../../src/index.js";
import {
  checkOptions,
  checkReading,
  checkValue,
  checkWhole,
  completeTextual,
  describe,
} from "../../src/toolkit/index.js";
import type { ScaledMembers } from "./definition.js";

const PREFIXES: Readonly<Record<number, string | undefined>> = { 2: "0b", 8: "0o", 16: "0x" };

/** The value of checked digits. Halving keeps long text from taking quadratic time. */
function valueOfDigits(digits: string, radix: number): bigint {
  if (digits.length <= 10) return BigInt(Number.parseInt(digits, radix));
  const half = digits.length >> 1;
  return (
    valueOfDigits(digits.slice(0, -half), radix) * BigInt(radix) ** BigInt(half) +
    valueOfDigits(digits.slice(-half), radix)
  );
}

function readWhole(text: string, radix: number): bigint {
  const [lead, sign] = /^\s*([-+\u2212]?)/.exec(text) as string[];
  const start = lead.length + (text.slice(lead.length, lead.length + 2).toLowerCase() === PREFIXES[radix] ? 2 : 0);
  const end = Math.max(text.trimEnd().length, start + 1);
  for (let position = start; position < end; position++) {
    if (Number.parseInt(text.charAt(position), radix) >= 0) continue;
    const found = position < text.length ? describe(text[position]) : "the end";
    throw new NumericError("syntax", `expected a digit of radix ${radix} at position ${position}, not ${found}`, {
      position,
    });
  }
  const size = valueOfDigits(text.slice(start, end), radix);
  return sign === "" || sign === "+" ? size : -size;
}

/** The text of an integer format, which also takes `{ radix }`. */
export function radixText<Raw extends number | bigint>(plain: ScaledMembers<Raw>): Textual<Raw> {
  const checkedRadix = (radix: number): number => checkWhole("radix", radix, 2, 36);
  const withoutRadix = <Options>(options: Options): Options => {
    if (typeof options !== "object" || options === null) return options;
    const { radix: _, ...others } = options as RadixOptions;
    return others as Options;
  };
  return completeTextual<Raw>(
    plain.name,
    (text, options?: ParseOptions & RadixOptions) => {
      if (options?.radix === undefined) return plain.parse(text, withoutRadix(options));
      checkOptions(options, "radix", "rounding", "maxDigits");
      const radix = checkedRadix(options.radix);
      checkReading(text, withoutRadix(options));
      return plain.fromRaw(readWhole(text, radix));
    },
    (value, options?: FormatOptions & RadixOptions) => {
      if (options?.radix === undefined) return plain.format(value, withoutRadix(options));
      checkOptions(options, "radix", "rounding");
      return checkValue(plain, value).toString(checkedRadix(options.radix));
    },
  );
}
