import fc from "fast-check";
import { configure } from "numeric-traits";
import {
  bigint,
  Dot1,
  Dot8,
  Dot15,
  Dot16,
  Dot32,
  decimal,
  fixed,
  i8,
  i16,
  i32,
  i64,
  int,
  u8,
  uint,
} from "numeric-traits/backends";
import { describe, expect, test } from "vitest";
import { plainMembers } from "../../build/modules/backends/binary/format.js";
import { runs } from "../support/effort.js";
import {
  backendOf,
  binary,
  held,
  longFormats,
  narrowFormats,
  outcome,
  raws,
  scaledFormats,
  unboundedFormats,
  wideFormats,
  withRaws,
} from "../support/formats.js";
import { fitted, MODES, model, round } from "../support/oracle.js";

const OPERATIONS = ["add", "sub", "mul", "div", "rem", "neg", "abs", "mulAdd", "mulDiv", "min", "max"];

const manyTriples = (formats) =>
  formats.chain((format) =>
    fc.tuple(
      fc.constant(format),
      fc.array(fc.tuple(raws(format), raws(format), raws(format)), { minLength: 1, maxLength: 24, size: "max" }),
    ),
  );

describe.each([
  ["up to 32 bits", narrowFormats],
  ["33 to 64 bits", longFormats],
  ["wider", wideFormats],
  ["bigint and decimal", unboundedFormats],
])("%s", (_, formats) => {
  test("each operation equals the oracle", () => {
    const property = fc.property(manyTriples(formats), ([format, triples]) => {
      const [N, oracle] = [backendOf(format), model(format)];
      for (const operands of triples) {
        const values = operands.map(N.fromRaw);
        for (const name of OPERATIONS) {
          const [got, expected] = [outcome(() => N[name](...values)), held(format, oracle[name](...operands))];
          if (!Object.is(got, expected)) expect(got, name).toBe(expected);
        }
      }
    });
    fc.assert(property, runs(700));
  });

  test("round, compare and equals equal the oracle", () => {
    const property = fc.property(withRaws(formats, 2, fc.constantFrom(...MODES, undefined)), ([format, a, b, mode]) => {
      const N = backendOf(format);
      const whole = round(a, format.unit, mode ?? "halfEven");
      const expected = typeof whole === "string" ? whole : fitted(whole * format.unit, format, format.overflow);
      expect(outcome(() => N.round(N.fromRaw(a), mode))).toBe(held(format, expected));
      expect(N.compare(N.fromRaw(a), N.fromRaw(b))).toBe(Math.sign(Number(a - b)));
      expect(N.equals(N.fromRaw(a), N.fromRaw(b))).toBe(a === b);
    });
    fc.assert(property, runs(400));
  });
});

test("the tuned members equal their fallbacks", () => {
  const property = fc.property(manyTriples(fc.oneof(narrowFormats, longFormats, wideFormats)), ([format, triples]) => {
    const N = backendOf(format);
    const fallback = plainMembers(N.name, N, format.bits <= 32 ? Number : BigInt);
    for (const values of triples.map((operands) => operands.map(N.fromRaw))) {
      for (const name of [...OPERATIONS, "and", "or", "xor", "not", "compare", "toNumber"]) {
        const [got, expected] = [N, fallback].map((members) => outcome(() => members[name](...values)));
        if (!Object.is(got, expected)) expect(got, name).toBe(expected);
      }
    }
  });
  fc.assert(property, runs(400));
});

test("the tuned fromRaw equals its plain fallback, on numbers and bigints in and around the range", () => {
  const offsets = fc.bigInt({ min: -1n, max: 1n });
  const formats = fc.oneof(narrowFormats, longFormats, wideFormats);
  const property = fc.property(withRaws(formats, 1, offsets), ([format, raw, offset]) => {
    const N = backendOf(format);
    const fallback = plainMembers(N.name, N, format.bits <= 32 ? Number : BigInt);
    for (const input of [raw + offset, Number(raw + offset), Number(raw) + 0.5]) {
      expect(outcome(() => N.fromRaw(input))).toBe(outcome(() => fallback.fromRaw(input)));
    }
  });
  fc.assert(property, runs(1000));
});

test("bitwise operations act on two's complement", () => {
  const formats = scaledFormats.filter((format) => format.kind !== "decimal");
  const property = fc.property(withRaws(formats, 2, fc.nat(511)), ([format, a, b, drawn]) => {
    const N = backendOf(format);
    const [x, y, count] = [N.fromRaw(a), N.fromRaw(b), drawn % (format.bits ?? 512)];
    const wrapped = (raw) => held(format, fitted(raw, format, "wrap"));
    expect([N.and(x, y), N.or(x, y), N.xor(x, y), N.not(x)]).toEqual([a & b, a | b, a ^ b, -1n - a].map(wrapped));
    expect(N.shr(x, count)).toBe(wrapped(round(a, 2n ** BigInt(count), "floor")));
    expect(outcome(() => N.shl(x, count))).toBe(held(format, fitted(a * 2n ** BigInt(count), format, format.overflow)));
  });
  fc.assert(property, runs(600));
});

