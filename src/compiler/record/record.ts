import { NumericError } from "../../core/errors/numeric-error.js";
import type { Recorder } from "../../core/recording.js";
import { recordingIn } from "../../core/recording.js";
import type { Machine } from "../../core/traits/hooks.js";
import { DOUBLE } from "../graph/operations.js";
import { Formats } from "./formats.js";
import type { ShapedRegion } from "./recording.js";
import { Recording } from "./recording.js";
import { shapeOfResult } from "./results.js";
import type { Makers, Shape } from "./shapes.js";
import { allShapes, assemble, isBackend, watched } from "./shapes.js";
import { AsWritten } from "./symbols.js";
import type { Tracer } from "./tracer.js";

/** Any generic function. */
export type Recipe = (M: never, ...inputs: never[]) => unknown;

/** The backends that `compile` was given: one, or a record of them. */
export function backendsIn(given: object): object[] {
  return "zero" in given && !isBackend(given.zero) ? [given] : Object.values(given);
}

/** The same with each backend replaced by its symbolic one. */
export function symbolicOf(recorder: Recorder, given: object): object {
  if (backendsIn(given)[0] === given) return recorder.symbolic(given);
  return Object.fromEntries(Object.entries(given).map(([name, N]) => [name, recorder.symbolic(N)]));
}

/** Runs `body` with a new recording in progress. */
export function withRecording<Result>(formats: Formats, body: (context: Recording) => Result): Result {
  const context = new Recording(formats);
  try {
    return recordingIn(context, () => body(context));
  } catch (error) {
    throw context.ledger.failure ?? error;
  }
}

/** A whole function as a graph, with an input for each leaf of its arguments. */
export interface Recorded extends Pick<ShapedRegion, "graph" | "variants"> {
  /** The backends that it met. */
  readonly backends: readonly object[];
  /** For each input, the machine of some operation that takes it. */
  readonly uses: readonly (Machine | undefined)[];
}

/** Records `f` on arguments of a shape. */
export function record(
  given: object,
  f: Recipe,
  shape: Shape,
  formats = new Formats(backendsIn(given), false),
): Recorded {
  return withRecording(formats, (context) => {
    const { arrays, ledger } = context;
    const packed: Makers["packed"] = (Class, array, _, length) =>
      formats.packsIn(Class.name)
        ? arrays.make({ Class, array, offset: 0, length, extent: "whole" })
        : ledger.abort(new AsWritten(`none of its backends packs values in a ${Class.name}`));
    const prepare = (tracer: Tracer): (() => unknown) => {
      const next = (leaf: Shape): unknown => {
        const { shown } = tracer.input();
        ledger.uses.set(shown, undefined);
        return leaf.kind === "leaf" && leaf.type === "number" ? arrays.noted(shown, { format: DOUBLE }) : shown;
      };
      const M = symbolicOf(context, given);
      const [objects, nests]: object[][] = [[], []];
      const nest: Makers["nest"] = (made, its) => {
        nests.push(made);
        return watched(made, its);
      };
      const symbols = assemble(shape, next, { ...context.makers("whole"), packed, nest, objects }) as never[];
      for (const [place, object] of objects.entries()) context.argumentPlaces.set(object, place);
      return () => {
        context.writes.keep("arguments", nests);
        return f(M as never, ...symbols);
      };
    };
    const hasSubclass = allShapes(shape).some((part) => part.kind === "packed" && part.Maker !== part.Class);
    try {
      const region = context.shapedRegion(prepare, (result, leaves) =>
        shapeOfResult(context, result, leaves, hasSubclass),
      );
      return { ...region, backends: [...formats.scalars], uses: [...ledger.uses.values()] };
    } catch (error) {
      const cause = error instanceof NumericError ? ` (${error.reason})` : "";
      return ledger.abort(new AsWritten(`its recording throws on every path${cause}`));
    }
  });
}
