import { type ByteOptions, type FixedWidth, NumericError } from "../../src/index.js";
import { checkOptions, checkValue, explained, invalidArgument } from "../../src/toolkit/index.js";
import { showingFirst } from "../../src/toolkit/shared.js";
import type { ScaledMembers } from "../scaled/definition.js";

/** The raw value in two's complement, extended by its sign to the fewest whole bytes. */
export function byteMembers<Raw extends number | bigint>(
  { bits, signed }: { readonly bits: number; readonly signed: boolean },
  { name, fromRaw, toRaw, format, is }: Pick<ScaledMembers<Raw>, "name" | "fromRaw" | "toRaw" | "format" | "is">,
): FixedWidth<Raw> {
  const size = Math.ceil(bits / 8);

  const shifts = (options: ByteOptions | undefined): bigint[] => {
    const big = checkOptions(options, "endian").endian === "big";
    return Array.from({ length: size }, (_, index) => BigInt(8 * (big ? size - 1 - index : index)));
  };

  return {
    toBytes: explained(
      `${name}.toBytes`,
      (value: Raw, options?: ByteOptions) => {
        const raw = BigInt(toRaw(checkValue({ is }, value)));
        return Uint8Array.from(shifts(options), (shift) => Number((raw >> shift) & 0xffn));
      },
      showingFirst(format),
    ),
    fromBytes: explained(`${name}.fromBytes`, (bytes: Uint8Array, options?: ByteOptions) => {
      if (bytes?.[Symbol.toStringTag] !== "Uint8Array") throw invalidArgument("the bytes", "a Uint8Array", bytes);
      if (bytes.length !== size) {
        throw new NumericError(
          "length",
          `a value has ${size} bytes, not ${bytes.length}; pass a subarray of that size`,
        );
      }
      const raw = shifts(options).reduce((total, shift, index) => total | (BigInt(bytes[index]) << shift), 0n);
      return fromRaw(signed ? BigInt.asIntN(8 * size, raw) : raw);
    }),
  };
}
