// The scalar operations that vectors are made of. They take components, so that a recording makes no object.

import { memo } from "../core/memo.js";
import type { AnyFunction, OperationName, StepSpec } from "../core/recording.js";
import { isSymbolic, realOf, recordable, UNDER } from "../core/recording.js";
import { isFloating, isScaled } from "../core/traits/catalog.js";
import type { Exact } from "../core/traits/extended.js";
import { isFloat } from "../core/traits/floats.js";
import { machineOf, narrowMachineOf } from "../core/traits/hooks.js";
import { isRebuildable, leadsWithValue } from "../core/traits/wrappers.js";
import { elementary } from "../elementary/elementary.js";
import { throughGradient } from "../runtime/under-gradient.js";
import { CROSS, DOT2, DOT3, formulaOf } from "./formulas.js";
import { exactLengths, type Lengths, stepwiseLengths, wrappedLengths } from "./lengths.js";
import { floatGeometry, wordGeometry } from "./machine-geometry.js";
import type { Components, Geometry } from "./types.js";

/** The geometry of a symbolic backend. Its sums of products, which are in `own`, take part in the recording already. */
function recorded<T>(N: Components<T>, own: Geometry<T>): Geometry<T> {
  const real = geometryOf(realOf(N));
  const stepOf = <Run extends AnyFunction>(
    run: Run,
    name: OperationName,
    count: number,
    gives: StepSpec["gives"] = N,
  ): Run => recordable(name, run, () => ({ name, takes: Array(count).fill(N), gives }));
  const direction = stepOf(
    (part: T, x: T, y: T, z: T, w: T) => real.unit(part, real.measure(x, y, z, w), x, y, z, w),
    "direction",
    5,
  );
  return {
    ...own,
    distance: stepOf(real.distance, "distance", 6),
    length: stepOf(real.length, "length", 3),
    closer: stepOf(real.closer, "closer", 7, "truth"),
    // Each component measures the vector for itself, and machine code shares that work.
    measure: () => undefined,
    unit: (part, _, x, y, z, w) => direction(part, x, y, z, w),
  };
}

/** The geometry of `gradient`'s backend: each length is one step, with the value that it has outside. */
function differentiated<T>(N: Components<T>, products: Omit<Geometry<T>, keyof Lengths<T>>): Geometry<T> {
  const stepOf = (label: string, memberOf: (own: Geometry<T>) => AnyFunction, gives?: "truth"): never =>
    throughGradient(N, (Under) => memberOf(geometryOf(Under)), { label, ...(gives && { gives }) }) as never;
  const direction: (...values: T[]) => T = stepOf(
    "direction",
    ({ unit, measure }) =>
      (part: T, x: T, y: T, z: T, w: T) =>
        unit(part, measure(x, y, z, w), x, y, z, w),
  );
  return {
    ...products,
    length: stepOf("length", ({ length }) => length),
    distance: stepOf("distance", ({ distance }) => distance),
    closer: stepOf("closer", ({ closer }) => closer, "truth"),
    measure: () => undefined,
    unit: (part, _, x, y, z, w) => direction(part, x, y, z, w),
  };
}

const made = /* @__PURE__ */ new WeakMap<object, unknown>();

function build<T>(N: Components<T>): Geometry<T> {
  const hasRatios = isScaled(N) || isFloat(N);
  const products = { dot2: formulaOf(N, DOT2), dot3: formulaOf(N, DOT3), cross: formulaOf(N, CROSS) };
  if (UNDER in N) return differentiated(N, products);
  const plain: Geometry<T> = {
    ...products,
    ...(hasRatios
      ? exactLengths(N as never as Exact<T>)
      : isRebuildable(N)
        ? wrappedLengths(
            N,
            leadsWithValue(N) ? geometryOf(elementary(N.part as never) as Components<unknown>) : undefined,
          )
        : stepwiseLengths(N)),
  };
  if (isSymbolic(N)) return recorded(N, plain);
  const format = narrowMachineOf(N);
  if (format) return wordGeometry(format, plain as never) as never;
  return isFloating(N) ? (floatGeometry(N as never, machineOf(N)?.ieee754 === 64, plain as never) as never) : plain;
}

/** The geometry of a backend. */
export function geometryOf<T>(N: Components<T>): Geometry<T> {
  return memo(made, N, () => build(N)) as Geometry<T>;
}
