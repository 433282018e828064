import fc from "fast-check";
import * as gl from "gl-matrix";
import { compile } from "numeric-traits";
import { Dot16, dual, fixed, i32, number, rational } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { mat3, mat4, quaternion } from "numeric-traits/linear";
import { expect, test } from "vitest";
import { outcome } from "../support/formats.js";

const [F, Q] = [number, fixed(i32, Dot16)].map(elementary);
const numbers = (length, least = -40) =>
  fc.array(
    fc.integer({ min: least, max: 40 }).map((n) => n / 8),
    { minLength: length, maxLength: length },
  );
const rotations = numbers(4)
  .filter((q) => q.some(Boolean))
  .map((q) => gl.quat.normalize([], q));
const recordOf = (N, list) => Object.fromEntries(list.map((value, at) => ["xyzw"[at], N.from(value)]));
const expectNear = (N, ours, theirs, tolerance) => {
  expect(Math.max(...Object.values(ours).map((value, at) => Math.abs(N.toNumber(value) - theirs[at])))).toBeLessThan(
    tolerance,
  );
};

test.each([
  [F, 1e-10],
  [Q, 0.02],
])("mat4 and mat3 agree with gl-matrix, whose matrices are their transposes (%#)", (N, tolerance) => {
  const property = fc.property(
    numbers(3),
    rotations,
    numbers(3, 4),
    numbers(3),
    numbers(16),
    (move, turn, scale, point, any) => {
      const [M, theirs] = [mat4(N), gl.mat4.fromRotationTranslationScale([], turn, move, scale)];
      const ours = M.compose(...[move, turn, scale].map((list) => recordOf(N, list)));
      expectNear(N, M.transpose(ours), theirs, tolerance);
      expectNear(
        N,
        M.transpose(M.mul(ours, M.transpose(any.map(N.from)))),
        gl.mat4.multiply([], theirs, any),
        tolerance,
      );
      expectNear(N, M.transpose(M.inverse(ours)), gl.mat4.invert([], theirs), tolerance);
      expectNear(N, M.transformPoint(ours, recordOf(N, point)), gl.vec3.transformMat4([], point, theirs), tolerance);
      expectNear(
        N,
        M.transformDirection(ours, recordOf(N, point)),
        gl.vec4.transformMat4([], [...point, 0], theirs),
        tolerance,
      );

      const [P, flat] = [
        mat3(N),
        gl.mat3.scale([], gl.mat3.rotate([], gl.mat3.fromTranslation([], move), point[2]), scale),
      ];
      const plane = P.compose(recordOf(N, move), N.from(point[2]), recordOf(N, scale));
      expectNear(N, P.transpose(P.mul(plane, P.identity)), flat, tolerance);
      expectNear(N, P.transformPoint(plane, recordOf(N, point)), gl.vec2.transformMat3([], point, flat), tolerance);
    },
  );
  fc.assert(property);
});

test("on fixed-point each element is the exact one, rounded once", () => {
  const raws = (length) => fc.array(fc.integer(), { minLength: length, maxLength: length });
  const exact = (raw) => rational.fromRatio(Q.toRatio(raw));
  const f = (N, a, b) => {
    const [M, [x, y, z, w]] = [mat4(N), b];
    return [
      ...M.mul(a, b),
      ...M.compose({ x, y, z }, { x, y, z, w }, { x: w, y: x, z: y }),
      ...Object.values(M.transformPoint(a, { x, y, z })),
    ];
  };
  const compiled = compile(Q, f);
  const property = fc.property(raws(16), raws(16), (a, b) => {
    const wanted = f(rational, a.map(exact), b.map(exact)).map((value) =>
      Q.fromRatio(rational.toRatio(value), { rounding: "floor", overflow: "wrap" }),
    );
    expect([f(Q, a, b), compiled(a, b)]).toEqual([wanted, wanted]);
  });
  fc.assert(property);
});

test("bad matrices are refused", () => {
  const M = mat4(number);
  const calls = [
    () => M.inverse(Array(16).fill(1)),
    () => M.mul(M.identity, mat3(number).identity),
    () => M.mul(M.identity, Array(16).fill("1")),
    () => M.transformPoint(M.identity, { x: 1, y: 2 }),
  ];
  expect(calls.map(outcome)).toEqual(["domain", "length", "invalid-argument", "invalid-argument"]);
  expect(calls[0]).toThrow(/^mat4\.inverse.*singular/);
});

test.each([
  [F, 1e-7],
  [Q, 1e-4],
])("slerp takes the shorter way, also between equal and opposite rotations (%#)", (N, tolerance) => {
  const { slerp } = quaternion(N);
  const compiled = compile(N, (M, a, b, t) => quaternion(M).slerp(a, b, t));
  const property = fc.property(rotations, rotations, fc.nat(8), (a, other, eighths) => {
    for (const b of [other, a, a.map((part) => -part), gl.quat.rotateX([], a, 1e-4)]) {
      // At a right angle both ways are as short.
      if (Math.abs(gl.quat.dot(a, b)) < 1e-3) continue;
      const operands = [recordOf(N, a), recordOf(N, b), N.from(eighths / 8)];
      expectNear(N, slerp(...operands), gl.quat.slerp([], a, b, eighths / 8), tolerance);
      expect(compiled(...operands)).toEqual(slerp(...operands));
    }
  });
  fc.assert(property);
  const D = elementary(dual(N));
  const { identity } = quaternion(D);
  expect(quaternion(D).slerp(identity, { ...identity, x: D.variable(N.zero) }, D.from(0.25)).x).toEqual(
    D.of(N.zero, N.from(0.25)),
  );
});
