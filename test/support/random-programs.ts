import fc from "fast-check";

const ARITY = { add: 2, sub: 2, mul: 2, div: 2, min: 2, max: 2, neg: 1, abs: 1, mulAdd: 3, sqrt: 1, rem: 2 };
const picks = fc.tuple(fc.nat(40), fc.nat(40), fc.nat(40));
const RELATIONS = {
  "<": (M, a, b) => M.compare(a, b) < 0,
  ">": (M, a, b) => M.compare(a, b) > 0,
  ">=": (M, a, b) => M.compare(a, b) >= 0,
  tie: (M, a, b) => M.compare(a, b) === 0,
  equals: (M, a, b) => M.equals(a, b),
};

const names = fc.constantFrom(...Object.keys(ARITY).slice(0, -1), "add", "sub", "mul", "mul");
const plain = fc.record({ name: fc.oneof({ arbitrary: names, weight: 30 }, fc.constant("rem")), picks });
const guarded = fc.record({ name: fc.constantFrom("guardedDiv", "guardedSqrt", "threeWays"), picks });
const branch = (arm) =>
  fc.record({
    name: fc.constant("if"),
    picks,
    relation: fc.constantFrom(...Object.keys(RELATIONS)),
    yes: fc.array(arm, { maxLength: 3 }),
    no: fc.array(arm, { maxLength: 3 }),
  });
const inner = fc.oneof({ arbitrary: plain, weight: 8 }, branch(plain));

/** Programs as data: steps, guarded division, and branches that may nest. */
export const programs = fc
  .array(fc.oneof({ arbitrary: plain, weight: 5 }, guarded, branch(inner)), { minLength: 1, maxLength: 7, size: "max" })
  .filter((steps) => JSON.stringify(steps).split(/"if"|guarded|threeWays/).length <= 6);

/** Appends the result of each step to `values`. */
export function run(M, steps, values) {
  for (const { name, picks: chosen, relation, yes, no } of steps) {
    const [a, b, c] = chosen.map((pick) => values.at(-1 - (pick % values.length)));
    if (name === "if")
      values.push(
        run(M, RELATIONS[relation](M, a, b) ? yes : no, [...values, RELATIONS[relation](M, a, b) ? c : a]).at(-1),
      );
    else if (name === "guardedDiv") values.push(M.equals(b, M.zero) ? c : M.div(a, b));
    else if (name === "guardedSqrt") values.push(M.compare(a, M.zero) < 0 || !M.sqrt ? b : M.sqrt(a));
    else if (name === "threeWays") values.push([a, b, c][M.compare(a, b) + 1]);
    else values.push(M[name]?.(...[a, b, c].slice(0, ARITY[name])) ?? a);
  }
  return values;
}

/** A program as a generic function of three values with two results. */
export const functionOf = (steps, constant) => (M, x, y, z) => run(M, steps, [constant, z, y, x]).slice(-2);
