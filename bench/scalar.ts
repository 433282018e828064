import { iterate } from "iterare";
import { sum } from "mathjs";
import { dotProduct, type Numeric, range, sumAll } from "numeric-traits";
import { Dot16, Dot32, fixed, i32, i64, number } from "numeric-traits/backends";
import * as byHand from "./by-hand.js";
import { doubleWords, randomBetween, words } from "./data.js";
import type { Contest } from "./harness.js";

const Q = fixed(i32, Dot16);
const Q32 = fixed(i64, Dot32);

/** A stranger's backend. Its operations are as cheap as any can be, so no overhead hides behind them. */
const wrapping: Numeric<number> = {
  name: "wrapping",
  zero: 0,
  add: (a, b) => (a + b) | 0,
  sub: (a, b) => (a - b) | 0,
  mul: (a, b) => Math.imul(a, b),
  equals: (a, b) => a === b,
  createTruncating: (value) => Number(value) | 0,
};

function dotWrapping(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total = (total + Math.imul(a[i], b[i])) | 0;
  return total;
}

type Words = ReturnType<typeof Q.alloc>;
type DoubleWords = ReturnType<typeof Q32.alloc>;

function userDot(a: Words, b: Words): unknown {
  let total = Q.zero;
  for (let i = 0; i < a.length; i++) total = Q.add(total, Q.mul(a[i], b[i]));
  return total;
}

function userDivide(a: Words, b: Words, out: Words): Words {
  for (let i = 0; i < a.length; i++) out[i] = Q.div(a[i], b[i]);
  return out;
}

function divideByBigInt(a: Int32Array, b: Int32Array, out: Int32Array): Int32Array {
  for (let i = 0; i < a.length; i++) out[i] = Number((BigInt(a[i]) << 16n) / BigInt(b[i]));
  return out;
}

function userMultiply(a: DoubleWords, b: DoubleWords, out: DoubleWords): DoubleWords {
  for (let i = 0; i < a.length; i++) out[i] = Q32.mul(a[i], b[i]);
  return out;
}

/** iterare has no range, so it gets the quickest kind of iterator. */
function counter(count: number): IterableIterator<number> {
  let next = 0;
  return {
    next: () => (next < count ? { value: next++, done: false } : { value: undefined, done: true }),
    [Symbol.iterator]() {
      return this;
    },
  };
}

/** Scalar operations, folds and sequences, on `size` values. Targets apply at the full size. */
export function scalarContests(size: number): Contest[] {
  const [a, b] = [words(size), words(size).map((word) => word || 1)];
  const [x, y] = [Q.view(a), Q.view(b)];
  const [rawListA, rawListB, listX, listY] = [[...a], [...b], [...x], [...y]] as const;
  const [wideA, wideB] = [doubleWords(size), doubleWords(size)];
  const [wideX, wideY] = [Q32.view(wideA), Q32.view(wideB)];
  const [out, rawOut, wideOut, rawWideOut] = [
    Q.alloc(size),
    new Int32Array(size),
    Q32.alloc(size),
    new BigInt64Array(size),
  ];
  const doubles = Array.from({ length: size }, () => randomBetween(-1e9, 1e9));
  const dotRivals = {
    "`Math.imul` by hand": () => byHand.dotInlined(a, b),
    "doubles by hand": () => byHand.dotByDoubles(a, b),
  };

  const contests: Omit<Contest, "elements">[] = [
    { name: "your loop of Q16.16 `add` and `mul`", target: 1 / 1.3, ours: () => userDot(x, y), rivals: dotRivals },
    { name: "`dotProduct`, packed Q16.16", target: 1 / 1.25, ours: () => dotProduct(Q, x, y), rivals: dotRivals },
    {
      name: "`dotProduct`, Q16.16 in arrays",
      target: 1 / 1.25,
      ours: () => dotProduct(Q, listX, listY),
      rivals: { "`Math.imul` by hand": () => byHand.dotOfArrays(rawListA, rawListB) },
    },
    {
      name: "`dotProduct`, plain-object backend",
      target: 1 / 1.25,
      ours: () => dotProduct(wrapping, rawListA, rawListB),
      rivals: { "by hand": () => dotWrapping(rawListA, rawListB) },
    },
    {
      name: "your loop of Q16.16 `div`",
      target: 10,
      ours: () => userDivide(x, y, out),
      rivals: { BigInt: () => divideByBigInt(a, b, rawOut) },
    },
    {
      name: "your loop of Q32.32 `mul`",
      target: 10,
      ours: () => userMultiply(wideX, wideY, wideOut),
      rivals: { "`a * b >> 32n`": () => byHand.mulDoubleWords(wideA, wideB, rawWideOut) },
    },
    {
      name: "`sumAll(number)`",
      target: 8,
      ours: () => sumAll(number, doubles),
      rivals: { mathjs: () => sum(doubles) },
    },
    {
      name: "range, map, filter, sum",
      target: 2,
      ours: () =>
        sumAll(
          number,
          range(number, 0, size)
            .map((n) => n * 3)
            .filter((n) => (n & 1) === 0),
        ),
      rivals: {
        iterare: () =>
          iterate(counter(size))
            .map((n) => n * 3)
            .filter((n) => (n & 1) === 0)
            .reduce((total, n) => total + n, 0),
      },
    },
  ];
  return contests.map((contest) => ({ ...contest, elements: size }));
}
