// Transforms, rotations and functions at the ends of their formats.
import { convert } from "numeric-traits";
import { Dot15, Dot30, decimalFloat, f16, f32, fixed, i16, i32, number } from "numeric-traits/backends";
import { correctlyRounded, elementary } from "numeric-traits/elementary";
import { mat3, mat4, quaternion } from "numeric-traits/linear";
import { fft } from "numeric-traits/signal";
import { expect, test } from "vitest";

test("the advice on an overflow works", () => {
  const Q15 = fixed(i16, Dot15);
  const points = [
    [32_767, -32_768],
    [0, 0],
  ];
  expect(() => fft(elementary(Q15), ...points, { norm: "forward" })).toThrow(/range; halve the points, or .*saturate/);
  expect(() => fft(elementary(Q15), ...points)).toThrow(/"forward"/);
  expect(fft(elementary(Q15.with({ overflow: "saturate" })), ...points, { norm: "forward" })[0][1]).toBe(32_767);
  expect(() => f16.parse("100000")).toThrow(/\{ overflow: "saturate" \}/);
  expect([
    convert(number, f16, 100_000, { overflow: "saturate" }),
    convert(i32, f16, 100_000, { overflow: "saturate" }),
  ]).toEqual([65_504, 65_504]);
});

test("transforms of two sizes in turn are each made once", () => {
  let constants = 0;
  const N = { ...elementary(number), fromRatio: (...given) => ++constants && number.fromRatio(...given) };
  const transform = (size) => fft(N, new Float64Array(size), new Float64Array(size));
  for (const size of [65_536, 1024]) transform(size);
  const made = constants;
  for (const size of [65_536, 1024]) transform(size);
  expect([made > 0, constants]).toEqual([true, made]);
});

test("an angle whose tangent is a tie rounds toward zero", () => {
  const [R, D] = [number, decimalFloat(5)].map((N) => correctlyRounded(N));
  expect([R.atan2(1.5e-323, 2), R.atan2(-1.5e-323, 2), R.atan2(-5e-324, 2), R.atan2(1e-200, 4)]).toEqual([
    5e-324, -5e-324, -0, 2.5e-201,
  ]);
  expect(D.format(D.atan2(D.parse("3.0003e-310"), D.from(2)))).toBe("1.5001e-310");
});

test("slerp goes past an angle that its format cannot hold", () => {
  const N = elementary(fixed(i32, Dot30));
  const H = quaternion(N);
  const { x, w } = H.slerp(H.identity, H.of(N.one, N.zero, N.zero, N.zero), N.from(1.5));
  expect([x, w].map((part) => N.format(part, { digits: 6 }))).toEqual(["0.707107", "-0.707107"]);
});

test("matrices may be packed", () => {
  const M = mat4(f32);
  const moved = Float32Array.from(M.identity).fill(2, 3, 4);
  expect([M.mul(moved, moved)[3], M.transformPoint(moved, { x: 1, y: 0, z: 0 }).x]).toEqual([4, 3]);
  expect(mat3(f32).transformDirection(Float32Array.from(mat3(f32).identity), { x: 1, y: 2 })).toEqual({ x: 1, y: 2 });
});
