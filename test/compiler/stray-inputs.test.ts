// Odd programs: values that no step gives a type, constants that fail a check, and nests without end.
import { compile, fuse, loop, planOf, sign } from "numeric-traits";
import { Dot16, dual, fixed, i32, number } from "numeric-traits/backends";
import { expect, test } from "vitest";

test("two loops with one body may pass on an array and a value", () => {
  const f = (M, x, xs) =>
    loop(
      xs.reduce((state) => state, [xs, x]),
      (state) => (M.equals(x, state[1]) ? state : state),
      { times: 1 },
    );
  const [run, xs] = [compile(number, f), Float64Array.of(1, 2, 3)];
  expect([run(7, xs), run(8, xs)]).toEqual([
    [xs, 7],
    [xs, 8],
  ]);
});

test.each([undefined, 0.5])("%s, which an unchecked member passes on, meets the next check", (stray) => {
  const run = compile(fixed(i32, Dot16), (M, x) => (sign(M, M.min(stray, x)) > 0 ? x : x));
  for (const x of [1, 2]) expect(() => run(x)).toThrow(/^sign/);
});

test("a derivative of constants alone that is NaN by the usual rule takes the careful one, as plainly", () => {
  const D = dual(number);
  const f = (M, x) => (M.compare(x, M.one) === 0 ? M.div(M.from(0.75), M.zero) : x);
  const run = compile(D, f);
  for (const x of [2, 1, 1, 3].map((value) => D.from(value))) expect(run(x)).toEqual(f(D, x));
});

test("an argument that holds itself twice is refused at once", () => {
  const circle = {};
  Object.assign(circle, { left: circle, right: circle });
  expect(() => compile(number, (_, x) => x)(circle)).toThrow(/nest at most 32 deep/);
});

test("branches around branching loops around branching loops run as written, where recording would take minutes", () => {
  const nested = (M, x, depth) => {
    const turn = (y) => (M.compare(y, M.from(depth)) > 0 ? M.sub(y, M.one) : M.add(y, x));
    const start = turn(turn(x));
    return depth === 0 ? start : loop(start, (y) => nested(M, y, depth - 1), { times: 2 });
  };
  const run = compile(i32, (M, x) => nested(M, x, 7));
  expect([run(3), run(-4)]).toEqual([nested(i32, 3, 7), nested(i32, -4, 7)]);
  expect(planOf(run)).toEqual({
    target: "interpreter",
    reason: expect.stringContaining("recorded again on each path"),
  });
});

test.each([undefined, 0.5])("a fused formula inside refuses %s even for an input that it ignores", (stray) => {
  const first = fuse(i32, (_, x, __) => x);
  const [run, xs] = [compile(i32, (_, list, other) => first(list, other)), Int32Array.of(1, 2)];
  for (let call = 0; call < 20; call++) expect(run(xs, 7)).toEqual(xs);
  for (const _ of [1, 2]) expect(() => run(xs, stray)).toThrow(/^fuse.*each input must be/);
});
