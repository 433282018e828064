import fc from "fast-check";
import { compile, fuse, sumAll } from "numeric-traits";
import { Dot16, decimal, dot, f32, fixed, i32, number } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { quaternion, vec2, vec3 } from "numeric-traits/linear";
import { expect, test, vi } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, held, narrowFormats, outcome, scaledFormats, withRaws } from "../support/formats.js";
import { nearestRoot, neverWrapped, rawOf } from "../support/ratios.js";

const Q = elementary(fixed(i32, Dot16));
const dotOf = (a, b) => a.reduce((total, x, at) => total + x * b[at], 0n);
const crossOf = (a, b) => [0, 1, 2].map((at) => a[(at + 1) % 3] * b[(at + 2) % 3] - a[(at + 2) % 3] * b[(at + 1) % 3]);
const hamilton = ([x, y, z, w], [p, q, r, s]) => [
  w * p + x * s + y * r - z * q,
  w * q - x * r + y * s + z * p,
  w * r + x * q - y * p + z * s,
  w * s - x * p - y * q - z * r,
];

test("vectors and quaternions equal the oracle in every format and policy", () => {
  const property = fc.property(
    withRaws(fc.oneof(narrowFormats, narrowFormats, scaledFormats), 8),
    ([format, ...all]) => {
      const [N, { unit }] = [elementary(backendOf(format)), format];
      const same = (got, raws) => {
        const found = outcome(got);
        expect(typeof found === "object" ? Object.values(found) : [found]).toEqual(
          raws.find((raw) => typeof raw === "string")
            ? [raws.find((raw) => typeof raw === "string")]
            : raws.map((raw) => held(format, raw)),
        );
      };
      const rounded = (degree, sums) => sums.map((sum) => rawOf(format, [sum, unit ** degree], "mul"));
      const unitOf = (a) =>
        a.map((x) =>
          dotOf(a, a) === 0n
            ? "domain"
            : neverWrapped((x < 0n ? -1n : 1n) * nearestRoot(x * x * unit * unit, dotOf(a, a)), format),
        );
      for (const [V, size] of [
        [vec2(N), 2],
        [vec3(N), 3],
      ]) {
        const [a, b] = [all.slice(0, size), all.slice(4, 4 + size)];
        const [u, v] = [a, b].map((raws) => V.of(...raws.map(N.fromRaw)));
        const gap = a.map((x, at) => x - b[at]);
        same(() => V.dot(u, v), rounded(2n, [dotOf(a, b)]));
        same(() => V.cross(u, v), rounded(2n, size === 2 ? [a[0] * b[1] - a[1] * b[0]] : crossOf(a, b)));
        same(() => V.length(u), [neverWrapped(nearestRoot(dotOf(a, a)), format)]);
        same(() => V.distance(u, v), [neverWrapped(nearestRoot(dotOf(gap, gap)), format)]);
        same(() => V.normalize(u), unitOf(a));
        same(
          () => V.reflect(u, v),
          rounded(
            3n,
            a.map((x, at) => x * unit * unit - 2n * dotOf(a, b) * b[at]),
          ),
        );
        for (const radius of [all[3], ...[-1n, 0n, 1n].map((step) => nearestRoot(dotOf(gap, gap)) + step)].filter(
          (raw) => neverWrapped(raw, format) === raw,
        )) {
          expect(V.closerThan(u, v, N.fromRaw(radius))).toBe(radius > 0n && dotOf(gap, gap) < radius * radius);
        }
      }
      if (N.one === undefined) return;
      const [H, a, b] = [quaternion(N), all.slice(0, 4), all.slice(4)];
      const [p, q] = [a, b].map((raws) => H.of(...raws.map(N.fromRaw)));
      same(() => H.mul(p, q), rounded(2n, hamilton(a, b)));
      same(() => H.normalize(p), unitOf(a));
      same(
        () => H.rotate(p, q),
        rounded(3n, hamilton(hamilton(a, b.with(3, 0n)), [-a[0], -a[1], -a[2], a[3]]).slice(0, 3)),
      );
    },
  );
  fc.assert(property, runs(1200));
});

