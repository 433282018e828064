// Every algorithm, with inputs whose results fit Q16.16 though their squares do not, and its meaning in the oracle's terms.
import * as core from "numeric-traits";
import { decimal } from "numeric-traits/backends";
import { correctlyRounded, isqrt } from "numeric-traits/elementary";
import { determinant, inverse, mat3, mat4, quaternion, solve, vec2, vec3 } from "numeric-traits/linear";
import { biquad, fft, inverseFft } from "numeric-traits/signal";

const sum = (O, values) => values.reduce(O.add);
const dot = (O, a, b) =>
  sum(
    O,
    a.map((value, at) => O.mul(value, b[at])),
  );
const squares = (O, values) => dot(O, values, values.map(O.conj));
const length = (O, values) => O.sqrt(squares(O, values));
const mean = (O, values) => O.div(sum(O, values), O.from(values.length));
const variance = (O, values) =>
  O.div(
    squares(
      O,
      values.map((value) => O.sub(value, mean(O, values))),
    ),
    O.from(values.length - 1),
  );
const sorted = (O, values) => values.toSorted(O.compare);
const between = (O, a, b, t) => O.add(a, O.mul(O.sub(b, a), t));
const cross = (O, a, b, c, d) => O.sub(O.mul(a, b), O.mul(c, d));
const halves = (values) => [values.slice(0, values.length / 2), values.slice(values.length / 2)];
const convolved = (O, [a, b, c, d]) => [O.mul(a, c), dot(O, [a, b], [d, c]), O.mul(b, d)];
const each = (member) => ({
  needs: [member],
  inputs: [12, 20, 3, 5],
  steps: member === "div" ? 4 : 0,
  run: (N, values) => core[`${member}Each`](N, ...halves(values)),
  oracle: (O, [a, b, c, d]) => [O[member](a, c), O[member](b, d)],
});
const counting = (name, expected) => ({
  needs: ["bits"],
  inputs: [12],
  steps: 0,
  run: (N, [x]) => [N.sub(N.from(core[name](N, x)), N.from(expected(N)))],
  oracle: (O) => [O.from(0)],
});
const rotating = (name, expected) => ({
  needs: ["bits"],
  inputs: [12],
  steps: 0,
  run: (N, [x]) => [core[name](N, x, 2)],
  oracle: (O) => [O.from(expected)],
});
const neighbouring = (name, side) => ({
  needs: ["policy"],
  inputs: [12],
  steps: 1.01,
  run: (N, [x]) => [N.compare(core[name](N, x), x) === side ? core[name](N, x) : N.zero],
  oracle: (_, values) => values,
});
/** The transform of four points, whose factors are powers of i. */
const fourier = (O, [re, im], direction) =>
  [0, 1].flatMap((side) =>
    re.map((_, k) =>
      sum(
        O,
        re.map((__, j) => {
          const turned = [re[j], im[j], O.sub(O.from(0), re[j]), O.sub(O.from(0), im[j])];
          return turned[(side + direction * j * k + 12) % 4];
        }),
      ),
    ),
  );
const vector = ({ x, y, z }) => (z === undefined ? [x, y] : [x, y, z]);
const SHAPE = { rows: 1, inner: 2, columns: 1 };
const Rate = decimal(6);

/** Terms whose products overflow, and whose sum does not. */
const CANCELLING = [300, 200, 200, -299];

/**
 * `needs` are the members that the types demand. `steps` is how far a result may be from the exact one, 1 by default.
 * `realOnly` marks what complex numbers do not have, and `irrational` what fractions do not.
 * Floats, which most algorithms round step by step, get `floatSteps`, and a stranger's scalar `fieldSteps`.
 * `slopeInputs` replace inputs at which a derivative would not fit.
 * Integers refuse a `fractional` result. `seconds` are the derivatives or imaginary parts.
 */
