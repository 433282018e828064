// The values of a program in WebAssembly, and the steps on them. A value is one for all lanes, or has one for each.

import type { Ieee754, Machine } from "../../../core/traits/hooks.js";
import type { Local } from "../../../runtime/wasm/body.js";
import { I64 } from "../../../runtime/wasm/body.js";
import type { Call, Type } from "../../graph/graph.js";
import { INDEX, WORD_MACHINE } from "../../graph/operations.js";
import type { Expr } from "../../lowering/expressions.js";
import {
  both,
  either,
  equal,
  fits,
  float,
  floatTypeOf,
  node,
  not,
  truthConstant,
  whole,
  wrap,
} from "../../lowering/expressions.js";
import { registerOf } from "../../lowering/machine-values.js";
import { lowerOperation } from "../../lowering/operations.js";
import { Selector } from "../../lowering/select-instructions.js";
import type { Unit, Width } from "../../lowering/unit.js";
import { Unsupported } from "../../lowering/unit.js";
import { laneByLane, laneOf, laneTypeOf, loadValue, localTypeOf } from "./access.js";
import type { ProgramBody } from "./program-body.js";
import type { ScalarUnit } from "./scalar-unit.js";
import { scalarUnit } from "./scalar-unit.js";
import type { Lanes, VectorUnit } from "./vector-unit.js";
import { laneBits } from "./vector-unit.js";

/** A value, as an expression that is a constant or a register. */
export interface Value {
  readonly expr: Expr;
  /** `same` in all lanes, and so held once; a `ramp` of indices that is held by its first; or `varying` in lanes. */
  readonly shape: "same" | "ramp" | "varying";
  /** A value that is the same in all lanes, already spread over them. */
  readonly spread?: Lanes;
  /** An index that is a counter plus a constant, which a load or a store then adds by itself. */
  readonly counted?: readonly [counter: Local, plus: number];
}

/** A function of JavaScript that machine code calls, with the types that it takes and gives. */
export interface Callback {
  readonly operation: Call;
  readonly takes: readonly Type[];
  readonly gives: Type;
}

/** The address of the word that a callback sets when it has thrown. */
export const THROWN_ADDRESS = 0;

/** Holds wherever it is asked. */
export const ALWAYS: Value = { expr: /* @__PURE__ */ truthConstant(true), shape: "same" };

/** Writes operations on values. */
export class Values {
  readonly body: ProgramBody;
  readonly scalar: ScalarUnit;
  /** The unit of the vector loop that is being written, if any. */
  vector: VectorUnit | undefined;
  /** What the function returns when a step fails: how many elements of its outermost loop are done. */
  progress: Local;
  readonly callbacks: Callback[] = [];
  /** The operations that are always left to a callback. */
  readonly slowSteps = new Set<Call>();

  constructor(body: ProgramBody) {
    this.body = body;
    this.scalar = scalarUnit(body);
    this.progress = body.int(0);
  }

  /** A value in a single register. */
  held(type: Type, local: Local): Value {
    return { expr: registerOf(type === "array" ? WORD_MACHINE : type, local), shape: "same" };
  }

  /** A value in vector registers. */
  heldInLanes(type: Type, lanes: Lanes): Value {
    return { expr: registerOf(type === "array" ? WORD_MACHINE : type, lanes), shape: "varying" };
  }

  /** The single register of a value that is the same in all lanes, or of the first of a ramp. */
  local({ expr }: Value, type: Type): Local {
    return new Selector(this.scalar).value(expr, localTypeOf(type) === I64 ? 64 : 32);
  }

  /** Any value as one that varies. */
  varying(value: Value): Expr {
    const { expr, shape } = value;
    const vector = this.vector as VectorUnit;
    if (shape === "varying" || expr.kind === "constant") return expr;
    return {
      ...expr,
      kind: "register",
      held: value.spread ?? this.spread(expr, shape === "ramp" ? vector.ramp() : undefined),
    };
  }

