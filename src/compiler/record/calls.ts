// Turns a call of a member or a library function into one step.

import { OVERFLOWS, ROUNDINGS } from "../../core/errors/checks.js";
import { isList } from "../../core/lists.js";
import { memo } from "../../core/memo.js";
import { isRecord } from "../../core/nests.js";
import type { AnyFunction, OperationName, StepSpec } from "../../core/recording.js";
import { recordingIn } from "../../core/recording.js";
import { isScaled } from "../../core/traits/catalog.js";
import type { Composite, Exact } from "../../core/traits/extended.js";
import type { Machine, TwosComplement } from "../../core/traits/hooks.js";
import { ownMachineOf } from "../../core/traits/hooks.js";
import type { Overflow, Ratio, Rounding } from "../../core/traits/options.js";
import type { Packable } from "../../core/traits/packed.js";
import { classOf, viewOfPart } from "../../runtime/wasm/storage.js";
import type { Operation } from "../graph/graph.js";
import { FAIL } from "../graph/graph.js";
import { identityOf } from "../graph/identity.js";
import type { CallSpec } from "../graph/operations.js";
import { callOperation, DOUBLE, expecting, INDEX } from "../graph/operations.js";
import { typeHolding } from "../graph/types.js";
import { isMachineValue } from "../lowering/machine-values.js";
import type { Context } from "./context.js";
import type { Openable } from "./formats.js";
import type { Shape, ShapeRules } from "./shapes.js";
import { assemble, holdsSymbol, isBackend, readerOf, shapeOf, signatureOf, slices } from "./shapes.js";
import type { SymbolicArrays } from "./symbolic-arrays.js";
import { termOf } from "./symbols.js";

type Run = (...operands: unknown[]) => unknown;

/** A call whose constants are fixed: the definition of its step, and the symbols that it takes. */
interface Bound {
  readonly key: string;
  readonly run: () => Run;
  readonly leaves: readonly unknown[];
}

const isRatio = (format: object): format is Ratio => "numerator" in format && !("zero" in format);
const elementAt = (list: ArrayLike<unknown>, index: number): unknown => list[index];
const partAt = (N: Composite<unknown, unknown>, value: unknown, index: number): unknown => N.split(value)[index];

/** Whether what fixes an operation is what its row expects. Anything else is left to the definition, which will refuse it. */
function areSound(name: OperationName, [first, second]: readonly unknown[], machine: Machine | undefined): boolean {
  if (name === "shl" || name === "shr")
    return (
      Number.isInteger(first) &&
      (first as number) >= 0 &&
      (first as number) < ((machine as TwosComplement | undefined)?.bits ?? 0)
    );
  if (name === "round" || name === "roundTo")
    return ROUNDINGS.includes((first === undefined ? "halfEven" : first) as Rounding);
  return name !== "convert" || (ROUNDINGS.includes(first as Rounding) && OVERFLOWS.includes(second as Overflow));
}

/** Runs a function on real values, which a recording in progress must not see. */
export function unrecorded<Result>(run: () => Result): Result {
  return recordingIn(undefined, run);
}

/** Records calls. */
export class Calls {
  private readonly context: Context & { readonly arrays: SymbolicArrays };
  private readonly operations = new Map<string, Operation[]>();
  private readonly withConstants = new Map<string, Run>();
  private readonly rules: ShapeRules;

  constructor(context: Context & { readonly arrays: SymbolicArrays }) {
    this.context = context;
    this.rules = {
      formats: context.formats,
      keepsConstants: true,
      foreign: (value) => ({ kind: "literal", value: context.realOf(value) }),
    };
  }

