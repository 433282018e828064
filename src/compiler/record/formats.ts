import { ownStorage } from "../../core/lists.js";
import { isNest, partsMatch } from "../../core/nests.js";
import { realOf } from "../../core/recording.js";
import type { Numeric } from "../../core/traits/core.js";
import type { Composite } from "../../core/traits/extended.js";
import type { Hooked } from "../../core/traits/hooks.js";
import type { Checkable, Test } from "../../core/traits/value-tests.js";
import { termOf } from "./symbols.js";

/** Whether a value is built as `model` is. It stands in for `is` where a backend has none. */
function resembles(model: unknown, value: unknown): boolean {
  if (typeof value !== typeof model || value === null) return false;
  if (typeof model !== "object" || model === null) return true;
  if (Object.getPrototypeOf(value) !== Object.getPrototypeOf(model)) return false;
  return !isNest(model) || partsMatch(model, value as object, resembles);
}

/** Whether something is one value of a backend, rather than a collection of them. */
export function isValue(N: Checkable, value: unknown): boolean {
  if (!N.is) return resembles(N.zero, value);
  try {
    return N.is(value);
  } catch {
    return false;
  }
}

/** A wrapper that a recording can take apart. */
export type Openable = Numeric<unknown> &
  Composite<unknown, unknown> &
  Checkable & { readonly hooks: { readonly rebuild: (part: object) => Openable } };

/** Whether a backend itself, and not one that it inherits from, says how to rebuild it over another part. */
export function isOpenable(N: object): N is Openable {
  return Object.hasOwn(N, "hooks") && (N as Hooked).hooks?.rebuild !== undefined;
}

/** The backends that a function is known to work with, by which its values are told from other things. */
export class Formats {
  /** The names of the wrappers whose values stay whole. All others are followed part by part. */
  readonly whole: ReadonlySet<unknown>;
  /** The backends that are not taken apart. */
  readonly scalars = new Set<Checkable>();
  /** Each wrapper that is taken apart, real or symbolic, with its real self. */
  private readonly wrappers = new Map<Openable, Openable>();

  constructor(backends: readonly object[], areWhole: boolean) {
    this.whole = new Set(areWhole ? backends.map((N) => (N as Partial<Openable>).name) : []);
    for (const N of backends) this.add(N);
  }

  /** Whether a backend's values are followed part by part. */
  opens(N: object): N is Openable {
    return isOpenable(N) && !this.whole.has(N.name);
  }

  /** Notes a backend, and perhaps the symbolic one that stands for it. */
  add(N: object, symbolic = N): void {
    if (!this.opens(N)) return void this.scalars.add(N);
    this.wrappers.set(N, N).set(symbolic as Openable, N);
    this.add(N.part);
  }

  /** If something is one value of a backend that is not taken apart: a quick test for other values of that backend. */
  testFor(value: unknown): Test | undefined {
    // A backend's `is` may look into the members of an object, which a symbol among them would refuse.
    if (typeof value === "object" && !ArrayBuffer.isView(value) && Object.values(Object(value)).some(termOf))
      return undefined;
    for (const N of this.scalars)
      if (typeof N.zero === typeof value && isValue(N, value)) return N.is?.quick ?? ((other) => isValue(N, other));
    return undefined;
  }

  /** The real wrapper of which an object is a value, and its parts. */
  split(value: object): [N: Openable, parts: readonly unknown[]] | undefined {
    for (const [N, real] of this.wrappers) {
      // A box computes by its own policy, whichever backend the function was given.
      const own = (N as Hooked).hooks?.backendOf?.(value) as Openable | undefined;
      if (own) return [realOf(own), own.split(value)];
      if (isValue(N, value)) return [real, N.split(value)];
    }
    return undefined;
  }

  /** Whether a class of typed array is that of one of the backends. */
  packsIn(name: string): boolean {
    return [...this.scalars].some((N) => ownStorage(N) === name);
  }
}
