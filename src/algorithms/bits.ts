import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall } from "../core/errors/explain.js";
import { recordable } from "../core/recording.js";
import type { Numeric } from "../core/traits/core.js";
import type { Scaled } from "../core/traits/extended.js";
import { checkOperand } from "../runtime/check-elements.js";

/** Integers or fixed-point of a fixed width. */
type Words<T> = Numeric<T> & Pick<Scaled<T>, "toRaw" | "fromRaw"> & { readonly bits: number; readonly signed: boolean };

function checkWord<T>(name: string, N: Words<T>, x: T): void {
  if (!N?.bits) checkMember(name, N, "bits");
  checkOperand(name, N, x, "the value");
}

/** A value's bits, as a number without a sign. */
function unsignedOf<T>(N: Words<T>, x: T): bigint {
  return BigInt(N.toRaw(x)) & ((1n << BigInt(N.bits)) - 1n);
}

/** A count of bits, from the 32-bit words of a value, lowest first. */
function counting(
  name: string,
  count: (words: number[], bits: number) => number,
): <T>(N: Words<T>, x: NoInfer<T>) => number {
  const run = <T>(N: Words<T>, x: T): number => {
    checkWord(name, N, x);
    const [{ bits }, raw] = [N, N.toRaw(x)];
    if (typeof raw === "number" && bits <= 32) return count([(raw << (32 - bits)) >>> (32 - bits)], bits);
    const all = unsignedOf(N, x);
    return count(
      Array.from({ length: Math.ceil(bits / 32) }, (_, at) => Number((all >> BigInt(32 * at)) & 0xffff_ffffn)),
      bits,
    );
  };
  return recordable(name, run, () => ({ gives: "number" }));
}

/** How many bits are set, in two's complement. */
export const popCount = /* @__PURE__ */ counting("popCount", (words) => {
  let count = 0;
  for (const word of words) for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
});

/** How many zeros lie above the highest bit that is set. Zero has as many as it has bits. */
export const leadingZeros = /* @__PURE__ */ counting("leadingZeros", (words, bits) =>
  words.reduce((zeros, word, at) => (word === 0 ? zeros : bits - 32 * at - 32 + Math.clz32(word)), bits),
);

/** How many zeros lie below the lowest bit that is set. Zero has as many as it has bits. */
export const trailingZeros = /* @__PURE__ */ counting("trailingZeros", (words, bits) =>
  words.reduceRight((zeros, word, at) => (word === 0 ? zeros : 32 * at + 31 - Math.clz32(word & -word)), bits),
);

function rotating(name: string, direction: 1 | -1): <T>(N: Words<T>, x: NoInfer<T>, count: number) => T {
  const placesLeft = ({ bits }: { readonly bits: number }, count: number): number =>
    (((direction * count) % bits) + bits) % bits;
  const run = <T>(N: Words<T>, x: T, count: number): T => {
    checkWord(name, N, x);
    if (!Number.isSafeInteger(count))
      throw invalidArgument("the count", "a whole number", count, algorithmCall(name, N));
    const [{ bits, signed }, raw] = [N, N.toRaw(x)];
    const left = placesLeft(N, count);
    if (typeof raw === "number" && bits <= 32) {
      const spare = 32 - bits;
      const top = ((raw << spare) << left) | (left && ((raw << spare) >>> (32 - left)) << spare);
      return N.fromRaw(signed ? top >> spare : top >>> spare);
    }
    const all = unsignedOf(N, x);
    const turned = ((all << BigInt(left)) | (all >> BigInt(bits - left))) & ((1n << BigInt(bits)) - 1n);
    return N.fromRaw(signed ? BigInt.asIntN(bits, turned) : turned);
  };
  return recordable(name, run, (N, _, count) =>
    Number.isSafeInteger(count) && N?.bits ? { name: "rotate", takes: [N], parameters: [placesLeft(N, count)] } : {},
  );
}

/** Moves the bits up by `count` places. Those that leave at the top come back at the bottom, so nothing overflows. */
export const rotateLeft = /* @__PURE__ */ rotating("rotateLeft", 1);

/** Moves the bits down by `count` places. Those that leave at the bottom come back at the top. */
export const rotateRight = /* @__PURE__ */ rotating("rotateRight", -1);
