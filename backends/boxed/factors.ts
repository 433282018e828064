import { invalidArgument, numberToRatio } from "../../src/toolkit/index.js";
import { checkMember, memo, mixedOperation, recordable } from "../../src/toolkit/shared.js";
import { decimalOf } from "../decimal/decimal.js";

type Member = "mul" | "div";
type Scaling = Readonly<Record<Member, (value: unknown, factor: unknown) => unknown>>;

const scalings = /* @__PURE__ */ new WeakMap<object, WeakMap<object, Scaling>>();

/** `mul` and `div` of `mixed(part, N)`. */
function scalingOf(part: object, N: object): Scaling {
  return memo(
    memo(scalings, part, () => new WeakMap()),
    N,
    () => {
      for (const backend of [part, N]) checkMember("mixed", backend, "toRatio");
      return { mul: mixedOperation(part, N, part, "mul"), div: mixedOperation(part, N, part, "div") };
    },
  );
}

/** As much of `number` as a factor needs that is NaN, infinite or zero. Decimals have no such values, and no −0. */
const SPECIALS = {
  name: "number",
  significandBits: 53,
  zero: 0,
  toRatio: numberToRatio,
  equals: (a: number, b: number) => a === b,
};

/** No two decimals with digits below this are the same double, so one that reads back as a double is how that prints. */
const SHORT_DIGITS = 1e15;

/** Rates seldom have more places than this. Longer ones are printed. */
const SHORT_PLACES = 8;

const decimals: object[] = [];

function withPlaces(places: number, digits: number | bigint | string): [N: object, value: unknown] {
  decimals[places] ??= decimalOf(places);
  return [decimals[places], BigInt(digits)];
}

/** A plain factor as a value of a backend that holds it exactly as it prints. */
function asPrinted(factor: number | bigint): [N: object, value: unknown] {
  if (typeof factor === "bigint") return withPlaces(0, factor);
  if (factor === 0 || !Number.isFinite(factor)) return [SPECIALS, factor];
  for (let places = 0, unit = 1; places <= SHORT_PLACES; places++, unit *= 10) {
    const digits = Math.round(factor * unit);
    if (digits / unit === factor && Math.abs(digits) < SHORT_DIGITS) return withPlaces(places, digits);
  }
  const [digits, exponent = 0] = `${factor}`.split("e");
  const [whole, fraction = ""] = digits.split(".");
  const places = fraction.length - Number(exponent);
  return withPlaces(Math.max(places, 0), whole + fraction + "0".repeat(Math.max(-places, 0)));
}

/** The last scaling, since a program mostly scales by one rate again and again. */
let latest: { part: object; by: unknown; value: unknown; scaling: Scaling } | undefined;

/** The product or the quotient of a raw value and a factor, rounded once. `by` is a plain factor, or the backend of `factor`. */
export function scaledRaw(
  part: object,
  member: Member,
  raw: unknown,
  by: number | bigint | object,
  factor?: unknown,
): unknown {
  if (latest?.part !== part || !Object.is(latest.by, by)) {
    const [N, value] = typeof by === "object" ? [by] : asPrinted(by);
    latest = { part, by, value, scaling: scalingOf(part, N) };
  }
  return latest.scaling[member](raw, latest.value ?? factor);
}

/** The same as one step of a recording, for a factor that is not known yet. */
export const byLaterFactor = /* @__PURE__ */ recordable(
  "a box's plain factor",
  (part: object, member: Member, raw: unknown, factor: unknown) => {
    if (typeof factor === "number" || typeof factor === "bigint") return scaledRaw(part, member, raw, factor);
    throw invalidArgument("the operand", "a number, a bigint or a box without a unit", factor, member);
  },
);
