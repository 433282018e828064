import { bigint } from "../bigint/bigint.js";
import { decimalOf } from "../decimal/decimal.js";
import { number } from "../floats/float.js";

/** A plain factor as a value of a backend that holds it exactly as it prints. */
export function asPrinted(factor: number | bigint): [N: object, value: unknown] {
  if (typeof factor === "bigint") return [bigint, factor];
  // Decimals have no NaN, infinities or −0, which floats must see.
  if (factor === 0 || !Number.isFinite(factor)) return [number, factor];
  if (Number.isSafeInteger(factor)) return [bigint, BigInt(factor)];
  const text = number.format(factor);
  const [digits, exponent = "0"] = text.split("e");
  const N = decimalOf(Math.max((digits.split(".")[1]?.length ?? 0) - Number(exponent), 0));
  return [N, N.parse(text)];
}
