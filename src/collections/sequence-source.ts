import { isPacked } from "../core/traits/packed.js";
import type { Sink } from "./stages.js";

/** The kinds of origin, in the order of their numbers in a pipeline's shape. */
export const ORIGIN_KINDS = ["iterable", "array", "packed", "indexed", "affine", "stepped"] as const;

/** Where a pipeline's values come from. It is plain data, so that a compiled loop can take it apart. */
export interface Origin {
  readonly kind: (typeof ORIGIN_KINDS)[number];
  /** The values themselves, for the first three kinds. */
  readonly values: Iterable<unknown> | undefined;
  readonly count: number;
  /** Element i is `make(i)`, `make(first + i × step)` or `make(previous, step)`, by kind. */
  readonly make: (input: never, step: never) => unknown;
  readonly first: unknown;
  readonly step: unknown;
  /** Origins with one owner, such as the ranges of one backend, may share compiled loops. */
  readonly owner: object;
}

/** The origin of an iterable that is safe to read again. */
export function stored(values: Iterable<unknown>): Origin {
  const kind = Array.isArray(values) ? "array" : isPacked(values) ? "packed" : "iterable";
  const count = kind === "iterable" ? Infinity : (values as unknown[]).length;
  return { kind, values, count, make: stored, first: undefined, step: undefined, owner: stored };
}

/** The origin of `count` computed values. */
export function computed(
  kind: "indexed" | "affine" | "stepped",
  count: number,
  make: Origin["make"],
  first?: unknown,
  step?: unknown,
  owner: object = computed,
): Origin {
  return { kind, values: undefined, count, make, first, step, owner };
}

function elementAt({ kind, make, first, step }: Origin, index: number, previous: unknown): unknown {
  if (kind === "stepped") return index === 0 ? first : make(previous as never, step as never);
  return make((kind === "affine" ? (first as number) + index * (step as number) : index) as never, step as never);
}

/** An origin's values, one at a time. None past the last one read is computed. */
export function* pull(origin: Origin): Iterable<unknown> {
  if (origin.values) return yield* origin.values;
  for (let index = 0, value: unknown; index < origin.count; index++) {
    value = elementAt(origin, index, value);
    yield value;
  }
}

/** Sends an origin's values to a sink until it has enough, which is much quicker than iterating. */
export function push(origin: Origin, sink: Sink): void {
  if (origin.values) {
    for (const value of origin.values) if (!sink(value)) return;
    return;
  }
  for (let index = 0, value: unknown; index < origin.count; index++) {
    value = elementAt(origin, index, value);
    if (!sink(value)) return;
  }
}
