import fc from "fast-check";
import {
  clamp,
  convert,
  dotProduct,
  lerp,
  loop,
  mapWithState,
  maxAll,
  mixed,
  mod,
  mulEach,
  sumAll,
} from "numeric-traits";
import { programs, run } from "./random-programs.js";

const bodies = programs.map((steps) => steps.slice(0, 3));
const PLAIN = ["steps", "exchange", "lookUp", "index"];
const LOOPS = ["loop", "until", "reduce", "reduceRest"];
const ON_ARRAYS = ["map", "map", "filter", "pairs", "mulEach", "sumAll", "dotProduct", "maxAll", "window"];

const statement = (kinds, inner) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    steps: bodies,
    count: fc.nat(5),
    inner: inner ? fc.array(inner, { maxLength: 2 }) : fc.constant([]),
  });
const innermost = statement(PLAIN);
const nested = statement([...PLAIN, ...LOOPS], statement([...PLAIN, ...LOOPS], innermost));

/** Whole programs as data: loops up to three deep, over arrays and counts, in two formats. */
export const wholePrograms = fc.array(
  fc.oneof(statement(ON_ARRAYS, fc.oneof(innermost, statement(LOOPS, innermost))), nested),
  { minLength: 1, maxLength: 3 },
);

/** Members and library functions that have a row in the compiler's table, and that `programs` does not draw. */
export const SINGLE_STEPS = {
  mulDiv: (M, x, y, z) => M.mulDiv?.(x, y, z),
  rem: (M, x, y) => M.rem(x, y),
  mod: (M, x, y) => mod(M, x, y),
  lerp: (M, x, y, z) => lerp(M, x, y, z),
  clamp: (M, x, y, z) => clamp(M, x, y, z),
  bits: (M, x, y, z) => M.xor?.(M.and(x, M.not(y)), M.or(M.shr(y, 3), M.shl(z, 1))),
  hypot: (M, x, y) => M.hypot(x, y),
  ...Object.fromEntries(["sin", "cos", "exp", "log"].map((name) => [name, (M, x) => M[name](x)])),
};

/** A whole program as a generic function of two arrays and a value. */
export function wholeFunctionOf(program) {
  return ({ M, Other }, first, second, start) => {
    let [xs, ys] = [first, second];
    const block = (statements, values, index) =>
      statements.reduce((known, each) => [...known.slice(-3), resultOf(each, known, index)], values).at(-1);
    // A function of its own would be recorded by itself. A loop of one round is, too, and keeps the paths from multiplying.
    const apart = (steps, values) => loop(values.at(-1), () => run(M, steps, [...values]).at(-1), { times: 1 });

    function resultOf({ kind, steps, count, inner }, values, outerIndex) {
      const [x, y = x] = values.toReversed();
      const round =
        (...given) =>
        (index) =>
          block(inner, [y, ...given.slice(0, -1), run(M, steps, [y, ...given]).at(-1)], index);
      if (kind === "steps") return apart(steps, values);
      if (kind === "exchange")
        return mixed(M, Other)[["mul", "add", "div", "sub"][count % 4]](
          x,
          convert(M, Other, y, { overflow: "saturate" }),
        );
      if (kind === "lookUp")
        return count < 2 ? ys[count] : ys[M.toNumber(clamp(M, M.round(x, "trunc"), M.zero, M.from(1)))];
      if (kind === "index")
        return outerIndex === undefined ? x : count % 2 ? M.from(outerIndex) : M.add(ys[outerIndex], x);
      if (kind === "loop") return loop([x, y], ([a, b], index) => [round(b, a)(index), a], { times: count })[0];
      if (kind === "until")
        return loop({ at: x }, ({ at }, index) => ({ at: round(at)(index) }), {
          times: count,
          until: ({ at }) => M.compare(at, y) > 0,
        }).at;
      if (kind === "reduce") return ys.subarray(0, count + 1).reduce((sum, each, index) => round(each, sum)(index), x);
      if (kind === "reduceRest") return ys.subarray(-count).reduce((sum, each) => M.add(sum, M.mul(each, x)), y);
      if (kind === "sumAll") return sumAll(M, xs);
      if (kind === "dotProduct") return dotProduct(M, xs, ys);
      if (kind === "maxAll") return maxAll(M, xs);
      if (kind === "window") [xs, ys] = [xs.subarray(count), ys.subarray(count)];
      if (kind === "mulEach") xs = mulEach(M, xs, ys);
      if (kind === "map") xs = xs.map((each, index) => round(x, ys[index], each)(index));
      if (kind === "pairs")
        xs = xs.map((each) => ys.reduce((sum, other) => M.add(sum, run(M, steps, [other, each]).at(-1)), x));
      if (kind !== "filter") return x;
      const [last, outputs] = mapWithState(xs, x, (state, each, index) => [round(each, state)(index), state]);
      xs = outputs;
      return last;
    }
    return [block(program, [start]), xs];
  };
}
