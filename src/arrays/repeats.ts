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
  /** What runs a call again, if it is one that was noted. Its last argument is an output, or a tuple of them. */
  readonly runOf: (given: readonly unknown[]) => (() => void) | undefined;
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
    runOf: (given) => {
      if (!hasNoted) return undefined;
      const last = given[given.length - 1];
      const outs = isTuple ? (last as unknown[]) : [last];
      const repeat = known.get(outs?.[0] as object);
      if (repeat === undefined || given.length !== repeat.inputs.length + 1 || outs.length !== repeat.outs.length)
        return undefined;
      if (!startsWith(given, repeat.inputs) || !startsWith(outs, repeat.outs)) return undefined;
      repeat.run ??= bound(repeat.arena, repeat);
      return repeat.run;
    },
  };
}

/** The repeats of each fused function. */
export const repeatsByFunction: WeakMap<object, Repeats | undefined> = /* @__PURE__ */ new WeakMap();

/** A call of a fused function on arrays that never change. After its first run, nothing is checked or looked up. */
export function boundCall(fused: (...given: never[]) => unknown, given: readonly unknown[]): () => void {
  let run: (() => void) | undefined;
  return () => {
    if (run) return run();
    fused(...(given as never[]));
    run = repeatsByFunction.get(fused)?.runOf(given);
  };
}
