import { during } from "../core/errors/explain.js";
import { ownStorage } from "../core/lists.js";
import { hasFlag } from "../core/traits/hooks.js";
import { isPacked, type Slots, storageName } from "../core/traits/packed.js";
import { checkElements } from "../runtime/check-elements.js";
import { isArray, type Job } from "./job.js";
import { checkHolds, checkOutputs, copyInto, createOutput } from "./outputs.js";
import { copyOf, overlapOf } from "./overlap.js";

const REHEARSAL_BLOCK = 4096;

/** Checks that each list holds values of the backend. One of another class is copied into the backend's own. */
function admit<T>(job: Job<T>, inputs: readonly ArrayLike<T>[]): readonly ArrayLike<T>[] {
  const N = job.source ?? job.N;
  const storage = ownStorage(N);
  let admitted = inputs;
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    const found = storageName(input);
    if (found ? found === storage : !Array.isArray(input)) continue;
    const { pack } = N;
    if (found && pack)
      admitted = admitted.map((list, at) =>
        at === index ? during(job.name, N, () => pack(list as never)) : list,
      ) as never;
    else checkElements(job.name, N, input);
  }
  return admitted;
}

/** Runs the job on copies, a block at a time, so that it throws before an input has been overwritten. */
function rehearse<T>(job: Job<T>, inputs: readonly ArrayLike<T>[], outs: readonly Slots<T>[], length: number): void {
  for (let start = 0; start < length; start += REHEARSAL_BLOCK) {
    const end = Math.min(start + REHEARSAL_BLOCK, length);
    const part = (list: ArrayLike<T>): Slots<T> => (isArray(list) ? copyOf<T>(list, start, end) : list);
    job.run(inputs.map(part), outs.map(part), end - start);
  }
}

/** Runs the job into new arrays, and copies them out only once all is well. */
function runAside<T>(job: Job<T>, inputs: readonly ArrayLike<T>[], outs: readonly Slots<T>[], length: number): void {
  const isForeign = (out: Slots<T>): boolean => isPacked(out) && storageName(out) !== ownStorage(job.N);
  const results = outs.map((out) => (isForeign(out) ? new Array<T>(length) : copyOf(out)));
  job.run(inputs, results, length);
  for (const [index, out] of outs.entries()) if (isPacked(out) && isForeign(out)) checkHolds(job, out, results[index]);
  for (const [index, out] of outs.entries()) copyInto(out, results[index]);
}

/**
 * Checks the inputs and `outs`, or makes `count` outputs like the first input, and runs the job. Inputs that overlap an
 * output are read as they were before the call, and keep their values if the job throws.
 */
export function produce<T>(
  job: Job<T>,
  given: readonly ArrayLike<T>[],
  length: number,
  outs: readonly Slots<T>[] | undefined,
  count = 1,
): readonly Slots<T>[] {
  const inputs = admit(job, given);
  if (outs === undefined) {
    const like = inputs.find(isArray);
    const results =
      count === 1
        ? [createOutput(job, length, like)]
        : Array.from({ length: count }, () => createOutput(job, length, like));
    if (length > 0) job.run(inputs, results, length);
    return results;
  }

  checkOutputs(job, outs, length);
  if (length === 0) return outs;
  const storage = ownStorage(job.N);
  let inPlace = false;
  let aside = false;
  for (let index = 0; index < outs.length; index++) {
    const found = storageName(outs[index]);
    aside ||= found !== undefined && found !== storage;
    for (let at = 0; at < given.length; at++) {
      const overlap = overlapOf(given[at], outs[index], job.elementwise && !job.mayThrow);
      inPlace ||= overlap === "same";
      aside ||= overlap === "partial";
    }
  }
  // A rehearsal would show each operation twice to a backend that watches them.
  if (aside || (inPlace && (!job.elementwise || (job.mayThrow && hasFlag(job.N, "observed")))))
    runAside(job, inputs, outs, length);
  else {
    if (inPlace && job.mayThrow) rehearse(job, inputs, outs, length);
    job.run(inputs, outs, length);
  }
  return outs;
}
