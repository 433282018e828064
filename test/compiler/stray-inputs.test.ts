// What reaches a register though no step gives it a type.
import { compile, loop, sign } from "numeric-traits";
import { Dot16, fixed, i32, number } from "numeric-traits/backends";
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
