import { checkWhole, invalidArgument } from "../errors/checks.js";
import { isList } from "../loops/compile.js";
import { PUSH_FOLD } from "../loops/fold.js";
import { chunks, flatten, guarded, memoized, pairs } from "./passes.js";
import type { Sequence } from "./sequence.js";
import { filtering, mapping, type Sink, type Stage, scanning, taking, takingWhile } from "./stages.js";

/** Where a pipeline's values come from. `push` sends them all to a sink, which is much quicker than iterating. */
export interface Source<T> extends Iterable<T> {
  readonly push: (sink: Sink<T>) => void;
}

function checked<Callback>(step: string, callback: Callback): Callback {
  if (typeof callback !== "function") throw invalidArgument("the callback", "a function", callback, step);
  return callback;
}

/** Checks a count of values, which may be `Infinity`. */
export function checkCount(call: string, count: number): number {
  return count === Infinity ? count : checkWhole("the count", count, 0, undefined, call);
}

class Pipeline<In, T> implements Sequence<T> {
  readonly #source: Source<In>;
  readonly #stage: Stage<In, T>;

  constructor(source: Source<In>, stage: Stage<In, T>) {
    this.#source = source;
    this.#stage = stage;
  }

  #then<U>(stage: Stage<T, U>): Sequence<U> {
    return new Pipeline(this.#source, (next: Sink<U>) => this.#stage(stage(next)));
  }

  *[Symbol.iterator](): Iterator<T> {
    let ready = false;
    let output: T | undefined;
    const sink = this.#stage((value) => {
      output = value;
      ready = true;
      return true;
    });
    for (const input of this.#source) {
      ready = false;
      const wantsMore = sink(input);
      if (ready) yield output as T;
      if (!wantsMore) return;
    }
  }

  map<U>(transform: (value: T, index: number) => U): Sequence<U> {
    return this.#then(mapping(checked("map", transform)));
  }

  filter(keep: (value: T, index: number) => unknown): Sequence<T> {
    return this.#then(filtering(checked("filter", keep)));
  }

  flatMap<U>(expand: (value: T, index: number) => Iterable<U>): Sequence<U> {
    const iterables = this.#then(mapping(checked("flatMap", expand)));
    return generated(() => flatten(iterables));
  }

  take(count: number): Sequence<T> {
    return checkCount("take", count) === 0 ? fromIterable([]) : this.#then(taking(count));
  }

  takeWhile(keep: (value: T, index: number) => unknown): Sequence<T> {
    return this.#then(takingWhile(checked("takeWhile", keep)));
  }

  drop(count: number): Sequence<T> {
    checkWhole("the count", count, 0, undefined, "drop");
    return this.filter((_, index) => index >= count);
  }

  scan<Total>(step: (total: Total, value: T) => Total, initial: Total): Sequence<Total> {
    return this.#then(scanning(checked("scan", step), initial));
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
    checked("reduce", step);
    let total = initial;
    this.#source.push(
      this.#stage((value) => {
        total = step(total, value);
        return true;
      }),
    );
    return total;
  }

  [PUSH_FOLD]<Total>(step: (total: Total, value: T) => Total, initial: Total): Total {
    return this.reduce(step, initial);
  }

  toList(): readonly T[] {
    const list: T[] = [];
    this.#source.push(this.#stage((value) => list.push(value) > 0));
    return Object.freeze(list);
  }

  cached(): Sequence<T> {
    return generated(memoized(this));
  }
}

/** The sequence of a source's values. */
export function fromSource<T>(source: Source<T>): Sequence<T> {
  return new Pipeline(source, (next: Sink<T>) => next);
}

/** The sequence of an iterable that is safe to read again. */
export function fromIterable<T>(values: Iterable<T>): Sequence<T> {
  return fromSource({
    [Symbol.iterator]: () => values[Symbol.iterator](),
    push: (sink) => {
      if (isList(values)) for (let index = 0; index < values.length && sink(values[index]); ) index++;
      else for (const value of values) if (!sink(value)) return;
    },
  });
}

/** The sequence of a function that makes a new iterator each time. */
export function generated<T>(open: () => Iterator<T>): Sequence<T> {
  return fromIterable({ [Symbol.iterator]: open });
}

/** The sequence of `element(0)`, `element(1)` and so on. */
export function indexed<T>(count: number, element: (index: number) => T): Sequence<T> {
  return fromSource({
    *[Symbol.iterator]() {
      for (let index = 0; index < count; index++) yield element(index);
    },
    push: (sink) => {
      for (let index = 0; index < count && sink(element(index)); ) index++;
    },
  });
}

/** The sequence of `count` values, each made from the one before. No value past the last is computed. */
export function stepped<T>(count: number, first: T, next: (value: T, step: T) => T, step: T): Sequence<T> {
  if (count === 0) return fromIterable([]);
  return fromSource({
    *[Symbol.iterator]() {
      for (let value = first, made = 1; ; made++, value = next(value, step)) {
        yield value;
        if (made === count) return;
      }
    },
    push: (sink) => {
      for (let value = first, made = 1; sink(value) && made < count; made++) value = next(value, step);
    },
  });
}
