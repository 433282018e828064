// Members and helpers that take a short way on machine formats, against the general way and the oracle.
import fc from "fast-check";
import * as core from "numeric-traits";
import {
  decimal,
  dot,
  f32,
  fixed,
  fixedDecimal,
  i8,
  i32,
  i64,
  int,
  number,
  rational,
  u32,
  uint,
} from "numeric-traits/backends";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, binary, held, longFormats, narrowFormats, options, outcome, withRaws } from "../support/formats.js";
import { exactDouble, fitted, limits, MODES, model, nearestDouble, round } from "../support/oracle.js";

const modes = fc.constantFrom(...MODES);
const backendFor = (format) =>
  format.kind === "decimal"
    ? fixedDecimal((format.signed ? int : uint)(format.bits), format.scale).with({
        rounding: format.rounding,
        overflow: format.overflow,
      })
    : backendOf(format);
const decimals = fc
  .tuple(fc.constantFrom(8, 16, 31, 32, 32, 64), fc.boolean(), fc.constantFrom(0, 1, 2, 4, 9, 23), options)
  .map(([bits, signed, scale, policy]) => ({
    kind: "decimal",
    bits,
    signed,
    scale,
    unit: 10n ** BigInt(scale),
    ...policy,
  }));

/** Each call, and its raw result by the oracle. */
function callsOn(format, [a, b, c], mode, count) {
  const [N, O, { unit, overflow = "wrap" }] = [backendFor(format), model(format), format];
  const [x, y, z] = [a, b, c].map((raw) => held(format, raw));
  const inRange = (raw) => fitted(raw, format, overflow);
  const multiple = (step, rounding) =>
    ((steps) => (typeof steps === "string" ? steps : inRange(steps * step)))(round(a, step, rounding));
  const size = BigInt(Math.abs(count));
  return {
    ...Object.fromEntries(
      ["add", "sub", "mul", "div", "rem", "neg", "abs", "mulAdd", "mulDiv"].map((name) => [
        name,
        [() => N[name](x, y, z), O[name](a, b, c)],
      ]),
    ),
    round: [() => N.round(x, mode), multiple(unit, mode)],
    nearest: [() => N.round(x), multiple(unit, "halfEven")],
    roundTo: [() => core.roundTo(N, x, y, mode), b > 0n ? multiple(b, mode) : "invalid-argument"],
    mod: [() => core.mod(N, x, y), b === 0n ? "divide-by-zero" : a - b * round(a, b, "floor")],
    clamp: [() => core.clamp(N, x, y, z), b > c ? "invalid-argument" : O.min(O.max(a, b), c)],
    lerp: [() => core.lerp(N, x, y, z), O.ratio(a * unit + (b - a) * c, unit * unit, "mul")],
    copySign: [() => core.copySign(N, x, y), a < 0n === b < 0n ? a : O.neg(a)],
    nextUp: [() => core.nextUp(N, x), fitted(a + 1n, format, overflow === "saturate" ? overflow : "throw")],
    ...(N.one !== undefined && {
      power: [
        () => core.power(N, x, count),
        count > 0 ? O.ratio(a ** size, unit ** size, "mul") : O.ratio(unit ** size, a ** size, "div"),
      ],
    }),
    ...(unit === 1n && { floorDiv: [() => core.floorDiv(N, x, y), inRange(round(a, b, "floor"))] }),
  };
}

function checkCalls(format, ...given) {
  for (const [name, [run, raw]] of Object.entries(callsOn(format, ...given))) {
    const got = outcome(run);
    if (!Object.is(got, held(format, raw))) expect(got, name).toBe(held(format, raw));
  }
}

test("scaled formats give the oracle's results, on full-range operands and every policy", () => {
  const formats = fc.oneof(narrowFormats, longFormats, decimals);
  fc.assert(
    fc.property(
      withRaws(formats, 3, modes, fc.constantFrom(2, 2, 1, 3, 16, -1, -2)),
      ([format, a, b, c, mode, count]) => checkCalls(format, [a, b, c], mode, count),
    ),
    runs(3000),
  );
});

