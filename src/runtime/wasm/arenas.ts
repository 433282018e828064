import { isPacked } from "../../core/traits/packed.js";
import type { Memory } from "./memory.js";
import { arenas, callbacksRunning } from "./memory.js";

/** The arena that all typed arrays among these lie in, if there is one and no other program is at work. */
export function sharedArena(lists: readonly unknown[]): Memory | undefined {
  let buffer: object | undefined;
  for (const list of lists as ArrayLike<unknown>[]) {
    if (!isPacked(list)) continue;
    const own = list.buffer;
    if (buffer ? own !== buffer : !arenas.has(own)) return undefined;
    buffer = own;
  }
  return buffer && callbacksRunning.count === 0 ? arenas.get(buffer) : undefined;
}
