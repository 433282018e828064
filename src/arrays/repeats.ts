// Programs call a fused function on the same arrays again and again. Those of an arena can neither move nor change their
// length, so such a call needs none of its checks a second time.

import { sharedArena } from "../compiler/targets/wasm/calling.js";
import type { Memory } from "../compiler/targets/wasm/memory.js";
import { ownStorage } from "../core/lists.js";
import type { Packed } from "../core/traits/packed.js";
import { storageName } from "../core/traits/packed.js";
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
  /** Runs a call if it is one that was noted, and says whether it was. */
  readonly tryRun: (inputs: readonly unknown[], outs: readonly unknown[]) => boolean;
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** The repeats of a job, if it can have any. One that may throw must protect its inputs at each call. */
export function repeatsOf({ N, mayThrow, bound }: ElementJob): Repeats | undefined {
  if (mayThrow || !bound) return undefined;
  const known = new WeakMap<object, Repeat>();
  return {
    note: (inputs, given) => {
      const arena = sharedArena(given);
      if (!arena) return;
      const outs = [...given] as Packed<unknown>[];
      const isDirect = (list: unknown): boolean =>
        storageName(list) === ownStorage(N) &&
        (list as Packed<unknown>).buffer === arena.buffer &&
        outs.every((out) => overlapOf(list as Packed<unknown>, out) !== "partial");
      if (inputs.every(isDirect) && outs.every(isDirect)) known.set(outs[0], { inputs, outs, arena, run: undefined });
    },
    tryRun: (inputs, outs) => {
      const repeat = known.get(outs[0] as object);
      if (repeat === undefined || !areSame(inputs, repeat.inputs) || !areSame(outs, repeat.outs)) return false;
      repeat.run ??= bound(repeat.arena, repeat);
      repeat.run();
      return true;
    },
  };
}
