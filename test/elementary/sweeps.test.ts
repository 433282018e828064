import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { THOROUGH } from "../support/effort.js";
import { backendOf, binary, held, outcome } from "../support/formats.js";
import { limits } from "../support/oracle.js";
import { BINARY, reference, screenedReference, UNARY } from "../support/reference.js";

const formatsOf = (bits) =>
  [true, false].flatMap((signed) =>
    Array.from({ length: bits + 1 }, (_, fraction) => binary(bits, signed, fraction, { overflow: "saturate" })),
  );
const named = (formats) => formats.map((format) => [backendOf(format).name, format]);

function mismatches(format, expectedOf) {
  const E = elementary(backendOf(format));
  const { min, max } = limits(format);
  const found = [];
  for (const name of UNARY) {
    for (let raw = Number(min); raw <= max; raw++) {
      const expected = expectedOf(name, format, raw);
      // Errors are slow, and the quick run has seen enough of them on 8 bits.
      if (expected === "domain" && format.bits > 8 && !THOROUGH && raw % 61 !== 0) continue;
      const got = outcome(() => E[name](raw));
      if (!Object.is(got, expected)) found.push({ name, raw, got, expected });
    }
  }
  return found.slice(0, 3);
}

const fullReference = (name, format, raw) => held(format, reference(name, format, BigInt(raw)));

test.each(named(formatsOf(8)))("every input of %s gives the nearest value", (_, format) => {
  expect(
    mismatches(format, THOROUGH || (format.signed && format.fraction === 5) ? fullReference : screenedReference),
  ).toEqual([]);
});

const sixteens = formatsOf(16).filter(
  ({ signed, fraction }) => THOROUGH || (signed ? [8, 15] : [12]).includes(fraction),
);

test.each(named(sixteens))("every input of %s gives the nearest value", (_, format) => {
  expect(mismatches(format, screenedReference)).toEqual([]);
});

test.each(named([binary(THOROUGH ? 7 : 5, true, 2), binary(THOROUGH ? 6 : 4, false, 3)]))(
  "every pair of %s gives the nearest value",
  (_, format) => {
    const E = elementary(backendOf(format));
    const { min, max } = limits(format);
    for (const name of BINARY) {
      for (let a = min; a <= max; a++) {
        for (let b = min; b <= max; b++) {
          expect(
            outcome(() => E[name](Number(a), Number(b))),
            `${name} ${a} ${b}`,
          ).toBe(held(format, reference(name, format, a, b)));
        }
      }
    }
  },
);
