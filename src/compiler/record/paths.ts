import { NumericError } from "../../core/errors/numeric-error.js";
import type { Step } from "../graph/graph.js";
import { type Block, merge, sameBlocks } from "../graph/merge.js";

/** The most paths through one function. */
export const MAX_PATHS = 8192;

/** A stretch of a function between two branches. */
export interface Stretch {
  readonly parent: Stretch | undefined;
  /** Which outcome of its parent's branch leads here. */
  readonly outcome: number;
  readonly steps: Step[];
  /** The branch that ends it: one test with the outcomes true and false, or the three of an order. */
  tests?: readonly Step[];
  /** The finished blocks of those outcomes. */
  readonly arms: (Block | undefined)[];
}

/** The error for a function with too many paths, or too many steps on all of them. */
export function tooManyPaths(what = `${MAX_PATHS} paths`): NumericError {
  const wayOut =
    "each if doubles the paths after it, so move groups of them into compiled functions of their own, whose paths then add; " +
    "if a loop ends on a value, give the loop's body to loop(), with until";
  return new NumericError("limit", `the function has more than ${what}; ${wayOut}`);
}

/** The error for a function with too many steps in a row. */
export function tooManySteps(count: number): NumericError {
  return new NumericError(
    "limit",
    `the function has more than ${count} steps, since a recording unrolls each for and while; give the loop's body to loop(), or leave the function plain`,
  );
}

/** Most code asks an order only one question, so two of its three arms are alike, and one test tells them from the third. */
function joinOrder([less, tie, greater]: readonly Step[], [below, equal, above]: readonly Block[]): Block {
  if (sameBlocks(equal, above)) return sameBlocks(below, equal) ? equal : merge(less, below, equal);
  if (sameBlocks(below, equal)) return merge(greater, above, equal);
  if (sameBlocks(below, above)) return merge(tie, equal, below);
  return merge(less, below, merge(greater, above, equal));
}

/**
 * Ends a path, and merges each branch above it whose arms are now all finished, so that their steps are freed early.
 * It returns the whole function once that is finished.
 */
export function finishPath(last: Stretch, results: Block["results"]): Block | undefined {
  let block: Block = { steps: last.steps, results };
  for (let stretch = last; stretch.parent; stretch = stretch.parent) {
    const { steps, tests = [], arms } = stretch.parent;
    arms[stretch.outcome] = block;
    if (arms.includes(undefined)) return undefined;
    const finished = arms as Block[];
    const joined = tests.length === 1 ? merge(tests[0], finished[0], finished[1]) : joinOrder(tests, finished);
    block = { steps: steps.concat(tests, joined.steps), results: joined.results };
    arms.length = 0;
  }
  return block;
}
