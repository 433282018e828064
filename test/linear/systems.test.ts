import fc from "fast-check";
import { compile, matMul } from "numeric-traits";
import { bigint, complex, Dot16, fixed, i32, number, rational } from "numeric-traits/backends";
import { determinant, inverse, solve } from "numeric-traits/linear";
import { expect, test } from "vitest";
import { modPrime } from "../../examples/mod-prime.js";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, raws, scaledFormats } from "../support/formats.js";
import { over, rawOf } from "../support/ratios.js";

/** The determinant by expansion along the first row. */
function expansion(rows) {
  if (rows.length === 0) return 1n;
  return rows[0].reduce(
    (total, entry, at) =>
      total + (at % 2 ? -entry : entry) * expansion(rows.slice(1).map((row) => row.toSpliced(at, 1))),
    0n,
  );
}

test("scaled systems equal Cramer's rule, rounded once", () => {
  const cases = fc.tuple(scaledFormats, fc.nat(4)).chain(([format, size]) => {
    const row = fc.array(raws(format), { minLength: size, maxLength: size });
    return fc.tuple(fc.constant(format), fc.array(row, { minLength: size, maxLength: size }), row);
  });
  const property = fc.property(cases, ([format, rows, side]) => {
    const [N, whole] = [backendOf(format), expansion(rows)];
    const matrix = rows.flat().map(N.fromRaw);
    const unknown = (column, at) =>
      held(
        format,
        rawOf(format, over([expansion(rows.map((row, i) => row.with(at, column[i]))), 1n], [whole, 1n]), "div"),
      );
    const all = (results) =>
      whole === 0n ? "domain" : (results().find((result) => typeof result === "string") ?? results());
    expect(outcome(() => determinant(N, matrix))).toBe(
      held(format, rawOf(format, [whole, format.unit ** BigInt(rows.length)], "div")),
    );
    expect(outcome(() => solve(N, matrix, side.map(N.fromRaw)))).toEqual(
      all(() => side.map((_, at) => unknown(side, at))),
    );
    expect(outcome(() => inverse(N, matrix))).toEqual(
      all(() =>
        side.flatMap((_, at) =>
          side.map((__, j) =>
            unknown(
              side.map((___, i) => (i === j ? format.unit : 0n)),
              at,
            ),
          ),
        ),
      ),
    );
  });
  fc.assert(property, runs(500));
});

test.each([rational, modPrime, complex(rational)])("the Hilbert matrix is inverted exactly on $name", (N) => {
  const size = 8;
  const matrix = Array.from({ length: size * size }, (_, at) =>
    N.parse(`1/${Math.floor(at / size) + (at % size) + 1}`),
  );
  const product = matMul(N, matrix, inverse(N, matrix), { rows: size, inner: size, columns: size });
  expect(product).toEqual(matrix.map((_, at) => (at % (size + 1) === 0 ? N.one : N.zero)));
  expect(determinant(N, matrix)).toEqual(N.parse("1/365356847125734485878112256000000"));
  const singular = [1, 2, 2, 4].map(N.from);
  expect([
    determinant(N, singular),
    outcome(() => inverse(N, singular)),
    determinant(N, [0, 1, 1, 0].map(N.from)),
  ]).toEqual([N.zero, "domain", N.from(-1)]);
});

test("floats pivot on the largest entry, and systems work inside compile", () => {
  const C = complex(number);
  expect(solve(number, [1e-20, 1, 1, 1], [1, 2])).toEqual([1, 1]);
  expect(solve(C, [1e-20, 1, 1, 1].map(C.from), [1, 2].map(C.from)).map(({ re }) => re)).toEqual([1, 1]);
  expect(determinant(number, [0, 1, Number.NaN, 1])).toBeNaN();
  const Q = fixed(i32, Dot16);
  const f = (M, a, b) => [solve(M, [a, b, b, M.one], [a, a]), inverse(M, [a]), determinant(M, [a, b, b, a])];
  expect(compile(Q, f)(Q.from(3), Q.from(0.3))).toEqual(f(Q, Q.from(3), Q.from(0.3)));
});

test("wrong and oversized systems are refused", () => {
  const calls = [
    () => solve(number, [1, 2, 3], [1]),
    () => solve(number, [1], [1, 2]),
    () => determinant(bigint, Array(129 * 129).fill(1n)),
    () =>
      determinant(
        bigint,
        Array.from({ length: 900 }, (_, at) => (1n << 9000n) + BigInt(at)),
      ),
  ];
  expect(calls.map(outcome)).toEqual(["length", "length", "limit", "limit"]);
});