test.each([i8, i32, i64, int(100)])("$name refuses shift counts outside its width", (N) => {
  for (const count of [-1, N.bits, 0.5, Number.NaN, 1n, "1"]) {
    expect([outcome(() => N.shl(N.one, count)), outcome(() => N.shr(N.one, count))]).toEqual([
      "invalid-argument",
      "invalid-argument",
    ]);
  }
});

test("formats of up to 32 bits add, multiply and divide without BigInt", () => {
  const backends = fc
    .sample(narrowFormats, 200)
    .map((format) => backendOf({ ...format, overflow: format.overflow === "throw" ? "saturate" : format.overflow }));
  const usable = backends.filter((N) => N.policy.div !== "exact" && N.bits > 1);
  const real = globalThis.BigInt;
  let calls = 0;
  globalThis.BigInt = new Proxy(real, { apply: (_, __, [value]) => real(value + 0 * calls++) });
  try {
    for (const N of usable) N.div(N.mul(N.add(N.maxValue, N.maxValue), N.maxValue), N.maxValue);
    const tunedCalls = calls;
    i32.toRatio(1);
    expect([tunedCalls, calls > 0]).toEqual([0, true]);
  } finally {
    globalThis.BigInt = real;
  }
});

test("a quotient that equals the kernel's refusal word is still right", () => {
  const word = 0x5555_5555_0000_0000n;
  const N = i64.with({ overflow: "throw" });
  expect([N.div(word, 1n), N.mul(word, 1n)]).toEqual([word, word]);
});

test("one fraction bit shows every mode", () => {
  const results = (rounding) => {
    const N = fixed(i8, Dot1).with({ rounding });
    return [-1.5, -0.5, 0.5, 1.5].map((x) => outcome(() => N.toNumber(N.mul(N.from(x), N.from(0.5)))));
  };
  expect(Object.fromEntries(MODES.map((mode) => [mode, results(mode)]))).toEqual({
    ceil: [-0.5, 0, 0.5, 1],
    floor: [-1, -0.5, 0, 0.5],
    expand: [-1, -0.5, 0.5, 1],
    trunc: [-0.5, 0, 0, 0.5],
    halfCeil: [-0.5, 0, 0.5, 1],
    halfFloor: [-1, -0.5, 0, 0.5],
    halfExpand: [-1, -0.5, 0.5, 1],
    halfTrunc: [-0.5, 0, 0, 0.5],
    halfEven: [-1, 0, 0, 1],
    exact: ["inexact", "inexact", "inexact", "inexact"],
  });
});

describe("trait objects", () => {
  const Q = fixed(i32, Dot16);

  test("are frozen, free of `this`, and the same for the same arguments", () => {
    const { add, one, format } = Q;
    expect(format(add(one, one))).toBe("2");
    expect([Q, i64, bigint, decimal(2), Q.policy].every(Object.isFrozen)).toBe(true);
    expect([int(32), uint(8), fixed(int(32), Dot16), decimal(2)]).toEqual([i32, u8, Q, decimal(2)]);
    expect(fixed(int(32), Dot16)).toBe(Q);
    expect(Q.with({ overflow: "saturate" }).with({ overflow: "wrap" })).toBe(Q);
  });

  test("keep their name and earlier options through `with`", () => {
    const N = Q.with({ rounding: "ceil" }).with({ overflow: "throw" });
    expect([N.name, N.policy]).toEqual([
      "fixed<i32,16>",
      { mul: "ceil", div: "ceil", from: "ceil", overflow: "throw" },
    ]);
  });

  test("fixed inherits its base's overflow", () => {
    expect(fixed(i16.with({ overflow: "saturate" }), Dot8)).toBe(fixed(i16, Dot8).with({ overflow: "saturate" }));
  });

  test("have `one` only where 1 fits", () => {
    const backends = [fixed(i16, Dot15), fixed(u8, Dot8), int(1), uint(1), backendOf(binary(8, false, 7))];
    expect(backends.map((N) => "one" in N)).toEqual([false, false, false, true, true]);
  });

  test("refuse wrong arguments", () => {
    const calls = [
      ...[0, 513, 1.5, "8", Number.NaN, undefined].flatMap((width) => [() => int(width), () => uint(width)]),
      ...[-1, 513, 0.5].map((scale) => () => decimal(scale)),
      ...[bigint, Q, {}, undefined].map((base) => () => fixed(base, Dot8)),
      ...[{ rounding: "nearest" }, { overflow: "clamp" }, { round: "floor" }, null, "floor"].map(
        (given) => () => Q.with(given),
      ),
      () => fixed(i16, Dot32),
      () => Q.round(Q.one, "up"),
      () => configure({ wasm: "no" }),
      () => configure({ simd: false }),
    ];
    expect(calls.map(outcome)).toEqual(calls.map(() => "invalid-argument"));
  });

  test("name the backend, operation, input and way out in errors", () => {
    expect(() => Q.with({ overflow: "throw" }).mul(Q.from(200), Q.from(300.5))).toThrow(
      "fixed<i32,16>.mul(200, 300.5): the result is out of range; use a wider format, or saturate",
    );
    expect(() => i64.div(7n, 0n)).toThrow("i64.div(7, 0): the divisor is zero; check it first");
    expect(() => Q.parse("9".repeat(5000))).toThrow(/^fixed<i32,16>\.parse\("9{40}…"\): /);
  });
});
