// The scalar operations that vectors are made of. They take components, so that a recording makes no object.

import { testOf } from "../compiler/templates/check-elements.js";
import { checkMember, checkValue } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import { type Recorder, recorderOf } from "../core/recording.js";
import { isFloating, isScaled } from "../core/traits/catalog.js";
import type { Divisible, Ordered } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { machineOf, narrowMachineOf } from "../core/traits/hooks.js";
import type { Ratio } from "../core/traits/options.js";
import { addRatios, compareRatios, divideRatios, multiplyRatios, subtractRatios, ZERO } from "../exact/ratios.js";
import { nearestValue, roundedRoot } from "../exact/roots.js";
import { floatGeometry, wordGeometry } from "./machine-geometry.js";
import { CROSS, DOT2, DOT3, formulaOf } from "./polynomials.js";
import type { Components, Geometry } from "./types.js";

function zeroVector(N: { readonly name: string }): NumericError {
  return new NumericError("domain", "a zero vector has no direction; check for it first", {
    call: `normalize(${N.name}, …)`,
  });
}

type Lengths<T> = Omit<Geometry<T>, "dot2" | "dot3" | "cross">;

/** The definition for scaled backends, and for floats at the ends of their range: exact squares, and nearest roots. */
function exactLengths<T>(N: Exact<T>): Lengths<T> {
  const ratioOf = (value: T): Ratio =>
    N.toRatio(value === N.zero ? N.zero : checkValue({ is: testOf(N) }, value, "each component"));
  const sumOfSquares = (ratios: readonly Ratio[]): Ratio =>
    ratios.reduce((total, ratio) => addRatios(total, multiplyRatios(ratio, ratio)), ZERO);
  const gap = (...ends: T[]): Ratio =>
    sumOfSquares([0, 1, 2].map((axis) => subtractRatios(ratioOf(ends[axis]), ratioOf(ends[axis + 3]))));
  const root = (square: Ratio, sign = 1n): T =>
    roundedRoot(N, square, (size) => nearestValue(N, { ...size, numerator: sign * size.numerator }));
  const named = (member: string, run: () => T): T => during(member, N, run);
  return {
    distance: (...ends) => named("distance", () => root(gap(...ends))),
    length: (...components) => named("length", () => root(sumOfSquares(components.map(ratioOf)))),
    closer: (...values) => {
      const radius = ratioOf(values[6]);
      return radius.numerator > 0n && compareRatios(gap(...values), multiplyRatios(radius, radius)) < 0;
    },
    measure: (...components) => {
      const square = sumOfSquares(components.map(ratioOf));
      if (square.numerator === 0n) throw zeroVector(N);
      return square;
    },
    unit: (component, square) => {
      const own = ratioOf(component);
      return named("normalize", () =>
        root(divideRatios(multiplyRatios(own, own), square as Ratio), own.numerator < 0n ? -1n : 1n),
      );
    },
  };
}

/** Backends over backends go through their own `hypot`, which keeps what they carry: a derivative, or an enclosure. */
function stepwiseLengths<T>(
  N: Components<T> & Partial<Divisible<T> & Ordered<T> & { abs: (value: T) => T }>,
): Lengths<T> {
  const { zero, sub, equals, hypot, sqrt, mul, add } = N;
  // The squares are summed before any root, since a derivative has no value at the corner of `hypot(0, 0)`.
  const length = (...components: T[]): T => {
    const [x, y, ...rest] = components.filter((component, at) => at < 2 || component !== zero);
    if (rest.length === 0) return hypot(x, y);
    // The square of an interval that holds zero must not reach below it.
    const sizes = [x, y, ...rest].map((part) => (N.abs && !N.compare ? N.abs(part) : part));
    return sqrt(sizes.map((size) => mul(size, size)).reduce((a, b) => add(a, b)));
  };
  const distance: Geometry<T>["distance"] = (ax, ay, az, bx, by, bz) =>
    length(sub(ax, bx), sub(ay, by), az === zero && bz === zero ? zero : sub(az, bz));
  return {
    length,
    distance,
    closer: (ax, ay, az, bx, by, bz, radius) => {
      checkMember("closerThan", N, "compare");
      return (N as Ordered<T>).compare(distance(ax, ay, az, bx, by, bz), radius) < 0;
    },
    measure: (...components) => {
      if (components.every((component) => equals(component, zero))) throw zeroVector(N);
      return length(...components);
    },
    unit: (component, size) => (N as Divisible<T>).div(component, size as T),
  };
}

function recorded<T>(record: Recorder, real: Geometry<T>, own: Geometry<T>, isExact: boolean): Geometry<T> {
  const stepOf = <Run extends (...operands: never[]) => unknown>(run: Run): Run =>
    ((...operands) => record.step(run, operands)) as Run;
  const { dot2, dot3, cross } = real;
  return {
    // Floats multiply step by step, which machine code can follow.
    ...(isExact ? { dot2: stepOf(dot2), dot3: stepOf(dot3), cross: stepOf(cross) } : own),
    distance: stepOf(real.distance),
    length: stepOf(real.length),
    measure: stepOf(real.measure),
    unit: stepOf(real.unit),
    closer: (...operands) => record.test(real.closer, operands),
  };
}

const made = /* @__PURE__ */ new WeakMap<object, unknown>();

function build<T>(N: Components<T>): Geometry<T> {
  const isExact = isScaled(N);
  const hasRatios = isExact || isFloating(N);
  const plain: Geometry<T> = {
    dot2: formulaOf(N, DOT2),
    dot3: formulaOf(N, DOT3),
    cross: formulaOf(N, CROSS),
    ...(hasRatios ? exactLengths(N as never as Exact<T>) : stepwiseLengths(N)),
  };
  const record = recorderOf(N);
  if (record) return recorded(record, geometryOf(record.real as Components<T>), plain, isExact);
  const format = narrowMachineOf(N);
  if (format) return wordGeometry(format, plain as never) as never;
  return isFloating(N) ? (floatGeometry(N as never, machineOf(N)?.ieee754 === 64, plain as never) as never) : plain;
}

/** The geometry of a backend. */
export function geometryOf<T>(N: Components<T>): Geometry<T> {
  return memo(made, N, () => build(N)) as Geometry<T>;
}
