import { checkWhole, invalidArgument } from "../core/errors/checks.js";
import { anything, testOf } from "../core/traits/value-tests.js";
import { refuser } from "../runtime/check-elements.js";
import { PUSH_FOLD } from "../runtime/fold.js";
import { chunks, flatten, guarded, memoized, pairs } from "./passes.js";
import { pipelineFold } from "./pipeline-fold.js";
import type { Sequence } from "./sequence.js";
import { type Origin, pull, stored } from "./sequence-source.js";
import { chain, type Stage } from "./stages.js";

/** Throws unless a callback is a function. */
export function checkCallback(call: string, callback: unknown): void {
  if (typeof callback !== "function") throw invalidArgument("the callback", "a function", callback, call);
}

/** Checks a count of values, which may be `Infinity`. */
export function checkCount(call: string, count: number): number {
  return count === Infinity ? count : checkWhole("the count", count, 0, undefined, call);
}

function append<T>(list: T[], value: T): T[] {
  list.push(value);
  return list;
}

// Its fields are not `#private`, which a proxy around it, as Vue makes, could not reach.
class Pipeline<T> implements Sequence<T> {
  private readonly origin: Origin;
  private readonly steps: readonly Stage[];

  constructor(origin: Origin, steps: readonly Stage[]) {
    this.origin = origin;
    this.steps = steps;
  }

  private followedBy<U>(kind: Stage["kind"], callback: unknown, state: unknown): Sequence<U> {
    if (kind !== "take") checkCallback(kind, callback);
    return new Pipeline(this.origin, append(this.steps.slice(), { kind, callback, state }));
  }

  *[Symbol.iterator](): Iterator<T> {
    let ready = false;
    let output: unknown;
    const sink = chain(this.steps, (value) => {
      output = value;
      ready = true;
      return true;
    });
    for (const input of pull(this.origin)) {
      ready = false;
      const wantsMore = sink(input);
      if (ready) yield output as T;
      if (!wantsMore) return;
    }
  }

  map<U>(transform: (value: T, index: number) => U): Sequence<U> {
    return this.followedBy("map", transform, 0);
  }

  filter(keep: (value: T, index: number) => unknown): Sequence<T> {
    return this.followedBy("filter", keep, 0);
  }

  flatMap<U>(expand: (value: T, index: number) => Iterable<U>): Sequence<U> {
    checkCallback("flatMap", expand);
    return generated(() => flatten(this.map(expand)));
  }

  take(count: number): Sequence<T> {
    return checkCount("take", count) === 0 ? startingAt(stored([])) : this.followedBy("take", undefined, count);
  }

  takeWhile(keep: (value: T, index: number) => unknown): Sequence<T> {
    return this.followedBy("takeWhile", keep, 0);
  }

  drop(count: number): Sequence<T> {
    checkWhole("the count", count, 0, undefined, "drop");
    return this.filter((_, index) => index >= count);
  }

  scan<Total>(step: (total: Total, value: T) => Total, initial: Total): Sequence<Total> {
    return this.followedBy("scan", step, initial);
  }

  zip<U>(other: Iterable<U>): Sequence<[T, U]> {
    const rights = guarded(other, "zip");
    return generated(() => pairs(this, rights));
  }

  chunk(size: number): Sequence<readonly T[]> {
    checkWhole("the size", size, 1, undefined, "chunk");
    return generated(() => chunks(this, size));
  }

  reduce<Total>(step: (total: Total, value: T) => Total, initial: Total): Total {
    checkCallback("reduce", step);
    return this[PUSH_FOLD](step, initial, this.origin.owner);
  }

  /** `PUSH_FOLD`, written out, since bundlers keep any class with a computed key. An algorithm checks its values. */
  "~pushFold"<Total>(step: (total: Total, value: T) => Total, initial: Total, N: object, algorithm?: string): Total {
    const fold = pipelineFold(this.origin, this.steps, algorithm ? step : N);
    return fold(this.origin, this.steps, step, initial, algorithm ? testOf(N) : anything, refuser(algorithm ?? "", N));
  }

  toList(): readonly T[] {
    return Object.freeze(this[PUSH_FOLD]<T[]>(append, [], append));
  }

  cached(): Sequence<T> {
    return generated(memoized(this));
  }
}

/** The sequence of an origin's values. The caller states their type. */
export function startingAt<T>(origin: Origin): Sequence<T> {
  return new Pipeline(origin, []);
}

function generated<T>(open: () => Iterator<T>): Sequence<T> {
  return startingAt(stored({ [Symbol.iterator]: open }));
}
