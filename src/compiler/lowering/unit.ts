import type { Expr, FloatInstruction, FloatType, RingStep } from "./expressions.js";

/** The width of a register for whole numbers. */
export type Width = 16 | 32 | 64;

/** A target cannot compute an expression. The operation is then left to a more general target, or to its definition. */
export class Unsupported {}

/** The instructions of a target, on its own kind of register. Operands of one instruction are of one width or type. */
export interface Unit<Register> {
  /** Rising. */
  readonly widths: readonly Width[];
  /** Whether doubles are the way to divide, and to hold whole numbers that are too wide for the registers. */
  readonly prefersDoubles: boolean;
  readonly whole: (value: bigint, width: Width) => Register;
  readonly float: (value: number, type: FloatType) => Register;
  readonly truth: (value: boolean) => Register;
  /** Wrapping arithmetic. */
  readonly ring: Readonly<Record<RingStep, (a: Register, b: Register) => Register>>;
  readonly order: Readonly<
    Record<"less" | "equal" | "min" | "max", (a: Register, b: Register, signed: boolean) => Register>
  >;
  readonly shiftLeft: (x: Register, count: number) => Register;
  readonly shiftRight: (x: Register, count: number, signed: boolean) => Register;
  /** Drops high bits, or adds them as the sign says. */
  readonly resize: (x: Register, width: Width, signed: boolean) => Register;
  readonly logic: Readonly<Record<"both" | "either", (a: Register, b: Register) => Register>> & {
    readonly not: (x: Register) => Register;
  };
  readonly select: (test: Register, yes: Register, no: Register) => Register;
  readonly ieee: Readonly<Record<FloatInstruction, (a: Register, b: Register) => Register>>;
  /** From a whole number or another float. */
  readonly toFloat: (x: Register, type: FloatType, signed: boolean) => Register;
  /** The low bits of a whole float that is below 2^51, or for a single 2^22. */
  readonly toWhole: (x: Register, width: Width) => Register;
  /** The truncated quotient. It must not trap on a zero divisor. */
  readonly divide?: (n: Register, d: Register, signed: boolean) => Register;
  readonly leadingZeros?: (x: Register) => Register;
  readonly shiftBy?: (x: Register, count: Register, direction: "left" | "right") => Register;
  /** The rewrite rules of a target: the low bits of an expression by some instruction that only it has. */
  readonly rewrite?: (x: Expr, width: Width, low: (x: Expr, width: Width) => Register) => Register | undefined;
}
