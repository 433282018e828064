// Differentiates a call of one of the library's functions. Its value is what the function gives on the backend underneath.

import { power } from "../../algorithms/power.js";
import { mean } from "../../algorithms/statistics/sums.js";
import { isRecord, isValue } from "../../compiler/record/formats.js";
import { isBackend } from "../../compiler/record/shapes.js";
import { termOf } from "../../compiler/record/symbols.js";
import type { Join } from "../../core/recording.js";
import { hasConjugate } from "../../core/traits/wrappers.js";
import type { Carried, Mode, Under } from "./carrying.js";
import { forwardOver } from "./forward.js";
import { stepOn, type TapeStep } from "./tape.js";

/** For a function with result `y`: the share of `d` that goes to the value at a position among all in its operands. */
type Shares = (N: Under, y: unknown, ...operands: never[]) => (d: unknown, at: number) => unknown;

/** x ÷ y × d. A length has a corner at zero, where every slope is taken as zero. */
function along({ zero, equals, mul, div }: Under, x: unknown, y: unknown, d: unknown): unknown {
  return equals(y, zero) ? zero : mul(div(x, y), d);
}

function ofSpread(finish: (N: Under, deviation: unknown, y: unknown, d: unknown) => unknown): Shares {
  return (N, y, xs: unknown[], options?: { readonly population?: boolean }) => {
    const [centre, divisor] = [mean(N, xs), N.from(xs.length - (options?.population ? 0 : 1))];
    return (d, at) => N.div(finish(N, N.sub(xs[at], centre), y, d), divisor);
  };
}

let known: Map<string | undefined, Shares> | undefined;

/** Rules for the functions of many values, and for the commonest of few. Any other takes a forward pass for each value. */
function sharesFor(label: string | undefined): Shares | undefined {
  known ??= new Map<string | undefined, Shares>([
    ["sumExact", () => (d) => d],
    ["mean", (N, _, xs: unknown[]) => (d) => N.div(d, N.from(xs.length))],
    [
      "dotProductExact",
      (N, _, xs: unknown[], ys: unknown[]) => (d, at) => N.mul(at < xs.length ? ys[at] : xs[at - xs.length], d),
    ],
    ["norm", (N, y, xs: unknown[]) => (d, at) => along(N, xs[at], y, d)],
    ["rootMeanSquare", (N, y, xs: unknown[]) => (d, at) => N.div(along(N, xs[at], y, d), N.from(xs.length))],
    ["variance", ofSpread(({ add, mul }, deviation, _, d) => mul(add(deviation, deviation), d))],
    ["standardDeviation", ofSpread(along)],
    [
      "lerp",
      ({ one, sub, mul }, _, a, b, t) =>
        (d, at) =>
          mul(at === 0 ? sub(one, t) : at === 1 ? t : sub(b, a), d),
    ],
    [
      "power",
      (N, _, x, count: number | bigint) => (d) =>
        BigInt(count) === 0n
          ? N.zero
          : N.mul(N.mul(N.from(count), BigInt(count) === 2n ? x : power(N, x, BigInt(count) - 1n)), d),
    ],
  ]);
  return known.get(label);
}

/** The member by which the backend of a gradient takes over the library's calls. */
export function joinFor(
  N: Under,
  { pair, own }: Mode<TapeStep | undefined>,
  isTraced: (value: unknown) => boolean,
): Join {
  const join: Join = (run, given, spec, called) => {
    const isOwn = (operand: unknown): boolean => isBackend(operand) && Reflect.get(operand, "~join") === join;
    const gives = spec?.gives ?? given[0];
    // These only choose among values, or follow the backend's own operations. A conversion to another backend refuses all but constants.
    if (spec?.isGeneric || spec?.name === "clamp" || (typeof gives === "object" && !isOwn(gives)))
      return run(...(given as never[]));

    const traced: Carried<TapeStep | undefined>[] = [];
    const isLazy = (operand: unknown): operand is Iterable<unknown> =>
      typeof operand === "object" && !termOf(operand) && Symbol.iterator in Object(operand) && !isValue(N, operand);
    const listed = given.map((operand) => (isLazy(operand) ? [...operand] : operand));
    /** Calls the function on another backend. `move` gets each value among the operands. */
    const callOn = (Other: object, move: (value: unknown) => unknown): [result: unknown, operands: unknown[]] => {
      const moved = (operand: unknown, isValuePlace: boolean): unknown => {
        if (isOwn(operand)) return Other;
        if (isTraced(operand) || (isValuePlace && isValue(N, operand))) return move(operand);
        if (Array.isArray(operand)) return operand.map((each) => moved(each, true));
        return isRecord(operand) && !isBackend(operand)
          ? Object.fromEntries(Object.entries(operand).map(([key, each]) => [key, moved(each, true)]))
          : operand;
      };
      const operands = listed.map((operand, at) => moved(operand, at <= (spec?.takes?.length ?? 0)));
      return [called(...(operands as never[])), operands];
    };

    const [result, [, ...operands]] = callOn(N, (value) => traced[traced.push(own(value)) - 1].value);
    if (typeof gives === "string") return result;
    const used = traced.map(({ derivative }) => derivative);
    const share = hasConjugate(N) ? undefined : sharesFor(spec?.label)?.(N, result, ...(operands as never[]));
    if (share)
      return pair(
        result,
        stepOn(
          used,
          used.map((_, at) => (d) => share(d, at)),
        ),
      );

    const F = forwardOver(N);
    const isList = spec?.count !== undefined;
    const columns = used.map((step, varying) => {
      let at = 0;
      const [found] = step ? callOn(F, (value) => F.join([own(value).value, at++ === varying ? N.one : N.zero])) : [];
      return (isList ? found : [found]) as Carried<unknown>[];
    });
    const results = [...((isList ? result : [result]) as unknown[])].map((value, row) =>
      pair(
        value,
        stepOn(
          used,
          columns.map((column) => (d) => N.mul(column[row].derivative, d)),
        ),
      ),
    );
    return isList ? results : results[0];
  };
  return join;
}
