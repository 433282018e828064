import { checkSameLength } from "../algorithms/pairs.js";
import { graphOf } from "../compiler/graph/builder.js";
import { memberOperation } from "../compiler/graph/operations.js";
import { checkMember } from "../core/errors/checks.js";
import { memo } from "../core/memo.js";
import { recordable } from "../core/recording.js";
import type { Slots } from "../core/traits/packed.js";
import { checkOperand } from "../runtime/check-elements.js";
import { elementwise } from "./elementwise.js";
import { type BulkBackend, checkList, isArray, type Job, mapped } from "./job.js";
import { produce } from "./produce.js";
import type { BulkOperation } from "./signatures.js";

type Backend = BulkBackend<unknown>;
type List = Slots<unknown>;

/** Gives each backend's job for one operation. */
function jobsFor(name: string, member: "add" | "sub" | "mul" | "div"): (N: Backend) => Job<unknown> {
  const jobs = new WeakMap<object, Job<unknown>>();
  const create = (N: Backend): Job<unknown> => {
    // Strings have a method named `sub`.
    checkMember(name, N, "add");
    checkMember(name, N, member);
    const operate = Reflect.get(N, member);
    return memo(jobs, N, () =>
      elementwise({
        name,
        N,
        graph: graphOf(memberOperation(N, member, 2)),
        itself: (_, a, b) => operate(a, b),
      }),
    );
  };
  // Looking the backend up would be much of a short call, and calls come in runs.
  let latest: Job<unknown> | undefined;
  return (N) => {
    if (latest === undefined || latest.N !== N) latest = jobs.get(N) ?? create(N);
    return latest;
  };
}

/** An operation that is also a map over the packed arguments of a compiled function. */
function overPairs(
  operate: (N: Backend, a: List, b: List, out?: List) => List,
  name: string,
  member: string,
): typeof operate {
  return recordable(name, operate, (N, a, b, out) => ({
    isGeneric: true,
    overArrays: (recorder) =>
      mapped(recorder, [a, b], N, out, ([x, y]) => [Reflect.get(recorder.symbolic(N), member)(x, y)])[0],
  }));
}

function eachPair<Name extends "add" | "sub" | "mul" | "div">(member: Name): BulkOperation<Name, "list"> {
  const name = `${member}Each`;
  const jobFor = jobsFor(name, member);
  const operate = (N: Backend, a: List, b: List, out?: List): List => {
    const job = jobFor(N);
    if (job.shortcut?.([a, b], out)) return out as List;
    checkList(name, N, a);
    checkList(name, N, b);
    return produce(job, [a, b], checkSameLength(name, N, a, b), out === undefined ? out : [out])[0];
  };
  return overPairs(operate, name, member) as never;
}

/** `out[i] = add(a[i], b[i])`. */
export const addEach: BulkOperation<"add", "list"> = /* @__PURE__ */ eachPair("add");

/** `out[i] = sub(a[i], b[i])`. */
export const subEach: BulkOperation<"sub", "list"> = /* @__PURE__ */ eachPair("sub");

/** `out[i] = mul(a[i], b[i])`. */
export const mulEach: BulkOperation<"mul", "list"> = /* @__PURE__ */ eachPair("mul");

/** `out[i] = div(a[i], b[i])`. */
export const divEach: BulkOperation<"div", "list"> = /* @__PURE__ */ eachPair("div");

const scaleJobFor = /* @__PURE__ */ jobsFor("scaleEach", "mul");

function scale(N: Backend, a: List, factor: unknown, out?: List): List {
  const job = scaleJobFor(N);
  checkList("scaleEach", N, a);
  checkOperand("scaleEach", N, factor, "the factor");
  // A value that is itself an array would be taken for a list of factors.
  const factors = isArray(factor) ? Array.from(a, () => factor) : (factor as List);
  return produce(job, [a, factors], a.length, out === undefined ? out : [out])[0];
}

/** `out[i] = mul(a[i], factor)`. */
export const scaleEach = /* @__PURE__ */ overPairs(scale, "scaleEach", "mul") as unknown as BulkOperation<
  "mul",
  "factor"
>;
