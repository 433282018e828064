import type { Composite, Configurable, FitOptions, Numeric, Packable, ValueOf } from "../../src/index.js";
import type { Accelerated, Hooks, InUnit, Opaque } from "../../src/toolkit/index.js";
import { freezeBackend, invalidArgument } from "../../src/toolkit/index.js";
import { madeFrom, overPart } from "../composite/checks.js";
import type { Retyped } from "../composite/retyped.js";
import type { Named } from "../composite/types.js";
import type { IsUnion } from "../scaled/types.js";

/** A value of type `T`, in the unit `Label`. */
export interface Unit<in out T, in out Label extends string> extends Opaque<["unit", T, Label]> {}

/** The type of `unit(N, label)`. */
export type UnitBackend<Part extends Named, Label extends string, T = Unit<Part["zero"], Label>> = Retyped<Part, T> &
  InUnit<Label> & {
    readonly name: string extends Part["name"] ? string : `unit<${Part["name"]},${Label}>`;
  } & (Part extends { readonly unwrap: (packed: never) => infer Storage } ? Packable<T, Storage> : unknown) &
  (Part extends { readonly part: { readonly zero: infer Inner } } ? Composite<T, Inner> : unknown);

type Characters<Text extends string, Found = never> = Text extends `${infer First}${infer Rest}`
  ? Characters<Rest, Found | First>
  : Found;
type Letter = Characters<"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ">;

/** Whether a type is one literal that may be a label. */
export type IsLabel<Label extends string> =
  IsUnion<Label> extends true
    ? false
    : Label extends `${Letter}${infer Rest}`
      ? string extends Rest
        ? false
        : [Characters<Rest>] extends [Letter | Characters<"0123456789_/">]
          ? true
          : false
      : false;

type Backend = Numeric<unknown> &
  Partial<Configurable & Accelerated<unknown>> & { readonly hooks?: Hooks; readonly part?: Backend };

const LABEL = /^[A-Za-z][A-Za-z0-9_/]*$/;
const isPlain = (N: Backend): boolean => !N.hooks?.unit && !N.hooks?.backendOf && (!N.part || isPlain(N.part));

function build(N: Backend, label: string): object {
  const { with: withOptions, kernels, hooks } = N;
  const rebuild = hooks?.rebuild;
  const members = {
    // Symbols are how an integer format makes others of its width, which would lose the unit. `~join` serves `N` alone.
    ...Object.fromEntries(Object.entries(N).filter(([member]) => member !== "~join")),
    name: `unit<${N.name},${label}>`,
    ...(withOptions && { with: (options: FitOptions) => unitOf(withOptions(options), label) }),
  };
  return freezeBackend(members, kernels, {
    ...hooks,
    unit: label,
    rebuild: rebuild && ((part: never) => unitOf(rebuild(part), label)),
  });
}

const labelsOver = /* @__PURE__ */ overPart("unit", (N: Backend) => {
  if (isPlain(N)) return new Map();
  throw invalidArgument("the backend", "without a unit or boxes; write boxed(unit(N, label))", N.name, "unit");
});

/** `unit` for a label that only the program knows. */
export function unitOf(N: unknown, label: unknown): Numeric<unknown> {
  const made = labelsOver(N) as unknown as Map<string, object>;
  if (typeof label !== "string" || !LABEL.test(label))
    throw invalidArgument("the label", "a letter, and then letters, digits, _ or /", label, "unit");
  if (!made.has(label)) made.set(label, build(N as Backend, label));
  madeFrom.set(made.get(label) as object, N as object);
  return made.get(label) as Numeric<unknown>;
}

/** `N`, with its values, traits and speed, under a type of its own: dollars do not add to euros, or to bare decimals. */
export function unit<Part extends Named, const Label extends string>(
  N: Part & NoInfer<Numeric<ValueOf<Part>>> & InUnit<never> & { readonly unbox?: undefined },
  label: IsLabel<Label> extends true ? Label : "a label is one literal: a letter, and then letters, digits, _ or /",
): UnitBackend<Part, Label> {
  return unitOf(N, label) as never;
}
