// A number that no operation reads may be an id, or a tag that the function tests with `===`. Only calls can tell which,
// so the first ones with each of its first few values are compared with the function itself.

import type { Graph, Step } from "../graph/graph.js";
import { isMachineValue } from "../lowering/machine-values.js";
import type { Recorded } from "../record/record.js";
import type { Shape } from "../record/shapes.js";
import { leafShapes, takeApart } from "../record/shapes.js";
import type { Callable, FunctionParts } from "../targets/javascript/function.js";

/** How many different values of an unread number are checked, and on how many calls each. */
const WATCHED_VALUES = 8;
const CHECKS_PER_VALUE = 16;

/** Ids and positions seldom repeat, so a watch ends once this many calls have had other values. */
const OTHER_CALLS = 1024;

/** The calls so far with each value of one number. */
class Watch {
  private readonly values: unknown[] = [];
  private readonly checks: number[] = [];
  private othersLeft = OTHER_CALLS;

  /** Whether a call with this value must be checked. */
  wants(value: unknown): boolean {
    const { values } = this;
    if (this.othersLeft === 0) return false;
    for (let at = 0; at < values.length; at++)
      if (Object.is(values[at], value)) return this.checks[at] < CHECKS_PER_VALUE;
    if (values.length === WATCHED_VALUES) this.othersLeft--;
    return values.length < WATCHED_VALUES;
  }

  /** Notes that one has passed. */
  passed(value: unknown): void {
    const { values, checks } = this;
    const at = values.findIndex((known) => Object.is(known, value));
    if (at >= 0) checks[at]++;
    else if (values.length < WATCHED_VALUES) checks[values.push(value) - 1] = 1;
  }
}

/** Which inputs of a graph some operation reads, rather than only passing them along. */
function readInputs({ inputs, steps }: Graph): boolean[] {
  const read = new Set<Step>();
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    const { operation, operands } = step;
    const isRead = operation?.form === "loop" ? readInputs(operation.body) : undefined;
    for (const [at, operand] of operands.entries())
      if (isRead ? at === 0 || isRead[at] : operation || read.has(step)) read.add(operand);
  }
  return inputs.map((input) => read.has(input));
}

/** What a watcher does with the calls that it stops. */
export interface Supervisor {
  /** Whether generated code may answer any call at all. */
  readonly isSound: () => boolean;
  /** Whether a check is in progress, whose own call must not be stopped. */
  readonly isChecking: () => boolean;
  /** Compares a call with the function itself, and gives its result. */
  readonly check: Callable;
  /** Runs the function itself. */
  readonly itself: Callable;
}

/** Picks out the calls of one recording that must be checked. */
export interface Watcher {
  /** For a generated function. */
  readonly parts: Pick<FunctionParts, "watches" | "checked">;
  /** Wraps a function that takes arguments of the recording's shape. */
  readonly around: (run: Callable) => Callable;
  /** Notes a call that has been checked. */
  readonly passed: (values: readonly unknown[]) => void;
}

/** The watcher of a recording, if it leaves any number unread. */
export function watcherFor(shape: Shape, { graph, uses }: Recorded, supervisor: Supervisor): Watcher | undefined {
  const { isSound, isChecking, check, itself } = supervisor;
  const isRead = readInputs(graph);
  const records = leafShapes(shape).map((leaf, at) =>
    leaf.kind === "leaf" && (leaf.type === "number" || leaf.type === "bigint") && !isRead[at] ? new Watch() : undefined,
  );
  if (!records.some(Boolean)) return undefined;
  // A step whose result nothing needs has been dropped, but the function would still have it check its operand.
  const isRefused = (at: number, value: unknown): boolean => {
    const use = uses[at];
    return use !== undefined && use.ieee754 !== 64 && !isMachineValue(use, value);
  };
  const watches = records.map(
    (record, at) =>
      record &&
      ((value: unknown): boolean => (record.wants(value) || isRefused(at, value) || !isSound()) && !isChecking()),
  );
  const leavesIn = (values: readonly unknown[]): unknown[] => takeApart(shape, values, []);
  const checked: Callable = (...values) =>
    (isSound() && !leavesIn(values).some((leaf, at) => records[at] && isRefused(at, leaf)) ? check : itself)(...values);
  const around: Watcher["around"] =
    (run) =>
    (...values) =>
      (leavesIn(values).some((leaf, at) => watches[at]?.(leaf)) ? checked : run)(...values);
  const passed: Watcher["passed"] = (values) => {
    for (const [at, leaf] of leavesIn(values).entries()) records[at]?.passed(leaf);
  };
  return { parts: { watches, checked }, around, passed };
}
