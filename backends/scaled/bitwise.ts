import type { Bitwise } from "../../src/index.js";
import { checkWhole, explained } from "../../src/toolkit/index.js";
import { operandShower, type ScaledFormat } from "./definition.js";

/** `Bitwise` in plain bigint arithmetic. `fit` applies the overflow policy to a shifted raw value. */
export function bitwise<Raw extends number | bigint>(
  { name, represent, range, print }: ScaledFormat<Raw>,
  maxCount: number,
  fit: (raw: bigint) => bigint,
): Bitwise<Raw> {
  const ones = range?.[0] === 0n ? range[1] : -1n;
  const show = operandShower(print);
  const shift = (member: string, move: (raw: bigint, count: bigint) => bigint): Bitwise<Raw>["shl"] =>
    explained(
      `${name}.${member}`,
      (value: Raw, count: number) =>
        represent(move(BigInt(value), BigInt(checkWhole("the count", count, 0, maxCount)))),
      (input: Raw, index) => (index === 0 ? show(input) : String(input)),
    );
  return {
    and: (a, b) => represent(BigInt(a) & BigInt(b)),
    or: (a, b) => represent(BigInt(a) | BigInt(b)),
    xor: (a, b) => represent(BigInt(a) ^ BigInt(b)),
    not: (value) => represent(BigInt(value) ^ ones),
    shl: shift("shl", (raw, count) => fit(raw << count)),
    shr: shift("shr", (raw, count) => raw >> count),
  };
}
