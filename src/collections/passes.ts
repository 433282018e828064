import { checkIterable } from "../core/errors/checks.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { isList } from "../core/lists.js";

const started = /* @__PURE__ */ new WeakSet<object>();

/** Makes an iterable that throws, instead of seeming empty, when `open` gives an iterator that was read before. */
export function freshPasses<T>(open: () => Iterator<T>): Iterable<T> {
  return {
    [Symbol.iterator]: () => {
      const iterator = open();
      if (typeof iterator?.next === "function" && !started.has(iterator)) {
        started.add(iterator);
        return iterator;
      }
      const reason =
        "the source must give a new iterator for each pass; pass a function that makes one, or use cached() or toList()";
      throw new NumericError("invalid-argument", reason, { call: "sequence" });
    },
  };
}

/** Checks an iterable, and guards it against a second pass if it could be one-shot. */
export function guarded<T>(values: Iterable<T>, call: string): Iterable<T> {
  if (isList(values)) return values;
  checkIterable(values, call);
  return freshPasses(() => values[Symbol.iterator]());
}

/** The values of each iterable in turn. */
export function* flatten<T>(iterables: Iterable<Iterable<T>>): Iterator<T> {
  for (const values of iterables) yield* guarded(values, "flatMap");
}

/** Pairs of values, until either side ends; the other is then closed. */
export function* pairs<T, U>(lefts: Iterable<T>, rights: Iterable<U>): Iterator<[T, U]> {
  const iterator = rights[Symbol.iterator]();
  let ended = false;
  try {
    for (const left of lefts) {
      const right = iterator.next();
      ended = right.done === true;
      if (right.done) return;
      yield [left, right.value];
    }
  } catch (error) {
    ended = true;
    closeAfterFailure(iterator);
    throw error;
  } finally {
    if (!ended) iterator.return?.();
  }
}

/** Closes an iterator while an error is on its way out. As in `for…of`, that error wins over one from closing. */
export function closeAfterFailure(iterator: Iterator<unknown>): void {
  try {
    iterator.return?.();
  } catch {
    // The first error is the one that explains what went wrong.
  }
}

/** Frozen lists of `size` values. */
export function* chunks<T>(values: Iterable<T>, size: number): Iterator<readonly T[]> {
  let chunk: T[] = [];
  for (const value of values) {
    if (chunk.push(value) < size) continue;
    yield Object.freeze(chunk);
    chunk = [];
  }
  if (chunk.length > 0) yield Object.freeze(chunk);
}

/** Shares one pass over `values` among any number of readers. A failure is kept too, or it would look like the end. */
export function memoized<T>(values: Iterable<T>): () => Iterator<T> {
  const kept: T[] = [];
  let iterator: Iterator<T> | undefined;
  let ended = false;
  let failure: { error: unknown } | undefined;

  const keepAnother = (): boolean => {
    if (failure) throw failure.error;
    if (ended) return false;
    try {
      iterator ??= values[Symbol.iterator]();
      const next = iterator.next();
      if (next.done) ended = true;
      else kept.push(next.value);
      return !ended;
    } catch (error) {
      failure = { error };
      throw error;
    }
  };

  return function* () {
    for (let index = 0; index < kept.length || keepAnother(); index++) yield kept[index];
  };
}
