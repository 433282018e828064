import type { Rounded } from "../../core/traits/extended.js";
import { isMachine, machineOf } from "../../core/traits/hooks.js";
import { createStep, type Graph, isTotal, type Member, type Operation } from "./graph.js";

/** Whether `add`, `sub` or `mul` can throw. A backend that states no policy might. */
function ringMayThrow({ policy }: Partial<Rounded>): boolean {
  return !policy || policy.overflow === "throw" || policy.mul === "exact";
}

/** The operation for a member of a backend. */
export function memberOperation(backend: object, member: Member, run: Operation["run"]): Operation {
  const claimed = machineOf(backend);
  // Floats have no `mulAdd` of the machine's.
  const machine = isMachine(claimed) && !(claimed.ieee754 && member === "mulAdd") ? claimed : undefined;
  const total = machine
    ? isTotal(member, machine)
    : /^(less|tie|equals)$/.test(member) || (/^(add|sub|mul)$/.test(member) && !ringMayThrow(backend));
  return { run, total, member, backend, machine };
}

/** The program that applies one member to two inputs. */
export function binaryGraph(backend: object, member: Member): Graph {
  const inputs = [0, 1].map((position) => createStep("input", [], undefined, position));
  const step = createStep("apply", inputs, memberOperation(backend, member, Reflect.get(backend, member)));
  return { inputs, steps: [step], results: [step] };
}
