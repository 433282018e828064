import { addEach, convolve, divEach, matMul, mulEach, scaleEach } from "numeric-traits";
import {
  Dot16,
  decimal,
  f32,
  fixed,
  i8,
  i16,
  i32,
  i64,
  i128,
  int,
  number,
  u8,
  u32,
  u64,
  uint,
} from "numeric-traits/backends";
import { describe, expect, test } from "vitest";
import { outcome } from "../support/formats.js";
import { boxed } from "../support/strangers.js";

const Q = fixed(i32, Dot16);
const counting = (length, first = 0) => Array.from({ length }, (_, index) => first + index);

describe("packed arrays", () => {
  test("are real typed arrays of the smallest class", () => {
    const backends = [int(3), u8, int(9), uint(16), Q, u32, int(33), u64, f32, number];
    const classes = [
      Int8Array,
      Uint8Array,
      Int16Array,
      Uint16Array,
      Int32Array,
      Uint32Array,
      BigInt64Array,
      BigUint64Array,
      Float32Array,
      Float64Array,
    ];
    expect(backends.map((N) => N.alloc(2).constructor)).toEqual(classes);
    expect(["alloc" in i128, "alloc" in decimal(2)]).toEqual([false, false]);
  });

  test("view and unwrap copy nothing, and pack copies", () => {
    const raw = Int32Array.of(1, 2);
    expect(Q.unwrap(Q.view(raw))).toBe(raw);
    expect(Q.pack(raw).buffer).not.toBe(raw.buffer);
    expect(Q.pack(new Set([1, 2]))).toEqual(raw);
  });

  test("refuse the wrong class, values and lengths", () => {
    const wrong = [
      () => Q.view(new Uint32Array(1)),
      () => Q.view([1]),
      () => Q.pack([0.5]),
      () => Q.pack([1n]),
      () => i64.pack([1]),
      () => f32.pack([0.1]),
      () => Q.alloc(-1),
      () => Q.pack(3),
    ];
    expect(wrong.map(outcome)).toEqual(wrong.map(() => "invalid-argument"));
    const tooLarge = [
      () => int(12).view(Int16Array.of(0, 2048)),
      () => uint(40).view(BigUint64Array.of(1n << 40n)),
      () => i8.pack([128]),
    ];
    expect(tooLarge.map(outcome)).toEqual(tooLarge.map(() => "overflow"));
    expect(outcome(() => Q.alloc(2 ** 50))).toBe("limit");
  });
});

test("results are `out`, or a new array like the first input", () => {
  const out = [0, 0];
  expect(addEach(i16, i16.pack([1, 2]), [3, 4], out)).toBe(out);
  expect([out, addEach(i16, [1], i16.pack([2])), addEach(i16, i16.pack([1]), [2])]).toEqual([
    [4, 6],
    [3],
    Int16Array.of(3),
  ]);
  expect(scaleEach(boxed, [{ n: 2 }], { n: 3 })).toEqual([{ n: 6 }]);
  expect(convolve(decimal(1), [10n, 20n], [5n, 10n])).toEqual([5n, 20n, 20n]);
});

describe.each([5, 5000])("with %i elements", (length) => {
  test.each([ArrayBuffer, SharedArrayBuffer])("overlapping views of one %o read the inputs as they were", (Memory) => {
    for (const [aAt, bAt, outAt] of [
      [0, 0, 0],
      [0, 2, 0],
      [0, 2, 1],
      [1, 2, 0],
      [0, 1, 2],
      [2, 0, 2],
    ]) {
      const all = i32.view(new Int32Array(new Memory(4 * (length + 2))));
      all.set(counting(length + 2));
      const [a, b, out] = [aAt, bAt, outAt].map((at) => all.subarray(at, at + length));
      expect([...mulEach(i32, a, b, out)]).toEqual(counting(length).map((index) => (index + aAt) * (index + bAt)));
    }
  });

  test.each([i32, i64])("on $name, a throw leaves the results before it in `out`, and inputs unchanged", (base) => {
    const N = base.with({ overflow: "throw" });
    const original = [...counting(length - 2, 1).map(N.from), N.maxValue, N.one];
    const [a, out] = [N.pack(original), N.alloc(length)];
    expect(outcome(() => addEach(N, a, a, out))).toBe("overflow");
    expect([...out]).toEqual([...counting(length - 2, 1).map((x) => N.from(2 * x)), N.zero, N.zero]);
    expect([outcome(() => addEach(N, a, a, a)), outcome(() => divEach(base, a, out, a))]).toEqual([
      "overflow",
      "divide-by-zero",
    ]);
    expect([...a]).toEqual(original);
  });
});

test("matMul may write over its input", () => {
  const square = i32.pack(counting(32 * 32));
  const shape = { rows: 32, inner: 32, columns: 32 };
  const expected = matMul(i32, [...square], [...square], shape);
  expect([...matMul(i32, square, square, shape, square)]).toEqual(expected);
});

test("lengths are checked before anything is written", () => {
  const out = i32.pack([7, 7]);
  const calls = [
    () => addEach(i32, [1, 2], [1], out),
    () => addEach(i32, [1], [1], out),
    () => scaleEach(i32, [1, 2, 3], 1, out),
    () => convolve(i32, [1, 2], [1, 2], out),
    () => matMul(i32, [1, 2], [1, 2], { rows: 2, inner: 1, columns: 2 }, out),
    () => matMul(i32, [1, 2], [1], { rows: 1, inner: 2, columns: 2 }, out),
  ];
  expect([calls.map(outcome), [...out]]).toEqual([calls.map(() => "length"), [7, 7]]);
});

test("arguments that would give a wrong number are refused", () => {
  const calls = [
    () => addEach(i32, [200], [200], new Int8Array(1)),
    () => addEach(i32, Float64Array.of(0.5), [1]),
    () => addEach(i32, [1], [1], Object.freeze([0])),
    () => addEach(i32, new Set([1]), [1]),
    () => scaleEach(Q, [1], 0.5),
    () => divEach(boxed, [], []),
    () => matMul(i32, [], [], { rows: 0, inner: -1, columns: 0 }),
    () => matMul(i32, [], []),
  ];
  expect(calls.map(outcome)).toEqual(calls.map(() => "invalid-argument"));
});

test("a copy of a backend with its own operation does not inherit the kernels", () => {
  const maxPlus = { ...i32, add: Math.max };
  const values = i32.pack(counting(1000));
  expect(addEach(maxPlus, values, values)).toEqual(values);
});
