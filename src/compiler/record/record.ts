import type { Recorder } from "../../core/recording.js";
import { recordingIn } from "../../core/recording.js";
import { DOUBLE } from "../graph/operations.js";
import { Formats } from "./formats.js";
import type { ShapedRegion } from "./recording.js";
import { Recording } from "./recording.js";
import type { Making, Shape } from "./shapes.js";
import { assemble, isBackend, watched } from "./shapes.js";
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

/** Records `f` on arguments of a shape. The graph has an input for each of their leaves. */
export function record(
  given: object,
  f: Recipe,
  shape: Shape,
  formats = new Formats(backendsIn(given), false),
): ShapedRegion {
  return withRecording(formats, (context) => {
    const { arrays, ledger } = context;
    const packed: Making["packed"] = (Class, array, _, length) =>
      formats.packsIn(Class.name)
        ? arrays.make(Class, array, 0, length)
        : ledger.abort(new AsWritten(`none of its backends packs values in a ${Class.name}`));
    const prepare = (tracer: Tracer): (() => unknown) => {
      const next = (leaf: Shape): unknown => {
        const { shown } = tracer.input();
        return leaf.kind === "leaf" && leaf.type === "number" ? arrays.noted(shown, { format: DOUBLE }) : shown;
      };
      const M = symbolicOf(context, given);
      const symbols = assemble(shape, next, { ...context.making, packed, nest: watched }) as never[];
      return () => f(M as never, ...symbols);
    };
    try {
      return context.shapedRegion(prepare);
    } catch {
      return ledger.abort(new AsWritten("it throws on every path"));
    }
  });
}