  /** Any call, whose operands may have symbols anywhere in them. */
  private bound(run: Run, operands: readonly unknown[]): Bound {
    // Where the call can be made as it stands, its numbers are constants of the step.
    if (operands.some(termOf) && operands.every((operand) => termOf(operand) || typeof operand === "number"))
      return {
        key: `${identityOf(run)} ${operands.map((operand) => +!termOf(operand))}`,
        run: () => run,
        leaves: operands,
      };
    const leaves: unknown[] = [];
    const shape = shapeOf(operands, leaves, this.rules) as Shape & { kind: "tuple" };
    const define = (): Run => {
      let read = 0;
      const counting = { packed: () => undefined, backend: () => ({ join: () => undefined }) as never };
      // Each operand is a leaf, or is made once if it has none, or is put together anew at each call.
      const makers = shape.parts.map((part): ((given: unknown[]) => unknown) => {
        const start = read;
        assemble(part, () => read++, counting);
        const make = (given: unknown[]): unknown => assemble(part, readerOf(given, start), { packed: viewOfPart });
        if (read > start) return part.kind === "leaf" ? (given) => given[start] : make;
        const constant = make([]);
        return () => constant;
      });
      return (...given) => run(...makers.map((make) => make(given)));
    };
    return { key: identityOf(run) + signatureOf(shape), run: define, leaves };
  }

  /** A call as its row in the table takes it, if its operands are single values of machines. */
  private boundToRow(
    run: Run,
    operands: readonly unknown[],
    { name, takes = [], parameters = [], gives }: StepSpec,
  ): Bound | undefined {
    const formats = takes.filter((format) => !isRatio(format));
    const start = operands.findIndex((operand) => !isBackend(operand));
    const leaves = operands.slice(start, start + formats.length);
    const before = operands.slice(0, start).map(this.context.realOf);
    // The function may go on to change its options.
    const after = operands.slice(start + formats.length).map((each) => (isRecord(each) ? { ...each } : each));
    // A constant that is no value would be cut to one in silence.
    const fit = formats.every((N, at) => {
      const machine = this.machineOf(N);
      return machine && (termOf(leaves[at]) || isMachineValue(machine, leaves[at]));
    });
    if (
      !name ||
      !fit ||
      !leaves.some(termOf) ||
      holdsSymbol(after) ||
      !areSound(name, parameters, this.machineOf(gives))
    )
      return undefined;
    const isBare = before.length + after.length === 0;
    const key = `${identityOf(run)} ${[...before, ...formats, ...parameters].map(identityOf)}`;
    return { key, leaves, run: () => (isBare ? run : (...given) => run(...before, ...given, ...after)) };
  }

  /** A call on two formats as a call on one, if the other is no machine and its operand is a constant, such as a rate. */
  private withExactConstant(
    run: Run,
    operands: readonly unknown[],
    spec: StepSpec,
  ): [Run, unknown[], StepSpec] | undefined {
    const { takes = [] } = spec;
    const at = takes.findIndex(
      (N, place) => !isRatio(N) && !this.machineOf(N) && isScaled(N as Exact<unknown>) && !termOf(operands[place]),
    );
    if (operands.length !== 2 || takes.length !== 2 || at < 0 || spec.gives === "order" || !termOf(operands[1 - at]))
      return undefined;
    const [N, constant] = [takes[at] as Exact<unknown>, operands[at]];
    if (!N.is(constant)) return undefined;
    const bound = memo(
      this.withConstants,
      `${identityOf(run)} ${at} ${identityOf(constant)}`,
      (): Run => (x) => (at === 0 ? run(constant, x) : run(x, constant)),
    );
    return [
      bound,
      [operands[1 - at]],
      { ...spec, takes: takes.map((each, place) => (place === at ? N.toRatio(constant) : each)) },
    ];
  }

  private machineOf(N: unknown): Machine | undefined {
    return typeof N !== "object"
      ? undefined
      : N === INDEX || N === DOUBLE
        ? (N as Machine)
        : ownMachineOf(this.context.realOf(N as object));
  }

