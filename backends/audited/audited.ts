import {
  type Bounded,
  type Configurable,
  type Convertible,
  type FitOptions,
  type Numeric,
  NumericError,
  type Ratio,
  type Textual,
  type ValueOf,
} from "../../src/index.js";
import {
  compareRatios,
  describe,
  freezeBackend,
  type Hooks,
  invalidArgument,
  type Lift,
} from "../../src/toolkit/index.js";
import { shownBy } from "../composite/checks.js";
import type { Named } from "../composite/types.js";
import { type ExactOperation, estimatedOperations, exactOperations } from "./exact.js";
import { type AuditReport, Ledger } from "./ledger.js";

export type { AuditReport };

/** What `audited` adds to a backend. */
export interface Audited {
  readonly report: () => AuditReport;
  readonly reset: () => void;
}

type Run = (...inputs: unknown[]) => unknown;
type Backend = Numeric<unknown> &
  Partial<Convertible<unknown> & Bounded<unknown> & Textual<unknown> & Configurable> & {
    hooks?: Hooks;
    part?: Backend;
  };

/** A ratio, or nothing for a value that has none, such as NaN or a wide interval, and for wrong input. */
function ratioOrNone(compute: () => Ratio | undefined): Ratio | undefined {
  try {
    return compute();
  } catch {
    return undefined;
  }
}

function hasInfiniteEnd(N: Backend & { split?: (value: unknown) => unknown[] }, value: unknown): boolean {
  return N.hooks?.enclosure === true && N.split?.(value).some((end) => end === Infinity || end === -Infinity) === true;
}

/** `parse`, watched. A zero that is not one when rounded away from zero is an underflow. */
function watchedParse(
  { parse, equals, zero }: Backend & Textual<unknown>,
  ledger: Ledger,
): Pick<Textual<unknown>, "parse"> {
  const watched: Textual<unknown>["parse"] = (text, options) => {
    try {
      const value = parse(text, options);
      if (equals(value, zero) && !equals(parse(text, { ...options, rounding: "expand" }), zero)) ledger.underflows++;
      return value;
    } catch (error) {
      if (error instanceof NumericError && error.code === "overflow") {
        ledger.overflows++;
        ledger.firstOverflow ??= `parse(${describe(text)})`;
      }
      throw error;
    }
  };
  return { parse: watched };
}

function watch(N: Backend, ledger: Ledger, name: string, run: Run, { operands, exact, makes }: ExactOperation): Run {
  const ratioOf = (value: unknown): Ratio | undefined => ratioOrNone(() => N.toRatio?.(value));
  const [least, most] = N.maxValue === undefined ? [] : [N.minValue, N.maxValue].map(ratioOf);
  return (...inputs) => {
    if (!makes) ledger.operations++;
    const values = inputs.slice(0, operands);
    const ratios = values.map(ratioOf);
    for (const ratio of ratios) if (ratio) ledger.meet(ratio);
    const due = ratios.includes(undefined)
      ? undefined
      : ratioOrNone(() => exact?.(...([...ratios, ...inputs.slice(operands)] as never[])));
    if (due) ledger.meet(due);
    let overflows = due && least && most && (compareRatios(due, least) < 0 || compareRatios(due, most) > 0);
    try {
      const result = run(...inputs);
      overflows ||= hasInfiniteEnd(N, result) && !values.some((value) => hasInfiniteEnd(N, value));
      if (!overflows && due && due.numerator !== 0n && N.equals(result, N.zero)) ledger.underflows++;
      return result;
    } catch (error) {
      overflows = error instanceof NumericError && error.code === "overflow";
      throw error;
    } finally {
      if (overflows) {
        ledger.overflows++;
        ledger.firstOverflow ??= `${name}(${operands === 0 ? describe(inputs[0]) : values.map((value) => shownBy(N.format, value)).join(", ")})`;
      }
    }
  };
}

/** The elementary functions that a backend has, watched. They have no exact result, so one in doubles stands in for it. */
function watchedFunctions(E: Backend, ledger: Ledger): object {
  const watched = Object.entries(estimatedOperations()).filter(([name]) => name in E);
  return Object.fromEntries(
    watched.map(([name, operation]) => [name, watch(E, ledger, name, Reflect.get(E, name), operation)]),
  );
}

function build(N: Backend, ledger: Ledger): object {
  const own: Audited = { report: () => ledger.report(), reset: () => ledger.reset() };
  if (N.hooks?.rebuild && N.part) {
    // The operations of complex and dual numbers are those of their parts, which is where they overflow.
    const over: Backend = N.hooks.rebuild(build(N.part, ledger) as never) as Backend;
    return freezeBackend({ ...over, ...own }, undefined, { ...over.hooks, observed: true });
  }
  const variants = new WeakMap<object, object>();
  const withOptions = (options: FitOptions): object => {
    const other = (N as Configurable).with(options) as Backend;
    if (!variants.has(other)) variants.set(other, build(other, ledger));
    return variants.get(other) as object;
  };
  const members: Record<string, unknown> = {
    ...N,
    ...own,
    ...watchedFunctions(N, ledger),
    ...(N.parse && watchedParse(N as never, ledger)),
    ...(N.with && { with: withOptions }),
  };
  for (const [name, operation] of Object.entries(exactOperations())) {
    if (name in N) members[name] = watch(N, ledger, name, Reflect.get(N, name), operation);
  }
  const elementary = (lift: Lift): object => {
    const E = lift(N as never) as Backend;
    const constants = Object.entries(E).filter(([name]) => !(name in N));
    return { ...Object.fromEntries(constants), ...watchedFunctions(E, ledger) };
  };
  return freezeBackend(members, undefined, {
    observed: true,
    enclosure: N.hooks?.enclosure,
    unit: N.hooks?.unit,
    float: N.hooks?.float,
    elementary,
  });
}

/**
 * A new backend with the same name, values and results as `N`, which compares each result with the exact one. Run a
 * program on it, and `report()` says whether the format is wide and fine enough.
 */
export function audited<Part extends Named>(N: Part & NoInfer<Numeric<ValueOf<Part>>>): Part & Audited {
  if (typeof N?.add !== "function" || typeof N.equals !== "function")
    throw invalidArgument("the argument", "a Numeric backend", N, "audited");
  return build(N as never, new Ledger()) as never;
}
