import { convolve, fuse, matMul, mulEach, sumAll } from "numeric-traits";
import { Dot15, Dot16, Dot32, fixed, i16, i32, i64 } from "numeric-traits/backends";
import * as byHand from "./by-hand.js";
import { doubleWords, halfWords, SIZE, words } from "./data.js";
import type { Contest } from "./harness.js";

const Q = fixed(i32, Dot16);
const Q15 = fixed(i16, Dot15).with({ rounding: "halfCeil", overflow: "saturate" });
const Q32 = fixed(i64, Dot32);
const mulAdd = fuse(Q, (M, x, y) => M.add(M.mul(x, y), x));

/** Element-wise work on `size` values. Targets apply at the full size. */
export function bulkContests(size: number): Contest[] {
  const [a, b, rawOut] = [words(size), words(size), words(size)];
  const [x, y, out] = [Q.view(a), Q.view(b), Q.alloc(size)];
  const [shortA, shortB, rawShortOut] = [halfWords(size), halfWords(size), halfWords(size)];
  const [shortX, shortY, shortOut] = [Q15.view(shortA), Q15.view(shortB), Q15.alloc(size)];
  const [wideA, wideB, rawWideOut] = [doubleWords(size), doubleWords(size), doubleWords(size)];
  const [wideX, wideY, wideOut] = [Q32.view(wideA), Q32.view(wideB), Q32.alloc(size)];

  const contests: Omit<Contest, "elements">[] = [
    {
      name: "Q16.16 `mulEach`",
      target: 2.5,
      ours: () => mulEach(Q, x, y, out),
      rivals: {
        "`Math.imul` by hand": () => byHand.mulWords(a, b, rawOut),
        "doubles by hand": () => byHand.mulWordsByDoubles(a, b, rawOut),
      },
    },
    { name: "Q16.16 `sumAll`", target: 2, ours: () => sumAll(Q, x), rivals: { "by hand": () => byHand.sumWords(a) } },
    {
      name: "Q15 saturating `mulEach`",
      target: 5,
      ours: () => mulEach(Q15, shortX, shortY, shortOut),
      rivals: { "by hand": () => byHand.mulHalfWords(shortA, shortB, rawShortOut) },
    },
    {
      name: "Q32.32 `mulEach`",
      target: 30,
      ours: () => mulEach(Q32, wideX, wideY, wideOut),
      rivals: { "`a * b >> 32n`": () => byHand.mulDoubleWords(wideA, wideB, rawWideOut) },
    },
    {
      name: "Q16.16 fused `x * y + x`",
      target: 1 / 1.25,
      ours: () => mulAdd(x, y, out),
      rivals: { "by hand": () => byHand.mulAddWords(a, b, rawOut) },
    },
  ];
  return contests.map((contest) => ({ ...contest, elements: size }));
}

/** Matrix product and convolution, timed per multiplication. */
export function productContests(): Contest[] {
  const [a, b, rawOut] = [words(), words(), words()];
  const [x, y, out] = [Q.view(a), Q.view(b), Q.alloc(SIZE)];
  // Small taps, as a real filter has. Full-range ones would saturate at random, which slows only the rival.
  const [signal, taps, rawFiltered] = [halfWords(), halfWords(64).map((tap) => tap >> 6), halfWords(SIZE + 63)];
  const filtered = Q15.alloc(SIZE + 63);
  return [
    {
      name: "Q16.16 `matMul`, 256×256",
      elements: 256 ** 3,
      target: 3,
      ours: () => matMul(Q, x, y, { rows: 256, inner: 256, columns: 256 }, out),
      rivals: {
        "by hand, by rows": () => byHand.matMulByRows(a, b, 256, rawOut),
        "by hand, by cells": () => byHand.matMulByCells(a, b, 256, rawOut),
      },
    },
    {
      name: "Q15 `convolve`, 64 taps",
      elements: SIZE * 64,
      target: 3,
      ours: () => convolve(Q15, Q15.view(signal), Q15.view(taps), filtered),
      rivals: { "by hand": () => byHand.convolveQ15(signal, taps, rawFiltered) },
    },
  ];
}
