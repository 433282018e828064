// The flat code of `mat3` and `mat4`, against the plain way on a copy of the backend that claims no machine.
import fc from "fast-check";
import { f32, fixedDecimal, i32, i64, number } from "numeric-traits/backends";
import { mat3, mat4 } from "numeric-traits/linear";
import { expect, test } from "vitest";
import { backendOf, binary, held, longFormats, narrowFormats, outcome, withRaws } from "../support/formats.js";
import { CODEGEN } from "../support/modes.js";

function resultsOn(N, values) {
  const [a, b, [x, y, z, w]] = [values.slice(0, 16), values.slice(2, 18), values.slice(14)];
  // The values stand in for a sine and a cosine.
  const Turning = Object.defineProperty({ ...N, sin: () => z, cos: () => w }, "hooks", { value: N.hooks });
  const [space, plane, v] = [mat4(N), mat3(Turning), { x, y, z, w }];
  const members = (M, size) => [
    () => M.mul(a.slice(0, size), b.slice(0, size)),
    () => M.transformPoint(a.slice(0, size), v),
    () => M.transformDirection(b.slice(0, size), v),
  ];
  return [
    ...members(space, 16),
    ...members(plane, 9),
    () => space.compose(v, v, { x: a[0], y: a[1], z: a[2] }),
    () => plane.compose(v, x, { x: a[0], y: a[1] }),
  ].map(outcome);
}

function expectPlain(N, values) {
  expect(resultsOn(N, values)).toEqual(resultsOn({ ...N }, values));
}

test("it equals the plain way on binary formats of any width and policy", () => {
  const property = fc.property(
    withRaws(fc.oneof(narrowFormats, narrowFormats, longFormats), 18),
    ([format, ...raws]) => {
      const N = backendOf(format);
      fc.pre("one" in N);
      expectPlain(
        N,
        raws.map((raw) => held(format, raw)),
      );
    },
  );
  fc.assert(property, { numRuns: 300 });
});

test.each([
  [number, fc.double()],
  [number, fc.constantFrom(0, -0, 1, -1, 0.1, 1e154, -1e308)],
  [f32, fc.float()],
  [f32, fc.float({ min: -9, max: 9, noNaN: true }).map((x) => Math.fround(x + 0.1))],
  [fixedDecimal(i32, 3), fc.integer({ min: -9999, max: 9999 })],
  [fixedDecimal(i64, 4).with({ overflow: "saturate" }), fc.bigInt(-(2n ** 40n), 2n ** 40n)],
])("and on floats and decimals (%#)", (N, value) => {
  fc.assert(fc.property(fc.array(value, { minLength: 18, maxLength: 18 }), (values) => expectPlain(N, values)));
});

test.each([number, f32, backendOf(binary(32, true, 16)), i64, fixedDecimal(i32, 3)])(
  "it is what answers on $name",
  (N) => {
    const readers = [];
    const point = {
      get x() {
        readers.push(new Error().stack.split("\n")[2]);
        return N.one;
      },
      ...{ y: N.one, z: N.zero },
    };
    const M = mat4(N);
    expect(M.transformPoint(M.identity, point)).toEqual({ x: N.one, y: N.one, z: N.zero });
    expect(readers.map((reader) => /\beval\b/.test(reader))).toEqual([CODEGEN]);
  },
);

test("it refuses what is no value, as the plain way does", () => {
  for (const [N, stray] of [
    [i32, 0.5],
    [i32, 2 ** 31],
    [i32, 1n],
    [f32, 0.1],
    [i64, 1],
    [i64, 2n ** 63n],
    [number, undefined],
  ]) {
    const M = mat4(N);
    expect(() => M.mul(M.identity, M.identity.with(15, stray))).toThrow(/^mat4.*each element/);
  }
});