  private spread(expr: Expr, offsets: Lanes | undefined): Lanes {
    const [{ scalar }, vector] = [this, this.vector as VectorUnit];
    const local = new Selector(scalar).value(expr);
    if (expr.type === "truth") return vector.spread(scalar.ring.sub(this.body.int(0), local), 32);
    const lanes = vector.spread(
      local,
      expr.type !== "whole" ? expr.type : offsets ? 32 : (new Selector(vector).widthOf(expr) as Width),
    );
    return offsets ? vector.ring.add(lanes, offsets) : lanes;
  }

  /** The lanes of a value, at the width of its type. */
  lanes(value: Value, type: Type): Lanes {
    const vector = this.vector as VectorUnit;
    const laneType = laneTypeOf(type, vector);
    const lanes = new Selector(vector).value(this.varying(value), laneBits(laneType));
    return type === "truth" ? vector.resize(lanes, 32, true) : lanes;
  }

  /** Writes an expression of some values: once, if they are all the same in every lane. */
  compute(operands: readonly Value[], build: (...operands: Expr[]) => Expr): Value {
    const varies = operands.some(({ shape }) => shape !== "same");
    const selector = new Selector<unknown>((varies ? this.vector : this.scalar) as Unit<unknown>);
    return written(
      selector,
      build(...operands.map((operand) => (varies ? this.varying(operand) : operand.expr))),
      varies,
    );
  }

  /** Whether a truth value holds in any lane. */
  anywhere(truth: Value): Local {
    return truth.shape === "same"
      ? this.local(truth, "truth")
      : (this.vector as VectorUnit).any(new Selector(this.vector as VectorUnit).value(truth.expr));
  }

  /** Leaves the program where a truth value holds in a lane that is live. */
  failIf(fails: Value, live: Value): void {
    const truth = fails.expr.max === 0n ? fails : this.compute([fails, live], both);
    if (truth.expr.max > 0n) this.body.returnIf(this.anywhere(truth), this.progress);
  }

  /** The value in one lane. */
  laneOf(value: Value, lane: number): Value {
    const { expr, shape } = value;
    if (shape === "same") return value;
    if (shape === "ramp")
      return {
        expr: { ...expr, kind: "register", held: this.scalar.ring.add(this.local(value, INDEX), this.body.int(lane)) },
        shape: "same",
      };
    const local = laneOf(
      this.body,
      (expr as Expr & { held: Lanes }).held,
      lane,
      expr.min < 0n || expr.type === "truth",
    );
    const held =
      expr.type === "truth" ? this.scalar.ring.and(this.scalar.resize(local, 32, true), this.body.int(1)) : local;
    return { expr: { ...expr, kind: "register", held }, shape: "same" };
  }

  /** A value whose lanes are computed one at a time. */
  laneByLane(type: Type, compute: (lane: number) => Value): Value {
    const { body, scalar } = this;
    const vector = this.vector as VectorUnit;
    const localIn = (lane: number): Local => this.local(compute(lane), type);
    const lanes = laneByLane(body, vector, laneTypeOf(type, vector), (lane) =>
      type === "truth" ? scalar.ring.sub(body.int(0), localIn(lane)) : localIn(lane),
    );
    return this.heldInLanes(type, lanes);
  }

  /** Calls an operation's definition wherever `wanted` holds. Elsewhere the result is `otherwise`. */
  private callBack(callback: Callback, operands: readonly Value[], wanted: Value, otherwise: Value): Value {
    const { body } = this;
    const { takes, gives } = callback;
    const index = this.callbacks.includes(callback)
      ? this.callbacks.indexOf(callback)
      : this.callbacks.push(callback) - 1;
    body.imports[index] = [...takes, gives].map(localTypeOf);
    if ([...operands, wanted, otherwise].some(({ shape }) => shape !== "same")) {
      const { type, vectors } = this.lanes(otherwise, gives);
      const result = vectors.map((vector) => body.variable(vector));
      body.when(this.anywhere(wanted), () => {
        const each = (lane: number): Value =>
          this.callBack(
            callback,
            operands.map((operand) => this.laneOf(operand, lane)),
            this.laneOf(wanted, lane),
            this.laneOf(otherwise, lane),
          );
        for (const [at, vector] of this.lanes(this.laneByLane(gives, each), gives).vectors.entries())
          body.assign(result[at], vector);
      });
      return this.heldInLanes(gives, { type, vectors: result });
    }
    const result = body.variable(this.local(otherwise, gives));
    body.when(this.local(wanted, "truth"), () => {
      body.assign(result, body.call(index, ...operands.map((operand, at) => this.local(operand, takes[at]))));
      body.returnIf(loadValue(body, "truth", body.int(THROWN_ADDRESS)), this.progress);
    });
    return this.held(gives, result);
  }

