import { printScaled } from "../../src/toolkit/index.js";
import type { ScaledMembers } from "../scaled/definition.js";

type Members = ScaledMembers<bigint>;

/** `fromRaw`, and `mul` and `div` under `halfEven`, with as few bigint operations as will do. */
export function tunedArithmetic(plain: Members): Partial<Members> {
  const { denominator, policy } = plain;
  const fromRaw: Members["fromRaw"] = (raw) =>
    typeof raw === "bigint" ? raw : Number.isSafeInteger(raw) ? BigInt(raw) : plain.fromRaw(raw);
  if (policy.mul !== "halfEven" || denominator === 1n) return { fromRaw };
  const half = denominator / 2n;
  return {
    fromRaw,
    mul: (a, b) => {
      if (typeof a !== "bigint" || typeof b !== "bigint") return plain.mul(a, b);
      const product = a * b;
      const pushed = product < 0n ? product - half : product + half;
      const nearest = pushed / denominator;
      // Pushing by a half sends ties away from zero, which is wrong only where that gives an odd result.
      if (BigInt.asUintN(1, nearest) === 0n || nearest * denominator !== pushed) return nearest;
      return product < 0n ? nearest + 1n : nearest - 1n;
    },
    div: (a, b) => {
      if (typeof a !== "bigint" || typeof b !== "bigint" || b === 0n) return plain.div(a, b);
      const dividend = a * denominator;
      const negative = a < 0n !== b < 0n;
      // An odd divisor has no ties, and dropping its half bit moves no quotient across an integer.
      const pushed = negative ? dividend - b / 2n : dividend + b / 2n;
      const nearest = pushed / b;
      if (BigInt.asUintN(1, nearest) === 0n || BigInt.asUintN(1, b) !== 0n || nearest * b !== pushed) return nearest;
      return negative ? nearest + 1n : nearest - 1n;
    },
  };
}

/** `toNumber`, without a ratio where both its terms are exact doubles, whose quotient is then the nearest one. */
export function tunedToNumber<Raw extends number | bigint>({
  is,
  denominator,
  toNumber,
}: ScaledMembers<Raw>): (value: Raw) => number {
  const unit = Number(denominator);
  return (value) => {
    const raw = unit <= 1e22 && is(value) ? Number(value) : Number.NaN;
    return Number.isSafeInteger(raw) ? raw / unit : toNumber(value);
  };
}

/** `from` and its like, for a number that prints with no more places than the format has, and in at most 15 digits. */
export function tunedMakers<Raw extends number | bigint>(plain: ScaledMembers<Raw>): Partial<ScaledMembers<Raw>> {
  const { is, zero } = plain;
  const unit = Number(plain.denominator);
  const tuned =
    (general: (value: number | bigint) => Raw) =>
    (value: number | bigint): Raw => {
      const digits = typeof value === "number" && unit <= 1e22 ? Math.round(value * unit) + 0 : Number.NaN;
      if (!(Math.abs(digits) < 1e15 && digits / unit === value)) return general(value);
      const raw = typeof zero === "bigint" ? BigInt(digits) : digits;
      return is(raw) ? raw : general(value);
    };
  return {
    from: tuned(plain.from),
    createChecked: tuned(plain.createChecked),
    createSaturating: tuned(plain.createSaturating),
    createTruncating: tuned(plain.createTruncating),
  };
}

/** Doubles hold 15 digits exactly. */
const CHUNK_DIGITS = 15;
const CHUNK = 1_000_000_000_000_000n;
const SHORT_TEXT = 64;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** `parse` and `format` for the common case: no options, and short plain text that needs no rounding. */
export function tunedText(plain: Members, scale: number): Partial<Members> {
  const powers: bigint[] = [];
  const tenTo = (exponent: number): bigint => {
    powers[exponent] ??= 10n ** BigInt(exponent);
    return powers[exponent];
  };

  const parsePlain = (text: string): bigint | undefined => {
    const negative = text.charCodeAt(0) === MINUS;
    let leading: bigint | undefined;
    let chunk = 0;
    let chunkDigits = 0;
    let point = -1;
    for (let index = negative ? 1 : 0; index < text.length; index++) {
      const digit = text.charCodeAt(index) - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (chunkDigits === CHUNK_DIGITS) {
          leading = leading === undefined ? BigInt(chunk) : leading * CHUNK + BigInt(chunk);
          chunk = 0;
          chunkDigits = 0;
        }
        chunk = chunk * 10 + (negative ? -digit : digit);
        chunkDigits++;
      } else if (digit === POINT - ZERO && point < 0) point = index;
      else return undefined;
    }
    const missing = point < 0 ? scale : scale - (text.length - 1 - point);
    if (chunkDigits === 0 || missing < 0) return undefined;
    const digits = leading === undefined ? BigInt(chunk) : leading * tenTo(chunkDigits) + BigInt(chunk);
    return missing === 0 ? digits : digits * tenTo(missing);
  };

  return {
    parse: (text, options) => {
      if (options !== undefined) return plain.parse(text, options);
      return (
        (typeof text === "string" && text.length <= SHORT_TEXT ? parsePlain(text) : undefined) ?? plain.parse(text)
      );
    },
    format: (value, options) =>
      options === undefined && typeof value === "bigint" ? printScaled(value, scale) : plain.format(value, options),
  };
}
