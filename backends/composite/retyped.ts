// The type of a backend that has another's members, over values of another type.

import type { RadixTextual, Scaled, Textual, TraitName, TraitsOf, WithTraits } from "../../src/index.js";
import type { ElementaryOf } from "../../src/toolkit/index.js";
import type { ExtensibleOver, Named } from "./types.js";

type Same<A, B> = [A, B] extends [B, A] ? true : false;

/** A member's type, with each `From` in it turned into `To`. */
type Swapped<Member, From, To> =
  Same<Member, From> extends true
    ? To
    : Member extends (...operands: infer Operands) => infer Result
      ? (
          ...operands: { [At in keyof Operands]: Same<Operands[At], From> extends true ? To : Operands[At] }
        ) => Same<Result, From> extends true
          ? To
          : Same<Result, From | undefined> extends true
            ? To | undefined
            : Result
      : Member;

type AllSwapped<Members, From, To> = { readonly [Name in keyof Members]: Swapped<Members[Name], From, To> };

/** These have plain numbers or bigints among their operands, which could not be told from the values of some backends. */
type Stated = Exclude<TraitName, "Scaled" | "Packable" | "Composite" | "Textual">;
type Replaced = keyof WithTraits<unknown, TraitName> | "hooks" | "kernels" | symbol;

/** The traits of `Part` but `Packable` and `Composite`, and its other members, over values of type `T`. */
export type Retyped<Part extends Named, T> = WithTraits<T, Extract<TraitsOf<Part>, Stated>> &
  (Part extends { readonly toRaw: (value: never) => infer Raw extends number | bigint } ? Scaled<T, Raw> : unknown) &
  (Part extends { readonly format: (value: never, options?: infer Options) => string }
    ? "radix" extends keyof NonNullable<Options>
      ? RadixTextual<T>
      : Textual<T>
    : unknown) &
  AllSwapped<Omit<Part, Replaced>, Part["zero"], T> &
  ExtensibleOver<Part, AllSwapped<ElementaryOf<Part>, Part["zero"], T>>;
