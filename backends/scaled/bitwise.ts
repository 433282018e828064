import type { Bitwise } from "../../src/index.js";
import { checkWhole, explained, invalidArgument } from "../../src/toolkit/index.js";
import { showingFirst } from "../../src/toolkit/shared.js";
import { operandShower, type ScaledFormat } from "./definition.js";

/** `Bitwise` in plain bigint arithmetic. `fit` applies the overflow policy to a shifted raw value. */
export function bitwise<Raw extends number | bigint>(
  { name, represent, range, print, denominator }: ScaledFormat<Raw>,
  maxCount: number,
  fit: (raw: bigint) => bigint,
): Bitwise<Raw> {
  const ones = range?.[0] === 0n ? range[1] : -1n;
  const show = operandShower(print, represent(0n));
  const operand = (value: Raw): bigint => {
    // A plain number means what it says only where raw values are whole units.
    const mayBeNumber = denominator === 1n || typeof represent(0n) === "number";
    if (typeof value === "bigint" || (mayBeNumber && Number.isInteger(value))) return BigInt(value);
    throw invalidArgument("each operand", `a value of ${name}`, value);
  };
  const shift = (member: string, move: (raw: bigint, count: bigint) => bigint): Bitwise<Raw>["shl"] =>
    explained(
      `${name}.${member}`,
      (value: Raw, count: number) =>
        represent(move(operand(value), BigInt(checkWhole("the count", count, 0, maxCount)))),
      showingFirst(show),
    );
  return {
    and: (a, b) => represent(operand(a) & operand(b)),
    or: (a, b) => represent(operand(a) | operand(b)),
    xor: (a, b) => represent(operand(a) ^ operand(b)),
    not: (value) => represent(operand(value) ^ ones),
    shl: shift("shl", (raw, count) => fit(raw << count)),
    shr: shift("shr", (raw, count) => raw >> count),
  };
}
