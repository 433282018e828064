import type {
  Bounded,
  Convertible,
  Divisible,
  Floating,
  Numeric,
  Ordered,
  Packable,
  Scalar,
  Textual,
  Unital,
} from "../../src/index.js";
import { freezeBackend, type Opaque, packable } from "../../src/toolkit/index.js";
import { type FloatFormat, floatMembers } from "../../src/toolkit/shared.js";

/** A value of `f32`. */
export interface F32 extends Opaque<"f32"> {}

/** `number` or `f32`. `compare` puts NaN last; `min` and `max` return it. */
export interface FloatBackend<T, Name extends string, Storage>
  extends Numeric<T>,
    Unital<T>,
    Ordered<T>,
    Divisible<T>,
    Bounded<T>,
    Convertible<T>,
    Textual<T>,
    Scalar<T>,
    Packable<T, Storage>,
    Floating {
  readonly name: Name;
}

function float<T, Name extends string, Storage>(
  Storage: Float32ArrayConstructor | Float64ArrayConstructor,
  format: FloatFormat,
): FloatBackend<T, Name, Storage> {
  const members = floatMembers(format);
  const packing = packable<number, Float32Array | Float64Array>(format.name, Storage, members.is, true);
  return freezeBackend({ ...members, ...packing }, () => "ieee754", {
    machine: { ieee754: format.significandBits > 24 ? 64 : 32 },
  }) as never;
}

/** JavaScript's own numbers: IEEE 754 doubles, with NaN and infinities. */
export const number: FloatBackend<number, "number", Float64Array> = /* @__PURE__ */ float(Float64Array, {
  name: "number",
  significandBits: 53,
  minExponent: -1074,
  maxValue: 1.7976931348623157e308,
  narrow: (value) => value,
});

/** IEEE 754 single precision: 24 significant bits, as in a `Float32Array`. */
export const f32: FloatBackend<F32, "f32", Float32Array> = /* @__PURE__ */ float(Float32Array, {
  name: "f32",
  significandBits: 24,
  minExponent: -149,
  maxValue: 3.4028234663852886e38,
  narrow: (value) => Math.fround(value),
});