export const ROWS = {
  sumAll: {
    inputs: [100, 200, 7],
    steps: 0,
    run: (N, values) => [core.sumAll(N, values)],
    oracle: (O, values) => [sum(O, values)],
  },
  cumulativeSum: {
    inputs: [100, 200],
    steps: 0,
    run: core.cumulativeSum,
    oracle: (O, values) => [values[0], sum(O, values)],
  },
  productAll: {
    needs: ["one"],
    inputs: [3, 5, 7],
    steps: 0,
    run: (N, values) => [core.productAll(N, values)],
    oracle: (O, values) => [values.reduce(O.mul)],
  },
  dotProduct: {
    inputs: [3, 5, 7, 11],
    steps: 0,
    run: (N, values) => [core.dotProduct(N, ...halves(values))],
    oracle: (O, values) => [dot(O, ...halves(values))],
  },
  polynomial: {
    inputs: [3, 5, 7],
    steps: 0,
    run: (N, [x, ...terms]) => [core.polynomial(N, terms, x)],
    oracle: (O, [x, a, b]) => [O.add(a, O.mul(b, x))],
  },
  minAll: {
    needs: ["compare"],
    inputs: [5, 3, 7],
    run: (N, values) => [core.minAll(N, values)],
    oracle: (O, values) => [sorted(O, values)[0]],
  },
  maxAll: {
    needs: ["compare"],
    inputs: [5, 9, 7],
    run: (N, values) => [core.maxAll(N, values)],
    oracle: (O, values) => [sorted(O, values)[2]],
  },
  clamp: {
    needs: ["compare"],
    inputs: [9, 3, 7],
    run: (N, values) => [core.clamp(N, ...values)],
    oracle: (_, values) => [values[2]],
  },
  sign: { needs: ["compare"], inputs: [-9], run: (N, [x]) => [N.from(core.sign(N, x))], oracle: (O) => [O.from(-1)] },
  lerp: {
    inputs: [-20000, 20000, 0.25],
    slopeInputs: [-15000, 15000, 0.25],
    seconds: [1, 2, 0],
    run: (N, values) => [core.lerp(N, ...values)],
    oracle: (O, values) => [between(O, ...values)],
  },
  power: {
    needs: ["one"],
    inputs: [1.25],
    floatSteps: 16,
    run: (N, [x]) => [core.power(N, x, 7)],
    oracle: (O, [x]) => [Array(7).fill(x).reduce(O.mul)],
  },
  "power, below zero": {
    needs: ["one"],
    inputs: [200],
    floatSteps: 16,
    run: (N, [x]) => [core.power(N, x, -2)],
    oracle: (O, [x]) => [O.div(O.from(1), O.mul(x, x))],
  },
  mod: {
    inputs: [-725, 360],
    realOnly: true,
    run: (N, values) => [core.mod(N, ...values)],
    oracle: (O, [a, b]) => [O.sub(a, O.mul(b, O.round(O.div(a, b), "floor")))],
  },
  roundTo: {
    inputs: [1333, 25],
    realOnly: true,
    run: (N, values) => [core.roundTo(N, ...values)],
    oracle: (O, [a, b]) => [O.mul(b, O.round(O.div(a, b), "halfEven"))],
  },
  sumExact: {
    inputs: [30000, 30000, -29000],
    steps: 0,
    run: (N, values) => [core.sumExact(N, values)],
    oracle: (O, values) => [sum(O, values)],
  },
  mean: {
    inputs: [30000, 30001, 29000],
    run: (N, values) => [core.mean(N, values)],
    oracle: (O, values) => [mean(O, values)],
  },
  median: {
    needs: ["compare"],
    inputs: [30000, 30001],
    run: (N, values) => [core.median(N, values)],
    oracle: (O, values) => [mean(O, values)],
  },
  quantile: {
    needs: ["compare"],
    inputs: [-30000, 30001],
    run: (N, values) => [core.quantile(N, values, 0.3)],
    oracle: (O, values) => [between(O, ...values, O.from(0.3))],
  },
  dotProductExact: {
    inputs: CANCELLING,
    run: (N, values) => [core.dotProductExact(N, ...halves(values))],
    oracle: (O, values) => [dot(O, ...halves(values))],
  },
  norm: {
    inputs: [100, 200, 201],
    irrational: true,
    run: (N, values) => [core.norm(N, values)],
    oracle: (O, values) => [length(O, values)],
  },
  rootMeanSquare: {
    inputs: [100, 200, 201],
    irrational: true,
    run: (N, values) => [core.rootMeanSquare(N, values)],
    oracle: (O, values) => [O.sqrt(O.div(squares(O, values), O.from(3)))],
  },
  variance: {
    inputs: [1000, 1100, 1250],
    run: (N, values) => [core.variance(N, values)],
    oracle: (O, values) => [variance(O, values)],
  },
  standardDeviation: {
    inputs: [1000, 1300, 2250],
    irrational: true,
    run: (N, values) => [core.standardDeviation(N, values)],
    oracle: (O, values) => [O.sqrt(variance(O, values))],
  },
  range: {
    inputs: [-30000, 20000],
    steps: 0,
    run: (N, [start, step]) => [...core.range(N, start, 3, step)],
    oracle: (O, [start, step]) => [start, O.add(start, step), sum(O, [start, step, step])],
  },
  linspace: {
    inputs: [-30000, 30001],
    run: (N, ends) => [...core.linspace(N, ...ends, 3)],
    oracle: (O, ends) => [ends[0], mean(O, ends), ends[1]],
  },
  allocate: {
    needs: ["toRaw"],
    inputs: [1000],
    run: (N, [amount]) => core.allocate(N, amount, [1, 2]),
    oracle: (O, [amount]) => [1, 2].map((weight) => O.div(O.mul(amount, O.from(weight)), O.from(3))),
  },
  isqrt: { only: "bigint", inputs: [1000], run: (N, [x]) => [isqrt(N, x)], oracle: (O, [x]) => [O.sqrt(x)] },
  gcd: { only: "bigint", inputs: [1000, 35], run: (N, values) => [core.gcd(N, ...values)], oracle: (O) => [O.from(5)] },
  lcm: {
    only: "bigint",
    inputs: [1000, 35],
    run: (N, values) => [core.lcm(N, ...values)],
    oracle: (O) => [O.from(7000)],
  },
  floorDiv: {
    only: "bigint",
    inputs: [-1000, 35],
    steps: 0,
    run: (N, values) => [core.floorDiv(N, ...values)],
    oracle: (O, values) => [O.round(O.div(...values), "floor")],
  },
  popCount: counting("popCount", () => 2),
  leadingZeros: counting("leadingZeros", (N) => N.bits - N.fractionBits - 4),
  trailingZeros: counting("trailingZeros", (N) => N.fractionBits + 2),
  rotateLeft: rotating("rotateLeft", 48),
  rotateRight: rotating("rotateRight", 3),
  nextUp: neighbouring("nextUp", 1),
  nextDown: neighbouring("nextDown", -1),
  copySign: {
    needs: ["compare", "neg"],
    inputs: [5, -3],
    steps: 0,
    run: (N, values) => [core.copySign(N, ...values)],
    oracle: (O, [x]) => [O.sub(O.from(0), x)],
  },
  isFinite: {
    needs: ["compare"],
    inputs: [5],
    run: (N, [x]) => [core.isFinite(N, x) ? x : N.zero],
    oracle: (_, values) => values,
  },
  isInteger: {
    needs: ["compare"],
    inputs: [5],
    run: (N, [x]) => [core.isInteger(N, x) ? x : N.zero],
    oracle: (_, values) => values,
  },
  correctlyRounded: {
    needs: ["exp"],
    inputs: [1.5],
    steps: 4,
    run: (N, [x]) => [correctlyRounded(N).exp(x)],
    oracle: (O, [x]) => [O.exp(x)],
  },
  convert: { inputs: [30000], steps: 0, run: (N, [x]) => [core.convert(N, N, x)], oracle: (_, values) => values },
  convertEach: {
    inputs: [30000, 5],
    steps: 0,
    run: (N, values) => core.convertEach(N, N, values),
    oracle: (_, values) => values,
  },
  mixed: {
    inputs: [1000, 7],
    run: (N, [a, b]) => [core.mixed(N, Rate).mul(a, Rate.parse("0.08875")), core.mixed(N, N).div(a, b)],
    oracle: (O, [a, b]) => [O.mul(a, O.from(0.08875)), O.div(a, b)],
  },
  calc: {
    inputs: [1000],
    floatSteps: 4,
    run: (N, [x]) => [core.calc(N, "x * 0.08875", { x })],
    oracle: (O, [x]) => [O.mul(x, O.from(0.08875))],
  },
  calcExact: {
    inputs: [300, 200],
    run: (N, [x, y]) => [core.calcExact(N, "x * y * x / (y * y) / 3 * 3 * y / y * y / x", { x, y })],
    oracle: (_, [x]) => [x],
  },
  "calcExact, irrational": {
    needs: ["exp"],
    fractional: true,
    inputs: [20, 21],
    run: (N, [x, y]) => [core.calcExact(N, "exp(x) / exp(y) * 1000", { x, y })],
    oracle: (O, [x, y]) => [O.mul(O.exp(O.sub(x, y)), O.from(1000))],
  },
  ...{ addEach: each("add"), subEach: each("sub"), mulEach: each("mul"), divEach: { ...each("div"), floatSteps: 64 } },
  scaleEach: {
    inputs: [3, 5, 7],
    steps: 0,
    run: (N, [factor, ...values]) => core.scaleEach(N, values, factor),
    oracle: (O, [factor, ...values]) => values.map((value) => O.mul(value, factor)),
  },
  matMul: {
    inputs: [3, 5, 7, 11],
    steps: 0,
    run: (N, values) => core.matMul(N, ...halves(values), SHAPE),
    oracle: (O, values) => [dot(O, ...halves(values))],
  },
  convolve: {
    inputs: [3, 5, 7, 11],
    steps: 0,
    run: (N, values) => core.convolve(N, ...halves(values)),
    oracle: convolved,
  },
  matMulExact: {
    inputs: CANCELLING,
    run: (N, values) => core.matMulExact(N, ...halves(values), SHAPE),
    oracle: (O, values) => [dot(O, ...halves(values))],
  },
  convolveExact: {
    inputs: [100, 200, 150, -100],
    run: (N, values) => core.convolveExact(N, ...halves(values)),
    oracle: convolved,
  },
  elementary: { needs: ["exp"], inputs: [3], steps: 4, run: (N, [x]) => [N.exp(x)], oracle: (O, [x]) => [O.exp(x)] },
  determinant: {
    inputs: [300, 299, 200, 201],
    floatSteps: 2000,
    fieldSteps: 50_000,
    run: (N, matrix) => [determinant(N, matrix)],
    oracle: (O, [a, b, c, d]) => [cross(O, a, d, b, c)],
  },
  solve: {
    inputs: [300, 100, 200, 500, 4000, 7000],
    floatSteps: 64,
    fieldSteps: 64,
    run: (N, values) => solve(N, values.slice(0, 4), values.slice(4)),
    oracle: (O, [a, b, c, d, e, f]) =>
      [cross(O, e, d, b, f), cross(O, a, f, e, c)].map((top) => O.div(top, cross(O, a, d, b, c))),
  },
  inverse: {
    inputs: [3, 1, 2, 5],
    floatSteps: 64,
    run: inverse,
    oracle: (O, [a, b, c, d]) =>
      [d, O.sub(O.from(0), b), O.sub(O.from(0), c), a].map((top) => O.div(top, cross(O, a, d, b, c))),
  },
  vec2: {
    needs: ["hypot"],
    inputs: CANCELLING,
    floatSteps: 16,
    run: (N, [a, b, c, d]) => [
      vec2(N).dot({ x: a, y: b }, { x: c, y: d }),
      vec2(N).distance({ x: a, y: b }, { x: c, y: d }),
    ],
    oracle: (O, [a, b, c, d]) => [dot(O, [a, b], [c, d]), length(O, [O.sub(a, c), O.sub(b, d)])],
  },
  vec3: {
    needs: ["hypot"],
    inputs: [100, 200, 201],
    floatSteps: 16,
    run: (N, [x, y, z]) => [
      vec3(N).length({ x, y, z }),
      ...vector(vec3(N).normalize({ x, y, z })),
      vec3(N).length({ x, y, z: N.from(0) }),
    ],
    oracle: (O, values) => [
      length(O, values),
      ...values.map((value) => O.div(value, length(O, values))),
      length(O, values.slice(0, 2)),
    ],
  },
  fft: {
    needs: ["sin"],
    inputs: [20000, 20004, 20000, 19996, 4, 8, 12, 16],
    floatSteps: 4,
    run: (N, values) => fft(N, ...halves(values), { norm: "forward" }).flat(),
    oracle: (O, values) => fourier(O, halves(values), 1).map((value) => O.div(value, O.from(4))),
  },
  inverseFft: {
    needs: ["sin"],
    inputs: [20000, 20004, 20000, 19996, 4, 8, 12, 16],
    floatSteps: 4,
    run: (N, values) => inverseFft(N, ...halves(values)).flat(),
    oracle: (O, values) => fourier(O, halves(values), -1).map((value) => O.div(value, O.from(4))),
  },
  biquad: {
    inputs: [200, 100, 100, -199],
    floatSteps: 512,
    run: (N, [x, next, b0, b1]) =>
      biquad(N, N, [{ b0, b1, b2: N.zero, a1: N.from(-1), a2: N.zero }]).process([x, next]),
    oracle: (O, [x, next, b0, b1]) => [O.mul(b0, x), dot(O, [x, next, x], [b0, b0, b1])],
  },
  "biquad, with a state": {
    inputs: [200, 100, 100, -199],
    floatSteps: 512,
    run: (N, [x, next, b0, b1]) =>
      biquad(N, N, [{ b0, b1, b2: N.zero, a1: N.zero, a2: N.zero }], { state: N }).process([x, next]),
    oracle: (O, [x, next, b0, b1]) => [O.mul(b0, x), dot(O, [next, x], [b0, b1])],
  },
  mat3: {
    needs: ["one", "div"],
    inputs: [...CANCELLING, 7],
    floatSteps: 512,
    run: (N, [a, b, x, y, move]) => [mat3(N).transformPoint(mat3(N).identity.toSpliced(0, 3, a, b, move), { x, y }).x],
    oracle: (O, [a, b, x, y, move]) => [O.add(dot(O, [a, b], [x, y]), move)],
  },
  mat4: {
    needs: ["one", "div"],
    inputs: CANCELLING,
    floatSteps: 512,
    run: (N, [a, b, c, d]) => {
      const { identity, mul, transpose } = mat4(N);
      return [mul(identity.toSpliced(0, 2, a, b), transpose(identity.toSpliced(0, 2, c, d)))[0]];
    },
    oracle: (O, values) => [dot(O, ...halves(values))],
  },
  slerp: {
    needs: ["hypot", "compare", "neg", "one"],
    inputs: [0.25],
    skipsIntegers: true,
    steps: 6,
    floatSteps: 8,
    run: (N, [t]) => [
      quaternion(N).slerp(quaternion(N).identity, quaternion(N).of(N.sin(N.one), N.zero, N.zero, N.cos(N.one)), t).x,
    ],
    oracle: (O, [t]) => [O.sin(t)],
  },
  gradient: {
    needs: ["one", "div"],
    inputs: [12, 5],
    floatSteps: 4,
    run: (N, point) =>
      core.gradient(N, (M, [x, y]) => M.add(core.dotProductExact(M, [x, y], [y, y]), core.calc(M, "x * x * 2", { x })))(
        point,
      ).gradient,
    oracle: (O, [x, y]) => [O.add(y, O.mul(x, O.from(4))), sum(O, [x, y, y])],
  },
  quaternion: {
    needs: ["hypot", "one"],
    inputs: [100, 200, 201, 50],
    floatSteps: 16,
    run: (N, values) => Object.values(quaternion(N).normalize(quaternion(N).of(...values))),
    oracle: (O, values) => values.map((value) => O.div(value, length(O, values))),
  },
};

/** The exports that have no row, since they compute nothing from values, or since every row runs through them. */
export const WITHOUT_ROWS = {
  "every row runs inside it": ["compile", "fuse"],
  "control flow, which the random programs hold against every target": ["loop", "mapWithState", "planOf"],
  "no arithmetic": [
    "NumericError",
    "configure",
    "createArena",
    "createRegistry",
    "hasTrait",
    "empty",
    "iterate",
    "repeat",
    "sequence",
  ],
  "text, which its own tests hold against Intl": ["localized", "schema"],
  "not a pure function of values, and tested by itself": ["sumAllAsync", "uniform"],
};
