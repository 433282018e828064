import { invalidArgument } from "../core/errors/checks.js";
import { freezeBackend } from "../core/freeze.js";
import { isSymbolic, realOf, recording } from "../core/recording.js";
import { isFloating, isScaled } from "../core/traits/catalog.js";
import type { Convertible, Numeric } from "../core/traits/core.js";
import type { Constants, Elementary, ElementaryFunctions, Lift } from "../core/traits/elementary.js";
import type { Hooked } from "../core/traits/hooks.js";
import type { Accelerated } from "../core/traits/kernels.js";
import type { FitOptions } from "../core/traits/options.js";
import { scaledElementary } from "./scaled.js";

type Extendable = Numeric<unknown> &
  Partial<Accelerated<unknown>> &
  Hooked & { with?: (options: FitOptions) => Extendable };

const made = /* @__PURE__ */ new WeakMap<object, object>();

function floatElementary({ from }: Convertible<number>): ElementaryFunctions<number> & Constants<number> {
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
    cbrt: (x) => from(Math.cbrt(x)),
    exp2: (x) => from(2 ** x),
    sinh: (x) => from(Math.sinh(x)),
    cosh: (x) => from(Math.cosh(x)),
    tanh: (x) => from(Math.tanh(x)),
    toRadians: (x) => from(x * (Math.PI / 180)),
    toDegrees: (x) => from(x * (180 / Math.PI)),
    pi: from(Math.PI),
    e: from(Math.E),
    tau: from(2 * Math.PI),
  };
}

function addedTo(N: Extendable): object {
  const hook = N?.hooks?.elementary;
  if (typeof hook === "function") return hook(elementary);
  if (typeof N === "object" && N !== null && isScaled(N)) return scaledElementary(N);
  if (typeof N === "object" && N !== null && isFloating(N)) return floatElementary(N as never);
  // A backend may have brought its own functions.
  if (typeof (N as Partial<Elementary<unknown>> | undefined)?.atan2 === "function") return {};
  throw invalidArgument(
    "the backend",
    "a float, a Scaled one, or one with an elementary hook",
    N?.name ?? N,
    "elementary",
  );
}

function extend(N: Extendable): object {
  const known = made.get(N);
  if (known) return known;
  // A wrapper over a symbolic backend has hooks, and extends itself.
  if (recording.active && !N?.hooks && isSymbolic(N)) return recording.active.symbolic(extend(realOf(N)));
  const added = addedTo(N);
  const { with: withOptions, kernels, hooks } = N;
  const members = {
    ...N,
    ...added,
    ...(withOptions && { with: (options: FitOptions) => extend(withOptions(options)) }),
  };
  const rebuild = hooks?.rebuild;
  const extended = freezeBackend(members, kernels, {
    ...hooks,
    rebuild: rebuild && ((part: never) => extend(rebuild(part) as Extendable)),
  });
  made.set(N, extended).set(extended, extended);
  return extended;
}

/**
 * A backend with roots, exponentials, trigonometry and the constants that fit. On fixed-point and decimals each result
 * is the nearest value, ties to even; one out of range clamps under `saturate` and otherwise throws. Floats use `Math`.
 * Backends over backends get what their `elementary` hook gives.
 */
export const elementary: Lift = (N) => extend(N as never) as never;
