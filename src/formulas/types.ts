// What the compiler reads in a literal formula. It cuts the text at each mark rather than walking its characters, so
// that long formulas stay within its limits. The parser alone decides what a formula means.

type Replace<
  Text,
  Mark extends string,
  By extends string,
  Done extends string = "",
> = Text extends `${infer Head}${Mark}${infer Rest}`
  ? Replace<Rest, Mark, By, `${Done}${Head}${By}`>
  : `${Done}${Text & string}`;

type ReplaceEach<Text, Marks, By extends string> = Marks extends [infer Mark extends string, ...infer Rest]
  ? ReplaceEach<Replace<Text, Mark, By>, Rest, By>
  : Text;

/** The text without some marks. Most formulas have none of the rare ones, and one test is cheaper than a pass for each. */
type Erase<Text, Common, Rare extends string[], By extends string> = ReplaceEach<
  Text extends `${string}${Rare[number]}${string}` ? ReplaceEach<Text, Rare, By> : Text,
  Common,
  By
>;

type Solid<Text> = Erase<Text, [" "], ["\n", "\t", "\r"], "">;

type Split<Text, Found = never> = Text extends `${infer Head},${infer Rest}` ? Split<Rest, Found | Head> : Found | Text;

type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";

/** The names in a text. One that is called keeps its parenthesis, as in `sin(`. */
type Words<Text> = Exclude<
  Split<Replace<Erase<Solid<Text>, ["+", "-", "*", "/", ")"], ["^", "?", ":", "<", ">", "=", "!"], ",">, "(", "(,">>,
  "" | `${Digit | "." | "("}${string}`
>;

type Called<Word> = Word extends `${infer Name}(` ? Name : never;

type Names<Text> = Exclude<Words<Text>, `${string}(`> & string;
type Calls<Text> = Called<Words<Text>>;

/** The names that a backend supplies unless they are given. */
type Supplied = "pi" | "e" | "tau";

/** The number that a text starts with, if any. */
type Leading<Text, Done extends string = ""> = Text extends `${infer First extends Digit | "." | "e"}${infer Rest}`
  ? Leading<Rest, `${Done}${First}`>
  : Done;

/** A constant whole exponent needs `one`, and below zero `div`. One in parentheses is left to the parser. */
type ForExponent<Text> = Text extends `-${infer Rest}`
  ? ForExponent<Rest> | "div"
  : Text extends `(${string}`
    ? never
    : Leading<Text> extends `${bigint}` | `${bigint}.0`
      ? "one"
      : Leading<Text> extends `${Digit}${string}e${string}`
        ? never
        : "pow";

/** A power of two whole constants is a constant, and needs nothing. */
type ForPowers<Text, Mark extends string, Found = never> = Text extends `${infer Base}${Mark}${infer Rest}`
  ? ForPowers<
      Rest,
      Mark,
      Found | (Base extends `${string}${Digit | ")"}` ? Extract<ForExponent<Rest>, "pow"> : ForExponent<Rest>)
    >
  : Found;

type Members<Text> =
  | Calls<Text>
  | (Text extends `${string}/${string}` ? "div" : never)
  | (Text extends `${string}${"<" | ">"}${string}` ? "compare" : never)
  | ForPowers<Solid<Text>, "**">
  | ForPowers<Solid<Text>, "^">;

type MemberType<Name, T> = Name extends "one" | Supplied
  ? T
  : Name extends "compare"
    ? (a: T, b: T) => number
    : (a: T, b: never, c: never) => T;

/** The members that a formula uses. The compiler names any that a backend lacks. */
export type Needs<Text, T, Given> = string extends Text
  ? unknown
  : { readonly [Name in Members<Text> | Exclude<Names<Text> & Supplied, Given>]: MemberType<Name, T> };

type RecordOf<Required extends string, Text, T, Given> = string extends Text
  ? [variables?: Given & { readonly [Name in keyof Given]: T }]
  : [Required] extends [never]
    ? [variables?: Given & { readonly [Name in Names<Text> & keyof Given]: T }]
    : [variables: Given & { readonly [Name in Required | (Names<Text> & keyof Given)]: T }];

/** The record that `calc` takes: a value for each name in literal text, or any record of values. */
export type Variables<Text, T, Given> = RecordOf<Exclude<Names<Text>, Supplied>, Text, T, Given>;

/** The record that `calcExact` takes, which must give `pi` too. */
export type ExactVariables<Text, T, Given> = RecordOf<Names<Text>, Text, T, Given>;

type Opened<Text, Depth extends 0[]> = Text extends `${string}(${infer Rest}` ? Opened<Rest, [...Depth, 0]> : Depth;

type Imbalance<Text, Depth extends 0[] = []> = Text extends `${infer Head})${infer Rest}`
  ? Opened<Head, Depth> extends [0, ...infer Left extends 0[]]
    ? Imbalance<Rest, Left>
    : 'unbalanced parenthesis: a ")" closes nothing'
  : Opened<Text, Depth> extends []
    ? never
    : 'unbalanced parenthesis: a "(" is never closed';

/** The text, or a message that the compiler shows in its place. */
export type Balanced<Text> = [Imbalance<Text>] extends [never] ? Text : Imbalance<Text>;

type Irrational<Text> = Exclude<
  Calls<Text>,
  "add" | "sub" | "mul" | "div" | "pow" | "mulAdd" | "mulDiv" | "min" | "max" | "neg" | "abs" | "rem" | "round"
>;

/** The same for `calcExact`, which has no irrational functions. */
export type Rational<Text> = [Irrational<Text>] extends [never]
  ? Balanced<Text>
  : `calcExact has no function ${Irrational<Text>}`;
