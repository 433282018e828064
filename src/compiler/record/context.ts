import type { AnyFunction, Recorder, StepSpec } from "../../core/recording.js";
import type { Formats } from "./formats.js";
import type { Ledger } from "./symbols.js";
import type { Tracer } from "./tracer.js";

/** A recording, as its own parts see it. */
export interface Context extends Recorder {
  readonly ledger: Ledger;
  readonly formats: Formats;
  readonly tracer: Tracer;
  readonly calls: { step(run: AnyFunction, operands: readonly unknown[], spec: StepSpec, label: string): unknown };
}
