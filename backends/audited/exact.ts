import type { Ratio, Rounding } from "../../src/index.js";
import {
  addRatios,
  divideRatios,
  divideRounded,
  multiplyRatios,
  numberToRatio,
  ratioToNumber,
  subtractRatios,
} from "../../src/toolkit/index.js";

/** An operation on ratios. Its first `operands` arguments are values; it gets those as ratios, and the rest as they are. */
export interface ExactOperation {
  readonly operands: number;
  /** Where there is none, the result is exact as it stands. */
  readonly exact?: (...inputs: never[]) => Ratio;
  /** Making a value is checked, but is no operation. */
  readonly makes?: boolean;
}

const negated = ({ numerator, denominator }: Ratio): Ratio => ({ numerator: -numerator, denominator });
const whole = (numerator: bigint): Ratio => ({ numerator, denominator: 1n });

/** The members that an audit watches, with their exact results. */
export function exactOperations(): Record<string, ExactOperation> {
  const making: ExactOperation = {
    operands: 0,
    makes: true,
    exact: (value: number | bigint) => (typeof value === "bigint" ? whole(value) : numberToRatio(value)),
  };
  return {
    add: { operands: 2, exact: addRatios },
    sub: { operands: 2, exact: subtractRatios },
    mul: { operands: 2, exact: multiplyRatios },
    div: { operands: 2, exact: divideRatios },
    mulAdd: { operands: 3, exact: (a: Ratio, b: Ratio, c: Ratio) => addRatios(multiplyRatios(a, b), c) },
    mulDiv: { operands: 3, exact: (a: Ratio, b: Ratio, c: Ratio) => divideRatios(multiplyRatios(a, b), c) },
    neg: { operands: 1, exact: negated },
    abs: { operands: 1, exact: (a: Ratio) => (a.numerator < 0n ? negated(a) : a) },
    round: {
      operands: 1,
      exact: (a: Ratio, mode: Rounding = "halfEven") => whole(divideRounded(a.numerator, a.denominator, mode)),
    },
    // A count that the backend refuses is not worth a huge shift here.
    shl: {
      operands: 1,
      exact: (a: Ratio, count: number) => multiplyRatios(a, whole(1n << BigInt(Math.min(count, 0x10_0000)))),
    },
    ...Object.fromEntries(["rem", "min", "max", "and", "or", "xor"].map((name) => [name, { operands: 2 }])),
    ...{ not: { operands: 1 }, shr: { operands: 1 } },
    fromRatio: { operands: 0, exact: (ratio: Ratio) => divideRatios(whole(ratio.numerator), whole(ratio.denominator)) },
    ...{ from: making, createChecked: making, createSaturating: making, createTruncating: making },
  };
}

/** The elementary functions, with results in doubles. */
export function estimatedOperations(): Record<string, ExactOperation> {
  const names =
    "sqrt cbrt hypot exp log log2 log10 pow sin cos tan asin acos atan atan2 sinh cosh tanh expm1 log1p asinh acosh atanh".split(
      " ",
    );
  const estimates: Record<string, (...values: number[]) => number> = {
    ...Object.fromEntries(names.map((name) => [name, Reflect.get(Math, name)])),
    sinPi: (x) => (x % 1 === 0 ? 0 : Math.sin(Math.PI * (x % 2))),
    cosPi: (x) => (Math.abs(x % 1) === 0.5 ? 0 : Math.cos(Math.PI * (x % 2))),
    exp2: (x) => 2 ** x,
    toRadians: (x) => x * (Math.PI / 180),
    toDegrees: (x) => x * (180 / Math.PI),
  };
  const operationOf = (name: string, estimate: (...values: number[]) => number): ExactOperation => ({
    operands: estimate.length,
    exact: (...ratios: Ratio[]) => {
      const operands = ratios.slice(0, estimate.length).map((ratio) => ratioToNumber(ratio));
      const result = estimate(...operands);
      // At a pole the infinity is the result. Anywhere else it stands for a number past every double, as zero may for one below.
      const isPole = /^(log1p|atanh)$/.test(name) || (operands[0] === 0 && ratios[0].numerator === 0n);
      if (Math.abs(result) === Infinity && !isPole) return whole(BigInt(Math.sign(result)) << 1024n);
      const vanishes = result === 0 && !isPole && /^(exp|pow|toRadians|atan2)/.test(name);
      return vanishes ? { numerator: 1n, denominator: 1n << 1080n } : numberToRatio(result);
    },
  });
  return Object.fromEntries(Object.entries(estimates).map(([name, estimate]) => [name, operationOf(name, estimate)]));
}
