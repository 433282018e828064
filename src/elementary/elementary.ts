import { invalidArgument } from "../errors/checks.js";
import { freezeBackend } from "../toolkit/freeze.js";
import { isFloating, isScaled } from "../traits/catalog.js";
import type { Convertible, Numeric, ValueOf } from "../traits/core.js";
import type { Exact, Floating, Scaled } from "../traits/extended.js";
import { machineOf } from "../traits/hooks.js";
import type { Accelerated } from "../traits/kernels.js";
import type { FitOptions } from "../traits/options.js";
import { scaledElementary } from "./scaled.js";
import type { Constants, ConstantsOf, Elementary } from "./types.js";

type Suitable<T> = Exact<T> & (Scaled<T> | Floating);
type Extendable = Numeric<unknown> & Partial<Accelerated<unknown>> & { with?: (options: FitOptions) => Extendable };

const made = /* @__PURE__ */ new WeakMap<object, object>();

function floatElementary({ from }: Convertible<number>): Elementary<number> & Constants<number> {
  return {
    sqrt: (x) => from(Math.sqrt(x)),
    hypot: (x, y) => from(Math.hypot(x, y)),
    exp: (x) => from(Math.exp(x)),
    log: (x) => from(Math.log(x)),
    log2: (x) => from(Math.log2(x)),
    log10: (x) => from(Math.log10(x)),
    pow: (x, y) => from(x ** y),
    sin: (x) => from(Math.sin(x)),
    cos: (x) => from(Math.cos(x)),
    tan: (x) => from(Math.tan(x)),
    asin: (x) => from(Math.asin(x)),
    acos: (x) => from(Math.acos(x)),
    atan: (x) => from(Math.atan(x)),
    atan2: (y, x) => from(Math.atan2(y, x)),
    pi: from(Math.PI),
    e: from(Math.E),
    tau: from(2 * Math.PI),
  };
}

function extend(N: Extendable): object {
  const known = made.get(N);
  if (known) return known;
  if (!N || typeof N !== "object" || !(isScaled(N) || isFloating(N))) {
    throw invalidArgument(
      "the backend",
      "a float, or Scaled as fixed-point and decimals are",
      N?.name ?? N,
      "elementary",
    );
  }
  const { with: withOptions, kernels }: Extendable = N;
  const members = {
    ...N,
    ...(isScaled(N) ? scaledElementary(N) : floatElementary(N as never)),
    ...(withOptions && { with: (options: FitOptions) => extend(withOptions(options)) }),
  };
  const extended = freezeBackend(members, kernels, { machine: machineOf(N) });
  made.set(N, extended).set(extended, extended);
  return extended;
}

/**
 * A backend with roots, exponentials, trigonometry and the constants that fit. On fixed-point and decimals each result
 * is the nearest value, ties to even; one out of range clamps under `saturate` and otherwise throws. Floats use `Math`.
 */
export function elementary<Backend extends { readonly zero: unknown }>(
  N: Backend & NoInfer<Suitable<ValueOf<Backend>>>,
): Backend & Elementary<ValueOf<Backend>> & ConstantsOf<Backend, ValueOf<Backend>> {
  return extend(N as never) as never;
}
