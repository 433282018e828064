// What the compiler demands of a call with a literal formula.

import type { RATIONAL_FUNCTIONS } from "./syntax.js";
import type { FoundCall, FoundFault, FoundName, FoundNeed, Scan } from "./type-parser.js";

type NamesIn<Found> = Found extends FoundName<infer Name extends string> ? Name : never;
type NeedsIn<Found> = Found extends FoundNeed<infer Member extends string> ? Member : never;
type CallsIn<Found> = Found extends FoundCall<infer Member extends string> ? Member : never;
type FaultsIn<Found> = Found extends FoundFault<infer Message> ? Message : never;

/** The names that a backend supplies unless they are given. */
type Supplied = "pi" | "e" | "tau";

type MemberType<Name, T> = Name extends "one" | Supplied
  ? T
  : Name extends "compare" | "toRatio"
    ? (a: T, b: T) => unknown
    : (a: T, b: never, c: never) => T;

/** The members that a formula uses. The compiler names any that a backend lacks. */
export type Needs<Text, T, Given> = string extends Text
  ? unknown
  : { readonly [Name in NeedsIn<Scan<Text>> | Exclude<NamesIn<Scan<Text>> & Supplied, Given>]: MemberType<Name, T> };

type Irrational<Found> =
  Exclude<CallsIn<Found>, (typeof RATIONAL_FUNCTIONS)[number]> | ("pow" extends NeedsIn<Found> ? "pow" : never);

/** The same for `calcExact`, which needs only the irrational functions, and has every constant wherever it has `exp`. */
export type ExactNeeds<Text, T, Given> = string extends Text
  ? unknown
  : {
      readonly [Name in
        | Irrational<Scan<Text>>
        | ([Exclude<NamesIn<Scan<Text>> & Supplied, Given>] extends [never] ? never : "exp")]: Name extends
        | "and"
        | "or"
        | "xor"
        | "not"
        ? "calcExact has no bit operations"
        : MemberType<Name, T>;
    };

type RecordOf<Names extends string, T, Given> = [Exclude<Names, Supplied>] extends [never]
  ? [variables?: Given & { readonly [Name in Names & keyof Given]: T }]
  : [variables: Given & { readonly [Name in Exclude<Names, Supplied> | (Names & keyof Given)]: T }];

/** The record that a formula takes: a value for each name in literal text, or any record of values. */
export type Variables<Text, T, Given> = string extends Text
  ? [variables?: Given & { readonly [Name in keyof Given]: T }]
  : RecordOf<NamesIn<Scan<Text>>, T, Given>;

/** The text, or a message that the compiler shows in its place. */
export type WellFormed<Text> = string extends Text
  ? Text
  : [FaultsIn<Scan<Text>>] extends [never]
    ? Text
    : FaultsIn<Scan<Text>>;
