import type { Numeric } from "../../src/index.js";
import { chainRule } from "../../src/toolkit/index.js";
import type { FunctionName } from "../../src/toolkit/shared.js";
import { BINARY_FUNCTIONS, UNARY_FUNCTIONS } from "../../src/toolkit/shared.js";
import type { Dual } from "./types.js";
import { pair } from "./types.js";

type Part<T> = Numeric<T> & Record<FunctionName, (...values: T[]) => T> & Partial<Record<"pi" | "e" | "tau", T>>;

/** The functions and constants of a part, on dual numbers, by the chain rule. */
export function dualElementary<T>(E: Part<T>, checked: (x: Dual<T>) => Dual<T>): object {
  const { zero } = E;
  const unary = UNARY_FUNCTIONS.filter((name) => name in E).map((name) => {
    const [run, slope] = [E[name], chainRule(E, name)];
    const onDuals = (x: Dual<T>): Dual<T> => {
      const value = run(checked(x).value);
      return pair(value, slope(value, x.value, x.derivative, zero, zero));
    };
    return [name, onDuals];
  });
  const binary = BINARY_FUNCTIONS.filter((name) => name in E).map((name) => [name, differentiated(E, name, checked)]);
  const constants = (["pi", "e", "tau"] as const)
    .filter((name) => name in E)
    .map((name) => [name, Object.freeze(pair(E[name] as T, zero))]);
  return Object.fromEntries([...unary, ...binary, ...constants]);
}

/** An operation of a part on two dual numbers. */
export function differentiated<T>(
  N: Numeric<T>,
  name: "mul" | "div" | "rem" | (typeof BINARY_FUNCTIONS)[number],
  checked: (x: Dual<T>) => Dual<T>,
): (a: Dual<T>, b: Dual<T>) => Dual<T> {
  const [run, slope] = [Reflect.get(N, name) as (a: T, b: T) => T, chainRule(N, name)];
  return (a, b) => {
    const value = run(checked(a).value, checked(b).value);
    return pair(value, slope(value, a.value, a.derivative, b.value, b.derivative));
  };
}