test("wrapping products of 32 bits are exact at every fraction size, up to the ends of the range", () => {
  const word = fc.oneof(fc.integer(), fc.constantFrom(-(2 ** 31), 1 - 2 ** 31, 2 ** 31 - 1, -1));
  const property = fc.property(fc.nat(31), fc.array(word, { minLength: 6, maxLength: 6 }), (shift, raws) => {
    const N = elementary(fixed(i32, dot(shift)));
    const [a, b] = [raws.slice(0, 3), raws.slice(3)];
    const [p, q] = [a, b].map((list) => list.map(BigInt));
    const [u, v] = [a, b].map((list) => vec3(N).of(...list));
    const sums = [dotOf(p, q), dotOf(p.slice(0, 2), q), ...crossOf(p, q)];
    expect([vec3(N).dot(u, v), vec2(N).dot(u, v), ...Object.values(vec3(N).cross(u, v))]).toEqual(
      sums.map((sum) => Number(BigInt.asIntN(32, sum >> BigInt(shift)))),
    );
  });
  fc.assert(property, runs(2000));
});

test("distances past 181 do not wrap, and cube roots are exact", () => {
  const V = vec2(Q);
  expect([
    V.closerThan(V.zero, V.of(Q.from(200), 0), Q.from(6)),
    Q.cbrt(Q.from(27)),
    Q.exp2(Q.from(-17)),
    Q.exp2(Q.from(3)),
  ]).toEqual([false, Q.from(3), 0, Q.from(8)]);
});

test.each([Q, elementary(fixed(i32, dot(30)))])("ordinary values need no BigInt on $name", (N) => {
  const [V, H] = [vec3(N), quaternion(N)];
  const [a, b, q] = [
    V.of(N.from(0.3), N.from(-0.71), N.from(0.2)),
    V.of(N.from(0.6), N.from(0.8), N.zero),
    H.of(...[0.1, 0.3, 0.5, 0.7].map(N.from)),
  ];
  const work = () => [
    V.dot(a, b),
    V.cross(a, b),
    V.length(a),
    V.distance(a, b),
    V.normalize(a),
    V.reflect(a, b),
    V.lerp(a, b, N.from(0.3)),
    V.closerThan(a, b, N.one),
    H.mul(q, q),
    H.rotate(q, a),
    H.normalize(q),
  ];
  const expected = work();
  const spy = vi.spyOn(globalThis, "BigInt");
  const got = work();
  const calls = spy.mock.calls.length;
  spy.mockRestore();
  expect([got, calls]).toEqual([expected, 0]);
});

test("floats neither overflow nor vanish on the way", () => {
  const V = vec2(elementary(number));
  expect([
    V.length(V.of(3 * 2 ** 600, 4 * 2 ** 600)),
    V.length(V.of(3e-320, 4e-320)),
    V.length(V.of(Infinity, 1)),
    V.normalize(V.of(0, -1e-310)),
    outcome(() => V.normalize(V.zero)),
  ]).toEqual([5 * 2 ** 600, 5e-320, Infinity, { x: 0, y: -1 }, "domain"]);
  expect([5, 5 + 1e-15, Infinity, Number.NaN].map((radius) => V.closerThan(V.zero, V.of(3, 4), radius))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test.each([Q, elementary(number), elementary(f32), elementary(decimal(9))])(
  "rotations turn, and everything works inside compile, on $name",
  (N) => {
    const f = (M, a, b, angle) => {
      const [P, V, H] = [vec2(M), vec3(M), quaternion(M)];
      const q = H.fromAxisAngle(V.of(M.zero, M.zero, M.from(2)), angle);
      const turned = [P.rotate(a, angle), H.rotate(q, a), H.rotate(H.normalize(H.mul(q, H.mul(q, H.conj(q)))), a)];
      const rest = [
        P.angle(a),
        V.dot(a, b),
        V.cross(a, b),
        V.length(a),
        V.distance(a, b),
        V.lerp(a, V.neg(b), angle),
        sumAll(V, [a, V.scale(b, angle)]),
        V.equals(a, b),
      ];
      return [turned, V.closerThan(a, b, M.from(3)) ? V.reflect(a, V.normalize(b)) : V.sub(a, b), rest];
    };
    const [compiled, V] = [compile(N, f), vec3(N)];
    const a = V.of(N.from(2), N.zero, N.one);
    for (const b of [a, V.of(N.from(9), N.one, N.one)]) expect(compiled(a, b, N.one)).toEqual(f(N, a, b, N.one));
    for (const { x, y } of compiled(a, a, N.one)[0])
      expect([x, y].map(N.toNumber)).toEqual(
        [2 * Math.cos(1), 2 * Math.sin(1)].map((value) => expect.closeTo(value, 3)),
      );
    expect(fuse(N, (M, x, y) => vec2(M).length({ x, y }))([N.from(3)], [N.from(4)])).toEqual([N.from(5)]);
  },
);
