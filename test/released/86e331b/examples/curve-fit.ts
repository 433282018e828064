// Fits a decaying curve to measurements by gradient descent: `npm run example:curve-fit`.
import { calc, compile, gradient, type Real, sumAll } from "numeric-traits";
import { Dot32, fixed, i64, number } from "numeric-traits/backends";
import { correctlyRounded, type Elementary } from "numeric-traits/elementary";

/** Made-up readings of a cooling cup, as hours and the share of 100 °C. They follow 0.2 + 0.7 e^(−1.5 t), to two places. */
const READINGS = [
  [0, 0.9],
  [0.25, 0.68],
  [0.5, 0.53],
  [0.75, 0.43],
  [1, 0.36],
  [1.5, 0.27],
  [2, 0.23],
  [3, 0.21],
];

type Model<T> = { room: T; excess: T; rate: T };

/** The sum of the squared errors. It is an ordinary generic function, which knows nothing of derivatives. */
function loss<T>(N: Real<T> & Elementary<T>, model: Model<T>): T {
  const errors = READINGS.map(([hours, heat]) =>
    calc(N, "room + excess * exp(-rate * t) - y", { ...model, t: N.from(hours), y: N.from(heat) }),
  );
  return sumAll(
    N,
    errors.map((error) => N.mul(error, error)),
  );
}

function fitCurve<T>(Backend: Real<T> & Elementary<T>): void {
  const descend = compile(Backend, (N, model: Model<T>) => {
    const { value, gradient: slope } = gradient(N, loss)(model);
    const step = (name: keyof Model<T>): T => calc(N, "x - 0.08 * d", { x: model[name], d: slope[name] });
    return { value, model: { room: step("room"), excess: step("excess"), rate: step("rate") } };
  });
  let state = { value: Backend.zero, model: { room: Backend.zero, excess: Backend.one, rate: Backend.one } };
  for (let round = 0; round < 3000; round++) state = descend(state.model);
  const shown = Object.entries(state.model).map(([name, value]) => `${name} ${Backend.format(value, { digits: 3 })}`);
  console.log(`${Backend.name.padEnd(15)}${shown.join("  ")}  loss ${Backend.format(state.value, { digits: 6 })}`);
}

// Both give the same bits on every engine.
fitCurve(correctlyRounded(number));
fitCurve(correctlyRounded(fixed(i64, Dot32)));
