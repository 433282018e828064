import { convert } from "../../algorithms/convert.js";
import { inRecording, realOf } from "../../core/recording.js";
import { innermostPart, isScaled } from "../../core/traits/catalog.js";
import type { Exact, Scaled } from "../../core/traits/extended.js";
import { narrowMachineOf } from "../../core/traits/hooks.js";
import { isRebuildable, unboxed } from "../../core/traits/wrappers.js";
import { bitLength } from "../../exact/integers.js";
import { rebuildOver } from "../../reals/rebuild.js";
import type { Under } from "./carrying.js";
import { wideFloats } from "./wide-floats.js";

/** The backend in which the derivatives of another's values are carried backward, and the ways there and back. */
export interface Carrier {
  readonly E: Under;
  readonly lift: (value: unknown) => unknown;
  readonly lower: (derivative: unknown) => unknown;
}

/** The bits that long floats have beyond a format's own. */
const SPARE_BITS = 32;

/** What stands for the width of the whole part, in a format without bounds. */
const UNBOUNDED_BITS = 96;

function bitsFor(N: Exact<unknown> & Scaled<unknown> & { readonly bits?: number }): number {
  // Long floats hold whole numbers of any size, so the derivative of a polynomial on integers wraps exactly.
  if (narrowMachineOf(N)?.fractionBits) return 53;
  return Math.max(N.bits ?? bitLength(N.denominator) + UNBOUNDED_BITS, 32) + SPARE_BITS;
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
