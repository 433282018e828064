// The values of a machine, as expressions.

import type { Machine } from "../../core/traits/hooks.js";
import type { Expr } from "./expressions.js";
import { float, floatTypeOf, node, rangeOfBits, truthConstant, whole } from "./expressions.js";

/** The expression for a value of a machine that a target holds. */
export function registerOf(machine: Machine | "truth", held: unknown): Expr {
  if (machine === "truth") return node({ kind: "register", held }, machine, []);
  if (machine.ieee754) return node({ kind: "register", held }, floatTypeOf(machine), []);
  return node({ kind: "register", held }, "whole", [], ...rangeOfBits(machine.bits, machine.signed));
}

/** The expression for a constant of a machine, if it is one of its values. */
export function constantOf(machine: Machine | "truth", value: unknown): Expr | undefined {
  if (machine === "truth") return typeof value === "boolean" ? truthConstant(value) : undefined;
  if (!isMachineValue(machine, value)) return undefined;
  return machine.ieee754 ? float(value as number, floatTypeOf(machine)) : whole(value as number | bigint);
}

/** Whether a machine holds this value as it is. */
export function isMachineValue(machine: Machine, value: unknown): boolean {
  if (machine.ieee754)
    return typeof value === "number" && (machine.ieee754 === 64 || Object.is(Math.fround(value), value));
  const { bits, signed } = machine;
  if (bits > 32)
    return typeof value === "bigint" && (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)) === value;
  const spare = 32 - bits;
  return typeof value === "number" && (signed ? (value << spare) >> spare : (value << spare) >>> spare) === value;
}
