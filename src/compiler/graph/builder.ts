import { memo } from "../../core/memo.js";
import type { Storage } from "../../runtime/wasm/storage.js";
import type { Call, Graph, Operation, Step } from "./graph.js";
import { constantStep, createStep, FALSE, inspected, TRUE } from "./graph.js";
import { loopOperation, pickOperation } from "./operations.js";

/** Writes a graph step by step. The library's own programs are written so, and recorded ones are put together so. */
export class Builder {
  readonly inputs: Step[] = [];
  readonly steps: Step[] = [];
  /** The steps of the graph around this one that it uses, each of which has an input here. */
  readonly captured = new Map<Step, Step>();
  private readonly own = new Set<Step>();

  /** The next input. */
  input(): Step {
    const step = createStep("input", [], undefined, this.inputs.length);
    this.inputs.push(step);
    this.own.add(step);
    return step;
  }

  /** Takes steps for its own that were made elsewhere. */
  adopt(steps: readonly Step[]): void {
    for (const step of steps) this.own.add(step);
  }

  private local(step: Step): Step {
    return step.kind === "constant" || this.own.has(step) ? step : memo(this.captured, step, () => this.input());
  }

  private push(step: Step): Step {
    this.steps.push(step);
    this.own.add(step);
    return step;
  }

  /** Adds a step. A number among the operands is a constant. */
  apply(operation: Operation, ...operands: (Step | number)[]): Step {
    return this.push(
      createStep(
        "apply",
        operands.map((operand) => (typeof operand === "number" ? constantStep(operand) : this.local(operand))),
        operation,
      ),
    );
  }

  /** Adds the steps of another graph, to run where `guard` holds, and gives its results. */
  inline({ inputs, steps, results }: Graph, operands: readonly Step[], guard = TRUE): Step[] {
    const copies = new Map(inputs.map((input, at) => [input, this.local(operands[at])]));
    const guards = new Map([[TRUE, guard]]);
    const copyOf = (step: Step): Step => copies.get(step) ?? step;
    for (const step of steps) {
      const copy = createStep(step.kind, step.operands.map(copyOf), step.operation, step.value);
      const inner = copyOf(step.guard);
      if (step.operation)
        copy.guard =
          guard === TRUE
            ? inner
            : memo(guards, inner, () => this.push(createStep("select", [guard, inner, FALSE], undefined, "truth")));
      copies.set(step, this.push(copy));
    }
    return results.map(copyOf);
  }

  /** Adds a loop. `write` gets a builder for its body, and gives the next state and then the outputs' elements. */
  loop(
    count: Step,
    initial: readonly Step[],
    outputs: readonly Storage[],
    write: (body: Builder, index: Step, state: Step[]) => Step[],
  ): Step[] {
    const body = new Builder();
    const graph = body.finish(
      write(
        body,
        body.input(),
        initial.map(() => body.input()),
      ),
    );
    const loop = this.apply(loopOperation(graph, initial.length, outputs), count, ...initial, ...body.captured.keys());
    return [...initial, ...outputs].map((_, at) => this.apply(pickOperation(at), loop));
  }

  /** The graph with these results. */
  finish(results: readonly Step[]): Graph {
    const own = results.map((result) => this.local(result));
    return inspected("build", { inputs: this.inputs, steps: this.steps, results: own });
  }
}

/** The program that applies one operation to its inputs. */
export function graphOf(operation: Call): Graph {
  const builder = new Builder();
  return builder.finish([builder.apply(operation, ...operation.takes.map(() => builder.input()))]);
}
