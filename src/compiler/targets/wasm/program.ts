// A graph as one function of WebAssembly. Inputs and results pass through cells of eight bytes at the start of the memory.

import { describe } from "../../../core/errors/explain.js";
import { memo } from "../../../core/memo.js";
import type { Machine, TwosComplement } from "../../../core/traits/hooks.js";
import type { Call, Graph, Loop, Step, Type } from "../../graph/graph.js";
import { allSteps, EXIT, TRUE } from "../../graph/graph.js";
import { INDEX, WORD_MACHINE } from "../../graph/operations.js";
import { elementType, inferTypes, Untypable } from "../../graph/types.js";
import type { Expr } from "../../lowering/expressions.js";
import { add, both, less, not, select, truthConstant, whole, wrap } from "../../lowering/expressions.js";
import { constantOf, isMachineValue, registerOf } from "../../lowering/machine-values.js";
import type { Plan } from "../../plan.js";
import { laneTypeOf, loadLanes, loadValue, localTypeOf, storeLanes, storeValue } from "./access.js";
import type { Local } from "./body.js";
import { Body, I64 } from "./body.js";
import { isShort, lanesFor } from "./lanes-plan.js";
import type { Kernel, Memory } from "./memory.js";
import { callbacksRunning, defineKernel } from "./memory.js";
import type { Storage } from "./storage.js";
import { ArrayAt, storedBits } from "./storage.js";
import type { Callback, Value } from "./values.js";
import { ALWAYS, THROWN_ADDRESS, Values } from "./values.js";
import type { Lanes, VectorUnit } from "./vector-unit.js";
import { vectorUnit } from "./vector-unit.js";

/** Past this, a module would take longer to compile than it could save. */
const MAX_STEPS = 4000;

/** What a program returns when no step has failed. */
export const FINISHED = -1;

/** The address of a cell. The first eight bytes are left for `THROWN_ADDRESS`. */
export function cellAddress(index: number): number {
  return 8 + 8 * index;
}

/** A graph as machine code. Its cells are its inputs, the address of each output array, and then its results. */
export interface Program {
  readonly kernel: Kernel;
  /** The type in each cell. An input that no step uses has none, and nor has a result that is an input or a constant. */
  readonly cells: readonly (Type | undefined)[];
  /** The class of each array that it writes. Each needs room for the longest input, and for `LANES` more elements. */
  readonly outputs: readonly Storage[];
  readonly plan: Plan;
  /** How many operations it always leaves to JavaScript. */
  readonly slowSteps: number;
}

class ProgramWriter extends Values {
  /** Why the last outermost loop did not get lanes, and whether any did. */
  reason = "it has no loop over arrays";
  hasLanes = false;
  private readonly typeOf: (step: Step) => Type | undefined;
  /** Whether each count is a multiple of `LANES`, so that the last vector needs no mask. */
  private readonly isPadded: boolean;
  private readonly nextOutput: () => Local;
  private readonly callbackOf = new Map<Call, Callback>();
  private depth = 0;

  constructor(body: Body, typeOf: ProgramWriter["typeOf"], isPadded: boolean, nextOutput: () => Local) {
    super(body);
    this.typeOf = typeOf;
    this.isPadded = isPadded;
    this.nextOutput = nextOutput;
  }

  known(step: Step, what = "a value"): Type {
    const type = this.typeOf(step);
    if (type) return type;
    throw new Untypable(`${step.operation?.label ?? what} has no machine format`);
  }

  constant(step: Step, type: Type | undefined): Value {
    const expr = type && type !== "array" ? constantOf(type, step.value) : undefined;
    if (expr) return { expr, shape: "same" };
    throw new Untypable(`the constant ${describe(step.value)} has no machine format`);
  }

  private address(array: Value, index: Value, machine: Machine): [base: Local, offset: number] {
    const { scalar } = this;
    const [[counter, plus], shift] = [
      index.counted ?? [this.local(index, INDEX), 0],
      28 - Math.clz32(storedBits(machine)),
    ];
    return [scalar.ring.add(this.local(array, "array"), scalar.shiftLeft(counter, shift)), plus << shift];
  }

