// Differentiates a call of one of the library's functions. Its value is what the function gives on the backend underneath.

import { isValue } from "../../compiler/record/formats.js";
import { isBackend } from "../../compiler/record/shapes.js";
import { termOf } from "../../compiler/record/symbols.js";
import { wrongLength } from "../../core/errors/common.js";
import { memo, once } from "../../core/memo.js";
import { isRecord, mapParts } from "../../core/nests.js";
import type { AnyFunction, Join, StepSpec } from "../../core/recording.js";
import { realOf } from "../../core/recording.js";
import { hasConjugate, wrapsScaled } from "../../core/traits/wrappers.js";
import type { Carrier } from "./carrier.js";
import type { Carried, Mode, Under } from "./carrying.js";
import { forwardOver } from "./forward.js";
import type { Call } from "./reverse-rules.js";
import { LIST_RULES, REAL_RULES, RULES } from "./reverse-rules.js";
import { type Share, stepOn, TapeStep } from "./tape.js";
import { Traced } from "./traced.js";

type Value = Carried<TapeStep | undefined>;
type List = readonly unknown[];

/** The backend of a gradient, as the library's calls see it. */
export interface Level {
  /** The backend under it. */
  readonly N: Under;
  readonly mode: Mode<TapeStep | undefined>;
  readonly carrier: Carrier;
  /** The backend of a gradient over the carrier's. */
  readonly overCarrier: () => Under;
  readonly isOwn: (operand: unknown) => boolean;
}

/** The operands of a call for another backend. `move` gets each value among them, with its position among those. */
type Operands = (Other: object, move: (value: unknown, at: number) => unknown) => never[];

function operandsOf({ N, isOwn }: Level, given: List, { takes = [], valuesAt, variablesAt }: StepSpec): Operands {
  const isTraced = (operand: unknown): boolean => operand instanceof Traced && operand.under === N;
  const isLazy = (operand: unknown): operand is Iterable<unknown> =>
    typeof operand === "object" && !termOf(operand) && Symbol.iterator in Object(operand) && !isValue(N, operand);
  const listed = given.map((operand) => (isLazy(operand) ? [...operand] : operand));
  const lead = listed.filter(isOwn).length;
  const takesValue = (at: number): boolean => valuesAt?.includes(at) ?? at < lead + takes.length;
  return (Other, move) => {
    let count = 0;
    const moved = (operand: unknown, isValuePlace: boolean): unknown => {
      if (isOwn(operand)) return Other;
      if (isTraced(operand) || (isValuePlace && isValue(N, operand))) return move(operand, count++);
      return Array.isArray(operand) ? mapParts(operand, (each) => moved(each, true)) : operand;
    };
    return listed.map((operand, at) =>
      at === variablesAt && isRecord(operand)
        ? mapParts(operand, (each) => moved(each, true))
        : moved(operand, takesValue(at)),
    ) as never[];
  };
}

/** The share by a rule, or for a function without one, by a forward pass for each value that is no constant. */
function shareOf(
  { N, carrier }: Level,
  spec: StepSpec,
  called: AnyFunction,
  operands: Operands,
  values: readonly Value[],
  result: unknown,
): Share {
  const { E, lift } = carrier;
  const { label = "", parameters = [] } = spec;
  const isList = spec.count !== undefined;
  const lifted = once(() => values.map(({ value }) => lift(value)));
  const own = once(() => operands(E, (_, at) => lifted()[at]));
  const call: Call = {
    ...{ E, parameters, again: (...others) => called(E as never, ...(others as never[])) as never },
    rounded: once(() => lift(result) as never),
    y: once(() => (E === N ? result : called(...own())) as never),
  };
  const rule = RULES[label] ?? (hasConjugate(N) ? undefined : REAL_RULES[label]);
  if (rule) {
    const share = once(() => rule(call, ...own().slice(1)));
    return (d, at) => share()(d, at);
  }
  const listRule = LIST_RULES[label];
  if (listRule) {
    const known = new WeakMap<object, List>();
    const whole = (ds: List): List => Array.from(result as List, (_, at) => ds[at] ?? E.zero);
    return (ds, at) => memo(known, ds as List, () => listRule(call, whole(ds as List), ...own().slice(1)))[at];
  }
  return (d, varying) => {
    const F = forwardOver(E);
    const found = called(...operands(F, (_, at) => F.join([lifted()[at], at === varying ? E.one : E.zero])));
    const [slopes, ds] = (isList ? [[...(found as List)], d] : [[found], [d]]) as [Carried<unknown>[], List];
    return ds.flatMap((each, row) => [E.mul(slopes[row].derivative, each)]).reduce((a, b) => E.add(a, b));
  };
}

/** The member by which the backend of a gradient takes over the library's calls. */
export function joinFor(level: Level): Join {
  const { N, mode, carrier, overCarrier, isOwn } = level;
  return (run, given, spec = {}, called) => {
    const gives = spec.gives ?? given[0];
    const { outAt } = spec;
    if (outAt && given[outAt] !== undefined) {
      const [out, results] = [given[outAt] as unknown[], called(...(given.slice(0, outAt) as never[])) as List];
      if (out.length !== results.length) throw wrongLength(`${spec.label}`, N, `out needs ${results.length} places`);
      return Object.assign(out, results);
    }
    // These only choose among values, or follow the backend's own operations. A conversion to another backend refuses all but constants.
    if (spec.isGeneric || spec.onlyChooses || (isBackend(gives) && !isOwn(gives))) return run(...(given as never[]));

    const operands = operandsOf(level, given, spec);
    const values: Value[] = [];
    const result = called(...operands(N, (value) => values[values.push(mode.own(value)) - 1].value));
    if (typeof gives === "string") return result;
    // Intervals over scaled formats carry their own derivatives, and following would overflow them on the way.
    if (spec.smooth && !wrapsScaled(realOf(carrier.E))) {
      const followed = values.map(({ value, derivative }) => new Traced(carrier.lift(value), derivative, carrier.E));
      return mode.pair(result, (spec.smooth(overCarrier() as never, followed as never) as Value).derivative);
    }
    const used = spec.isFlat ? [] : values.map(({ derivative }) => derivative);
    const step = stepOn(used, shareOf(level, spec, called, operands, values, result));
    if (spec.count === undefined) return mode.pair(result, step);
    if (step) step.givesList = true;
    return Array.from(result as List, (value, place) =>
      mode.pair(value, step && new TapeStep([step], undefined, place)),
    );
  };
}
