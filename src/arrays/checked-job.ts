// The first call of a fused function that branches or loops is compared with the function itself.

import { Checker } from "../compiler/checks/checker.js";
import { outcomeOf } from "../compiler/checks/outcomes.js";
import type { Graph } from "../compiler/graph/graph.js";
import { hasLoop } from "../compiler/graph/graph.js";
import type { Shape } from "../compiler/record/shapes.js";
import { during } from "../core/errors/explain.js";
import type { Slots } from "../core/traits/packed.js";
import type { ElementWork } from "./element-work.js";
import type { ElementJob } from "./elementwise.js";
import { elementwise } from "./elementwise.js";
import { isArray } from "./job.js";
import { copyOf } from "./overlap.js";

/** How many elements are compared. */
const CHECKED_ELEMENTS = 256;

function valuesShape(count: number): Shape {
  return { kind: "tuple", parts: Array<Shape>(count).fill({ kind: "leaf", type: "value" }) };
}

function checkerFor(
  { N, itself, resultsOf }: Required<Pick<ElementWork, "N" | "itself" | "resultsOf">>,
  graph: Graph,
): Checker {
  const variants = [{ shape: valuesShape(graph.results.length), start: 0 }];
  return new Checker((...values) => resultsOf(itself(N as never, ...values)), valuesShape(graph.inputs.length), {
    graph,
    variants,
    backends: [N],
    uses: [],
  });
}

/** The job for a recorded formula, which checks the start of its first run, and tries a loop on made-up values too. */
export function checkedJob(work: ElementWork & Required<Pick<ElementWork, "resultsOf">>, graph: Graph): ElementJob {
  const checker = checkerFor(work, graph);
  const recorded = elementwise(work);
  let [job, isChecked] = [recorded, false];

  const check = (inputs: readonly ArrayLike<unknown>[], outs: readonly Slots<unknown>[], length: number): void => {
    const valuesAt = (index: number): unknown[] => inputs.map((input) => (isArray(input) ? input[index] : input));
    // The formula's own error is left to the real run, which writes the results before it.
    let sound = 0;
    while (sound < length && "value" in outcomeOf(() => work.itself(work.N as never, ...valuesAt(sound)))) sound++;
    const results = outs.map((out) => copyOf(out, 0, sound));
    const starts = inputs.map((input) => (isArray(input) ? copyOf(input, 0, sound) : input));
    if (sound > 0) recorded.run(starts, results, sound);
    const wasGenerated = recorded.plan()?.target !== "interpreter";
    // Where the recording gives a result and the formula throws, they differ too.
    for (let index = 0; index < Math.min(sound + 1, length); index++) {
      const values = valuesAt(index);
      checker.compare(
        values,
        wasGenerated && index < sound ? results.map((list) => list[index]) : checker.evaluated(...values),
      );
    }
    if (sound < length) return;
    if (hasLoop(graph)) checker.tryMadeUp(valuesAt(0));
    if (checker.flaw) job = elementwise({ ...work, graph: checker.flaw });
    isChecked = true;
  };
  return {
    ...recorded,
    run: (inputs, outs, length) => {
      if (!isChecked) during("fuse", work.N, () => check(inputs, outs, Math.min(length, CHECKED_ELEMENTS)));
      job.run(inputs, outs, length);
    },
    shortcut: (inputs, out) => isChecked && job.shortcut?.(inputs, out) === true,
    bound: (arena, streams) =>
      job.bound?.(arena, streams) ?? (() => job.run(streams.inputs as never, streams.outs, streams.outs[0].length)),
    plan: () => job.plan(),
  };
}