  private read(machine: Machine, array: Value, index: Value, live: Value): Value {
    if (array.shape === "same" && index.shape === "same")
      return this.held(machine, loadValue(this.body, machine, ...this.address(array, index, machine)));
    if (array.shape === "same" && index.shape === "ramp")
      return {
        expr: registerOf(
          machine,
          loadLanes(this.body, this.vector as VectorUnit, machine, this.address(array, index, machine)[0]),
        ),
        shape: "varying",
      };
    const safe = this.compute([live, index], (isLive, at) => select(isLive, at, whole(0)));
    return this.laneByLane(machine, (lane) =>
      this.read(machine, this.laneOf(array, lane), this.laneOf(safe, lane), ALWAYS),
    );
  }

  private call(step: Step, operation: Call, operands: readonly Value[], live: Value): Value {
    const takes = operation.takes.map(
      (type, at) => type ?? this.known(step.operands[at], `an operand of ${operation.label}`),
    );
    const isUsed = operation.gives !== undefined || this.typeOf(step) !== undefined;
    const callback = memo(this.callbackOf, operation, () => ({
      operation,
      takes,
      gives: operation.gives ?? (isUsed ? this.known(step) : "truth"),
    }));
    if (callback.gives === "array" || `${callback.takes.map(localTypeOf)}` !== `${takes.map(localTypeOf)}`)
      throw new Untypable(`${operation.label} has no machine format`);
    const shapes = operands.map(({ shape }) => shape).join();
    // A ramp stays one when it is moved or checked, so that its elements can still be read as one vector.
    const keepsRamp =
      (operation.gives === INDEX || operation.gives === WORD_MACHINE) &&
      (shapes === "ramp,same"
        ? operation.name === "add" || operation.name === "checkIndex"
        : shapes === "same,ramp" && operation.name === "add");
    if (!keepsRamp) return this.apply(callback, operands, live);
    if (operation.name === "checkIndex") this.apply(callback, operands, live);
    return {
      ...this.apply(
        callback,
        operands.map(({ expr }) => ({ expr, shape: "same" })),
        { expr: truthConstant(false), shape: "same" },
      ),
      shape: "ramp",
    };
  }

  /** Writes a graph's steps, and gives the way to read their values. `exit` narrows the live lanes, and gives those left. */
  write(
    graph: Graph,
    inputs: readonly (Value | undefined)[],
    alive: Value,
    exit?: (where: Value) => Value,
  ): (step: Step, type: Type | undefined) => Value {
    const values = new Map(graph.inputs.map((input, at) => [input, inputs[at]]));
    const tuples = new Map<Step, Value[]>();
    const valueIn = (step: Step, type: Type | undefined): Value => {
      if (step.kind !== "constant") this.known(step);
      return step.kind === "constant" ? this.constant(step, type) : (values.get(step) as Value);
    };
    let outer = alive;
    for (const step of graph.steps) {
      const { operation, operands } = step;
      const live = (): Value =>
        step.guard === TRUE ? outer : this.compute([outer, valueIn(step.guard, "truth")], both);
      if (!operation)
        values.set(
          step,
          this.compute(
            operands.map((operand, at) => valueIn(operand, at === 0 ? "truth" : this.known(step))),
            select,
          ),
        );
      else if (operation.form === "call")
        values.set(
          step,
          this.call(
            step,
            operation,
            operands.map((operand, at) => valueIn(operand, operation.takes[at])),
            operation.total && operation.signature ? outer : live(),
          ),
        );
      else if (operation.form === "read")
        values.set(
          step,
          this.read(this.known(step) as Machine, valueIn(operands[0], "array"), valueIn(operands[1], INDEX), live()),
        );
      else if (operation.form === "pick") values.set(step, tuples.get(operands[0])?.[operation.index]);
      else if (operation.form === "loop")
        tuples.set(
          step,
          this.loop(
            operation,
            operands.map((operand, at) => valueIn(operand, at === 0 ? INDEX : this.known(operation.body.inputs[at]))),
            live(),
          ),
        );
      else if (operation === EXIT) outer = exit?.(this.compute([live(), valueIn(operands[0], "truth")], both)) ?? outer;
      else this.failIf(ALWAYS, live());
    }
    return valueIn;
  }

  /** A value that a loop assigns, and the way to assign it. */
  private variable(value: Value, type: Type): [current: Value, prepare: (next: Value) => () => void] {
    const { body, vector } = this;
    const localsOf = (each: Value): Local[] =>
      (vector ? this.lanes(each, type).vectors : [this.local(each, type)]).map((local) => body.variable(local));
    const locals = localsOf(value);
    const current: Value = vector
      ? { expr: registerOf(type as Machine, { type: laneTypeOf(type, vector), vectors: locals }), shape: "varying" }
      : this.held(type, locals[0]);
    // All next values are copied before any is assigned, since one may be the last value of another.
    const prepare = (next: Value): (() => void) => {
      const copies = localsOf(next);
      return () => {
        for (const [at, local] of locals.entries()) body.assign(local, copies[at]);
      };
    };
    return [current, prepare];
  }

