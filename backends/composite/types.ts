import type { ElementaryOf, Extensible } from "../../src/toolkit/index.js";

/** The least that a type must say of a backend that another is built on. */
export type Named = { readonly name: string; readonly zero: unknown };

/** A trait, where the part has the member that it needs. */
export type Where<Part, Member, Trait> = Member extends keyof Part ? Trait : unknown;

/** The name `kind<part>`, as precise as the part's. */
export type NameOver<Kind extends string, PartName extends string> = string extends PartName
  ? string
  : `${Kind}<${PartName}>`;

/** The hook by which `elementary` adds members, where it takes the part. */
export type ExtensibleOver<Part extends Named, Added> = [ElementaryOf<Part>] extends [never]
  ? unknown
  : Extensible<Added>;
