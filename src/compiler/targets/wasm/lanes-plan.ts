// Which loops run in vector lanes, and in how many.

import type { TwosComplement } from "../../../core/traits/hooks.js";
import { storedBits } from "../../../runtime/wasm/storage.js";
import type { Call, Graph, Loop, Step, Type } from "../../graph/graph.js";
import { allSteps, EXIT, hasLoop, machineNameOf } from "../../graph/graph.js";
import { INDEX, WORD_MACHINE } from "../../graph/operations.js";

/** Whether a state only gathers a wrapping sum, which lanes may therefore share among them. */
function isSum({ inputs, steps, results }: Graph, state: number): boolean {
  const [total, next] = [inputs[1 + state], results[state]];
  const name = machineNameOf(next);
  const format = (next.operation as Call | undefined)?.gives as TwosComplement;
  if (!name || format.ieee754 || format.policy.overflow !== "wrap" || !next.operation?.total) return false;
  const isOwnFormat = (next.operation as Call).takes.every((type) => type === format);
  const adds =
    name === "add"
      ? next.operands.includes(total)
      : name === "mulAdd" && next.operands[2] === total && format.policy.mul === "floor";
  const uses = [...steps.flatMap(({ operands }) => operands), ...results];
  return adds && isOwnFormat && [total, next].every((step) => uses.filter((used) => used === step).length === 1);
}

/** A loop with no more steps than this would spend as long on its counter as on them, and takes several vectors at once. */
const SHORT_BODY = 8;

/** How many lanes a loop takes, or why it takes none. */
export function lanesFor({ body, states, outputs }: Loop, typeOf: (step: Step) => Type | undefined): number | string {
  const steps = allSteps(body);
  if (
    body.steps.some(({ operation }) => operation === EXIT) ||
    !body.results.slice(0, states).every((_, at) => isSum(body, at))
  )
    return "each round of a loop needs the one before it";
  const machines = [...steps, ...body.inputs, ...body.results].map(typeOf).filter((type) => typeof type === "object");
  if (machines.some((machine) => !machine.ieee754 && machine.bits > 32))
    return "formats above 32 bits have no vector instructions";
  const isNarrow =
    machines.some((machine) => storedBits(machine) < 32) ||
    outputs.some(({ BYTES_PER_ELEMENT }) => BYTES_PER_ELEMENT < 4);
  const isStraight = steps.every((step) =>
    step.operation?.form === "call" ? step.operation.total && step.operation.signature : step.operation !== EXIT,
  );
  const work = steps.filter(
    ({ operation }) =>
      !operation || (operation.form === "call" && operation.gives !== INDEX && operation.gives !== WORD_MACHINE),
  ).length;
  if (isStraight && work <= SHORT_BODY / 2) return 16;
  return isNarrow || (hasLoop(body) && work <= 2 * SHORT_BODY) ? 8 : 4;
}

/** Whether a loop's body is a few steps that cannot fail. */
export function isShort({ steps }: Graph): boolean {
  return (
    steps.length <= SHORT_BODY &&
    steps.every(({ operation }) => operation?.total !== false && operation?.form !== "loop")
  );
}