  private loop(loop: Loop, [count, ...given]: readonly Value[], live: Value): Value[] {
    const { body, scalar } = this;
    const { states, outputs, body: graph } = loop;
    if (outputs.length > 0 && this.depth > 0) throw new Untypable("an array is made inside a loop");
    const lanes = this.vector ? undefined : lanesFor(loop, this.typeOf);
    const spreads = typeof lanes === "number";
    if (this.depth === 0 && typeof lanes === "string") this.reason = lanes;
    this.hasLanes ||= spreads;
    const types = given.slice(0, states).map((_, at) => this.known(graph.inputs[1 + at]));
    const arrays = outputs.map(() => this.held("array", this.nextOutput()));
    const end = this.compute([live, count], (isLive, rounds) => select(isLive, rounds, whole(0)));
    if (spreads) this.vector = vectorUnit(body, lanes);
    const variables = types.map((type, at) =>
      this.variable(spreads ? { expr: whole(0), shape: "same" } : given[at], type),
    );
    const spread = (value: Value): Value =>
      spreads && value.expr.kind === "register"
        ? { ...value, spread: (this.varying(value) as Expr & { held: Lanes }).held }
        : value;
    const captured = given.slice(states).map(spread);
    const hasExit = graph.steps.some(({ operation }) => operation === EXIT);
    // Inside a vector loop, lanes may finish at different rounds. Those that have finished keep their state.
    const isMasked = !spreads && this.vector !== undefined && (hasExit || count.shape !== "same");
    const bound = spreads || !this.vector ? end : count;
    const [unfinished, prepareUnfinished] = isMasked
      ? this.variable(live, "truth")
      : [this.vector && !spreads ? live : ALWAYS];
    const counter = body.variable(body.int(0));
    const [outerProgress, step] = [this.progress, spreads ? lanes : 1];
    if (this.depth++ === 0) this.progress = counter;
    const round = (leaveIf: (truth: Local) => void, copy: number): void => {
      const index: Value = spreads
        ? { ...this.held(INDEX, counter), shape: "ramp" }
        : { ...this.held(INDEX, scalar.ring.add(counter, body.int(copy))), counted: [counter, copy] };
      let running = unfinished;
      const keep = (where: Value): Value => {
        running = this.compute([running, where], both);
        leaveIf(scalar.logic.not(this.anywhere(running), counter));
        return running;
      };
      if (bound.shape !== "same") keep(this.compute([index, bound], less));
      else if (copy === 0)
        leaveIf(scalar.logic.not(scalar.order.less(counter, this.local(bound, INDEX), true), counter));
      if (spreads && !this.isPadded) running = this.compute([index, bound], less);
      const exit = (where: Value): Value => {
        if (isMasked) return keep(this.compute([where], not));
        leaveIf(this.local(where, "truth"));
        return running;
      };
      const valueIn = this.write(graph, [index, ...variables.map(([current]) => current), ...captured], running, exit);
      const assignments = variables.map(([current, prepare], at) => {
        const next = valueIn(graph.results[at], types[at]);
        return prepare(isMasked || spreads ? this.compute([running, next, current], select) : next);
      });
      for (const [at, array] of arrays.entries()) {
        const result = graph.results[states + at];
        const machine = elementType(this.typeOf(result), outputs[at]);
        const [[address, offset], element] = [this.address(array, index, machine), valueIn(result, machine)];
        if (spreads) storeLanes(body, this.vector as VectorUnit, machine, address, this.lanes(element, machine));
        else storeValue(body, machine, address, this.local(element, machine), offset);
      }
      for (const assign of [...assignments, ...(prepareUnfinished ? [prepareUnfinished(running)] : [])]) assign();
    };
    // A short loop without lanes would spend as long on its counter as on its steps. A padded count needs fewer tests.
    const copies = this.isPadded && this.depth === 1 && !spreads && isShort(graph) ? 4 : 1;
    body.loop((leaveIf) => {
      for (let copy = 0; copy < copies; copy++) round(leaveIf, copy);
      body.assign(counter, scalar.ring.add(counter, body.int(step * copies)));
    });
    this.depth--;
    this.progress = outerProgress;
    const last = variables.map(([current], at) => {
      if (!spreads) return current;
      const { bits, signed } = types[at] as TwosComplement;
      return this.compute(
        [given[at], ...Array.from({ length: lanes }, (_, lane) => this.laneOf(current, lane))],
        (...sums) =>
          wrap(
            sums.reduce((a, b) => add(a, b)),
            bits,
            signed,
          ),
      );
    });
    if (spreads) this.vector = undefined;
    return [...last, ...arrays];
  }
}

