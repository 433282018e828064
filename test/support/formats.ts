import fc from "fast-check";
import { NumericError } from "numeric-traits";
import { bigint, decimal, dot, fixed, int, uint } from "numeric-traits/backends";
import { fitted, limits, MODES, POLICIES } from "./oracle.js";

/** Describes a binary format to the oracle. Without `fraction` it is an integer. */
export function binary(bits, signed, fraction?, options = {}) {
  return {
    kind: fraction === undefined ? "integer" : "fixed",
    bits,
    signed,
    fraction,
    unit: 2n ** BigInt(fraction ?? 0),
    ...options,
  };
}

export const decimalFormat = (scale, options = {}) => ({
  kind: "decimal",
  scale,
  unit: 10n ** BigInt(scale),
  ...options,
});

/** The backend that a description stands for. */
export function backendOf({ kind, bits, signed, fraction, scale, rounding, overflow }) {
  if (kind === "decimal") return decimal(scale).with({ rounding, overflow });
  const base = bits === undefined ? bigint : (signed ? int : uint)(bits);
  return (kind === "fixed" ? fixed(base, dot(fraction)) : base).with({ rounding, overflow });
}

export const options = fc.record({
  rounding: fc.oneof(fc.constant(undefined), fc.constantFrom(...MODES)),
  overflow: fc.constantFrom(...POLICIES),
});

/** Binary formats of the given widths, with any fraction size and policy. */
export const binaryFormats = (widths) =>
  widths.chain((bits) =>
    fc
      .tuple(
        fc.boolean(),
        fc.option(fc.oneof(fc.nat(bits), fc.constantFrom(bits >> 1, bits - 1, bits)), { nil: undefined }),
        options,
      )
      .map(([signed, fraction, chosen]) => binary(bits, signed, fraction, chosen)),
  );

export const narrowFormats = binaryFormats(
  fc.oneof(fc.integer({ min: 1, max: 32 }), fc.constantFrom(16, 26, 27, 31, 32, 32)),
);
export const longFormats = binaryFormats(fc.oneof(fc.integer({ min: 33, max: 64 }), fc.constant(64)));
export const wideFormats = binaryFormats(fc.constantFrom(65, 96, 128, 255, 512));
export const unboundedFormats = fc.oneof(
  fc.tuple(fc.constantFrom(0, 1, 2, 9, 18, 40), options).map(([scale, chosen]) => decimalFormat(scale, chosen)),
  options.map((chosen) => ({ kind: "integer", unit: 1n, ...chosen })),
);
export const scaledFormats = fc.oneof(narrowFormats, longFormats, wideFormats, unboundedFormats);

/** Raw values: full-range, short, with few bits set (which makes ties), and at the ends. */
export function raws(format) {
  const { min, max } = limits(format.bits === undefined ? { bits: 160, signed: true } : format);
  const held = (raw) => (format.bits ? fitted(raw, format, "saturate") : raw);
  const anywhere = fc.noBias(fc.bigInt({ min, max }));
  const shift = fc.nat((format.bits ?? 160) - 1).map(BigInt);
  const small = fc.bigInt({ min: -9n, max: 9n });
  return fc.oneof(
    anywhere,
    fc.tuple(anywhere, shift).map(([raw, count]) => raw >> count),
    fc.tuple(small, shift).map(([raw, count]) => held(raw << count)),
    small.map((halves) => held((halves * format.unit) / 2n)),
    fc.constantFrom(min, min + 1n, -1n, 0n, 1n, max - 1n, max).map(held),
  );
}

/** A format with `count` raw values of it, and then whatever `others` make. */
export const withRaws = (formats, count, ...others) =>
  formats.chain((format) =>
    fc.tuple(fc.constant(format), ...Array.from({ length: count }, () => raws(format)), ...others),
  );

/** The primitive that a format holds a raw value in. Error codes pass through. */
export const held = (format, raw) => (typeof raw === "bigint" && format.bits <= 32 ? Number(raw) : raw);

/** The result of a computation, or the code of its `NumericError`. */
export function outcome(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NumericError) return error.code;
    throw error;
  }
}

/** A seeded stream of raw values, for inputs too long to shrink. `shorten` bits are dropped from each. */
export function rawStream(format, seed, shorten = 0) {
  let state = BigInt(seed);
  const word = () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return state >> 32n;
  };
  return () => {
    let raw = 0n;
    for (let bits = 0; bits < (format.bits ?? 96); bits += 32) raw = (raw << 32n) | word();
    return (format.signed === false ? BigInt.asUintN : BigInt.asIntN)(format.bits ?? 96, raw) >> BigInt(shorten);
  };
}
