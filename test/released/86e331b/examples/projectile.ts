// One generic function, run plainly, differentiated, bounded and audited: `npm run example:projectile`.
import { calc, type Field } from "numeric-traits";
import { audited, Dot16, Dot24, dual, fixed, i32, interval, number } from "numeric-traits/backends";

/** The height, two seconds after launch, of a ball that is thrown straight up through air. It is still rising then. */
function height<T>(N: Field<T>, launchSpeed: T): T {
  let [y, v] = [N.zero, launchSpeed];
  for (let step = 0; step < 64; step++) {
    v = calc(N, "v - (9.81 + 0.01 * (v * v)) / 32", { v });
    y = calc(N, "y + v / 32", { y, v });
  }
  return y;
}

const row = (method: string, result: string): void => console.log(`${method.padEnd(34)}${result}`);

row("height at 40 m/s", `${height(number, 40).toFixed(6)} m`);

// Newton's method needs the slope, which dual numbers carry along.
const D = dual(number);
let speed = 40;
for (let round = 0; round < 5; round++) {
  const { value, derivative } = height(D, D.variable(speed));
  speed -= (value - 50) / derivative;
}
row("speed that reaches 50 m", `${speed.toFixed(6)} m/s`);

const I = interval(number);
row("proven bounds at 40 m/s", I.format(height(I, I.from(40)), { digits: 14 }));
row("proven bounds at 39.9 to 40.1 m/s", I.format(height(I, I.parse("[39.9, 40.1]")), { digits: 2 }));

function audit<T>(N: Field<T>): void {
  const A = audited(N);
  const result = N.toNumber(height(A, A.from(40)));
  const { overflows, integerBits, firstOverflow } = A.report();
  const verdict = overflows ? `${overflows} overflows, first ${firstOverflow}` : `${integerBits} integer bits suffice`;
  row(N.name, `${result.toFixed(6)} m; ${verdict}`);
}

audit(fixed(i32, Dot24));
audit(fixed(i32, Dot16));
