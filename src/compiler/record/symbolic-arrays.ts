// Packed arrays in a recording, and the plain numbers that index them.

import { memo } from "../../core/memo.js";
import type { Machine } from "../../core/traits/hooks.js";
import type { Packed } from "../../core/traits/packed.js";
import { lengthOf, storageName } from "../../core/traits/packed.js";
import { PUSH_FOLD } from "../../runtime/fold.js";
import type { Storage } from "../../runtime/wasm/storage.js";
import { classOf } from "../../runtime/wasm/storage.js";
import {
  callOperation,
  checkedIndex,
  DOUBLE,
  INDEX,
  indexOperation,
  MAX_INDEX,
  readOperation,
} from "../graph/operations.js";
import type { Context } from "./context.js";
import type { Slice } from "./shapes.js";
import { slices } from "./shapes.js";
import { INDEX_KEY, termOf, unrecordable } from "./symbols.js";

type Run = (...operands: unknown[]) => unknown;

/** What is known of a symbol that stands for a plain number. */
interface Facts {
  readonly format: Machine;
  /** The length that it is known to be below. */
  readonly below?: unknown;
  /** The index that it is, straight from the value whose `toNumber` it is. */
  readonly asIndex?: () => unknown;
}

const WRITING_METHODS = ["set", "fill", "copyWithin", "sort", "reverse"];
const EXACTLY = ["exact", "throw"];

/** Makes symbolic arrays, and records the arithmetic of their indices. */
export class SymbolicArrays {
  private readonly context: Context;
  private readonly facts = new Map<unknown, Facts>();
  private readonly wholes = new Set<unknown>();
  private readonly indexers = new Map<Run, Run>();
  private readonly measuring = callOperation({
    run: lengthOf,
    label: "an array from outside the arguments",
    takes: ["array"],
    gives: INDEX,
  });

  constructor(context: Context) {
    this.context = context;
  }

  /** Notes that a symbol stands for a plain number, and returns it. */
  noted<Value>(symbol: Value, facts: Facts): Value {
    if (termOf(symbol)) this.facts.set(symbol, facts);
    return symbol;
  }

  /** The format of a symbol that stands for a plain number. */
  formatOfNumber(symbol: unknown): Machine | undefined {
    return this.facts.get(symbol)?.format;
  }

  /** Whether a symbol stands for the array of a slice. */
  isArray(symbol: unknown): boolean {
    return this.wholes.has(symbol);
  }

  /** `toNumber` of a value. */
  numberOf(N: object, toNumber: Run, value: unknown): unknown {
    const { calls } = this.context;
    const indexer = memo(this.indexers, toNumber, () => (each: unknown) => checkedIndex(toNumber(each)));
    const asIndex = (): unknown =>
      calls.step(indexer, [value], { name: "convert", takes: [N], gives: INDEX, parameters: EXACTLY }, "an index");
    return this.noted(
      calls.step(
        toNumber,
        [value],
        { name: "convert", takes: [N], gives: DOUBLE, parameters: ["halfEven", "wrap"] },
        "toNumber",
      ),
      { format: DOUBLE, asIndex },
    );
  }

  /** A plain number as an index or a count. The recorded code fails unless it is whole and not negative. */
  indexOf(number: unknown): unknown {
    const facts = this.facts.get(number);
    if (facts?.format === INDEX) return number;
    const index =
      facts?.asIndex?.() ??
      this.context.calls.step(
        checkedIndex,
        [number],
        { name: "convert", takes: [DOUBLE], gives: INDEX, parameters: EXACTLY },
        "an index",
      );
    return this.noted(index, { format: INDEX });
  }

  /** An operation on two indices. */
  compute(name: Parameters<typeof indexOperation>[0], a: unknown, b: unknown): unknown {
    const operation = indexOperation(name);
    if (name === "add" && a === 0) return b;
    if (!termOf(a) && !termOf(b)) return (operation.run as Run)(a, b);
    return this.noted(this.context.tracer.apply(operation, [a, b]), { format: INDEX });
  }

