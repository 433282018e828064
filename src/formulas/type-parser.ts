// The grammar of parse.ts, for the compiler. It reads a literal formula token by token, and gives what it found: names,
// the members that the backend needs, and mistakes. Tests hold the two parsers to each other on generated formulas.

import type { FUNCTIONS } from "./syntax.js";

type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
type Blank = " " | "\n" | "\t" | "\r" | "\u00a0";
type Sign = "+" | "-" | "\u2212";
type Mark =
  | Sign
  | Blank
  | "*"
  | "/"
  | "%"
  | "^"
  | "("
  | ")"
  | ","
  | "?"
  | ":"
  | "<"
  | ">"
  | "="
  | "!"
  | "&"
  | "|"
  | "#"
  | "@"
  | ";"
  | "["
  | "]"
  | "{"
  | "}"
  | "~"
  | "'"
  | '"'
  | "\\";

/** A variable. */
export interface FoundName<Text> {
  readonly name: Text;
}
/** A member that `calc` needs of the backend. */
export interface FoundNeed<Member> {
  readonly need: Member;
}
/** A function that is called, or a power whose constant exponent is not whole. */
export interface FoundCall<Member> {
  readonly call: Member;
}
/** A mistake. */
export interface FoundFault<Message> {
  readonly fault: Message;
}

type TrimStart<Text> = Text extends `${Blank}${infer Rest}` ? TrimStart<Rest> : Text;

/** The name or number that a text starts with, and the rest. The sign of an exponent is part of its number. */
type Word<Text, Done extends string = ""> = Text extends `${infer First}${infer Rest}`
  ? First extends Mark
    ? [First, Done] extends [Sign, `${Digit | "."}${string}${"e" | "E"}`]
      ? Word<Rest, `${Done}-`>
      : [Done, TrimStart<Text>]
    : Word<Rest, `${Done}${First}`>
  : [Done, ""];

type WithoutGroups<Text> = Text extends `${infer Head}_${infer Rest}` ? WithoutGroups<`${Head}${Rest}`> : Text;
type IsNumber<Text> = Text extends `0${"x" | "b" | "o" | "X" | "B" | "O"}${string}`
  ? false
  : WithoutGroups<Text> extends `${number}`
    ? true
    : false;
type IsZeros<Text> = Text extends `0${infer Rest}` ? IsZeros<Rest> : Text extends "" ? true : false;

/** A whole exponent needs `one`, and a fraction `pow`. A variable may be either, and one in parentheses is left to the parser. */
type ForExponent<Text> = Text extends `${infer First extends Sign | Blank}${infer Rest}`
  ? ForExponent<Rest> | (First extends "+" | Blank ? never : FoundNeed<"div">)
  : Text extends `${Digit | "."}${string}`
    ? Word<Text>[0] extends `${string}.${infer Places}`
      ? Places extends `${string}${"e" | "E"}${string}`
        ? never
        : IsZeros<Places> extends true
          ? FoundNeed<"one">
          : FoundNeed<"pow"> | FoundCall<"pow">
      : FoundNeed<"one">
    : Text extends `(${string}`
      ? never
      : FoundNeed<"one"> | FoundNeed<"toRatio">;

/** A power of a constant by a whole constant is a constant, and needs nothing. */
type ForPower<Base, Exponent> = Base extends "name"
  ? ForExponent<Exponent>
  : Extract<ForExponent<Exponent>, FoundNeed<"pow"> | FoundCall<"pow">>;

/**
 * What a parenthesis, or the middle of a choice, holds so far. `clause` is the part since the last `&&`, `||` or `:`.
 * After `&&` or `||` it must come to be a condition, and after `:` a value.
 */
type Frame = [opener: string, commas: 0[], clause: Clause, must: "" | "condition" | "value" | "both"];
type Clause = "empty" | "not" | "value" | "comparison" | "condition";

// The state of the parser is a tuple: the text that is left; the kind of operand that has just ended ("name" or "other"),
// or "" where one must come; the open frames, innermost first; and what has been found.

type Failed<Message> = ["", "other", [], FoundFault<Message>];
type Functions = typeof FUNCTIONS;
type MemberOf<Called> = Called extends "floor" | "ceil" | "trunc" ? "round" : Called extends "pow" ? "one" : Called;

type Operand<Text, Top extends Frame, Below extends Frame[], Found> = Text extends `(${infer Rest}`
  ? [Rest, "", [["", [0], "empty", ""], Top, ...Below], Found]
  : Text extends `!${infer Rest}`
    ? Top[2] extends "empty" | "not"
      ? [Rest, "", [[Top[0], Top[1], "not", Top[3]], ...Below], Found]
      : Failed<"a comparison is no value">
    : Top[2] extends "not"
      ? Failed<"! takes a comparison in parentheses">
      : AfterWord<
          Text,
          Word<Text>,
          [Top[2] extends "empty" ? [Top[0], Top[1], "value", Top[3]] : Top, ...Below],
          Found
        >;

type AfterWord<Text, Read, Frames extends Frame[], Found> = Text extends `${Sign}${infer Rest}`
  ? [Rest, "", Frames, Found]
  : Read extends [infer Token extends string, infer Rest extends string]
    ? Token extends ""
      ? Failed<`a number, a name or "(" must come before "${Rest}"`>
      : Token extends `${Digit | "."}${string}`
        ? IsNumber<Token> extends true
          ? [Rest, "other", Frames, Found]
          : Failed<`${Token} is no number`>
        : Token extends `${string}.${string}`
          ? Failed<`${Token} is no name`>
          : Frames[0] extends ["round", [0, 0], ...unknown[]]
            ? Failed<"the places of round must be a constant">
            : Rest extends `(${infer Inside}`
              ? Token extends Functions[keyof Functions][number]
                ? [
                    Inside,
                    "",
                    [[Token, [0], "empty", ""], ...Frames],
                    Found | FoundNeed<MemberOf<Token>> | FoundCall<Token>,
                  ]
                : Failed<`${Token} is no numeric operation`>
              : [Rest, "name", Frames, Found | FoundName<Token>]
    : never;

