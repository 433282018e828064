import { NumericError } from "../../core/errors/numeric-error.js";
import { freezeBackend } from "../../core/freeze.js";
import { memo } from "../../core/memo.js";
import { innermostPart } from "../../core/traits/catalog.js";
import type { Numeric, Textual } from "../../core/traits/core.js";
import type { Hooked } from "../../core/traits/hooks.js";
import type { Ratio } from "../../core/traits/options.js";
import { conversions } from "../../text/conversions.js";
import { printExact } from "../../text/print.js";
import { textual } from "../../text/textual.js";
import type { RealNumbers } from "../rebuild.js";
import type { Bounds, BoundsArithmetic } from "./arithmetic.js";
import { boundsArithmetic, certainOrder, exactBounds, Unsettled, wholeBounds } from "./arithmetic.js";
import type { Attempt } from "./ends.js";
import { compareEnds, endOf, ratioOfEnd } from "./ends.js";
import { boundsFunctions } from "./functions.js";

/** Real numbers as a backend, so that any wrapper can be rebuilt over them. */
export type BoundsBackend = RealNumbers<Bounds> &
  Textual<Bounds> &
  BoundsArithmetic &
  ReturnType<typeof boundsFunctions> & {
    /** The attempt that its operations belong to. */
    readonly attempt: Attempt;
  };

/** Whether a backend is a `BoundsBackend`, or is built on one. */
export function isOverBounds(N: Numeric<unknown>): boolean {
  return (innermostPart(N) as Hooked).hooks?.realNumbers === "bounds";
}

function toRatio(x: Bounds): Ratio {
  if (x.low === x.high) return ratioOfEnd(x.low);
  throw new Unsettled(
    new NumericError("domain", "the interval is no single number; convert its midpoint, or low and high apart"),
  );
}

function build(precision: number, isOrdered: boolean): BoundsBackend {
  const attempt: Attempt = { precision, rounded: false, budget: { left: 0 } };
  const arithmetic = boundsArithmetic(attempt);
  const name = "real";
  const converting = conversions<Bounds>({
    name,
    rounding: "exact",
    toRatio,
    fromRatio: (ratio) => exactBounds(endOf(ratio)),
  });
  const members = {
    ...{ name, attempt, order: certainOrder, zero: wholeBounds(0), one: wholeBounds(1) },
    ...arithmetic,
    ...boundsFunctions(attempt, arithmetic),
    ...converting,
    ...textual<Bounds>({ name, ...converting, print: (x) => printExact(toRatio(x)) }),
    ...(isOrdered && { compare: certainOrder }),
    equals: (a: Bounds, b: Bounds) => compareEnds(a.low, b.low) === 0 && compareEnds(a.high, b.high) === 0,
    is: (x: unknown): x is Bounds => typeof (x as Partial<Bounds> | undefined)?.low?.bits === "number",
  };
  return freezeBackend(members, undefined, { realNumbers: "bounds", elementary: () => ({}) });
}

const made = /* @__PURE__ */ new Map<number, BoundsBackend>();

/** The backend of one precision. Where its values stand for intervals it has no order, as they have none. */
export function boundsBackend(precision: number, isOrdered: boolean): BoundsBackend {
  return memo(made, isOrdered ? precision : -precision, () => build(precision, isOrdered));
}
