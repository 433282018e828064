// Programs call a fused function on the same arrays again and again. Those of an arena can neither move nor change their
// length, so such a call needs none of its checks a second time.

import { ownStorage } from "../core/lists.js";
import type { Packed } from "../core/traits/packed.js";
import { storageName } from "../core/traits/packed.js";
import { sharedArena } from "../runtime/wasm/arenas.js";
import type { Memory } from "../runtime/wasm/memory.js";
import type { ElementJob } from "./elementwise.js";
import { overlapOf } from "./overlap.js";

interface Repeat {
  readonly inputs: readonly unknown[];
  readonly outs: readonly Packed<unknown>[];
  readonly arena: Memory;
  run: (() => void) | undefined;
}

/** The calls of one job that may come again. */
export interface Repeats {
  /** Notes a call that has succeeded. */
  readonly note: (inputs: readonly unknown[], outs: readonly unknown[]) => void;
  /** Runs a call if it is one that was noted, and says whether it was. Its last argument is an output, or a tuple of them. */
  readonly tryRun: (given: readonly unknown[]) => boolean;
}

function startsWith(list: readonly unknown[], start: readonly unknown[]): boolean {
  for (let at = 0; at < start.length; at++) if (list[at] !== start[at]) return false;
  return true;
}

/** The repeats of a job, if it can have any. One that may throw must protect its inputs at each call. */
export function repeatsOf({ N, mayThrow, bound }: ElementJob, isTuple: boolean): Repeats | undefined {
  if (mayThrow || !bound) return undefined;
  const known = new WeakMap<object, Repeat>();
  let hasNoted = false;
  return {
    note: (inputs, given) => {
      const arena = sharedArena(given);
      if (!arena) return;
      hasNoted = true;
      const outs = [...given] as Packed<unknown>[];
      const isDirect = (list: unknown): boolean =>
        storageName(list) === ownStorage(N) &&
        (list as Packed<unknown>).buffer === arena.buffer &&
        outs.every((out) => overlapOf(list as Packed<unknown>, out) !== "partial");
      if (inputs.every(isDirect) && outs.every(isDirect)) known.set(outs[0], { inputs, outs, arena, run: undefined });
    },
    tryRun: (given) => {
      if (!hasNoted) return false;
      const last = given[given.length - 1];
      const outs = isTuple ? (last as unknown[]) : [last];
      const repeat = known.get(outs?.[0] as object);
      if (repeat === undefined || given.length !== repeat.inputs.length + 1 || outs.length !== repeat.outs.length)
        return false;
      if (!startsWith(given, repeat.inputs) || !startsWith(outs, repeat.outs)) return false;
      repeat.run ??= bound(repeat.arena, repeat);
      repeat.run();
      return true;
    },
  };
}
