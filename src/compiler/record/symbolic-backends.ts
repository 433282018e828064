// Backends that note each operation on symbols instead of doing it.

import { isList } from "../../core/lists.js";
import { isRecord } from "../../core/nests.js";
import type { Join, OperationName, StepSpec } from "../../core/recording.js";
import { nearestFunctions, recordingIn } from "../../core/recording.js";
import type { Additive, Unital } from "../../core/traits/core.js";
import { ownMachineOf } from "../../core/traits/hooks.js";
import type { Checkable } from "../../core/traits/value-tests.js";
import { testOf } from "../../core/traits/value-tests.js";
import type { Operation } from "../graph/graph.js";
import { identityOf } from "../graph/identity.js";
import { callOperation, memberOperation } from "../graph/operations.js";
import { unrecorded } from "./calls.js";
import type { Context } from "./context.js";
import { isValue } from "./formats.js";
import { holdsSymbol } from "./shapes.js";
import type { SymbolicArrays } from "./symbolic-arrays.js";
import { AsWritten, termOf, unrecordable } from "./symbols.js";

type Run = (...operands: unknown[]) => unknown;

/** Members whose results are neither values nor outcomes, so that nothing could stand for them. */
const QUERIES = ["toRatio", "toRaw", "toBytes", "format", "split", "pack", "report"];

/** How many values each member takes that has a row in the table. */
const ARITIES: Readonly<Partial<Record<string, number>>> = {
  add: 2,
  sub: 2,
  mul: 2,
  div: 2,
  rem: 2,
  min: 2,
  max: 2,
  and: 2,
  or: 2,
  xor: 2,
  mulAdd: 3,
  mulDiv: 3,
  neg: 1,
  abs: 1,
  not: 1,
  round: 1,
  shl: 1,
  shr: 1,
  sqrt: 1,
  hypot: 2,
  sin: 1,
  cos: 1,
  exp: 1,
  log: 1,
};
const WITH_PARAMETER = ["round", "shl", "shr"];
const NEAREST_ONLY = ["hypot", "sin", "cos", "exp", "log"];

/** What a member that the library does not know gives, as a trial on zeros or ones shows. */
function specByTrial(
  N: Partial<Unital<unknown> & Additive<unknown>>,
  run: Run,
  operands: readonly unknown[],
): StepSpec {
  for (const sample of [N.zero, N.one]) {
    try {
      const result = unrecorded(() => run(...operands.map((operand) => (holdsSymbol(operand) ? sample : operand))));
      if (typeof result === "boolean") return { gives: "truth" };
      if (typeof result !== "object" || isValue(N, result)) return {};
    } catch {
      // The sample is outside its domain.
    }
  }
  // It may be `alloc`, or anything else whose result the caller can change.
  return { count: "an ordinary array" };
}

/** Text that is equal for operands that are alike now. A ratio, an array or a record of options may have changed since it was last met. */
function contentsOf(operand: unknown): string {
  if (Object(operand) !== operand || Object.isFrozen(operand)) return identityOf(operand);
  if (!isRecord(operand) && !isList(operand as [])) return identityOf({});
  return `{${Object.entries(operand as object).map(([key, part]) => `${key}:${identityOf(part)}`)}}`;
}

function namesOf(N: object): Set<string> {
  const names = new Set<string>();
  for (let level = N; level && (level === N || Object.getPrototypeOf(level)); level = Object.getPrototypeOf(level))
    for (const name of Object.getOwnPropertyNames(level)) names.add(name);
  for (const hidden of ["hooks", "kernels", "constructor"]) names.delete(hidden);
  return names;
}

