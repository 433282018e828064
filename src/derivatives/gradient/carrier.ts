import { convert } from "../../algorithms/convert.js";
import { inRecording, realOf } from "../../core/recording.js";
import { innermostPart, isScaled } from "../../core/traits/catalog.js";
import type { Exact, Scaled } from "../../core/traits/extended.js";
import { narrowMachineOf } from "../../core/traits/hooks.js";
import { isRebuildable, unboxed } from "../../core/traits/wrappers.js";
import { bitLength } from "../../exact/integers.js";
import { rebuildOver } from "../../reals/round-once.js";
import type { Under } from "./carrying.js";
import { wideFloats } from "./wide-floats.js";

/** The backend in which the derivatives of another's values are carried backward, and the ways there and back. */
export interface Carrier {
  readonly E: Under;
  readonly lift: (value: unknown) => unknown;
  readonly lower: (derivative: unknown) => unknown;
}

/** What a format of over 32 bits gets beyond its own. For one without bounds, this also stands for its whole part. */
const SPARE_BITS = 128;

function bitsFor(N: Exact<unknown> & Scaled<unknown> & { readonly bits?: number }): number {
  return narrowMachineOf(N) ? 53 : Math.max(N.bits ?? 0, bitLength(N.denominator)) + SPARE_BITS;
}

/** The carrier of a backend. Scaled formats and wrappers over them get floats, and any other carries its own derivatives. */
export function carrierOf(N: Under): Carrier {
  const { part: real } = unboxed(realOf(N));
  const inner = isRebuildable(real) ? innermostPart(real) : real;
  if (!isScaled(inner)) return { E: N, lift: (value) => value, lower: (derivative) => derivative };
  const E = inRecording(rebuildOver(real, wideFloats(bitsFor(inner))) as Under);
  const fit = { rounding: "halfEven", overflow: inner.policy.overflow } as const;
  return { E, lift: (value) => convert(N, E, value), lower: (derivative) => convert(E, N, derivative, fit) };
}
