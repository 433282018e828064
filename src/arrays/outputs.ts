import { invalidArgument } from "../core/errors/checks.js";
import { wrongLength } from "../core/errors/common.js";
import { algorithmCall } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { isPacked, type Packed, type Slots, storageName } from "../core/traits/packed.js";
import { checkList, type Job } from "./job.js";
import { copyOf, overlapOf } from "./overlap.js";

/** Engines hold no more elements in an ordinary array, or end the process trying. */
const MAX_LIST_LENGTH = 0x400_0000;

/** A new array for results, packed if `like` is and the backend can pack. */
export function createOutput<T>({ name, N }: Job<T>, length: number, like: ArrayLike<T> | undefined): Slots<T> {
  if (N.alloc && like && isPacked(like)) return N.alloc(length);
  if (length <= Math.max(MAX_LIST_LENGTH, like?.length ?? 0)) return new Array<T>(length);
  throw new NumericError("limit", "the result is too large for an ordinary array; work in parts", {
    call: algorithmCall(name, N),
  });
}

/** Throws unless these arrays can take `length` results each. */
export function checkOutputs<T>({ name, N }: Job<T>, outs: readonly Slots<T>[], length: number): void {
  for (let index = 0; index < outs.length; index++) {
    const out = outs[index];
    checkList(name, N, out, "out");
    if (out.length !== length) throw wrongLength(name, N, `out has ${out.length} places for ${length} results`);
    if (Array.isArray(out) && Object.isFrozen(out) && length > 0) {
      throw invalidArgument("out", "writable; copy it first", "frozen", algorithmCall(name, N));
    }
    for (let other = 0; other < index && length > 0; other++) {
      if (overlapOf(outs[other], out) === "none") continue;
      throw new NumericError("invalid-argument", "two outputs overlap; give each its own array", {
        call: algorithmCall(name, N),
      });
    }
  }
}

/** A typed array that is not the backend's own would wrap or round in silence, so each result is tried on it first. */
export function checkHolds<T>({ name, N }: Job<T>, out: Packed<T>, results: Slots<T>): void {
  const probe = out.length > 0 ? copyOf(out, 0, 1) : [];
  for (const result of results) {
    if (typeof result === typeof probe[0]) probe[0] = result;
    if (Object.is(probe[0], result) || probe[0] === result) continue;
    throw invalidArgument("out", "an array that holds every result", storageName(out), algorithmCall(name, N));
  }
}

/** Writes values into the start of an array. */
export function copyInto<T>(out: Slots<T>, values: ArrayLike<T>): void {
  if (isPacked(out)) out.set(values);
  else for (let at = 0; at < values.length; at++) out[at] = values[at];
}
