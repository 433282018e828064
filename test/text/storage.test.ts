import { readFileSync } from "node:fs";
import { createEnv } from "@t3-oss/env-core";
import fc from "fast-check";
import { schema } from "numeric-traits";
import { Dot16, decimal, fixed, i32, i64, int, standard } from "numeric-traits/backends";
import { describe, expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, scaledFormats, withRaws } from "../support/formats.js";

const Q = fixed(i32, Dot16);
const hex = (bytes) => Buffer.from(bytes).toString("hex");

// Samples are never edited or removed: each is data that a release could have saved.
const golden = JSON.parse(readFileSync(new URL("golden.json", import.meta.url), "utf8"));

test.each(golden)("$name $text reads and writes as it was saved", ({ name, text, raw, little, big }) => {
  const N = standard.resolve(name);
  const value = N.parse(text);
  expect([N.name, N.format(value)]).toEqual([name, text]);
  if (raw !== undefined) expect([`${N.toRaw(value)}`, N.fromRaw(BigInt(raw))]).toEqual([raw, value]);
  if (little === undefined) return;
  expect([hex(N.toBytes(value)), hex(N.toBytes(value, { endian: "big" }))]).toEqual([little, big]);
  expect([N.fromBytes(Buffer.from(little, "hex")), N.fromBytes(Buffer.from(big, "hex"), { endian: "big" })]).toEqual([
    value,
    value,
  ]);
});

test("bytes are the raw value in two's complement", () => {
  const property = fc.property(
    withRaws(
      scaledFormats.filter((format) => format.bits),
      1,
    ),
    ([format, raw]) => {
      const N = backendOf(format);
      const size = Math.ceil(format.bits / 8);
      const big = N.toBytes(held(format, raw), { endian: "big" });
      expect(hex(big)).toBe(
        BigInt.asUintN(8 * size, raw)
          .toString(16)
          .padStart(2 * size, "0"),
      );
      expect(N.fromBytes(big.reverse())).toBe(held(format, raw));
    },
  );
  fc.assert(property, runs(400));
});

test("fromBytes refuses the wrong size, class or padding", () => {
  expect(outcome(() => Q.fromBytes(new Uint8Array(3)))).toBe("length");
  expect(outcome(() => Q.fromBytes([0, 0, 0, 0]))).toBe("invalid-argument");
  expect(outcome(() => Q.fromBytes(new Uint8Array(4), { endian: "middle" }))).toBe("invalid-argument");
  expect(outcome(() => int(12).fromBytes(Uint8Array.of(0, 0x10)))).toBe("overflow");
  expect(Q.fromBytes(Uint8Array.of(9, 0, 0, 1, 0, 9).subarray(1, 5))).toBe(Q.one);
});

describe("schema", () => {
  const read = (runtimeEnv) =>
    createEnv({
      server: { PRICE: schema(decimal(2), { rounding: "exact" }), ID: schema(i64) },
      runtimeEnv,
      onValidationError: (issues) => {
        throw new Error(issues.map(({ path, message }) => `${path}: ${message}`).join("\n"));
      },
    });

  test("gives typed values to a Standard Schema consumer", () => {
    const { PRICE, ID } = read({ PRICE: "19.99", ID: "9007199254740993" });
    expect([PRICE, ID]).toEqual([1999n, 9007199254740993n]);
  });

  test("reports bad and missing text as issues", () => {
    expect(() => read({ PRICE: "19.999" })).toThrow(/PRICE: decimal<2>.*needs rounding.*\nID: i64.*must be a string/);
    expect(schema(Q)["~standard"].validate(1.5).issues).toHaveLength(1);
  });

  test("refuses wrong options when it is made", () => {
    expect(outcome(() => schema(Q, { locale: "" }))).toBe("invalid-argument");
  });
});
