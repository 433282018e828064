import { isList, kindOf } from "../../core/lists.js";
import { hasTrait, isComposite, isFloating, isScaled } from "../../core/traits/catalog.js";
import type { Numeric } from "../../core/traits/core.js";
import type { Composite, Exact, Scaled } from "../../core/traits/extended.js";
import { specialOf } from "../../core/traits/floats.js";
import type { Hooked } from "../../core/traits/hooks.js";
import { isEnclosure } from "../../core/traits/wrappers.js";
import { addRatios, ZERO } from "../../exact/ratios.js";
import { fromExact } from "../../exact/results.js";
import type { Accumulator, ExactTotal } from "../../runtime/accumulator.js";
import { floatAccumulator } from "../../runtime/float-sum.js";
import { sumRawLoop } from "../../runtime/loops.generated.js";

/** The most values in one block. 2^18 raw values of 32 bits sum exactly in a double. */
const LIST_BLOCK = 0x4_0000;
const BUFFER_BLOCK = 1024;

function hasSmallRaw<T>(N: Numeric<T> & Scaled<T>): boolean {
  if (typeof N.toRaw(N.zero) !== "number" || !hasTrait(N, "Bounded")) return false;
  return N.toRaw(N.minValue) >= -0xffff_ffff && N.toRaw(N.maxValue) <= 0xffff_ffff;
}

function scaledAccumulator<T>(N: Numeric<T> & Scaled<T>): Accumulator<T> {
  let numerator = 0n;
  const small = hasSmallRaw(N);
  return {
    add: (values, start, end) => {
      if (small) {
        const toRaw = N.toRaw as (value: T) => number;
        numerator += BigInt(sumRawLoop(N, values, kindOf(values))(toRaw, values, start, end));
      } else for (let index = start; index < end; index++) numerator += BigInt(N.toRaw(values[index]));
    },
    total: () => ({ numerator, denominator: N.denominator }),
  };
}

/** Whether sums go part by part, as they do for composites and for the ends of enclosures. */
function hasParts<T>(N: Exact<T>): N is Exact<T> & Pick<Composite<T, unknown>, "part" | "split"> {
  return isComposite(N) || isEnclosure(N);
}

function accumulatorFor<T>(N: Exact<T>): Accumulator<T> {
  if (isFloating(N)) return floatAccumulator() as Accumulator<T>;
  if (isScaled(N)) return scaledAccumulator(N);
  if (hasParts(N)) {
    const parts = N.split(N.zero).map(() => accumulatorFor(N.part as Exact<unknown>));
    return {
      add: (values, start, end) => {
        const split = Array.from({ length: end - start }, (_, offset) => N.split(values[start + offset]));
        for (const [position, part] of parts.entries())
          part.add(
            split.map((value) => value[position]),
            0,
            split.length,
          );
      },
      total: (count) => parts.map((part) => part.total(count)),
    };
  }
  let [total, special] = [ZERO, -0];
  return {
    add: (values, start, end) => {
      for (let index = start; index < end; index++) {
        const double = specialOf(N, values[index]);
        special += double ?? 0;
        if (double === undefined) total = addRatios(total, N.toRatio(values[index]));
      }
    },
    total: (count) => (count === 0 || Object.is(special, 0) ? total : special),
  };
}

/** The exact sum and the count of any iterable, read once, in constant memory. */
export function exactTotal<T>(N: Exact<T>, values: Iterable<T>): { total: ExactTotal; count: number } {
  const { add, total } = accumulatorFor(N);
  let count = 0;
  if (isList(values)) {
    for (count = 0; count < values.length; count += LIST_BLOCK)
      add(values, count, Math.min(count + LIST_BLOCK, values.length));
    count = values.length;
  } else {
    const buffer: T[] = [];
    for (const value of values) {
      buffer[count++ % BUFFER_BLOCK] = value;
      if (count % BUFFER_BLOCK === 0) add(buffer, 0, BUFFER_BLOCK);
    }
    add(buffer, 0, count % BUFFER_BLOCK);
  }
  return { total: total(count), count };
}

/** A total divided by a count, rounded once as `div` rounds. */
export function divideTotal<T>(N: Exact<T>, total: ExactTotal, count: number): T {
  if (typeof total === "number") return N.from(total);
  if (!Array.isArray(total)) return fromExact(N, { ...total, denominator: total.denominator * BigInt(count) }, "div");
  const { part, split, join, of, hooks } = N as Exact<T> &
    Composite<T, unknown> &
    Hooked & { of: (...ends: unknown[]) => T };
  if (hooks?.enclosure)
    return of(...total.map((end, side) => (typeof end === "number" ? end : split(divideTotal(N, end, count))[side])));
  return join(total.map((partTotal) => divideTotal(part as Exact<unknown>, partTotal, count)));
}
