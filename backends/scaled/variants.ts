import type { FitOptions, Policy, Rounding } from "../../src/index.js";
import { checkOptions, explained } from "../../src/toolkit/index.js";

/** The rounding of each kind of operation where `with` has set none. */
export type DefaultRounding = Readonly<Record<"mul" | "div" | "from", Rounding>>;

/** Integer products need no rounding; `floor` is the mode that costs nothing. */
export const INTEGER_ROUNDING: DefaultRounding = { mul: "floor", div: "trunc", from: "exact" };

/** Formats are held weakly, so that a program which resolves names at will does not keep them all. */
const made = /* @__PURE__ */ new Map<string, { deref: () => unknown }>();
let nextSweep = 256;

function remember<Backend>(key: string, backend: Backend): Backend {
  if (made.size >= nextSweep) {
    for (const [name, held] of made) if (!held.deref()) made.delete(name);
    nextSweep = 2 * made.size + 256;
  }
  made.set(key, typeof WeakRef === "function" ? new WeakRef(backend as object) : { deref: () => backend });
  return backend;
}

/** The one trait object for a name and options. `build` gets the resulting policy and the object's own `with`. */
export function variant<Backend>(
  name: string,
  defaults: DefaultRounding,
  { rounding, overflow = "wrap" }: FitOptions,
  build: (policy: Policy, withOptions: (options: FitOptions) => Backend) => Backend,
): Backend {
  const key = `${name} ${rounding} ${overflow}`;
  const known = made.get(key)?.deref();
  if (known) return known as Backend;
  const policy = Object.freeze({
    ...(rounding ? { mul: rounding, div: rounding, from: rounding } : defaults),
    overflow,
  });
  const withOptions = explained(`${name}.with`, (options: FitOptions) => {
    const given = checkOptions(options, "rounding", "overflow");
    return variant(
      name,
      defaults,
      { rounding: given.rounding ?? rounding, overflow: given.overflow ?? overflow },
      build,
    );
  });
  return remember(key, build(policy, withOptions));
}
