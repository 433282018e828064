import { invalidArgument } from "../core/errors/checks.js";
import { describe, explained } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { hasTrait, type TraitName } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import { nearestNames } from "./nearest.js";
import type { Family, Named, Registry } from "./types.js";

/** Families see no name longer or deeper than this. Each level of `complex` doubles the size of a value. */
const MAX_NAME_LENGTH = 256;
const MAX_NESTING = 8;

function registryOf(backends: ReadonlyMap<string, Named>, families: readonly Family[]): Registry {
  const names = Object.freeze([...backends.keys()]);

  const firm = families.filter((family) => !family.yields);
  const all = [...firm, ...families.filter((family) => family.yields)];

  const find = (name: string, depth = 0, among = all): Named | undefined => {
    let found = backends.get(name);
    if (found || name.length > MAX_NAME_LENGTH) return found;
    if (depth > MAX_NESTING) throw new NumericError("limit", `names nest at most ${MAX_NESTING} deep`);
    for (const family of among) found ??= family.resolve(name, (inner) => find(inner, depth + 1));
    return found;
  };

  /** The backend, or else why a family refused the name. */
  const search = (name: string, among = all): Named | string => {
    try {
      return find(name, 0, among) ?? "no backend has this name";
    } catch (error) {
      if (error instanceof NumericError) return error.reason;
      throw error;
    }
  };

  const get = (name: string): Named => {
    if (typeof name !== "string") throw invalidArgument("the name", "a string", name);
    const found = search(name);
    if (typeof found !== "string") return found;
    const nearest = nearestNames(name, [...names, ...families.flatMap((family) => family.examples)]);
    const wayOut = nearest.length > 0 ? `the nearest names are ${nearest.join(", ")}` : "register one first";
    throw new NumericError("unknown-backend", `${found}; ${wayOut}`);
  };

  const resolve = (text: string, needs: readonly TraitName[] = []): Named => {
    if (!Array.isArray(needs)) throw invalidArgument("needs", "an array of trait names", needs);
    const tidy = typeof text === "string" && text.length <= MAX_NAME_LENGTH && !backends.has(text);
    const backend = get(tidy ? text.trim().replace(/\s*([<>,])\s*/g, "$1") : text);
    for (const trait of needs) {
      if (hasTrait(backend as Numeric<unknown>, trait)) continue;
      throw new NumericError("invalid-argument", `this backend is not ${trait}; choose one that is`);
    }
    return backend;
  };

  const register = (backend: Named): Registry => {
    if (typeof backend?.name !== "string" || backend.zero === undefined) {
      throw invalidArgument("the argument", "a backend, with a name and a zero", backend);
    }
    if (typeof search(backend.name, firm) !== "string") {
      throw new NumericError("invalid-argument", `the name ${describe(backend.name)} is taken; choose another`);
    }
    return registryOf(new Map(backends).set(backend.name, backend), families);
  };

  const registerFamily = (family: Family): Registry => {
    if (typeof family?.resolve !== "function" || !Array.isArray(family.examples)) {
      throw invalidArgument("the argument", "a family, with examples and resolve", family);
    }
    const taken = family.examples.find((name) => typeof search(name, firm) !== "string");
    if (taken) throw new NumericError("invalid-argument", `the name ${describe(taken)} is taken; choose another`);
    return registryOf(backends, [...families, family]);
  };

  // The types in `Registry` mirror these lookups; the compiler cannot see that they agree.
  return Object.freeze({
    names,
    get: explained("get", get),
    resolve: explained("resolve", resolve),
    register: explained("register", register),
    registerFamily: explained("registerFamily", registerFamily),
  }) as never;
}

/** An empty registry. */
export function createRegistry(): Registry {
  return registryOf(new Map(), []);
}
