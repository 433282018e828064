import type { Machine } from "../../../core/traits/hooks.js";
import type { Member } from "../../graph/graph.js";
import { type Body, I32, I64, type Local } from "./body.js";
import { saturatedProduct } from "./double-lanes.js";
import { floatOperation, floatsOf } from "./float-lanes.js";
import { laneOperation, lanesOf } from "./integer-lanes.js";
import type { Outcome } from "./outcome.js";
import { quotientOperation } from "./quotient-lanes.js";
import { widthOf } from "./storage.js";
import { integersOf } from "./vectors.js";
import { wordOperation } from "./word-operations.js";
import { wordsOf } from "./words.js";

/** How a function holds the values of one storage class: in vectors, or above 32 bits in words. */
export interface Registers {
  /** How many bytes one holds. */
  readonly bytes: number;
  readonly load: (address: Local, offset?: number) => Local;
  /** One element from memory, in every lane. */
  readonly spread: (address: Local) => Local;
  readonly store: (address: Local, value: Local, offset?: number) => void;
  readonly constant: (value: number | bigint | boolean) => Local;
  readonly select: (truth: Local, yes: Local, no: Local) => Local;
  readonly and: (a: Local, b: Local) => Local;
  readonly or: (a: Local, b: Local) => Local;
  /** Whether anything in it is true, as a 32-bit truth value. */
  readonly any: (truth: Local) => Local;
  readonly apply: (machine: Machine, member: Member, operands: readonly Local[]) => Outcome;
}

/** A machine's operation, in the registers that suit it. */
function apply(body: Body, machine: Machine, member: Member, operands: readonly Local[]): Outcome {
  if (machine.ieee754) return floatOperation(body, machine.ieee754, member, operands);
  if (machine.bits > 32) return wordOperation(body, machine, member, operands);
  const lanes = lanesOf(body, machine, widthOf(machine));
  return member === "div" || member === "sqrt"
    ? quotientOperation(lanes, member, operands)
    : (member === "mul" && saturatedProduct(lanes, operands)) || laneOperation(lanes, member, operands);
}

/** The registers for a machine's values. */
export function registersOf(body: Body, machine: Machine): Registers {
  if (!machine.ieee754 && machine.bits > 32) {
    const words = wordsOf(body);
    const load = (address: Local, offset = 0): Local => body.value(I64, [0x29, 0, offset], address);
    return {
      ...words,
      bytes: 8,
      load,
      spread: load,
      store: (address, value, offset = 0) => body.write([0x37, 0, offset], address, value),
      constant: (value) => words.word(BigInt(value)),
      any: (truth) => body.value(I32, [0xa7], truth),
      apply: (...call) => apply(body, ...call),
    };
  }
  const lanes = integersOf(body, widthOf(machine), true);
  const number = machine.ieee754 ? floatsOf(body, machine.ieee754).constant : lanes.constant;
  return {
    ...lanes,
    bytes: 16,
    constant: (value) => {
      const local = typeof value === "boolean" ? lanes.constant(-value) : number(value as number);
      body.constants.set(local, Number(value));
      return local;
    },
    apply: (...call) => apply(body, ...call),
  };
}
