import type { FixedWidth, Packable } from "../../src/index.js";
import type { Constants, Extensible, FullElementary, Opaque } from "../../src/toolkit/index.js";
import { freezeBackend, nearestElementary, powerOfTwo } from "../../src/toolkit/index.js";
import { floatMembers } from "../../src/toolkit/shared.js";
import { byteMembers } from "../binary/bytes.js";
import type { FloatBackend } from "./float.js";

/** A value of `f16`. */
export interface F16 extends Opaque<"f16"> {}

/** A value of `bf16`. */
export interface BF16 extends Opaque<"bf16"> {}

/** `f16` or `bf16`: like `f32`, with bytes in place of packed arrays. */
export interface HalfBackend<T, Name extends string>
  extends Omit<FloatBackend<T, Name, never>, keyof Packable<T>>,
    FixedWidth<T>,
    Extensible<FullElementary<T> & Constants<T>> {}

/** A float of 16 bits, of which `fractionBits` follow the leading one. */
function half<Backend>(name: string, fractionBits: number): Backend {
  const [unit, bias] = [1 << fractionBits, (1 << (14 - fractionBits)) - 1];
  const infinityBits = 0x8000 - unit;
  const [leastNormal, maxValue] = [powerOfTwo(1 - bias), (2 - 1 / unit) * powerOfTwo(bias)];
  const view = new DataView(new ArrayBuffer(8));

  /** The gap between the values around a size. */
  const stepAt = (size: number): number => {
    view.setFloat64(0, Math.max(size, leastNormal));
    view.setUint32(0, view.getUint32(0) & 0x7ff0_0000);
    view.setUint32(4, 0);
    return view.getFloat64(0) / unit;
  };

  const narrow = (value: number): number => {
    const size = Math.min(Math.abs(value), 2 * maxValue);
    // A sum with this has one step in its last place, so it rounds as the format does.
    const shift = stepAt(size) * 0x10_0000_0000_0000;
    const rounded = size + shift - shift;
    return Math.sign(value) * (rounded > maxValue ? Infinity : rounded);
  };

  const bitsOf = (value: number): number => {
    if (Number.isNaN(value)) return infinityBits + unit / 2;
    const size = Math.abs(value);
    const step = stepAt(size);
    const binades = (view.getUint16(0) >> 4) - 1023 + bias - 1;
    return (
      (value < 0 || Object.is(value, -0) ? 0x8000 : 0) + (size > maxValue ? infinityBits : binades * unit + size / step)
    );
  };

  const valueOfBits = (bits: number): number => {
    const rest = bits & 0x7fff;
    const binades = Math.max((rest >> fractionBits) - 1, 0);
    const size =
      rest < infinityBits
        ? ((rest - binades * unit) / unit) * leastNormal * powerOfTwo(binades)
        : rest === infinityBits
          ? Infinity
          : Number.NaN;
    return bits > rest ? -size : size;
  };

  const members = floatMembers({
    name,
    significandBits: fractionBits + 1,
    minExponent: 1 - bias - fractionBits,
    maxValue,
    narrow,
  });
  const bytes = byteMembers<number>(
    { bits: 16, signed: false },
    { ...members, fromRaw: (raw) => valueOfBits(Number(raw)), toRaw: bitsOf },
  );
  return freezeBackend({ ...members, ...bytes }, undefined, {
    elementary: () => nearestElementary(members),
  }) as Backend;
}

/** IEEE 754 half precision: 11 bits, up to 65,504. */
export const f16: HalfBackend<F16, "f16"> = /* @__PURE__ */ half("f16", 10);

/** bfloat16: the range of `f32`, with 8 bits. */
export const bf16: HalfBackend<BF16, "bf16"> = /* @__PURE__ */ half("bf16", 7);