test("rounding is right on every value of 8 bits, and remainders on every pair", () => {
  for (const signed of [true, false]) {
    const format = binary(8, signed, 3, { overflow: "saturate" });
    const [N, { min, max }] = [backendOf(format), limits(format)];
    const wrong = [];
    for (let a = min; a <= max; a++) {
      for (const mode of MODES.slice(0, -1))
        if (N.round(Number(a), mode) !== Number(fitted(round(a, 8n, mode) * 8n, format, "saturate")))
          wrong.push([a, mode]);
      for (let b = 1n; b <= max; b++) {
        const got = [core.mod(N, Number(a), Number(b)), core.roundTo(N, Number(a), Number(b))];
        const wanted = [a - b * round(a, b, "floor"), fitted(round(a, b, "halfEven") * b, format, "saturate")];
        if (got.some((value, at) => !Object.is(value, Number(wanted[at])))) wrong.push([a, b]);
      }
    }
    expect(wrong).toEqual([]);
  }
});

const doubles = fc.oneof(
  fc.double(),
  fc.integer({ min: -4000, max: 4000 }).map((count) => count / 40),
  fc.constantFrom(0, -0, 0.05, 0.1, 0.5, 1, -1, 2 ** 51 + 0.5, 1e15 + 0.5),
);

test.each([number, f32])("helpers on $name equal the general way, which an heir takes", (N) => {
  const heir = Object.create(N);
  const calls = (M, x, y, z, mode) =>
    [
      () => core.clamp(M, x, y, z),
      () => core.lerp(M, x, y, z),
      () => core.mod(M, x, y),
      () => core.roundTo(M, x, y, mode),
      () => core.power(M, x, 2),
      ...["sign", "copySign", "nextUp", "nextDown", "isFinite", "isInteger"].map((name) => () => core[name](M, x, y)),
    ].map(outcome);
  fc.assert(
    fc.property(doubles, doubles, doubles, modes, (x, y, z, mode) => {
      const values = [x, y, z].map(N.from);
      expect(calls(N, ...values, mode)).toEqual(calls(heir, ...values, mode));
    }),
    runs(3000),
  );
});

test("floats round as the oracle does", () => {
  fc.assert(
    fc.property(doubles.filter(Number.isFinite), modes, (x, mode) => {
      const whole = round(...exactDouble(x), mode);
      expect(outcome(() => number.round(x, mode))).toBe(
        typeof whole === "string" ? whole : nearestDouble(whole, 1n) || x * 0,
      );
    }),
    runs(1000),
  );
});

test("from reads a number as it prints on decimals, and exactly on long formats", () => {
  const numbers = fc.oneof(
    doubles,
    fc.tuple(fc.maxSafeInteger(), fc.nat(18)).map(([digits, places]) => Number(`${digits}e-${places}`)),
  );
  fc.assert(
    fc.property(numbers.filter(Number.isFinite), modes, (x, rounding) => {
      for (const N of [decimal(2), decimal(15), fixedDecimal(i32, 2), fixedDecimal(i64, 4)].map((each) =>
        each.with({ rounding }),
      ))
        expect(outcome(() => N.from(x))).toBe(outcome(() => N.fromRatio(rational.parse(`${x}`))));
      const [numerator, denominator] = exactDouble(x);
      const W = fixed(i64, dot(32)).with({ rounding });
      expect(outcome(() => W.from(x))).toBe(outcome(() => W.fromRatio({ numerator, denominator })));
    }),
    runs(1000),
  );
});

test("gcd and lcm of words equal those of bigints", () => {
  fc.assert(
    fc.property(fc.constantFrom(i8, i32, u32), fc.integer(), fc.integer(), fc.nat(30), (N, a, b, shift) => {
      const [x, y] = [a >> shift, b >> shift].map(N.createTruncating);
      for (const name of ["gcd", "lcm"]) expect(core[name](N, x, y)).toBe(core[name](Object.create(N), x, y));
    }),
  );
});

test("it is the short way that runs, and it still refuses what is no value", () => {
  for (const N of [number, f32, fixed(i32, dot(16)), fixedDecimal(i32, 2)]) {
    const [x, y] = [N.from(7.25), N.from(2)];
    const Real = globalThis.BigInt;
    const calls = (M, a) => [
      M.round(a),
      core.mod(M, a, y),
      core.roundTo(M, a, y),
      core.power(M, a, 2),
      core.clamp(M, a, y, x),
    ];
    calls(N, x);
    globalThis.BigInt = undefined;
    const results = outcome(() => calls(N, x));
    globalThis.BigInt = Real;
    expect(results.map(N.toNumber)).toEqual([7, 1.25, 8, N.name.includes("Decimal") ? 52.56 : 52.5625, 7.25]);
    for (const name of ["mod", "roundTo", "power", "copySign", "nextUp"])
      expect(
        outcome(() => core[name](N, N === number ? "1" : 0.1, y)),
        name,
      ).toBe("invalid-argument");
  }
});