/** The function that machine code calls for a step, over one memory. It reports a throw there, and returns anything. */
function callbackIn(memory: Memory, { operation, takes, gives }: Callback): (...given: never[]) => unknown {
  const thrown = new Int32Array(memory.buffer, THROWN_ADDRESS, 1);
  const run = operation.run as (...operands: unknown[]) => unknown;
  // Registers have no sign of their own, and an array is its address.
  const restore = (value: unknown, at: number): unknown => {
    const type = takes[at];
    if (typeof type === "string") return type === "truth" ? value !== 0 : new ArrayAt(memory.buffer, value as number);
    return type.ieee754 || type.signed
      ? value
      : type.bits > 32
        ? BigInt.asUintN(64, value as bigint)
        : (value as number) >>> 0;
  };
  const isPlain = takes.every((type) => typeof type === "object" && (type.ieee754 || type.signed || type.bits < 32));
  const nothing = localTypeOf(gives) === I64 ? 0n : 0;
  const isChecked = operation.gives === undefined && typeof gives === "object";
  return (...given: unknown[]) => {
    callbacksRunning.count++;
    try {
      const result = isPlain ? run(...given) : run(...given.map(restore));
      if (!isChecked || isMachineValue(gives, result)) return gives === "truth" ? +!!result : result;
    } catch {
      // The function itself runs next, and throws in its own words.
    } finally {
      callbacksRunning.count--;
    }
    thrown[0] = 1;
    return nothing;
  };
}

/** Writes a graph as a program, or says why it cannot be one. `given` are the types of the inputs that no step types. */
export function writeProgram(
  graph: Graph,
  given: readonly (Type | undefined)[] = [],
  isPadded = false,
): Program | string {
  if (allSteps(graph).length > MAX_STEPS) return `it has more than ${MAX_STEPS} steps`;
  try {
    const typeOf = inferTypes(graph, given);
    const outputs = graph.steps.flatMap(({ operation }) => (operation?.form === "loop" ? operation.outputs : []));
    const isComputed = ({ kind }: Step): boolean => kind === "apply" || kind === "select";
    const body = new Body();
    const zero = body.int(0);
    storeValue(body, "truth", zero, zero, THROWN_ADDRESS);
    let nextCell = graph.inputs.length;
    const writer = new ProgramWriter(body, typeOf, isPadded, () =>
      loadValue(body, "array", zero, cellAddress(nextCell++)),
    );
    const used = new Set(graph.steps.flatMap(({ operands }) => operands));
    const inputTypes = graph.inputs.map((input) => (used.has(input) ? writer.known(input, "an argument") : undefined));
    const valueIn = writer.write(
      graph,
      inputTypes.map((type, at) => type && writer.held(type, loadValue(body, type, zero, cellAddress(at)))),
      ALWAYS,
    );
    const resultTypes = graph.results.map((result) =>
      isComputed(result) ? writer.known(result, "a result") : undefined,
    );
    for (const [at, type] of resultTypes.entries())
      if (type)
        storeValue(body, type, zero, writer.local(valueIn(graph.results[at], type), type), cellAddress(nextCell + at));
    const bytes = body.module(body.int(FINISHED));
    const kernel = defineKernel(
      () => bytes,
      (memory) => writer.callbacks.map((callback) => callbackIn(memory, callback)),
    );
    const slow =
      writer.slowSteps.size > 0
        ? `${[...writer.slowSteps].join(", ")} has no machine code, and is called in JavaScript`
        : undefined;
    const reason = slow ?? (writer.hasLanes ? undefined : writer.reason);
    return {
      kernel,
      cells: [...inputTypes, ...outputs.map((): Type => "array"), ...resultTypes],
      outputs,
      slowSteps: writer.slowSteps.size,
      plan: { target: writer.hasLanes ? "simd" : "wasm", ...(reason && { reason }) },
    };
  } catch (error) {
    if (error instanceof Untypable) return error.reason;
    throw error;
  }
}
