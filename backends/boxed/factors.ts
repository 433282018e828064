import { bigint } from "../bigint/bigint.js";
import { decimalOf } from "../decimal/decimal.js";
import { number } from "../floats/float.js";

/** No two decimals with digits below this are the same double, so one that reads back as a double is how that prints. */
const SHORT_DIGITS = 1e15;

/** Rates seldom have more places than this. Longer ones are printed. */
const SHORT_PLACES = 8;

const decimals: object[] = [];

function withPlaces(places: number, digits: number | string): [N: object, value: unknown] {
  decimals[places] ??= decimalOf(places);
  return [decimals[places], BigInt(digits)];
}

/** A plain factor as a value of a backend that holds it exactly as it prints. */
export function asPrinted(factor: number | bigint): [N: object, value: unknown] {
  if (typeof factor === "bigint") return [bigint, factor];
  // Decimals have no NaN, infinities or −0, which floats must see.
  if (factor === 0 || !Number.isFinite(factor)) return [number, factor];
  if (Number.isSafeInteger(factor)) return [bigint, BigInt(factor)];
  for (let places = 1, unit = 10; places <= SHORT_PLACES; places++, unit *= 10) {
    const digits = Math.round(factor * unit);
    if (digits / unit === factor && Math.abs(digits) < SHORT_DIGITS) return withPlaces(places, digits);
  }
  const [digits, exponent = 0] = `${factor}`.split("e");
  const [whole, fraction = ""] = digits.split(".");
  const places = fraction.length - Number(exponent);
  return withPlaces(Math.max(places, 0), whole + fraction + "0".repeat(Math.max(-places, 0)));
}
