// The scalar operations that vectors are made of. They take components, so that a recording makes no object.

import { memo } from "../core/memo.js";
import { type Recorder, realOf, recorderOf } from "../core/recording.js";
import { isFloating, isScaled } from "../core/traits/catalog.js";
import type { Exact } from "../core/traits/extended.js";
import { machineOf, narrowMachineOf } from "../core/traits/hooks.js";
import { isRebuildable, leadsWithValue, scalarOf } from "../core/traits/wrappers.js";
import { elementary } from "../elementary/elementary.js";
import { exactLengths, stepwiseLengths, wrappedLengths } from "./lengths.js";
import { floatGeometry, wordGeometry } from "./machine-geometry.js";
import { CROSS, DOT2, DOT3, formulaOf } from "./polynomials.js";
import type { Components, Geometry } from "./types.js";

function recorded<T>(record: Recorder, real: Geometry<T>, own: Geometry<T>, isExact: boolean): Geometry<T> {
  const stepOf = <Run extends (...operands: never[]) => unknown>(run: Run): Run =>
    ((...operands) => record.asValue(record.step(run, operands))) as Run;
  const { dot2, dot3, cross } = real;
  return {
    // Floats multiply step by step, which machine code can follow.
    ...(isExact ? { dot2: stepOf(dot2), dot3: stepOf(dot3), cross: stepOf(cross) } : own),
    distance: stepOf(real.distance),
    length: stepOf(real.length),
    measure: (...operands) => record.step(real.measure, operands),
    unit: stepOf(real.unit),
    closer: (...operands) => record.test(real.closer, operands),
  };
}

const made = /* @__PURE__ */ new WeakMap<object, unknown>();

function build<T>(N: Components<T>): Geometry<T> {
  const isExact = isScaled(scalarOf(realOf(N)));
  const hasRatios = isScaled(N) || isFloating(N);
  const plain: Geometry<T> = {
    dot2: formulaOf(N, DOT2),
    dot3: formulaOf(N, DOT3),
    cross: formulaOf(N, CROSS),
    ...(hasRatios
      ? exactLengths(N as never as Exact<T>)
      : isRebuildable(N)
        ? wrappedLengths(
            N,
            leadsWithValue(N) ? geometryOf(elementary(N.part as never) as Components<unknown>) : undefined,
          )
        : stepwiseLengths(N)),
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