/** The symbolic backend for one that is not taken apart. */
export function symbolicBackend(context: Context & { readonly arrays: SymbolicArrays }, N: object): object {
  const { calls, ledger, arrays } = context;
  const machine = ownMachineOf(N);
  const is = testOf(N);
  const constants = new Map<string, unknown>();
  /** Whether operands are values, of which at least one is a symbol. Every path repeats its steps, so these have a short way. */
  const arePlain = (operands: readonly unknown[]): boolean =>
    operands.some(termOf) && operands.every((operand) => termOf(operand) || (!holdsSymbol(operand) && is(operand)));

  const general = (name: string, run: Run, known?: StepSpec): Run => {
    const givesValue = name in ARITIES || nearestFunctions.has(run) || (machine?.ieee754 && name in Math);
    let spec: StepSpec | undefined = known ?? (givesValue ? { gives: N } : undefined);
    if (name === "contains" || name === "closerThan") spec = { gives: "truth" };
    return (...operands) => {
      if (holdsSymbol(operands)) {
        spec ??= specByTrial(N, run, operands);
        return calls.step(run, operands, spec, name);
      }
      // Each run gets the same object for a constant, so that paths stay alike.
      const key = `${name} ${operands.map(contentsOf)}`;
      const value = constants.has(key) ? constants.get(key) : unrecorded(() => run(...operands));
      // Some backends hand back the very object that they were given.
      if ((N as Checkable).is && is(value) && !operands.includes(value)) constants.set(key, value);
      return value;
    };
  };

  const arithmetic = (name: OperationName, run: Run, arity: number): Run => {
    const otherwise = general(name, run, {});
    let operation: Operation | undefined;
    return (...given) => {
      if (WITH_PARAMETER.includes(name))
        return calls.step(run, given.slice(0, 2), { name, takes: [N], gives: N, parameters: [given[1]] }, name);
      // `reduce` and `map` pass an index and a list as well.
      const operands = given.length > arity ? given.slice(0, arity) : given;
      // On a constant that is no value, a member that does not check it may give anything, which later steps would trust.
      if (machine && operands.some(termOf) && operands.some((operand) => !holdsSymbol(operand) && !is(operand)))
        ledger.abort(new AsWritten(`${name} is given a constant that is no value of its backend`));
      if (operands.length < arity || !arePlain(operands)) return otherwise(...operands);
      operation ??= memberOperation(N, name, arity);
      return context.tracer.apply(operation, operands);
    };
  };

  const relation = (name: "equals" | "compare", run: Run): Run => {
    const test = (row: OperationName, holds: Run): Operation =>
      callOperation({ run: holds, name: row, takes: [machine, machine], gives: "truth", backend: N });
    let tests: Operation[] | undefined;
    return (a, b) => {
      if (!arePlain([a, b])) return calls.step(run, [a, b], { gives: name === "equals" ? "truth" : "order" }, name);
      if (!tests && name === "compare") {
        const less = test("less", (x, y) => (run(x, y) as number) < 0);
        tests = [less, test("tie", (x, y) => run(x, y) === 0), less];
      }
      tests ??= [test("equals", run)];
      const outcome = context.tracer.branch(tests, [a, b]);
      return name === "equals" ? outcome === 0 : outcome - 1;
    };
  };

  const standIn = (name: string, run: Run): Run => {
    const arity = Object.hasOwn(ARITIES, name) ? ARITIES[name] : undefined;
    if (name === "with") return (options) => context.symbolic(run(options) as object);
    if (name === "is") return (value) => termOf(value) !== undefined || run(value);
    if (name === "compare" || name === "equals") return relation(name, run);
    if (name === "toNumber") return (value) => arrays.numberOf(N, run, value);
    if (QUERIES.includes(name))
      return (...operands) =>
        holdsSymbol(operands) ? ledger.abort(unrecordable(`use ${name} on its inputs`)) : run(...operands);
    if (arity && (!NEAREST_ONLY.includes(name) || nearestFunctions.has(run)))
      return arithmetic(name as OperationName, run, arity);
    const otherwise = general(name, run);
    if (name !== "from" || !machine) return otherwise;
    const parameters = machine.ieee754 ? ["halfEven", "wrap"] : [machine.policy.from, "throw"];
    return (value) => {
      const format = arrays.formatOfNumber(value);
      return format
        ? calls.step(run, [value], { name: "convert", takes: [format], gives: N, parameters }, name)
        : otherwise(value);
    };
  };

  const members = [...namesOf(N)].map((name) => {
    const member: unknown = Reflect.get(N, name);
    return [name, typeof member === "function" ? standIn(name, member as Run) : member];
  });
  const join: Join = (run, operands, spec) => recordingIn(context, () => context.join(run, operands, spec));
  return Object.freeze({ ...Object.fromEntries(members), "~join": join });
}