  /** The element at an index. */
  element({ Class, array, offset, length }: Slice, number: unknown): unknown {
    const index =
      this.facts.get(number)?.below === length ? number : this.compute("checkIndex", this.indexOf(number), length);
    return this.context.tracer.apply(readOperation(Class), [array, this.compute("add", offset, index)]);
  }

  /** The slice of a symbolic array, or of a packed array from outside. */
  sliceOf(list: unknown): Slice | undefined {
    return (
      slices.get(list as object) ??
      (storageName(list) ? slices.get(this.ofWhole(classOf(list), list, "unknown")) : undefined)
    );
  }

  /** The symbolic array for all of an array that the recorded code did not lay out itself. */
  ofWhole(Class: Storage, array: unknown, extent: Slice["extent"]): object {
    return this.make({ Class, array, offset: 0, length: this.context.tracer.apply(this.measuring, [array]), extent });
  }

  /** An argument of `subarray` as a position from 0 to the length. A negative constant counts from the end. */
  private position(given: unknown, length: unknown): unknown {
    if (termOf(given)) return this.compute("min", this.indexOf(given), length);
    const whole = Math.trunc(Number(given)) || 0;
    const size = whole === 0 ? 0 : this.compute("min", Math.min(Math.abs(whole), MAX_INDEX), length);
    return whole < 0 ? this.compute("sub", length, size) : size;
  }

  /** The symbolic array for a slice. */
  make(slice: Slice): object {
    const { context } = this;
    const { Class, array, offset, length, extent } = slice;
    const allowed = "use map, reduce, subarray, length, [i], mapWithState, or the library's functions on arrays";
    const refuse = (what: string, wayOut = allowed): never =>
      context.ledger.abort(unrecordable(`${what} a packed argument`, wayOut));
    const refuseWrite = (): never => refuse("write to", `${allowed}; code that writes to arrays is better left plain`);
    const sweep = (
      initial: unknown,
      outputs: unknown[],
      step: (state: unknown, element: unknown, index: number) => unknown[],
    ): unknown[] =>
      context.sweep([symbolic], initial, outputs, (state, [element], index) =>
        step(state, element, index),
      ) as unknown[];
    const reduce = (step: Run, ...initial: unknown[]): unknown =>
      initial.length === 0
        ? (symbolic as Packed<unknown>)
            .subarray(1)
            .reduce(
              (total, element, index) => step(total, element, this.compute("add", 1, index), symbolic),
              this.element(slice, 0),
            )
        : sweep(initial[0], [], (total, element, index) => [step(total, element, index, symbolic)])[0];
    const members: Record<PropertyKey, unknown> = {
      length: this.facts.has(length) ? length : this.noted(length, { format: INDEX }),
      reduce,
      map: (transform: Run) =>
        sweep(undefined, [symbolic], (_, element, index) => [undefined, transform(element, index, symbolic)])[1],
      subarray: (start: unknown, end: unknown) => {
        const [first, last] = [this.position(start, length), end === undefined ? length : this.position(end, length)];
        return this.make({
          Class,
          array,
          offset: this.compute("add", offset, first),
          length: first === 0 ? last : this.compute("sub", last, this.compute("min", first, last)),
          extent: extent === "whole" ? { viewOf: symbolic } : extent,
        });
      },
      [PUSH_FOLD]: (step: Run, first: unknown) => reduce((total, element) => step(total, element), first),
      [Symbol.iterator]: () => refuse("iterate over"),
    };
    const read = (_: object, key: string | symbol): unknown => {
      if (Object.hasOwn(members, key)) return members[key];
      if (WRITING_METHODS.includes(key as string)) refuseWrite();
      const { ledger } = context;
      const index =
        key === INDEX_KEY
          ? ledger.pendingIndex
          : typeof key === "string" && `${+key}` === key
            ? +key
            : refuse(`use ${String(key)} of`);
      ledger.pendingIndex = undefined;
      return this.element(slice, index);
    };
    const symbolic: object = new Proxy({}, { get: read, set: refuseWrite, ownKeys: () => refuse("list the keys of") });
    slices.set(symbolic, slice);
    this.wholes.add(array);
    return symbolic;
  }
}
