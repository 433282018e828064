import fc from "fast-check";
import { linspace, mean, power, range, sumExact } from "numeric-traits";
import { complex, Dot15, Dot16, decimal, fixed, i16, i32, number, rational } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { modPrime } from "../../examples/mod-prime.js";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, scaledFormats, withRaws } from "../support/formats.js";
import { model } from "../support/oracle.js";

const C = complex(number);

test("scaled products and quotients round each part once", () => {
  const property = fc.property(withRaws(scaledFormats, 4), ([format, a, b, c, d]) => {
    const [N, { ratio }] = [complex(backendOf(format)), model(format)];
    const [x, y] = [N.of(held(format, a), held(format, b)), N.of(held(format, c), held(format, d))];
    const pair = (...parts) =>
      parts.find((part) => typeof part === "string") ?? { re: held(format, parts[0]), im: held(format, parts[1]) };
    const [square, norm] = [format.unit ** 2n, c * c + d * d];
    expect(outcome(() => N.mul(x, y))).toEqual(
      pair(ratio(a * c - b * d, square, "mul"), ratio(a * d + b * c, square, "mul")),
    );
    expect(outcome(() => N.div(x, y))).toEqual(
      pair(ratio(a * c + b * d, norm, "div"), ratio(b * c - a * d, norm, "div")),
    );
  });
  fc.assert(property, runs(600));
});

test("float division neither overflows nor underflows needlessly", () => {
  expect(C.div(C.of(1e308, 1e308), C.of(1e308, 1e308))).toEqual({ re: 1, im: 0 });
  expect(C.div(C.of(5e-324, 5e-324), C.of(5e-324, -5e-324))).toEqual({ re: 0, im: 1 });
  expect(C.div(C.of(2 ** 1023, 2 ** -1023), C.of(2 ** 677, 2 ** -677))).toEqual({ re: 2 ** 346, im: -(2 ** -1008) });
  expect(C.div(C.of(1, -1), C.zero)).toEqual({ re: Infinity, im: -Infinity });
  expect(C.div(C.one, C.of(Infinity, 1)).re).toBe(0);
});

test("it has the traits of its parts, but no order", () => {
  expect(complex(i32)).toBe(complex(i32));
  expect([complex(i32).name, "compare" in C, "one" in complex(fixed(i16, Dot15))]).toEqual([
    "complex<i32>",
    false,
    false,
  ]);
  const F = complex(modPrime);
  const z = F.of(3n, 4n);
  expect(F.mul(F.div(F.one, z), z)).toEqual(F.one);
  expect(power(C, C.of(0, 1), 2).re).toBe(-1);
  expect(outcome(() => complex(i32).of(0.5, 0))).toBe("invalid-argument");
  expect(outcome(() => complex({}))).toBe("invalid-argument");
  expect(outcome(() => C.toNumber(C.of(1, 1)))).toBe("domain");
});

test("text has the form 1.5-2i", () => {
  const read = (N, text, options?) => outcome(() => N.format(N.parse(text, options)));
  expect(
    ["1.5-2i", " 1 + 2i ", "3", "-2i", "1e-2+1e+2i", "1+2", "i", "1+i", "1+2j"].map((text) => read(C, text)),
  ).toEqual(["1.5-2i", "1+2i", "3+0i", "0-2i", "0.01+100i", "syntax", "0+1i", "1+1i", "1+2i"]);
  expect(read(complex(rational), "1/3-2/3i")).toBe("1/3-2/3i");
  expect(read(complex(complex(i32)), "(1+2i)+(3-4i)i")).toBe("(1+2i)+(3-4i)i");
  expect(read(complex(decimal(2)), "1.234,5-2,25i", { locale: "de-DE" })).toBe("1234.50-2.25i");
});

test("sums, means and ranges go part by part", () => {
  const Z = complex(fixed(i32, Dot16));
  const values = ["30000+1i", "30000+2i"].map((text) => Z.parse(text));
  expect(Z.format(mean(Z, values))).toBe("30000+1.5i");
  expect(sumExact(C, [C.of(1e100, 1), C.of(1, 1e100), C.of(-1e100, -1e100)])).toEqual({ re: 1, im: 1 });
  expect(
    range(Z, Z.zero, 3, Z.parse("1-1i"))
      .map((z) => Z.format(z))
      .toList(),
  ).toEqual(["0+0i", "1-1i", "2-2i"]);
  expect(linspace(C, C.zero, C.of(1, 2), 3).toList()[1]).toEqual({ re: 0.5, im: 1 });
});
