import type { Machine } from "../../../core/traits/hooks.js";
import { ROUNDING_SHIFT } from "../../../exact/rounding/modes.js";
import type { Unit } from "../../lowering/unit.js";

/** A value in JavaScript: a name or a literal, and whether it is a single. A whole number is its low 32 bits, with a sign. */
export interface Text {
  readonly text: string;
  readonly isSingle?: boolean;
}

/** The members of `Math` that the expressions use by their bare names. */
export const MATH_NAMES = "imul,floor,ceil,trunc,fround,abs,min,max,sqrt";

/** A number as a literal, or as a quotient of two. Even `NaN` and `Infinity` are names that other code can take. */
export function numberText(value: number): string {
  if (!Number.isFinite(value)) return `(${Math.sign(value) || 0}/0)`;
  return Object.is(value, -0) ? "(-0)" : value < 0 ? `(${value})` : `${value}`;
}

/** The test that a number is no value of `f32`, or of a format of up to 32 bits. */
export function isNoValueText(machine: Machine, name: string): string {
  if (machine.ieee754) return `fround(${name})!==${name}&&${name}===${name}`;
  const spare = 32 - machine.bits;
  if (spare === 0) return `(${name}${machine.signed ? "|" : ">>>"}0)!==${name}`;
  return `${name}<<${spare}${machine.signed ? ">>" : ">>>"}${spare}!==${name}`;
}

/** The whole number nearest to a double, ties to even. Past 2^51 the only fractions are halves. */
function nearestText(x: string): string {
  return `abs(${x})<${ROUNDING_SHIFT / 3}?${x}+${ROUNDING_SHIFT}-${ROUNDING_SHIFT}||${x}*0:${x}%1?2*floor(${x}/2+.5):${x}`;
}

/** The instructions of JavaScript. `define` names an expression. */
export function javascriptUnit(define: (expression: string) => string): Unit<Text> {
  const of = (expression: string, isSingle = false): Text => ({ text: define(expression), isSingle });
  const infix =
    (operator: string, end = "") =>
    (a: Text, b: Text): Text =>
      of(`${a.text}${operator}${b.text}${end}`);
  const exact = ({ text }: Text, signed: boolean): string => (signed ? text : `(${text}>>>0)`);
  const rounding =
    (operator: string) =>
    (a: Text, b: Text): Text =>
      a.isSingle ? of(`fround(${a.text}${operator}${b.text})`, true) : infix(operator)(a, b);
  const unary =
    (name: string) =>
    (x: Text): Text =>
      of(`${name}(${x.text})`, x.isSingle);
  const binary =
    (name: string) =>
    (a: Text, b: Text): Text =>
      of(`${name}(${a.text},${b.text})`, a.isSingle);
  return {
    widths: [32],
    prefersDoubles: true,
    whole: (value) => ({ text: numberText(Number(BigInt.asIntN(32, value))) }),
    float: (value, type) => ({
      text: numberText(type === "f32" ? Math.fround(value) : value),
      isSingle: type === "f32",
    }),
    truth: (value) => ({ text: `${value}` }),
    ring: {
      add: infix("+", "|0"),
      sub: infix("-", "|0"),
      mul: binary("imul"),
      and: infix("&"),
      or: infix("|"),
      xor: infix("^"),
    },
    order: {
      less: (a, b, signed) => of(`${exact(a, signed)}<${exact(b, signed)}`),
      equal: (a, b, signed) => of(`${exact(a, signed)}===${exact(b, signed)}`),
      min: (a, b, signed) => of(`min(${exact(a, signed)},${exact(b, signed)})${signed ? "" : "|0"}`),
      max: (a, b, signed) => of(`max(${exact(a, signed)},${exact(b, signed)})${signed ? "" : "|0"}`),
    },
    shiftLeft: (x, count) => of(`${x.text}<<${count}`),
    shiftRight: (x, count, signed) => of(`${x.text}${signed ? ">>" : ">>>"}${count}`),
    resize: (x) => x,
    logic: { both: infix("&&"), either: infix("||"), not: (x) => of(`!${x.text}`) },
    select: (test, yes, no) => of(`${test.text}?${yes.text}:${no.text}`, yes.isSingle),
    ieee: {
      ...{
        add: rounding("+"),
        sub: rounding("-"),
        mul: rounding("*"),
        div: rounding("/"),
        less: infix("<"),
        equal: infix("==="),
      },
      ...{
        min: binary("min"),
        max: binary("max"),
        neg: unary("-"),
        abs: unary("abs"),
        floor: unary("floor"),
        ceil: unary("ceil"),
        trunc: unary("trunc"),
      },
      sqrt: (x) => (x.isSingle ? of(`fround(sqrt(${x.text}))`, true) : unary("sqrt")(x)),
      nearest: (x) => of(nearestText(x.text), x.isSingle),
    },
    toFloat: (x, type, signed) =>
      type === "f32" ? of(`fround(${exact(x, signed)})`, true) : signed ? { text: x.text } : of(`${x.text}>>>0`),
    toWhole: (x) => of(`${x.text}|0`),
  };
}
