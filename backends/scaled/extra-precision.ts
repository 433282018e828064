import type { Convertible, Numeric, Scaled } from "../../src/index.js";
import { freezeBackend, type Lift, ratioToNumber } from "../../src/toolkit/index.js";
import type { FunctionName } from "../../src/toolkit/shared.js";
import { definition } from "./definition.js";

/** A scaled backend over raw bigints, whose elementary functions are each within half a step. */
export type Fine = Numeric<bigint> &
  Convertible<bigint> &
  Scaled<bigint> &
  Record<FunctionName, (...raws: bigint[]) => bigint> &
  Record<"pi" | "e" | "tau", bigint>;

/** Precisions go up by this many bits at a time, so that few backends are made. */
const STRIDE = 32;
const KEPT = 64;

/** How many bits an integer's magnitude has, or up to three more. */
export function bitsIn(value: bigint): number {
  return 4 * (value < 0n ? -value : value).toString(16).length;
}

/**
 * Gives backends whose steps are those of 1/`unit`, halved at least a number of times. Results beyond ±`reach`, if that
 * is given, are clamped there rather than computed.
 */
export function finerThan(lift: Lift, name: string, unit: bigint, reach?: bigint): (bits: number) => Fine {
  const made = new Map<number, Fine>();
  return (least) => {
    const bits = STRIDE * Math.ceil(least / STRIDE);
    if (!made.has(bits)) {
      if (made.size >= KEPT) made.clear();
      const denominator = unit << BigInt(bits);
      const members = definition<bigint>({
        name,
        policy: { mul: "halfEven", div: "halfEven", from: "halfEven", overflow: "saturate" },
        denominator,
        ...(reach !== undefined && { range: [-reach * denominator, reach * denominator] as const }),
        represent: (raw) => raw,
        ratioOf: (numerator) => ({ numerator, denominator }),
        print: (raw) => `${ratioToNumber({ numerator: raw, denominator })}`,
      });
      made.set(bits, lift(freezeBackend(members)) as never);
    }
    return made.get(bits) as Fine;
  };
}
