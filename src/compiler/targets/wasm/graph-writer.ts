import { describe } from "../../../core/errors/explain.js";
import { memo } from "../../../core/memo.js";
import type { Machine } from "../../../core/traits/hooks.js";
import type { Local } from "../../../runtime/wasm/body.js";
import { storedBits } from "../../../runtime/wasm/storage.js";
import type { Call, Graph, Operation, Step, Type } from "../../graph/graph.js";
import { EXIT, TRUE } from "../../graph/graph.js";
import { INDEX, WORD_MACHINE } from "../../graph/operations.js";
import { Untypable } from "../../graph/types.js";
import { both, select, truthConstant, whole } from "../../lowering/expressions.js";
import { constantOf, registerOf } from "../../lowering/machine-values.js";
import { loadLanes, loadValue, localTypeOf } from "./access.js";
import type { ProgramBody } from "./program-body.js";
import type { Callback, Value } from "./values.js";
import { ALWAYS, Values } from "./values.js";
import type { VectorUnit } from "./vector-unit.js";

type LoopWriter = (
  writer: GraphWriter,
  loop: Operation & { readonly form: "loop" },
  operands: Value[],
  live: Value,
) => Value[];

/** Writes the steps of a graph, and those of the loops in it. */
export class GraphWriter extends Values {
  /** Why the last outermost loop did not get lanes, and whether any did. */
  reason = "it has no loop over arrays";
  hasLanes = false;
  readonly typeOf: (step: Step) => Type | undefined;
  /** Whether each count is a multiple of `LANES`, so that the last vector needs no mask. */
  readonly isPadded: boolean;
  /** Gives the address of the next array that it makes. */
  readonly nextOutput: () => Local;
  private readonly writeLoop: LoopWriter;
  private readonly callbackOf = new Map<Call, Callback>();
  /** How many loops are open. */
  depth = 0;

  constructor(
    body: ProgramBody,
    typeOf: GraphWriter["typeOf"],
    isPadded: boolean,
    nextOutput: () => Local,
    writeLoop: LoopWriter,
  ) {
    super(body);
    this.typeOf = typeOf;
    this.isPadded = isPadded;
    this.nextOutput = nextOutput;
    this.writeLoop = writeLoop;
  }

  /** The type of a step, which must have one. */
  known(step: Step, what = "a value"): Type {
    const type = this.typeOf(step);
    if (type) return type;
    throw new Untypable(`${step.operation?.label ?? what} has no machine format`);
  }

  private constant(step: Step, type: Type | undefined): Value {
    const expr = type && type !== "array" ? constantOf(type, step.value) : undefined;
    if (expr) return { expr, shape: "same" };
    throw new Untypable(`the constant ${describe(step.value)} has no machine format`);
  }

  /** Where an element of an array lies. */
  address(array: Value, index: Value, machine: Machine): [base: Local, offset: number] {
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
          this.writeLoop(
            this,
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
}
