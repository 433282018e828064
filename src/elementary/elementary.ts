import { invalidArgument } from "../core/errors/checks.js";
import { freezeBackend } from "../core/freeze.js";
import { isSymbolic, realOf, recording } from "../core/recording.js";
import { isFloating, isScaled } from "../core/traits/catalog.js";
import type { Convertible, Numeric } from "../core/traits/core.js";
import type { Elementary, Lift } from "../core/traits/elementary.js";
import type { Hooked } from "../core/traits/hooks.js";
import type { Accelerated } from "../core/traits/kernels.js";
import type { FitOptions } from "../core/traits/options.js";
import { engineFunctions } from "./engine-functions.js";
import { scaledElementary } from "./scaled.js";

type Extendable = Numeric<unknown> &
  Partial<Accelerated<unknown>> &
  Hooked & { with?: (options: FitOptions) => Extendable };

/** The backends that have their functions already, which `elementary` leaves as they are. */
const complete = /* @__PURE__ */ new WeakSet<object>();

function addedTo(N: Extendable, lift: Lift, onFloats: (N: never) => object): object {
  const hook = N?.hooks?.elementary;
  if (typeof hook === "function") return hook(lift);
  if (typeof N === "object" && N !== null && isScaled(N)) return scaledElementary(N);
  if (typeof N === "object" && N !== null && isFloating(N)) return onFloats(N as never);
  // A backend may have brought its own functions.
  if (typeof (N as Partial<Elementary<unknown>> | undefined)?.atan2 === "function") return {};
  throw invalidArgument(
    "the backend",
    "a float, a Scaled one, or one with an elementary hook",
    N?.name ?? N,
    "elementary",
  );
}

/** Formats are remembered only while something holds them, so an extended one must hold its original. */
const extendedFrom = /* @__PURE__ */ new WeakMap<object, object>();

/** Makes a function like `elementary`, from what it gives floats. It leaves the backends in `finished` as they are. */
export function liftWith(onFloats: (N: never) => object, finished = new WeakSet<object>()): Lift {
  const made = new WeakMap<object, object>();
  const lift: Lift = (N) => extend(N as never) as never;
  const extend = (N: Extendable): object => {
    const known = finished.has(N) ? N : made.get(N);
    if (known) return known;
    // A wrapper over a symbolic backend has hooks, and extends itself.
    if (recording.active && !N?.hooks && isSymbolic(N)) return recording.active.symbolic(extend(realOf(N)));
    const added = addedTo(N, lift, onFloats);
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
    made.set(N, extended);
    extendedFrom.set(extended, N);
    for (const set of [finished, complete]) set.add(extended);
    return extended;
  };
  return lift;
}

/**
 * A backend with roots, exponentials, trigonometry and the constants that fit. On fixed-point and decimals each result
 * is the nearest value, ties to even; one out of range clamps under `saturate` and otherwise throws. `number` and `f32` use `Math`.
 * Backends over backends get what their `elementary` hook gives.
 */
export const elementary: Lift = /* @__PURE__ */ liftWith((N: Convertible<number>) => engineFunctions(N.from), complete);
