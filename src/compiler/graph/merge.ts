// Joins the two arms of a branch into one list of steps. The code after a branch is recorded once in each arm, so the
// arms are lined up, and steps that do the same become one step whose operands are selected. A program with many
// branches in a row thus comes out about as long as its source.
import { align, alike } from "./align.js";
import { createStep, FALSE, type Step, TRUE } from "./graph.js";
import { identityOf } from "./identity.js";
import { layoutOf } from "./types.js";

/** The steps from some point of a function to its end. Where every path throws, it has no results. */
export interface Block {
  readonly steps: readonly Step[];
  /** A place that only other paths fill is `undefined`. */
  readonly results: readonly (Step | undefined)[] | undefined;
}

/** Whether two blocks compute the same. */
export function sameBlocks(a: Block, b: Block): boolean {
  if (a.steps.length !== b.steps.length || a.results?.length !== b.results?.length) return false;
  const partners = new Map<Step, Step>();
  const same = (left?: Step, right?: Step): boolean =>
    left === right || (left !== undefined && right !== undefined && partners.get(left) === right);
  const allSame = (left: Block["results"] = [], right: Block["results"] = []): boolean =>
    left.every((step, index) => same(step, right[index]));
  for (let index = 0; index < a.steps.length; index++) {
    const left = a.steps[index];
    const right = b.steps[index];
    if (!alike(left, right) || !same(left.guard, right.guard) || !allSame(left.operands, right.operands)) return false;
    partners.set(left, right);
  }
  return allSame(a.results, b.results);
}

/**
 * What an operand is used as: a value of some type, or where that is not known, this very operand of this operation.
 * Selects are paired only if they have the same use, so none comes to choose between values of two types.
 */
function useOf({ operation, value }: Step, position: number): string {
  if (!operation) return position === 0 ? "truth" : (value as string);
  const call = operation.form === "call" ? operation : undefined;
  const type = call?.takes[position];
  if (type) return layoutOf(type);
  return call?.backend ? identityOf(call.backend) : `${identityOf(operation)} ${position}`;
}

/** The block that acts as `yes` where `test` is true, and as `no` elsewhere. It reuses their steps. */
export function merge(test: Step, yes: Block, no: Block): Block {
  const steps: Step[] = [];
  const merged = new Map<Step, Step>();
  const selects = new Map<string, Step>();
  const renamed = (step: Step): Step => merged.get(step) ?? step;

  const choose = (ifYes: Step, other: Step, use = "truth"): Step => {
    const ifNo = renamed(other);
    if (ifYes === ifNo) return ifYes;
    if (ifYes === TRUE && ifNo === FALSE) return test;
    const key = `${ifYes.id} ${ifNo.id} ${use}`;
    let select = selects.get(key);
    if (!select) {
      select = createStep("select", [test, ifYes, ifNo], undefined, use);
      selects.set(key, select);
      steps.push(select);
    }
    return select;
  };

  let next = 0;
  const takeFromNo = (end: number): void => {
    for (; next < end; next++) {
      const step = no.steps[next];
      step.operands = step.operands.map(renamed);
      if (step.operation) step.guard = choose(FALSE, step.guard);
      steps.push(step);
    }
  };

  const partners = align(yes.steps, no.steps);
  for (let index = 0; index < partners.length; index++) {
    const step = yes.steps[index];
    const partner = partners[index] >= 0 ? no.steps[partners[index]] : undefined;
    // No select chooses between tuples, so the elements of two are paired only if the tuples themselves were.
    if (partner && (step.operation?.form !== "pick" || step.operands[0] === renamed(partner.operands[0]))) {
      takeFromNo(partners[index]);
      next++;
      step.operands = step.operands.map((operand, position) => {
        const other = renamed(partner.operands[position]);
        return operand === other ? operand : choose(operand, other, useOf(step, position));
      });
      step.guard = choose(step.guard, partner.guard);
      merged.set(partner, step);
    } else if (step.operation) step.guard = choose(step.guard, FALSE);
    steps.push(step);
  }
  takeFromNo(no.steps.length);

  if (!yes.results && !no.results) return { steps, results: undefined };
  const results = Array.from({ length: Math.max(yes.results?.length ?? 0, no.results?.length ?? 0) }, (_, index) => {
    const [ifYes, ifNo] = [yes.results?.[index], no.results?.[index]];
    return ifYes && ifNo ? choose(ifYes, ifNo, `result ${index}`) : (ifYes ?? (ifNo && renamed(ifNo)));
  });
  return { steps, results };
}
