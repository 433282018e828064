import { settings } from "../core/settings.js";

/**
 * A backend earns its own copy of a loop after this many elements. Compiling costs about as much as the shared loop
 * spends on them, so small work never waits for it.
 */
export const WARM_UP = 4096;

let copiesMade = 0;
let forbidden = false;

/** The value of an expression in the library's own text, or `undefined` where code may not be generated. */
export function evaluate<Value>(source: string): Value | undefined {
  try {
    // Engines share what they learn among functions with the same text. The serial number keeps the copies apart.
    return forbidden || !settings.codegen
      ? undefined
      : new Function(`"use strict";return ${source}//${copiesMade++}`)();
  } catch (error) {
    // An engine's limit on the size of one function says nothing about the next.
    forbidden = !(error instanceof SyntaxError || error instanceof RangeError);
    return undefined;
  }
}

/** Why no code may be generated, if that is known. */
export function codegenRefusal(): string | undefined {
  if (!settings.codegen) return "configure has turned code generation off";
  return forbidden ? "this engine, or the page's Content-Security-Policy, forbids generating code" : undefined;
}

/**
 * Chooses the function for more elements of one backend. `kind` tells apart the kinds of array it reads. The work is a
 * `length`, so that a list can stand for it: reading that of arrays of many classes is slow, and is put off.
 */
export type LoopChooser<Loop> = (owner: object, work: { readonly length: number }, kind: number) => Loop;

/**
 * Pairs a loop with its source text. A loop that many backends share cannot inline their operations, so each busy
 * backend gets a copy. Operations and values arrive as arguments: the text holds nothing from outside the library.
 */
export function defineLoop<Loop>(plain: Loop, source: string): LoopChooser<Loop> {
  const owners = new WeakMap<object, { work: number; [kind: number]: Loop | undefined }>();
  // Looking the owner up would be half of a short call, and calls come in runs.
  let latestOwner: object | undefined;
  let latestKind = 0;
  let latest = plain;
  const choose: LoopChooser<Loop> = (owner, work, kind) => {
    const state = owners.get(owner) ?? { work: 0 };
    owners.set(owner, state);
    state.work += work.length;
    if (state.work < WARM_UP || !settings.codegen) return plain;
    latestOwner = owner;
    latestKind = kind;
    latest = state[kind] ??= evaluate<Loop>(source) ?? plain;
    return latest;
  };
  return (owner, work, kind) =>
    owner === latestOwner && kind === latestKind && settings.codegen ? latest : choose(owner, work, kind);
}
