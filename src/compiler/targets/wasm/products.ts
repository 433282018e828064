// Sums of products, as programs in the graph. Their lengths are multiples of `LANES`.

import { memo } from "../../../core/memo.js";
import type { OperationName } from "../../../core/recording.js";
import type { Machine, TwosComplement } from "../../../core/traits/hooks.js";
import type { Kernel } from "../../../runtime/wasm/memory.js";
import { storageFor } from "../../../runtime/wasm/storage.js";
import type { Builder } from "../../graph/builder.js";
import type { Step } from "../../graph/graph.js";
import { constantStep } from "../../graph/graph.js";
import {
  callOperation,
  INDEX,
  indexOperation,
  machineOperationOf,
  readOperation,
  WORD_MACHINE,
} from "../../graph/operations.js";
import { add, shiftLeft } from "../../lowering/expressions.js";
import type { Fraction } from "../../lowering/fractions.js";
import { unitOf } from "../../lowering/fractions.js";
import { kernelOf } from "./calling.js";

const accumulators = /* @__PURE__ */ new WeakMap<object, Kernel>();
const filters = /* @__PURE__ */ new WeakMap<object, Kernel[]>();

/** A step that only machine code will run. */
function apply(
  builder: Builder,
  name: OperationName,
  takes: readonly Machine[],
  gives: Machine,
  operands: readonly (Step | number)[],
  ...parameters: unknown[]
): Step {
  return builder.apply(callOperation({ run: () => undefined, name, takes, gives, parameters }), ...operands);
}

/** total + a × b, with the product rounded as `mul` rounds it. */
function addProduct(builder: Builder, machine: Machine, total: Step, a: Step, b: Step): Step {
  return builder.apply(
    machineOperationOf("add", machine),
    total,
    builder.apply(machineOperationOf("mul", machine), a, b),
  );
}

const zeroOf = (machine: Machine): Step => constantStep(!machine.ieee754 && machine.bits > 32 ? 0n : 0);

/**
 * `Kernels.accumulate`, with addresses in place of offsets, and the address of the totals once more at the end. Lanes run
 * across totals, so each keeps the order of the plain loop.
 */
export function accumulateKernel(machine: Machine): Kernel {
  const Class = storageFor(machine);
  const read = readOperation(Class);
  return memo(accumulators, machine, () =>
    kernelOf((builder) => {
      const [totals, rows, stride, factors, count, length] = [0, 1, 2, 3, 4, 5].map(() => builder.input());
      return builder.loop(length, [], [Class], (outer, column) =>
        outer.loop(count, [outer.apply(read, totals, column)], [], (inner, row, [total]) => {
          const rowStart = apply(inner, "mul", [INDEX, WORD_MACHINE], WORD_MACHINE, [row, stride]);
          const place = apply(inner, "add", [INDEX, WORD_MACHINE], WORD_MACHINE, [column, rowStart]);
          return [addProduct(inner, machine, total, inner.apply(read, rows, place), inner.apply(read, factors, row))];
        }),
      );
    }),
  );
}

/** How many results the filter gives at a time. */
export const FILTER_RESULTS = 32;

/**
 * A filter of a signed 16-bit format with 32-bit sums, which the caller must have proved wide enough. It reads pairs of
 * samples and of taps as words, so that one instruction takes two products: even results come from the window as it lies,
 * and odd ones from the window one sample on. It takes the counts of result pairs and of tap pairs, and then the addresses of
 * the two windows, the reversed taps, their low bytes, and the results. The low bytes are read only `inBytes`.
 */
export function filterKernel(format: TwosComplement, inBytes: boolean): Kernel {
  const read = readOperation(storageFor(WORD_MACHINE));
  const exactSum =
    (split: boolean) =>
    (_: unknown, [high, low]: Fraction[]): Fraction => ({
      top: split ? add(shiftLeft(high.top, 8), low.top) : high.top,
      bottom: unitOf(format) ** 2n,
    });
  const write =
    (split: boolean) =>
    (builder: Builder): Step[] => {
      const [resultPairs, tapPairs, even, odd, taps, lowBytes] = [0, 1, 2, 3, 4, 5].map(() => builder.input());
      return builder.loop(resultPairs, [], [storageFor(WORD_MACHINE)], (outer, pair) => {
        const sumsWith = (factors: Step): Step[] =>
          outer.loop(tapPairs, [zeroOf(format), zeroOf(format)], [], (inner, tap, totals) => {
            const [place, factor] = [inner.apply(indexOperation("add"), pair, tap), inner.apply(read, factors, tap)];
            const onWords = (name: OperationName, a: Step, b: Step): Step =>
              inner.apply(machineOperationOf(name, WORD_MACHINE), a, b);
            return [even, odd].map((window, at) =>
              onWords("add", totals[at], onWords("dotHalves", inner.apply(read, window, place), factor)),
            );
          });
        const parts = (split ? [taps, lowBytes] : [taps]).map(sumsWith);
        const [first, second] = [0, 1].map((at) =>
          apply(
            outer,
            "polynomial",
            parts.map(() => WORD_MACHINE),
            format,
            parts.map((sums) => sums[at]),
            exactSum(split),
          ),
        );
        const halves = [
          apply(outer, "and", [format, WORD_MACHINE], WORD_MACHINE, [first, 0xffff]),
          apply(outer, "shl", [format], WORD_MACHINE, [second], 16),
        ];
        return [apply(outer, "or", [WORD_MACHINE, WORD_MACHINE], WORD_MACHINE, halves)];
      });
    };
  return memo(filters, format, () => [false, true].map((split) => kernelOf(write(split))))[+inBytes];
}