  /** An operation as machine code, if it can be that on these values. */
  private lowered(callback: Callback, operands: readonly Value[], live: Value): Value | undefined {
    const { name, signature } = callback.operation;
    const varies = operands.some(({ shape }) => shape !== "same");
    const lowered =
      name &&
      signature &&
      lowerOperation(
        name,
        signature,
        operands.map((operand) => (varies ? this.varying(operand) : operand.expr)),
      );
    if (!lowered) return undefined;
    let parts: Value[];
    try {
      const selector = new Selector<unknown>((varies ? this.vector : this.scalar) as Unit<unknown>);
      const isUnsure = either(lowered.isUnsure);
      parts = [lowered.value, both(either(lowered.fails), not(isUnsure)), isUnsure].map((expr) =>
        written(selector, expr, varies),
      );
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      if (!varies) return undefined;
      return this.laneByLane(callback.gives, (lane) =>
        this.apply(
          callback,
          operands.map((operand) => this.laneOf(operand, lane)),
          this.laneOf(live, lane),
        ),
      );
    }
    const [value, fails, isUnsure] = parts;
    this.failIf(fails, live);
    return isUnsure.expr.max === 0n
      ? value
      : this.callBack(callback, operands, this.compute([isUnsure, live], both), value);
  }

  /** Writes an operation. Where `live` does not hold it cannot fail, and its result is arbitrary. */
  apply(callback: Callback, operands: readonly Value[], live: Value): Value {
    const { operation, gives } = callback;
    const result = this.narrowedIfShort(callback, operands, live) ?? this.lowered(callback, operands, live);
    if (result) return result;
    this.slowSteps.add(operation);
    return this.callBack(callback, operands, live, {
      expr:
        gives === "truth"
          ? truthConstant(false)
          : (gives as Machine).ieee754
            ? float(0, floatTypeOf(gives as Ieee754))
            : whole(0),
      shape: "same",
    });
  }

  /** A product of 64-bit decimals needs a long division, but amounts are mostly short, and then one instruction will do. */
  private narrowedIfShort(callback: Callback, operands: readonly Value[], live: Value): Value | undefined {
    const { operation, gives } = callback;
    const isLong = ({ expr }: Value): boolean =>
      expr.type === "whole" && expr.kind !== "constant" && !fits(expr, 32, true);
    const divides =
      operation.name !== "add" &&
      operation.name !== "sub" &&
      typeof gives === "object" &&
      operation.signature?.takes.some((each) => "decimalPlaces" in each && each.decimalPlaces);
    if (!divides || this.vector || !operands.some(isLong)) return undefined;
    const short = operands.map((operand) =>
      isLong(operand) ? this.compute([operand], (x) => wrap(x, 32, true)) : operand,
    );
    const areShort = this.compute([...operands, ...short], (...all) =>
      operands
        .map((_, at) => (isLong(operands[at]) ? equal(all[at], all[at + operands.length]) : truthConstant(true)))
        .reduce(both),
    );
    const result = this.body.variable(
      this.local({ expr: gives.ieee754 ? float(0, floatTypeOf(gives)) : whole(0), shape: "same" }, gives),
    );
    const write = (given: readonly Value[]) => (): void =>
      this.body.assign(
        result,
        this.local(
          this.lowered(callback, given, live) ?? this.callBack(callback, given, live, this.held(gives, result)),
          gives,
        ),
      );
    this.body.when(this.local(areShort, "truth"), write(short), write(operands));
    return this.held(gives, result);
  }
}

/** An expression as a value in a register, which keeps its range. */
function written(selector: Selector<unknown>, expr: Expr, varies: boolean): Value {
  if (expr.kind === "constant") return { expr, shape: "same" };
  return {
    expr: node({ kind: "register", held: selector.value(expr) }, expr.type, [], expr.min, expr.max),
    shape: varies ? "varying" : "same",
  };
}
