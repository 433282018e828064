// A member of `mat3` or `mat4` as flat code, for the formats that a processor has. Polynomials are written over any ring,
// so a ring of text gives their expressions.

import type { Polynomial, Ring } from "../algorithms/polynomials.js";
import { sumOfPairs } from "../algorithms/polynomials.js";
import { isNoValueText } from "../compiler/targets/javascript/unit.js";
import { recording } from "../core/recording.js";
import { settings } from "../core/settings.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Numeric, Unital } from "../core/traits/core.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import type { Machine, TwosComplement } from "../core/traits/hooks.js";
import { narrowMachineOf, ownMachineOf } from "../core/traits/hooks.js";
import { testOf } from "../core/traits/value-tests.js";
import { rawRange } from "../exact/raw-range.js";
import { divideRounded } from "../exact/rounding/integers.js";
import { wordRounder } from "../exact/rounding/words.js";
import { evaluate } from "../runtime/copies.js";
import type { Layout } from "./layouts.js";

type Member = (a: unknown, b: unknown, c?: unknown) => unknown;

/** How one kind of format writes a polynomial. */
interface Writer {
  /** What the code calls `finish`. */
  readonly finish: unknown;
  /** The expression for the value. It gives NaN where only the plain way can answer. */
  readonly write: (polynomial: Polynomial, values: readonly string[]) => string;
}

function textRing(around: (expression: string) => string, raise = (value: string): string => value): Ring<string> {
  return {
    add: (a, b) => around(`${a}+${b}`),
    sub: (a, b) => around(`${a}-${b}`),
    mul: (a, b) => around(`${a}*${b}`),
    raise,
  };
}

const bracketed = (expression: string): string => `(${expression})`;

function ofFloats(bits: number): Writer {
  const ring = textRing((expression) => `${bits === 32 ? "fround" : ""}(${expression})`);
  return {
    // A rotation doubles a term, which may overflow though the result does not.
    finish: (value: number) => (Number.isFinite(value) ? value : Number.NaN),
    write: ({ degree, evaluate }, values) => `${degree > 2 ? "finish" : ""}(${evaluate(ring, values)})`,
  };
}

/** Up to this size, the few roundings of these polynomials leave an estimate close enough for its low word to repair. */
const REPAIRABLE = 2e23;

function ofWords(format: TwosComplement): Writer {
  const doubles = textRing(bracketed, (value) => `(${value}*unit)`);
  const sizes = { ...doubles, sub: doubles.add };
  const words = {
    ...textRing(
      (sum) => `(${sum}|0)`,
      (value) => `Math.imul(${value},unit)`,
    ),
    mul: (a: string, b: string) => `Math.imul(${a},${b})`,
  };
  return {
    finish: [1, 2].map((times) => wordRounder(format, times * format.fractionBits, format.policy.mul)),
    write: ({ degree, evaluate }, values) => {
      const rounded = `finish[${degree - 2}](${evaluate(doubles, values)},${evaluate(words, values)})`;
      const size = evaluate(
        sizes,
        values.map((value) => `Math.abs(${value})`),
      );
      return degree === 2 ? rounded : `${size}<${REPAIRABLE}?${rounded}:NaN`;
    },
  };
}

function ofRaws(N: Exact<unknown> & Scaled<unknown>): Writer {
  const [{ denominator, policy, fromRaw }, ring] = [N, textRing(bracketed, (value) => `(${value}*BigInt(unit))`)];
  const [least, most] = rawRange(N) as readonly bigint[];
  const finish = (exact: bigint, degree: number): unknown => {
    const divisor = degree === 2 ? denominator : denominator * denominator;
    if (policy.mul === "exact" && exact % divisor !== 0n) return Number.NaN;
    const raw = divideRounded(exact, divisor, policy.mul);
    return raw >= least && raw <= most ? fromRaw(raw) : Number.NaN;
  };
  const asBigInt = (value: string): string => (typeof N.zero === "bigint" ? value : `BigInt(${value})`);
  return {
    finish,
    write: ({ degree, evaluate }, values) => `finish(${evaluate(ring, values.map(asBigInt))},${degree})`,
  };
}

/** The test of whether something is a value of a machine. Calls of `is` would soon be too many for an engine to inline. */
function valueTest(machine: Machine, name: string): string {
  if (!machine.ieee754 && machine.bits > 32) return `is(${name})`;
  return `typeof ${name}==="number"${machine.ieee754 === 64 ? "" : `&&!(${isNoValueText(machine, name)})`}`;
}

/** The text of a member, which passes anything unusual to `plain`. */
function textOf({ takes, gives, elements }: Layout, { write }: Writer, isValue: (name: string) => string): string {
  const lines: string[] = [];
  const demand = (holds: string): number => lines.push(`if(!(${holds}))return plain(a,b,c);`);
  const define = (expression: string, holds: (name: string) => string): string => {
    const name = `v${lines.length}`;
    lines.push(`const ${name}=${expression};`);
    demand(holds(name));
    return name;
  };
  const operands = takes.map((operand, at) => {
    const [name, size] = ["abc"[at], typeof operand === "number" ? operand : 0];
    demand(size ? `Array.isArray(${name})&&${name}.length===${size * size}` : name);
    const keys =
      typeof operand === "number"
        ? [...Array(size * size).keys()].map((place) => `[${place}]`)
        : operand.map((key) => `.${key}`);
    return keys.map((key) => define(name + key, isValue));
  });
  const of = (polynomial: Polynomial, values: readonly string[]): string =>
    define(write(polynomial, values), (name) => `${name}===${name}`);
  const results = elements({ zero: "zero", one: "unit", mul: (a, b) => of(sumOfPairs(), [a, b]), of }, ...operands);
  return `${lines.join("")}return ${gives ? `{${gives.map((key, at) => `${key}:${results[at]}`)}}` : `[${results}]`}`;
}

/** The quickest equal of `plain`, the member that a layout describes. */
export function writtenOut<T>(N: Numeric<T> & Unital<T>, layout: Layout, plain: Member): Member {
  const machine = ownMachineOf(N);
  if (!machine || (!machine.ieee754 && !isScaled(N))) return plain;
  const writer = machine.ieee754
    ? ofFloats(machine.ieee754)
    : narrowMachineOf(N)
      ? ofWords(machine)
      : ofRaws(N as never);
  const text = textOf(layout, writer, (name) => valueTest(machine, name));
  const make = evaluate<(...captured: unknown[]) => Member>(
    `(plain,is,finish,zero,unit,recording,settings,{fround})=>(a,b,c)=>{if(recording.active||!settings.codegen)return plain(a,b,c);${text}}`,
  );
  return make?.(plain, testOf(N), writer.finish, N.zero, N.one, recording, settings, Math) ?? plain;
}
