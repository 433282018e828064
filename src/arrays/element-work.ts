import type { Graph } from "../compiler/graph/graph.js";
import type { Slots } from "../core/traits/packed.js";
import { applyEachLoop } from "../runtime/loops.generated.js";
import type { BulkBackend } from "./job.js";

/** What is to be done to each element. */
export interface ElementWork {
  readonly name: string;
  readonly N: BulkBackend<unknown>;
  /** The backend of the inputs, if it is another. */
  readonly source?: BulkBackend<unknown>;
  /** The definition. It takes any element on which a step of the graph fails, and then usually throws. */
  readonly itself: (N: never, ...values: unknown[]) => unknown;
  /** Whether the definition gives a tuple, with a value for each output. */
  readonly isTuple?: boolean;
  /** Checks a result that is an array or should be one, and gives a value for each output. */
  readonly resultsOf?: (result: unknown) => readonly unknown[];
  /** The same as a graph, or the reason why it must run as written. */
  readonly graph: Graph | string;
  /** Whether the graph was recorded for this work, next to which generating a loop costs little. */
  readonly isRecorded?: boolean;
}

/** The arrays of one call, and which of the inputs are one value for all elements. */
export interface Operands {
  readonly inputs: readonly unknown[];
  readonly singles: readonly boolean[];
  readonly outs: readonly Slots<unknown>[];
}

const alone = (result: unknown): unknown[] => [result];

/** Runs the definition on the elements from `start` up to `end`. */
export function runAsWritten(work: ElementWork, { inputs, singles, outs }: Operands, start: number, end: number): void {
  const { itself, N, isTuple = false, resultsOf = alone } = work;
  const loop = applyEachLoop(work, { length: end - start }, +Array.isArray(outs[0]));
  loop(itself as never, N, inputs as never, singles, outs, start, end, isTuple, resultsOf);
}
