// Finds what each step holds. Operations state their types; inputs, constants, choices and states take those of their uses.

import { memo } from "../../core/memo.js";
import type { Machine } from "../../core/traits/hooks.js";
import type { Storage } from "../../runtime/wasm/storage.js";
import { storageFor } from "../../runtime/wasm/storage.js";
import type { Graph, Loop, Step, Type } from "./graph.js";
import { allSteps } from "./graph.js";
import { DOUBLE, INDEX, WORD_MACHINE } from "./operations.js";

/** Why a graph has no machine code. */
export class Untypable {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** Text that is equal for types that hold the same values. */
export function layoutOf(type: Type): string {
  return typeof type === "string" ? type : type.ieee754 ? `f${type.ieee754}` : `${type.signed ? "i" : "u"}${type.bits}`;
}

/** The machine whose values are all those that a class of array holds. */
export function machineOfClass({ name, BYTES_PER_ELEMENT }: Storage): Machine {
  const bits = 8 * BYTES_PER_ELEMENT;
  return name.startsWith("Float") ? { ieee754: bits as 32 } : { ...WORD_MACHINE, bits, signed: !name.includes("Uint") };
}

/** The type of each step of a graph and its loops, where anything fixes it. `given` are the types that its inputs have otherwise. */
export function inferTypes(graph: Graph, given: readonly (Type | undefined)[] = []): (step: Step) => Type | undefined {
  const [parents, types] = [new Map<Step, Step>(), new Map<Step, Type>()];
  const stored: [Step, Storage][] = [];
  const rootOf = (step: Step): Step => {
    let root = step;
    for (let parent = parents.get(root); parent; parent = parents.get(root)) root = parent;
    if (root !== step) parents.set(step, root);
    return root;
  };
  // Equal constants share a step whatever their formats, so each use of one is typed by itself.
  const fix = (step: Step, type: Type | undefined): void => {
    if (!type || step.kind === "constant") return;
    if (layoutOf(memo(types, rootOf(step), () => type)) !== layoutOf(type))
      throw new Untypable("a value is used in two formats");
  };
  const join = (a: Step, b: Step): void => {
    if (a.kind === "constant" || b.kind === "constant" || rootOf(a) === rootOf(b)) return;
    const type = types.get(rootOf(a));
    parents.set(rootOf(a), rootOf(b));
    fix(b, type);
  };
  const visit = ({ steps }: Graph): void => {
    for (const step of steps) {
      const { operation, operands } = step;
      fix(step.guard, "truth");
      if (!operation) {
        fix(operands[0], "truth");
        for (const arm of operands.slice(1))
          typeof arm.value === "boolean" && arm.kind === "constant" ? fix(step, "truth") : join(step, arm);
      } else if (operation.form === "call") {
        for (const [at, operand] of operands.entries()) fix(operand, operation.takes[at]);
        fix(step, operation.gives);
      } else if (operation.form === "read") {
        fix(operands[0], "array");
        stored.push([step, operation.Class]);
      } else if (operation.form === "loop") {
        const { body, states, outputs } = operation;
        fix(body.inputs[0], INDEX);
        fix(operands[0], INDEX);
        for (let at = 1; at < operands.length; at++) join(body.inputs[at], operands[at]);
        for (const [at, result] of body.results.entries())
          at < states ? join(result, body.inputs[1 + at]) : stored.push([result, outputs[at - states]]);
        visit(body);
      } else if (operation.form === "pick") {
        const { body, states } = operands[0].operation as Loop;
        operation.index < states ? join(step, body.inputs[1 + operation.index]) : fix(step, "array");
      }
    }
  };
  visit(graph);
  for (const [step, Class] of stored) {
    const type =
      step.kind === "constant" ? machineOfClass(Class) : memo(types, rootOf(step), () => machineOfClass(Class));
    if (typeof type === "string" || storageFor(type).name !== Class.name)
      throw new Untypable(`a value of another format is in a ${Class.name}`);
  }
  // What is only passed along needs a register too. A double holds any number.
  const suggest = (step: Step, type: Type | undefined): void => {
    if (type && !types.has(rootOf(step))) types.set(rootOf(step), type);
  };
  for (const [at, input] of graph.inputs.entries()) {
    suggest(input, given[at]);
    // Loops that share a body pass their inputs through the same registers, even those that the body ignores.
    const type = types.get(rootOf(input));
    if (given[at] && type !== given[at] && (typeof type === "string" || typeof given[at] === "string"))
      throw new Untypable("two loops with the same body pass on an array and a value");
  }
  for (const { operation, operands } of allSteps(graph))
    if (operation?.form === "loop")
      for (const [at, { value, kind }] of operands.entries())
        if (kind === "constant") suggest(operation.body.inputs[at], typeHolding(typeof value));
  for (const step of allSteps(graph))
    if (!step.operation && step.operands[1].kind === "constant")
      suggest(step, typeHolding(typeof step.operands[1].value));
  return (step) => types.get(rootOf(step));
}

/** The type in which an array's elements are written. */
export function elementType(type: Type | undefined, Class: Storage): Machine {
  return (type as Machine | undefined) ?? machineOfClass(Class);
}

/** The type for numbers or bigints of which no more is known, by what `typeof` gives. */
export function typeHolding(type: string): Machine | undefined {
  return type === "number" ? DOUBLE : type === "bigint" ? { ...WORD_MACHINE, bits: 64 } : undefined;
}