  /** The one operation of a call, or the three tests of an order. */
  private operationsOf(call: Bound, label: string, spec: StepSpec, hasRow: boolean): Operation[] {
    const { gives, parameters, count } = spec;
    const run = call.run();
    const takes: CallSpec["takes"] = hasRow
      ? (spec.takes ?? []).map((N) => (isRatio(N) ? N : this.machineOf(N)))
      : call.leaves.map((leaf) =>
          this.context.arrays.isArray(leaf) ? ("array" as const) : termOf(leaf) ? undefined : typeHolding(typeof leaf),
        );
    const of = (own: Run, name: OperationName | undefined, type: CallSpec["gives"], formats = takes): Operation =>
      callOperation({
        run: own,
        label,
        name: hasRow ? name : undefined,
        takes: formats,
        gives: type,
        parameters,
        allocates: typeof count === "string",
      });
    if (gives === "expectation") return [of(expecting(run as () => boolean) as Run, spec.name, "nothing")];
    if (gives !== "order")
      return [of(run, spec.name, gives === "truth" ? gives : count === undefined ? this.machineOf(gives) : undefined)];
    const signIs =
      (sign: number) =>
      (...given: unknown[]): boolean =>
        run(...(sign > 0 ? given.reverse() : given)) === sign;
    return [
      of(signIs(-1), "less", "truth"),
      of(signIs(0), "tie", "truth"),
      of(signIs(1), "less", "truth", [...takes].reverse()),
    ];
  }

  /** Adds a call as one step, or makes it now if it has no symbols. Its result is one symbol, or an outcome. */
  step(run: AnyFunction, operands: readonly unknown[], spec: StepSpec, label: string): unknown {
    const exact = this.withExactConstant(run as Run, operands, spec);
    if (exact) return this.step(...exact, label);
    const inRow = spec.takes && this.boundToRow(run as Run, operands, spec);
    const call = inRow ?? this.bound(run as Run, operands);
    const { tracer } = this.context;
    if (call.leaves.length === 0) {
      const result = unrecorded(call.run());
      return spec.gives === "expectation" && !result ? tracer.apply(FAIL, []) : result;
    }
    const operations = memo(
      this.operations,
      `${inRow ? spec.name : ""} ${identityOf(this.context.realOf(spec.gives))} ${call.key}`,
      () => this.operationsOf(call, label, spec, inRow !== undefined),
    );
    if (spec.gives === "truth") return tracer.branch(operations, call.leaves) === 0;
    return spec.gives === "order"
      ? tracer.branch(operations, call.leaves) - 1
      : tracer.apply(operations[0], call.leaves);
  }

  /** A symbol for a whole value of `N`, as the function must see it: a wrapper's is made of a symbol for each part. */
  private valueOf(N: object, whole: unknown, label: string): unknown {
    const { context } = this;
    const M = context.symbolic(N);
    const real = context.realOf(N);
    if (!termOf(whole) || !context.formats.opens(real)) return whole;
    return (M as Openable).join(
      real
        .split(real.zero)
        .map((_, at) =>
          this.valueOf(real.part, this.step(partAt, [real, whole, at], { gives: real.part }, label), label),
        ),
    );
  }

  /** `Recorder.join`. */
  join(run: AnyFunction, given: readonly unknown[], spec: StepSpec = {}): unknown {
    const { context } = this;
    const hasArrays = given.some((operand) => slices.has(operand as object));
    if (hasArrays && spec.overArrays) return spec.overArrays(context);
    if (!hasArrays && spec.isGeneric) return run(...(given as never[]));
    // Another copy of the package may be too old to name its functions.
    const { gives = given[0] as object, count, label = spec.name ?? "a library function" } = spec;
    for (const operand of given) if (isBackend(operand)) context.symbolic(operand);
    // A set or a generator may hold symbols too.
    const isLazy = (operand: unknown): operand is Iterable<unknown> =>
      typeof operand === "object" &&
      operand !== null &&
      !holdsSymbol(operand) &&
      Symbol.iterator in operand &&
      !isList(operand as []) &&
      !context.formats.testFor(operand);
    const result = this.step(
      run,
      given.map((operand) => (isLazy(operand) ? [...operand] : operand)),
      { ...spec, gives: gives === "number" ? DOUBLE : gives },
      label,
    );
    if (gives === "number") return context.arrays.noted(result, { format: DOUBLE });
    if (typeof gives === "string" || !termOf(result)) return result;
    if (count === undefined) return this.valueOf(gives, result, label);
    if (count === "a packed array")
      return context.arrays.ofWhole(classOf((context.realOf(gives) as Packable<unknown>).alloc(0)), result, "whole");
    if (typeof count !== "number") return result;
    return Array.from({ length: count }, (_, at) =>
      this.valueOf(gives, this.step(elementAt, [result, at], { gives }, label), label),
    );
  }
}
