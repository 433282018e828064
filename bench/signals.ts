import { convertEach, convolveExact, matMulExact } from "numeric-traits";
import { Dot15, Dot16, Dot31, f32, fixed, i16, i32 } from "numeric-traits/backends";
import { halfWords, randomBetween, SIZE, words } from "./data.js";
import { type Contest, ownCopy, storing } from "./harness.js";

const Q = fixed(i32, Dot16);
const Q15 = fixed(i16, Dot15).with({ overflow: "saturate" });
const Q31 = fixed(i32, Dot31).with({ overflow: "saturate" });
const [SAMPLES, TAPS] = [48_000, 64];

/** A filter loop of its own, around the statements that start, extend and finish one sum. */
function filterByHand(start: string, term: string, finish: string, scope: Record<string, unknown>): () => unknown {
  return ownCopy(
    `() => { for (let i = 0; i < out.length; i++) { ${start};
      for (let k = Math.max(0, i - signal.length + 1), last = Math.min(i, taps.length - 1); k <= last; k++) { ${term}; }
      out[i] = ${finish}; } return out; }`,
    scope,
  );
}

function shortFilter(name: string, target: number, taps: Int16Array): Contest {
  const [signal, out, filtered] = [halfWords(SAMPLES), halfWords(SAMPLES + TAPS - 1), Q15.alloc(SAMPLES + TAPS - 1)];
  const saturated = "Math.max(-32768, Math.min(32767, Math.floor(sum / 32768)))";
  return {
    name,
    elements: SAMPLES * TAPS,
    target,
    ours: () => convolveExact(Q15, Q15.view(signal), Q15.view(taps), filtered),
    rivals: {
      "by hand": filterByHand("let sum = 0", "sum += signal[i - k] * taps[k]", saturated, { signal, taps, out }),
    },
  };
}

function longFilter(): Contest {
  const [signal, taps, out] = [words(SAMPLES), words(TAPS).map((tap) => tap >> 5), words(SAMPLES + TAPS - 1)];
  const filtered = Q31.alloc(out.length);
  // The rounded sum of doubles says which multiple of 2^32 the exact low word lacks.
  const rival = filterByHand(
    "let sum = 0, low = 0",
    "const x = signal[i - k], y = taps[k]; sum += x * y; low = (low + Math.imul(x, y)) | 0",
    "Math.max(-2147483648, Math.min(2147483647, Math.floor((sum - (low & 2147483647)) / 2147483648 + 0.5)))",
    { signal, taps, out },
  );
  return {
    name: "Q31 `convolveExact`, 64 taps",
    elements: SAMPLES * TAPS,
    target: 2,
    ours: () => convolveExact(Q31, Q31.view(signal), Q31.view(taps), filtered),
    rivals: { "by hand": rival },
  };
}

function matrixProduct(): Contest {
  const [a, b, out, product] = [words(), words(), words(), Q.alloc(SIZE)];
  const rival = ownCopy<() => Int32Array>(
    `() => { for (let i = 0; i < 65536; i++) turned[(i & 255) << 8 | i >> 8] = b[i];
      for (let row = 0; row < 65536; row += 256) for (let column = 0; column < 256; column++) {
        let high = 0, low = 0;
        for (let k = 0, at = column << 8; k < 256; k++) {
          const x = a[row + k], y = turned[at + k], lows = Math.imul(x & 65535, y & 65535);
          high = (high + Math.imul(x >> 16, y) + Math.imul(x & 65535, y >> 16) + (lows >>> 16)) | 0;
          low = (low + (lows & 65535)) | 0;
        }
        out[row + column] = high + (low >> 16);
      } return out; }`,
    { a, b, out, turned: words() },
  );
  return {
    name: "Q16.16 `matMulExact`, 256×256",
    elements: 256 ** 3,
    target: 2,
    ours: () => matMulExact(Q, Q.view(a), Q.view(b), { rows: 256, inner: 256, columns: 256 }, product),
    rivals: { "by hand": rival },
  };
}

function conversions(): Contest[] {
  const [floats, shorts] = [new Float32Array(SIZE).map(() => randomBetween(-1, 1)), halfWords()];
  const [packed, back] = [Q15.alloc(SIZE), new Float32Array(SIZE)];
  const nearest = "Math.max(-32768, Math.min(32767, floats[i] * 32768 + 6755399441055744 - 6755399441055744))";
  return [
    {
      name: "`convertEach`, `f32` to Q15",
      ours: () => convertEach(f32, Q15, floats, { out: packed, overflow: "saturate" }),
      rivals: { "by hand": storing(nearest, { floats, out: halfWords() }) },
    },
    {
      name: "`convertEach`, Q15 to `f32`",
      ours: () => convertEach(Q15, f32, Q15.view(shorts), { out: back }),
      rivals: { "by hand": storing("shorts[i] * (1 / 32768)", { shorts, out: new Float32Array(SIZE) }) },
    },
  ].map((contest) => ({ ...contest, elements: SIZE, target: 2 }));
}

/** Sums of products that round once, timed per multiplication, and conversions of buffers. */
export function signalContests(): Contest[] {
  const ordinaryTaps = halfWords(TAPS).map((tap) => tap >> 5);
  return [
    shortFilter("Q15 `convolveExact`, 64 taps", 15, ordinaryTaps),
    shortFilter("Q15 `convolveExact`, full-scale taps", 2, halfWords(TAPS)),
    longFilter(),
    matrixProduct(),
    ...conversions(),
  ];
}
