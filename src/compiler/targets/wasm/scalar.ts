import type { TwosComplement } from "../../../core/traits/hooks.js";
import { Body, I64 } from "./body.js";
import { lazyWasm } from "./lazy-module.js";
import { wordOperation } from "./word-operations.js";
import { wordsOf } from "./words.js";

type Operation = (a: bigint, b: bigint) => bigint;

/** Stands for "this throws". If it is the true result, the caller only takes the slow way to it. */
const REFUSED = 0x5555_5555_0000_0000n;

/** A format that is used only now and then is not worth a module. */
const COLD_CALLS = 200;

/**
 * `mul` or `div` of a machine format of 33 to 64 bits, as one call to WebAssembly. `twin`, the same operation in
 * bigints, runs where there is none, and words the errors.
 */
export function machineOperation(format: TwosComplement, member: "mul" | "div", twin: Operation): Operation {
  const wasm = lazyWasm<{ run: Operation }>(() => {
    const body = new Body([I64, I64]);
    const { value, fails } = wordOperation(body, format, member, [0, 1]);
    return body.module(fails === undefined ? value : wordsOf(body).select(fails, REFUSED, value), true);
  });
  const { signed } = format;
  let calls = 0;
  return (a, b) => {
    if (typeof a !== "bigint" || typeof b !== "bigint" || (calls < COLD_CALLS && ++calls)) return twin(a, b);
    const word = wasm()?.run(a, b) ?? REFUSED;
    return word === REFUSED ? twin(a, b) : signed ? word : BigInt.asUintN(64, word);
  };
}
