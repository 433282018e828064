import {
  addEach,
  type Convertible,
  convolve,
  type Divisible,
  dotProduct,
  fuse,
  hasTrait,
  matMul,
  mean,
  mulEach,
  type Numeric,
  range,
  sumAll,
  sumExact,
} from "numeric-traits";
import { bigint, decimal, dot, f32, fixed, i16, i32, i64, int, rational, standard } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { sink } from "./harness.js";

const LENGTH = 1600;

function exercise<T>(N: Numeric<T> & Convertible<T> & Divisible<T>): void {
  const list = Array.from({ length: LENGTH }, (_, index) =>
    N.createSaturating(1 + (index % 97) * 1.37 ** (index % 61)),
  );
  const inputs = hasTrait(N, "Packable") ? [list, N.pack(list)] : [list];
  const fused = fuse(N, (M, x, y) => M.sub(M.mul(x, y), y));
  for (let pass = 0; pass < 6; pass++) {
    for (const values of inputs) {
      for (const part of [values, values.slice(0, 3), values.slice(0, 30)]) {
        sink[0] = [
          sumAll(N, part),
          dotProduct(N, part, part),
          addEach(N, part, part),
          mulEach(N, part, part),
          fused(part, part),
        ];
      }
      sink[0] = [mean(N, values), sumExact(N, values), convolve(N, values, values.slice(0, 4))];
      sink[0] = matMul(N, values.slice(0, 80), values, { rows: 2, inner: 40, columns: 40 });
    }
    sink[0] = list.map((x, index) => N.div(N.add(x, N.mul(x, x)), list[LENGTH - 1 - index]));
    const steps = range(N, N.zero, LENGTH, N.zero);
    sink[0] = sumAll(
      N,
      pass % 2
        ? steps.map((x) => N.add(x, x)).filter((x) => N.is(x))
        : steps.filter((_, at) => at % 3).map((x) => N.sub(x, x)),
    );
  }
  if (!hasTrait(N, "Scaled") || N.denominator === 1n) return;
  const E = elementary(N);
  for (let index = 1; index < 3000; index++) {
    const x = N.from(0.5 + index / 20_000);
    sink[0] = [E.sin(x), E.cos(x), E.sqrt(x), E.log(x), E.exp(N.sub(N.zero, x)), E.atan2(x, x)];
  }
}

/** Sends many other backends through every measured function first, as a real program might. */
export function crowd(): void {
  for (const name of ["i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64", "i128"]) exercise(standard.resolve(name));
  exercise(f32);
  exercise(bigint);
  exercise(rational);
  exercise(decimal(4));
  exercise(fixed(i16, dot(8)));
  exercise(fixed(int(24), dot(12)).with({ overflow: "saturate" }));
  exercise(fixed(i32, dot(10)));
  exercise(fixed(i32, dot(24)).with({ rounding: "halfEven" }));
  exercise(fixed(i64, dot(16)));
}
