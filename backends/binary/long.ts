import { machineOperation, packable } from "../../src/toolkit/index.js";
import type { Engine } from "./format.js";
import { bigintShortcuts } from "./wide.js";
import { wordMultiply } from "./word-multiply.js";

/** Formats of 33 to 64 bits, whose values are bigints that fit a machine word. */
export const longEngine: Engine<bigint> = {
  represent: (raw) => raw,
  tune: (layout, plain) => {
    const { bits, signed, fractionBits, policy } = layout;
    const fallback = { ...plain, ...bigintShortcuts(layout, plain) };
    const onlyShifts =
      policy.overflow === "wrap" && fractionBits <= 32 && (policy.mul === "floor" || fractionBits === 0);
    const Storage = (signed ? BigInt64Array : BigUint64Array) as BigInt64ArrayConstructor;
    return {
      ...fallback,
      mul:
        (onlyShifts && signed && bits === 64 && wordMultiply(fractionBits, fallback.mul)) ||
        machineOperation(layout, "mul", fallback.mul),
      div: machineOperation(layout, "div", fallback.div),
      ...packable<bigint, BigInt64Array>(plain.name, Storage, plain.is, bits === 64),
    };
  },
};
