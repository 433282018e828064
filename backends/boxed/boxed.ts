import type { Configurable, Convertible, FitOptions, Numeric, ValueOf } from "../../src/index.js";
import { NumericError } from "../../src/index.js";
import type { Hooks, Lift } from "../../src/toolkit/index.js";
import { checkValue, describe, invalidArgument, shorten } from "../../src/toolkit/index.js";
import { BINARY_FUNCTIONS, UNARY_FUNCTIONS } from "../../src/toolkit/shared.js";
import { overPart } from "../composite/checks.js";
import type { Named } from "../composite/types.js";
import type { Decimal } from "../decimal/decimal.js";
import type { Unit } from "../unit/unit.js";
import type { Boxes } from "./box.js";
import { Box, backendOf, boxClassFor, tokenOf } from "./box.js";
import type { BoxedBackend, Currency, OnlyAmounts } from "./types.js";

type Run = (...operands: unknown[]) => unknown;
type Backend = Numeric<unknown> & Partial<Convertible<unknown> & Configurable> & { readonly hooks?: Hooks };

/** Members that are replaced, or that boxes do not have. */
const DROPPED = ["alloc", "pack", "view", "unwrap", "part", "split", "join", "kernels", "hooks", "~join"];
const CONSTANTS = ["zero", "one", "minValue", "maxValue", "pi", "e", "tau", "i"];
/** Members that take no value, and must not mistake what a box holds for their input. */
const MAKER = /^(from|create|parse|tryParse)/;
/** Members whose results are no values, though they may look like those of `number` or `bigint`. */
const QUERIES = ["equals", "compare", "toNumber", "toRatio", "toRaw", "toBytes", "format"];

/** How many of a member's first operands must be boxes. Members that are not known here take boxes wherever they get them. */
function boxesTaken(name: string): number {
  const isIn = (names: readonly string[]): boolean => names.includes(name);
  if (isIn(["mulAdd", "mulDiv"])) return 3;
  if (
    isIn([
      ...BINARY_FUNCTIONS,
      "add",
      "sub",
      "mul",
      "div",
      "rem",
      "min",
      "max",
      "and",
      "or",
      "xor",
      "equals",
      "compare",
    ])
  )
    return 2;
  return +isIn([...UNARY_FUNCTIONS, ...QUERIES, "neg", "abs", "not", "round", "shl", "shr"]);
}

/** Members of `N`, as they are on boxes. */
function overBoxes(N: Backend, members: object, box: (raw: unknown) => Box, unbox: (box: unknown) => unknown): object {
  const lifted = (name: string, run: Run): Run => {
    const count = boxesTaken(name);
    const isQuery = QUERIES.includes(name);
    if (count === 2) return isQuery ? (a, b) => run(unbox(a), unbox(b)) : (a, b) => box(run(unbox(a), unbox(b)));
    // The `abs` that `elementary` adds may be a length, which is a value of a part.
    const givesValue = count > 0 && (name !== "abs" || name in N);
    const takesAny = count === 0 && !MAKER.test(name);
    return (...operands) => {
      const given = Array.from({ length: Math.max(count, operands.length) }, (_, at) =>
        at < count || (takesAny && backendOf(operands[at])) ? unbox(operands[at]) : operands[at],
      );
      const result = run(...given);
      return !isQuery && (givesValue || (N.is?.(result) ?? name === "createTruncating")) ? box(result) : result;
    };
  };
  const kept = Object.entries(members).filter(([name]) => !DROPPED.includes(name));
  return Object.fromEntries(
    kept.map(([name, member]) => [
      name,
      typeof member === "function" ? lifted(name, member) : CONSTANTS.includes(name) ? box(member) : member,
    ]),
  );
}

function build(N: Backend): object {
  if (N.hooks?.backendOf) throw invalidArgument("the backend", "one that is not boxed already", N.name, "boxed");
  const { name: type, with: withOptions } = N;
  const name = `boxed<${type}>`;
  // The constants are boxes too, so the object exists before its members do.
  const backend = {} as Boxes;
  let strict: Boxes | undefined;
  const withoutPolicy = (): Boxes => {
    strict ??= withOptions ? (boxedOf(withOptions({ rounding: "exact", overflow: "throw" })) as Boxes) : backend;
    return strict;
  };
  const [Class, token] = [boxClassFor(N, withoutPolicy), tokenOf(backend)];
  const box = (raw: unknown): Box => new Class(token, raw, type);
  const is = (value: unknown): value is Box => value instanceof Box && value.type === type;
  const unbox = (value: unknown): unknown => {
    if (is(value)) return value.raw;
    const wayOut = value instanceof Box ? `, a box of ${value.type}; convert and mixed take other formats` : "";
    throw new NumericError(
      "invalid-argument",
      `each operand must be a box of ${type}, not ${describe(value)}${wayOut}`,
      {
        call: name,
      },
    );
  };
  const revive = (copy: unknown): Box => {
    const { raw, type: copied } = Object(copy) as Partial<Box>;
    const isCopy = `${Object.keys(Object(copy)).sort()}` === "raw,type" && typeof copied === "string";
    if (isCopy && copied === type && N.is?.(raw) !== false) return box(raw);
    const found = !isCopy ? describe(copy) : copied === type ? "one with a damaged value" : `one of ${shorten(copied)}`;
    const reason = `the argument must be a copy of a box of ${type}, not ${found}; parse reads text`;
    throw new NumericError("invalid-argument", reason, { call: `${name}.revive` });
  };
  Object.assign(backend, overBoxes(N, N, box, unbox), {
    ...{ name, is, unbox, revive, part: N },
    box: (value: unknown) => box(checkValue(N, value, "the value", `${name}.box`)),
    split: (value: unknown) => [unbox(value)],
    join: (parts: readonly unknown[]) => {
      if (Array.isArray(parts) && parts.length === 1) return box(parts[0]);
      throw invalidArgument("the parts", `one value of ${type}`, parts, `${name}.join`);
    },
    ...(withOptions && { with: (options: FitOptions) => boxedOf(withOptions(options)) }),
  });
  const elementary = (lift: Lift): object =>
    overBoxes(N, Object.fromEntries(Object.entries(lift(N as never)).filter(([member]) => !(member in N))), box, unbox);
  const hooks: Hooks = { rebuild: boxedOf, firstPartIsValue: true, backendOf, elementary };
  return Object.freeze(Object.defineProperty(backend, "hooks", { value: hooks }));
}

/** `boxed` for a backend that only the program knows. */
export const boxedOf: (part: unknown) => Numeric<unknown> = /* @__PURE__ */ overPart("boxed", build);

/** Boxes of decimals with a unit. Their type is the same as below, under a name that is short enough to read. */
export function boxed<Part, Code extends string, Scale extends number>(
  N: Part & { readonly zero: Unit<Decimal<Scale>, Code> } & NoInfer<OnlyAmounts<Part, Code, Scale>>,
): Currency<Code, Scale>;
/** `N` over immutable objects that know their backend: they print, have methods, and refuse other formats at run time. */
export function boxed<Part extends Named>(
  N: Part & NoInfer<Numeric<ValueOf<Part>>> & { readonly unbox?: undefined },
): BoxedBackend<Part>;
export function boxed(N: object): object {
  return boxedOf(N);
}
