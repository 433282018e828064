// The kernels that are written out by hand, against the oracle.
import fc from "fast-check";
import { createArena, dotProduct } from "numeric-traits";
import { fixedDecimal, i8, i32, i64, u16, u64 } from "numeric-traits/backends";
import { freezeBackend, machineOperation } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { backendOf, binaryFormats, held, longFormats, rawStream } from "../support/formats.js";
import { WASM } from "../support/modes.js";
import { fitted, limits, MODES, POLICIES, round } from "../support/oracle.js";

const FELL_BACK = 2n ** 70n;

function expected(format, member, a, b) {
  const unit = 2n ** BigInt(format.fractionBits) * 10n ** BigInt(format.decimalPlaces);
  const [top, bottom] = member === "mul" ? [a * b, unit] : [a * unit * (b < 0n ? -1n : 1n), b < 0n ? -b : b];
  const { overflow, mul: mode } = format.policy;
  if (bottom === 0n || (mode === "exact" && top % bottom !== 0n)) return FELL_BACK;
  const [raw, { min: least, max: most }] = [round(top, bottom, mode === "exact" ? "trunc" : mode), limits(format)];
  // The kernel signals a refusal by this word, so as a true result it is left to the fallback too.
  if (fitted(raw, format, overflow) === 0x5555_5555_0000_0000n) return FELL_BACK;
  return overflow === "throw" && (raw < least || raw > most) ? FELL_BACK : fitted(raw, format, overflow);
}

test.runIf(WASM)("mul and div of words equal the oracle, and fall back only where they throw", () => {
  const formats = fc.tuple(longFormats, fc.constantFrom(...MODES), fc.constantFrom(...POLICIES), fc.nat(40));
  for (const [[described, mode, overflow, places], seed] of fc.sample(formats, 400).map((one, at) => [one, at + 1])) {
    const { bits, signed, fraction = 0 } = described;
    const scale =
      places < 20 && seed % 2
        ? { fractionBits: 0, decimalPlaces: places }
        : { fractionBits: fraction, decimalPlaces: 0 };
    const format = { bits, signed, ...scale, policy: { mul: mode, div: mode, from: mode, overflow } };
    const { min: least, max: most } = limits(format);
    const powers = [0, 1, 16, 31, 32, bits - 2].flatMap((count) => [-1n, 0n, 1n].map((by) => 2n ** BigInt(count) + by));
    const streams = [0, 13, 30].map((shorten) => rawStream(described, seed + shorten, shorten));
    const drawn = streams.flatMap((next) => Array.from({ length: 4 }, () => BigInt(next())));
    const operands = [least, most, most - 1n, ...powers, -1n, -3n, ...drawn].filter(
      (raw) => raw >= least && raw <= most,
    );
    for (const member of ["mul", "div"]) {
      const run = machineOperation(format, member, () => FELL_BACK);
      for (let call = 0; call < 200; call++) run(0n, 1n);
      const wrong = operands.flatMap((a) =>
        operands.filter((b) => run(a, b) !== expected(format, member, a, b)).map((b) => [a, b]),
      );
      expect(wrong, `${member} of ${JSON.stringify(format)}`).toEqual([]);
    }
  }
});

test("dotProduct on every format that wraps equals the plain loop, and its kernel does the work", () => {
  const widths = fc.constantFrom(3, 8, 12, 16, 24, 32, 48, 64);
  const binaries = fc.sample(binaryFormats(widths), 300).map((format) => backendOf({ ...format, overflow: "wrap" }));
  const decimals = [i8, u16, i32, i64, u64].map((base) => fixedDecimal(base, 2).with({ overflow: "wrap" }));
  for (const [seed, N] of [...binaries, ...decimals].filter(({ policy }) => policy.mul !== "exact").entries()) {
    const format = N.hooks.machine;
    const [a, b] = [1, 2].map((side) => {
      const next = rawStream(format, 2 * seed + side);
      return N.pack(Array.from({ length: 512 }, () => held(format, next())));
    });
    let products = 0;
    const spy = freezeBackend({ ...N, mul: (x, y) => ++products && N.mul(x, y) }, undefined, N.hooks);
    const total = a.reduce((sum, x, at) => N.add(sum, N.mul(x, b[at])), N.zero);
    expect([dotProduct(spy, a, b), products], `${N.name} ${N.policy.mul}`).toEqual([total, WASM ? 0 : 512]);
    if (seed % 50 > 0) continue;
    const arena = createArena(2 ** 16);
    const [left, right] = [a, b].map((list) => Object.assign(arena.alloc(N, 512), list));
    expect(dotProduct(N, left, right)).toBe(total);
  }
});
