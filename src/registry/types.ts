import type { TraitName, TraitsOf, WithTraits } from "../core/traits/catalog.js";
import type { Opaque } from "../core/traits/opaque.js";

/** The least that a registry needs to know about a backend. */
export interface Named {
  readonly name: string;
  readonly zero: unknown;
}

/**
 * The type-level half of a family: a function from a name to a backend type. Extend it, and compute `backend` from
 * `this["name"]`, as `never` for names outside the family. `Lookup<this["scope"], Inner>` resolves a nested name.
 */
export interface FamilyType {
  readonly name: unknown;
  readonly scope: unknown;
  readonly backend: unknown;
  /** The traits that every member of the family has. */
  readonly traits: TraitName;
}

/** Backends with parameters in their names, such as `fixed<i32,16>`. */
export interface Family<Type extends FamilyType = FamilyType> {
  /** A few names, which error messages suggest. */
  readonly examples: readonly string[];
  /**
   * The backend with this name, or `undefined` for a name outside the family. `find` looks up a nested name.
   * A `NumericError` thrown here becomes the explanation of why the name is unknown.
   */
  readonly resolve: (name: string, find: (inner: string) => Named | undefined) => Named | undefined;
  /** Set where a later backend or family may take its names, so that adding it to a registry breaks no program. */
  readonly yields?: boolean;
  /** Never set: it carries the type. */
  readonly type?: Type;
}

/** What a registry holds: a union of backend types and a union of family types. */
interface Scope {
  readonly backends: unknown;
  readonly families: unknown;
}

type FromBackends<Backend, Name> = Backend extends Named
  ? string extends Backend["name"]
    ? never
    : Name extends Backend["name"]
      ? Backend
      : never
  : never;

type FromFamilies<Type, Name, In> = Type extends FamilyType
  ? (Type & { readonly name: Name; readonly scope: In })["backend"]
  : never;

/** The type of the backend with a name, or `never`. */
export type Lookup<In, Name> = In extends Scope
  ? Name extends unknown
    ? [Claimed<In, Name>] extends [never]
      ? FromFamilies<Extract<In["families"], Yielding>, Name, In>
      : Claimed<In, Name>
    : never
  : never;

type Yielding = { readonly yields: true };

/** The backend that holds a name for good. */
type Claimed<In extends Scope, Name> =
  FromBackends<In["backends"], Name> | FromFamilies<Exclude<In["families"], Yielding>, Name, In>;

type UnknownNames<In, Name> = Name extends string ? ([Lookup<In, Name>] extends [never] ? Name : never) : never;

type NamesIn<In> = In extends { readonly backends: { readonly name: infer Name } } ? Name : never;

type KnownName<In, Name extends string> = string extends Name
  ? "get needs a literal name: use resolve for one that is known only at run time"
  : [UnknownNames<In, Name>] extends [never]
    ? Name
    : string extends NamesIn<In>
      ? `this registry knows no backend named ${UnknownNames<In, Name>}; a backend whose name widened to string needs it written as const`
      : `this registry has no backend named ${UnknownNames<In, Name>}`;

type NewName<In extends Scope, Name extends string> = string extends Name
  ? unknown
  : [Claimed<In, Name>] extends [never]
    ? unknown
    : `this registry already has a backend named ${Name}`;

type Lacking<Member> = Member extends FamilyType
  ? Exclude<TraitName, Member["traits"]>
  : Exclude<TraitName, TraitsOf<Member>>;

type SharedTraits<Members> = [Members] extends [never] ? never : Exclude<TraitName, Lacking<Members>>;

/** A value of a backend that was chosen at run time. */
export interface Resolved extends Opaque<"resolved"> {}

/** An immutable set of backends, by name. Its type knows the names. */
export interface Registry<Backends = never, Families = never> {
  /** The names of the registered backends. Families add more. */
  readonly names: readonly string[];
  /** A new registry with one more backend. A name that is taken is an error. */
  readonly register: <const Backend extends Named>(
    backend: Backend & NewName<{ backends: Backends; families: Families }, Backend["name"]>,
  ) => Registry<Backends | Backend, Families>;
  /** A new registry with one more family. */
  readonly registerFamily: <Type extends FamilyType>(family: Family<Type>) => Registry<Backends, Families | Type>;
  /** The backend with a name that the compiler knows, under its precise type. */
  readonly get: <Name extends string>(
    name: KnownName<{ backends: Backends; families: Families }, Name>,
  ) => Lookup<{ backends: Backends; families: Families }, Name>;
  /**
   * The backend with a name from outside the program. It has the traits that everything here shares, and those in
   * `needs`, which are checked.
   */
  readonly resolve: <const Needs extends readonly TraitName[] = []>(
    text: string,
    needs?: Needs,
  ) => WithTraits<Resolved, SharedTraits<Backends | Families> | Needs[number]>;
}
