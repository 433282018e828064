import { OVERFLOWS, ROUNDINGS } from "../errors/checks.js";
import type { Lift } from "./elementary.js";
import type { Policy } from "./extended.js";

/** Integers or fixed-point in two's complement. Each value is its raw `number`, or above 32 bits its raw `bigint`. */
export interface TwosComplement {
  /** The width, 1 to 64. */
  readonly bits: number;
  readonly signed: boolean;
  readonly fractionBits: number;
  /** For a decimal held in an integer: each value is its raw value over 10 to this power. `fractionBits` is then 0. */
  readonly decimalPlaces?: number | undefined;
  readonly policy: Policy;
  readonly ieee754?: undefined;
}

/** Binary floats of this many bits. Each value is a `number`. */
export interface Ieee754 {
  readonly ieee754: 32 | 64;
}

/** Arithmetic that a processor has. */
export type Machine = TwosComplement | Ieee754;

/** What the library must know of floats that are not plain numbers. Their `from` takes NaN, the infinities and −0. */
export interface FloatHook {
  /** How many bits of precision they have, rounded up. */
  readonly bits: number;
  /** NaN, an infinity or a signed zero as that double, and any other value as 1 or −1. */
  readonly classify: (value: never) => number;
}

/** What a backend tells the library about itself, beyond its operations. */
export interface Hooks {
  /**
   * Its arithmetic, comparisons, bit operations and conversions, those that it has, are this machine's, bit for bit. It
   * then gets machine code.
   */
  readonly machine?: Machine | undefined;
  /**
   * For a `Composite` backend whose values are plain records, and which computes only through its part's members: the
   * same backend over another part. Exact algorithms then run it over real numbers and round each part once, and
   * `compile` records the parts' arithmetic, and makes no object between steps.
   */
  readonly rebuild?: ((part: never) => object) | undefined;
  /**
   * For a wrapper with `rebuild`: those of its members that look at the values of their parts, and give a value of the
   * wrapper. A recording calls each as one step, and does not follow it.
   */
  readonly opaqueMembers?: readonly string[] | undefined;
  /**
   * The first part of each result is what the part's own operation gives on the first parts of the operands, as the
   * value of a dual number is. Algorithms then keep that true, bit for bit.
   */
  readonly firstPartIsValue?: boolean | undefined;
  /**
   * For a wrapper with `rebuild` and one part, that adds no arithmetic and whose values know their backend, as boxes do:
   * the backend of such a value, or `undefined` for anything else. Conversions then go straight to the part.
   */
  readonly backendOf?: ((value: unknown) => object | undefined) | undefined;
  /** Its values are IEEE 754 floats, with NaN, infinities and −0, though they are not plain numbers. */
  readonly float?: FloatHook | undefined;
  /** The unit of its values. Conversions, and sums and comparisons of two formats, refuse two different units. */
  readonly unit?: string | undefined;
  /** Its operations are watched, so none may be shared, dropped or repeated. Compiled functions then run as written. */
  readonly observed?: boolean | undefined;
  /**
   * Each value stands for all numbers between two ends of its `part`, which `split` gives and `of` takes. `fromRatio`
   * encloses its argument. Exact sums then round outward, and the laws are those of enclosures.
   */
  readonly enclosure?: boolean | undefined;
  /**
   * Marks the real numbers that `rebuild` is given. They never round. As `fractions` they refuse elementary functions. As
   * `bounds` they have those, but a value that is known only within bounds has no ratio.
   */
  readonly realNumbers?: "fractions" | "bounds" | undefined;
  /** The members that `elementary` adds to this backend. It gets that function itself, for the backends it is built on. */
  readonly elementary?: ((lift: Lift) => object) | undefined;
}

/** Whether a backend, or one that it is built on, has a hook that is true. */
export function hasFlag(N: object, hook: "observed" | "enclosure"): boolean {
  const { hooks, part } = N as Hooked & { readonly part?: object };
  return hooks?.[hook] === true || (typeof part === "object" && hasFlag(part, hook));
}

/** A backend, which may have hooks. */
export interface Hooked {
  readonly hooks?: Hooks | undefined;
}

/** Whether a description is complete. Its numbers are printed into generated code, so none may be anything else. */
export function isMachine(machine: Machine | undefined): machine is Machine {
  if (machine?.ieee754 !== undefined) return machine.ieee754 === 32 || machine.ieee754 === 64;
  const { bits, signed, fractionBits, decimalPlaces = 0, policy } = (machine ?? {}) as TwosComplement;
  const isCount = (count: number, most: number): boolean => Number.isInteger(count) && count >= 0 && count <= most;
  const knowsPolicy =
    [policy?.mul, policy?.div, policy?.from].every((mode) => ROUNDINGS.includes(mode)) &&
    OVERFLOWS.includes(policy.overflow);
  return (
    isCount(bits, 64) &&
    bits > 0 &&
    isCount(fractionBits, bits) &&
    isCount(decimalPlaces, fractionBits > 0 ? 0 : 512) &&
    typeof signed === "boolean" &&
    knowsPolicy
  );
}

/** The machine whose arithmetic a backend has, if it says so. */
export function machineOf(N: object): Machine | undefined {
  return (N as Hooked).hooks?.machine;
}

/** The binary format of a backend whose values are raw numbers of up to 32 bits. */
export function narrowMachineOf(N: object): TwosComplement | undefined {
  const machine = machineOf(N);
  return machine && !machine.ieee754 && machine.bits <= 32 && !machine.decimalPlaces ? machine : undefined;
}

/** The machine that a backend itself claims to be. An heir may have other members, so it claims nothing by inheriting. */
export function ownMachineOf(N: object): Machine | undefined {
  const machine = Object.hasOwn(N, "hooks") ? machineOf(N) : undefined;
  return isMachine(machine) ? machine : undefined;
}