type IsValue<Top extends Frame> = [Top[2], Top[3]] extends ["value", "" | "value"] ? true : false;
type IsCondition<Top extends Frame> = Top[2] extends "comparison" | "condition" ? true : false;
type Takes<Called, Count> = Called extends "" | Functions["any"][number]
  ? true
  : Count extends keyof Functions
    ? Called extends Functions[Count][number]
      ? true
      : false
    : false;

type Close<Rest extends string, Top extends Frame, Below, Found> = Below extends [
  infer Outer extends Frame,
  ...infer Others extends Frame[],
]
  ? Top[0] extends "?"
    ? Failed<'a "?" has no ":"'>
    : IsValue<Top> extends true
      ? Outer[2] extends "not"
        ? Failed<"! takes a comparison in parentheses">
        : Takes<Top[0], Top[1]["length"]> extends true
          ? [
              Rest,
              "other",
              [Outer[2] extends "empty" ? [Outer[0], Outer[1], "value", Outer[3]] : Outer, ...Others],
              Found,
            ]
          : Failed<`${Top[0]} does not take ${Top[1]["length"]} arguments`>
      : [IsCondition<Top>, Top[0], Top[3], Outer[2]] extends [true, "", "" | "condition", "empty" | "not"]
        ? [Rest, "other", [[Outer[0], Outer[1], "condition", Outer[3]], ...Others], Found]
        : Failed<"a comparison is no value">
  : Failed<'unbalanced parenthesis: a ")" closes nothing'>;

type Compare<Rest extends string, Top extends Frame, Below extends Frame[], Found> = Top[2] extends "value"
  ? [Rest extends `=${infer After}` ? After : Rest, "", [[Top[0], Top[1], "comparison", Top[3]], ...Below], Found]
  : Failed<"a comparison is no value">;

type Punctuation<First, Rest extends string, Top extends Frame, Below extends Frame[], Found> = First extends "<" | ">"
  ? Compare<Rest, Top, Below, Found | FoundNeed<"compare">>
  : [First, Rest] extends ["=" | "!", `=${infer After}`]
    ? Compare<After, Top, Below, Found>
    : [First, Rest] extends ["&", `&${string}`] | ["|", `|${string}`]
      ? [IsCondition<Top>, Rest] extends [true, `${"&" | "|"}${infer After}`]
        ? [
            After,
            "",
            [[Top[0], Top[1], "empty", Top[3] extends "value" | "both" ? "both" : "condition"], ...Below],
            Found,
          ]
        : Failed<"&& and || take comparisons">
      : First extends "?"
        ? IsCondition<Top> extends true
          ? [Rest, "", [["?", [0], "empty", ""], [Top[0], Top[1], "empty", "value"], ...Below], Found]
          : Failed<"a comparison must come before ?">
        : [First, IsValue<Top>, Top[0]] extends [":", true, "?"]
          ? [Rest, "", Below, Found]
          : [First, IsValue<Top>, Top[0]] extends [",", true, Functions[keyof Functions][number]]
            ? [Rest, "", [[Top[0], [...Top[1], 0], "empty", ""], ...Below], Found]
            : Failed<`an operator must come before "${First & string}${Rest}"`>;

type AfterOperand<
  Text,
  Last,
  Top extends Frame,
  Below extends Frame[],
  Found,
> = Text extends `${infer First}${infer Rest}`
  ? First extends ")"
    ? Close<Rest, Top, Below, Found>
    : First extends Sign | "*" | "/" | "%" | "^"
      ? Top[2] extends "condition"
        ? Failed<"a comparison is no value">
        : Text extends `**${infer Exponent}` | `^${infer Exponent}`
          ? [Exponent, "", [Top, ...Below], Found | ForPower<Last, Exponent>]
          : [
              Rest,
              "",
              [Top, ...Below],
              Found | (First extends "/" ? FoundNeed<"div"> : First extends "%" ? FoundNeed<"rem"> : never),
            ]
      : Punctuation<First, Rest, Top, Below, Found>
  : Below extends []
    ? IsValue<Top> extends true
      ? ["", "other", [], Found]
      : Failed<"a comparison is no value; write it as a < b ? x : y">
    : Failed<Top[0] extends "?" ? 'a "?" has no ":"' : 'unbalanced parenthesis: a "(" is never closed'>;

type Step<Now> = Now extends [
  infer Text,
  infer Last,
  [infer Top extends Frame, ...infer Below extends Frame[]],
  infer Found,
]
  ? Last extends ""
    ? Operand<TrimStart<Text>, Top, Below, Found>
    : AfterOperand<TrimStart<Text>, Last, Top, Below, Found>
  : Now;

/** The compiler allows a thousand rounds of a type, so each takes five tokens. */
type Run<Now> = Now extends [unknown, unknown, [], infer Found] ? Found : Run<Step<Step<Step<Step<Step<Now>>>>>>;

/** The union of what a formula holds. */
export type Scan<Text> = Run<[Text, "", [["", [0], "empty", ""]], never]>;
