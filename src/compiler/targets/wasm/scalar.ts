import type { TwosComplement } from "../../../core/traits/hooks.js";
import { either, select, whole } from "../../lowering/expressions.js";
import { registerOf } from "../../lowering/machine-values.js";
import { lowerOperation } from "../../lowering/operations.js";
import type { Lowered } from "../../lowering/rounding.js";
import { Selector } from "../../lowering/select-instructions.js";
import { Body, I64 } from "./body.js";
import { lazyWasm } from "./lazy-module.js";
import { scalarUnit } from "./scalar-unit.js";

type WordOperation = (a: bigint, b: bigint) => bigint;

/** Stands for "this throws". If it is the true result, the caller only takes the slow way to it. */
const REFUSED = 0x5555_5555_0000_0000n;

/** A format that is used only now and then is not worth a module. */
const COLD_CALLS = 200;

/**
 * `mul` or `div` of a machine format of 33 to 64 bits, as one call to WebAssembly. `fallback`, the same operation in
 * bigints, runs where WebAssembly is missing, and throws the errors.
 */
export function machineOperation(
  format: TwosComplement,
  member: "mul" | "div",
  fallback: WordOperation,
): WordOperation {
  const wasm = lazyWasm<{ run: WordOperation }>(() => {
    const body = new Body([I64, I64]);
    const [unit, operands] = [scalarUnit(body), body.parameters.map((word) => registerOf(format, word))];
    const { value, fails } = lowerOperation(
      member,
      { takes: [format, format], gives: format, parameters: [] },
      operands,
    ) as Lowered;
    return body.module(new Selector(unit).value(select(either(fails), whole(REFUSED), value), 64), true);
  });
  const { signed } = format;
  let calls = 0;
  return (a, b) => {
    if (typeof a !== "bigint" || typeof b !== "bigint" || (calls < COLD_CALLS && ++calls)) return fallback(a, b);
    const word = wasm()?.run(a, b) ?? REFUSED;
    return word === REFUSED ? fallback(a, b) : signed ? word : BigInt.asUintN(64, word);
  };
}
