import { checkMember, checkOptions, checkValue } from "../core/errors/checks.js";
import { algorithmCall, during, inCall, showingFirst } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { StepSpec } from "../core/recording.js";
import { recordable } from "../core/recording.js";
import type { Convertible, Numeric, Textual } from "../core/traits/core.js";
import type { Rounded } from "../core/traits/extended.js";
import type { TwosComplement } from "../core/traits/hooks.js";
import { type Hooked, narrowMachineOf } from "../core/traits/hooks.js";
import type { FitOptions } from "../core/traits/options.js";
import type { InUnit } from "../core/traits/units.js";
import { unitClash, unitIn } from "../core/traits/units.js";
import { isBoxed, unboxed } from "../core/traits/wrappers.js";
import { wordFitter } from "../exact/rounding/words.js";
import { carry, convertLeaf } from "../reals/carry.js";

/**
 * Moves a value to another backend through its exact ratio, rounding once. Wrappers of one kind go part by part. It
 * rounds as the target's `from` does, and throws when out of range, unless told otherwise. Two units do not convert.
 */
export function convert<From, To, Label = string>(
  source: Convertible<From> & InUnit<Label>,
  target: Convertible<To> & InUnit<NoInfer<Label>>,
  value: NoInfer<From>,
  options?: FitOptions,
): To {
  // A machine's value that is held as a number is a double exactly, and a machine reads a double exactly.
  if (
    options === undefined &&
    typeof value === "number" &&
    isExactDouble(source) &&
    isExactDouble(target) &&
    !(target as Hooked).hooks?.unit
  ) {
    try {
      const double = source.is(value) ? source.toNumber(value) : Number.NaN;
      if (Math.abs(double) < 1e38) return target.from(double);
    } catch {
      // The general way words the error.
    }
  }
  return convertAsOneStep(source, target, value, options);
}

const convertAsOneStep = /* @__PURE__ */ recordable("convert", convertInGeneral, (source, target, _, options) =>
  conversionSpec(source, target, options),
);

/** Throws unless values of one backend may be converted to the other. */
export function checkUnits(call: string, source: object, target: object): void {
  const clash = unitIn(source) !== undefined && unitClash(algorithmCall(call, source), source, target);
  if (clash) throw clash;
}

/** A conversion saturates by its option, whatever the target's policy. */
function withOwnWayOut(error: unknown): unknown {
  return error instanceof NumericError && error.code === "overflow"
    ? new NumericError("overflow", 'the result is out of range; use a wider format, or pass { overflow: "saturate" }')
    : error;
}

function convertInGeneral<From, To>(
  source: Convertible<From>,
  target: Convertible<To>,
  value: From,
  options?: FitOptions,
): To {
  const word =
    options === undefined || (target as Hooked)?.hooks?.unit ? undefined : quickWord(source, target, value, options);
  if (word !== undefined) return word as To;
  checkMember("convert", source, "toRatio");
  checkMember("convert", target, "fromRatio");
  checkUnits("convert", source, target);

  if (isBoxed(source) || isBoxed(target)) {
    const [from, to] = [unboxed(source), unboxed(target)];
    return to.close(
      convert(from.part, to.part, during("convert", source, () => from.open(value)) as From, options),
    ) as To;
  }

  try {
    checkOptions(options, "rounding", "overflow");
    return carry(source as never, target as never, checkValue(source, value), (from, to, leaf) =>
      from === source && to === target ? convertLeaf(from, to, leaf, options) : convert(from, to, leaf, options),
    ) as To;
  } catch (error) {
    const { name, format } = source as Numeric<From> & Textual<From> & Convertible<From>;
    throw inCall(
      withOwnWayOut(error),
      `convert(${name}, ${(target as Partial<Numeric<To>>).name}, ${showingFirst(format)(value, 0)})`,
    );
  }
}

/** A conversion with options to a format of up to 32 bits, in doubles, or `undefined` for anything unusual. */
function quickWord<From>(
  source: Convertible<From>,
  target: object,
  value: From,
  options: FitOptions,
): number | undefined {
  const format = typeof value === "number" && isExactDouble(source) && target && narrowMachineOf(target);
  if (!format || !options || typeof options !== "object" || !source.is(value)) return undefined;
  for (const key in options) if (key !== "rounding" && key !== "overflow") return undefined;
  const raw = wordFitter(format, options.rounding, options.overflow)?.(source.toNumber(value));
  return Number.isNaN(raw) ? undefined : raw;
}

/** Whether a backend is a binary machine, whose values are doubles exactly where they are numbers. */
export function isExactDouble(N: object): boolean {
  const machine = (N as Hooked)?.hooks?.machine;
  return machine !== undefined && !(machine as TwosComplement).decimalPlaces;
}

/** A conversion as its row in the compiler's table takes it. */
export function conversionSpec(source: object, target: object, options: FitOptions | undefined): StepSpec {
  const { rounding = (target as Partial<Rounded>).policy?.from, overflow = "throw" } = checkOptions(
    options,
    "rounding",
    "overflow",
  );
  return {
    name: unitClash("", source, target) ? undefined : "convert",
    isGeneric: isBoxed(source) || isBoxed(target),
    takes: [source],
    gives: target,
    parameters: [rounding, overflow],
  };
}
