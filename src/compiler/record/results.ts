// The result of the outermost function, in which each array must be the object that the function itself would give.

import { storageName } from "../../core/traits/packed.js";
import { lastingArray } from "../../runtime/wasm/storage.js";
import type { Recording, ShapedRegion } from "./recording.js";
import type { Shape } from "./shapes.js";
import { assemble, readerOf, shapeOf, slices, takeApart } from "./shapes.js";
import { AsWritten } from "./symbols.js";

/** The shape of the outermost function's result. It keeps which objects are arguments, and which are one and the same. */
export function shapeOfResult(context: Recording, result: unknown, leaves: unknown[], hasSubclass: boolean): Shape {
  const { ledger, argumentPlaces } = context;
  const places = new Map<unknown, number>();
  const intercept = (value: object): Shape | undefined => {
    const place = argumentPlaces.get(value) ?? places.get(value);
    if (place !== undefined) return { kind: "again", place };
    places.set(value, argumentPlaces.size + places.size);
    const slice = slices.get(value);
    if (!slice && !storageName(value)) return undefined;
    if (!slice || slice.extent === "unknown")
      return ledger.abort(
        new AsWritten(
          "it returns a packed array that does not come from its arguments, or a subarray that has passed through a loop or a compiled function",
        ),
      );
    if (slice.extent === "whole")
      return hasSubclass ? ledger.abort(new AsWritten("it maps a Buffer, or an array of another subclass")) : undefined;
    const parts = [slice.extent.viewOf, slice.offset, slice.length];
    return { kind: "view", parts: parts.map((part) => shapeOf(part, leaves, rules, 1)) };
  };
  const rules = { ...context.rules, intercept };
  return shapeOf(result, leaves, rules, 1);
}

/** Builds a function's result from those of its graph, and from its arguments, which are of the shape `given`. */
export function assembleResult(
  { variants }: Pick<ShapedRegion, "variants">,
  results: readonly unknown[],
  given: Shape,
  values: readonly unknown[],
): unknown {
  const { shape, start } = variants[variants.length > 1 ? (results[0] as number) : 0];
  const objects: unknown[] = [];
  takeApart(given, values, [], objects);
  return assemble(shape, readerOf(results, start), { packed: lastingArray, objects });
}
