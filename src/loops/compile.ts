import { isPacked } from "../traits/packed.js";
import { settings } from "./configure.js";

/**
 * A backend earns its own copy of a loop after this many elements. Compiling costs about as much as the shared loop
 * spends on them, so small work never waits for it.
 */
const WARM_UP = 4096;

let copiesMade = 0;
let forbidden = false;

function compile<Loop>(source: string): Loop | undefined {
  try {
    // Engines share what they learn among functions with the same text. The serial number keeps the copies apart.
    return new Function(`"use strict";return ${source}//${copiesMade++}`)();
  } catch {
    forbidden = true;
    return undefined;
  }
}

/** Chooses the function for `work` more elements of one backend. `kind` tells apart the kinds of array it reads. */
export type LoopChooser<Loop> = (owner: object, work: number, kind: number) => Loop;

/**
 * Pairs a loop with its source text. A loop that many backends share cannot inline their operations, so each busy
 * backend gets a copy. Operations and values arrive as arguments: the text holds nothing from outside the library.
 * The text of a fold takes its first step before the loop, which tells an engine what type the total has inside it.
 */
export function defineLoop<Loop>(plain: Loop, source: string): LoopChooser<Loop> {
  const owners = new WeakMap<object, { work: number; copies: (Loop | undefined)[] }>();
  return (owner, work, kind) => {
    if (forbidden || !settings.codegen) return plain;
    let state = owners.get(owner);
    if (!state) {
      state = { work: 0, copies: [] };
      owners.set(owner, state);
    }
    if (state.work < WARM_UP) state.work += work;
    if (state.work < WARM_UP) return plain;
    state.copies[kind] ??= compile<Loop>(source);
    return state.copies[kind] ?? plain;
  };
}

/** The bit that one list adds to a loop's `kind`. */
export function kindOf(list: unknown): number {
  return Array.isArray(list) ? 0 : 1;
}

/** Whether values can be read by index. */
export function isList<T>(values: Iterable<T>): values is Iterable<T> & ArrayLike<T> {
  return Array.isArray(values) || isPacked(values);
}
