// A law can pass for want of looking: on values that are all of one simple kind, or through an `equals` that sees only
// part of a value. These laws look inside values, at the numbers there that `add` treats as components.
import * as fc from "fast-check";
import type { Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import type { Law, LawBuilder } from "./law.js";

type Path = readonly string[];
type Leaf = number | bigint;

const MAX_DEPTH = 5;

function leafAt(value: unknown, path: Path): unknown {
  return path.reduce((inner, key) => (inner as Record<string, unknown> | undefined)?.[key], value);
}

/** Where the numbers inside a value are. The place after the end of a list counts too, as a polynomial may use it. */
function pathsIn(value: unknown, path: Path = []): Path[] {
  if (typeof value === "number" || typeof value === "bigint") return path.length > 0 ? [path] : [];
  if (typeof value !== "object" || value === null || path.length >= MAX_DEPTH) return [];
  const inner = Object.entries(value).flatMap(([key, part]) => pathsIn(part, [...path, key]));
  return Array.isArray(value) && inner.length > 0 ? [...inner, [...path, `${value.length}`]] : inner;
}

function withLeaf(value: unknown, [key, ...rest]: Path, leaf: Leaf): unknown {
  const whole = value as Record<string, unknown>;
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const copy = isList
    ? (value as unknown[]).slice()
    : Object.assign(Object.create(Object.getPrototypeOf(value)), value);
  copy[key] = rest.length > 0 ? withLeaf(whole[key], rest, leaf) : leaf;
  return copy;
}

/** Whether adding a value to itself doubles the number at a place, which is not zero. A tag, a scale or a denominator fails this. */
function doublesAt<T>({ add }: Numeric<T>, value: T, path: Path): boolean {
  try {
    const leaf = Number(leafAt(value, path));
    return leaf !== 0 && Number(leafAt(add(value, value), path)) === 2 * leaf;
  } catch {
    return false;
  }
}

/** Whether a place holds a component: it is zero in `zero`, and a value made with 1 there doubles. */
function isComponent<T>(N: Numeric<T>, sample: T, path: Path): boolean {
  const model = leafAt(sample, path) ?? leafAt(sample, pathsIn(sample)[0]);
  const made = withLeaf(sample, path, typeof model === "bigint" ? 1n : 1) as T;
  return Number(leafAt(N.zero, path) ?? 0) === 0 && doublesAt(N, made, path);
}

/** Why these values are only part of their type, if they are. */
function gapIn<T>(N: Numeric<T>, values: readonly T[]): string | undefined {
  const sample = values.find((value) => !N.equals(value, N.zero)) ?? N.zero;
  const seen = new Map<string, Path>();
  for (const path of pathsIn(sample).filter((candidate) => isComponent(N, sample, candidate))) {
    const leaves = values.map((value) => Number(leafAt(value, path) ?? 0));
    const earlier = seen.get(leaves.join());
    if (leaves.every((leaf) => leaf === 0)) return `every value drawn has 0 at .${path.join(".")}`;
    if (earlier) return `every value drawn has the same at .${earlier.join(".")} and .${path.join(".")}`;
    seen.set(leaves.join(), path);
  }
  return undefined;
}

/** Fails where the default values come from numbers alone, and so miss some component. */
export function coverageLaw<T>(N: Numeric<T>, { sampleLaw }: LawBuilder<T>): Law {
  return sampleLaw("Values: those drawn reach every component", (values) => {
    const gap = gapIn(N, values);
    if (gap) throw new Error(`${gap}, so the other laws prove little; pass { values }, or define part, split and join`);
  });
}

/** Fails where a value differs from what its ratio gives back, in a component that `equals` may not see. */
export function losslessLaw<T>(N: Exact<T>, { law }: LawBuilder<T>): Law {
  return law("Convertible: toRatio loses nothing", (a) => {
    const lost = N.sub(a, N.fromRatio(N.toRatio(a)));
    const path = pathsIn(lost).find((place) => Number(leafAt(N.zero, place) ?? 0) === 0 && doublesAt(N, lost, place));
    if (path)
      throw new Error(
        `toRatio must lose nothing, but drops .${path.join(".")} of ${fc.stringify(a)}; define part, split and join in its place`,
      );
  });
}
