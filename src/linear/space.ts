import { checkValue, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import type { Scalar } from "../core/traits/extended.js";
import { testOf } from "../core/traits/value-tests.js";
import { geometryOf } from "./geometry.js";
import type { Components, Geometry } from "./types.js";

/** What the members of a kind of vector are built from. */
export interface Parts<T, V> extends Geometry<T> {
  readonly N: Components<T>;
  readonly name: string;
  readonly neg: (value: T) => T;
  readonly is: (value: unknown) => value is V;
  /** Returns a value if it is one of `N`. */
  readonly component: (value: T) => T;
  /** Throws for an operand that is no vector of this kind. */
  readonly refuse: (operand: unknown) => never;
}

/** Makes a factory such as `vec2`, which gives the same frozen object for the same backend. */
export function defineSpace(
  kind: string,
  keys: readonly string[],
  build: (parts: never) => object,
): (N: never) => never {
  const made = new WeakMap<object, object>();
  return <T>(N: Components<T>) => {
    if (typeof N?.hypot !== "function") {
      throw new NumericError("invalid-argument", "it needs a backend with roots and angles; pass elementary(N)", {
        call: algorithmCall(kind, N),
      });
    }
    return memo(made, N, () => {
      const name = `${kind}<${N.name}>`;
      const isPart = testOf(N);
      const parts: Parts<T, unknown> = {
        ...geometryOf(N),
        N,
        name,
        neg: (N as Partial<Scalar<T>>).neg ?? ((value) => N.sub(N.zero, value)),
        is: (value): value is unknown =>
          typeof value === "object" &&
          value !== null &&
          keys.every((key) => key in value && isPart(Reflect.get(value, key))),
        component: (value) => (isPart(value) ? value : checkValue({ is: isPart }, value, "each component", name)),
        refuse: (operand) => {
          throw invalidArgument("each operand", `a record of ${keys.join(", ")}, as of makes them`, operand, name);
        },
      };
      return freezeBackend(build(parts as never));
    }) as never;
  };
}
