// What the compiler must say of formulas and other mistakes. It is checked on each supported version of TypeScript.
import { writeFileSync } from "node:fs";
import { join } from "node:path";

const START = `import { calc, calcExact, compile, createRegistry, type Field, type Numeric } from "numeric-traits"; \
import { complex, decimal, dual, Dot15, Dot16, fixed, i16, i32, number, rational } from "numeric-traits/backends"; \
import { type Elementary, elementary } from "numeric-traits/elementary"; \
const Q = fixed(i32, Dot16), E = elementary(Q), M = decimal(2), x = Q.one, y = Q.one; declare const text: string;`;

const long = "(x * y - 1.5) / (y + 2) + ".repeat(20);

/** Lines of code, each with the words that its error must hold, or with none if it must compile. */
const LINES: readonly (readonly [string, RegExp?])[] = [
  ['Q.add(x, calc(Q, "x + y * 2 - x ** 2 / 1e3", { x, y }))'],
  ['calc(E, "x < y ? sin(pi * x) : max(x, y) ^ 0.5", { x, y })'],
  ['calc(fixed(i16, Dot15), "1 - x", { x: fixed(i16, Dot15).zero })'],
  ['calc(number, "x * 2", { x: 3 }) + calc(number, "1 / 3")'],
  ["calc(Q, text, { x, y })"],
  [`calc(Q, "${long}x", { x, y })`],
  ['calcExact(M, "net * (1 + rate / 100)", { net: M.one, rate: Q.toRatio(x) })'],
  ['compile(Q, (N, a, b) => calc(N, "a * b + a", { a, b }))(x, y)'],
  ['export const f = <T,>(N: Field<T>, a: T): T => calc(N, "a ** 2 / 2", { a })'],
  [
    "export const slope = <T,>(N: Field<T> & Elementary<T>, a: T): T => elementary(dual(N)).sin(dual(N).variable(a)).derivative",
  ],
  ['calc(rational, "x ^ n % 3", { x: rational.one, n: rational.one })'],
  ['calcExact(elementary(M), "p * exp(0.05 * pi) ** 0.5", { p: M.one })'],
  ['calc(Q, "shl(x, 1)", { x })', /no numeric operation/],
  ['calc(Q, "x + speed", { x })', /speed/],
  [`calc(Q, "${long}last", { x, y })`, /last/],
  ['calc(Q, "x + price", { x, price: M.one })', /price|Decimal/],
  ["calc(Q, text, { price: M.one })", /price|Decimal/],
  ['calc(Q, "sin(x)", { x })', /'sin'/],
  ['calc(complex(number), "z < z ? z : z", { z: complex(number).one })', /'compare'/],
  ['calc(Q, "(x + y", { x, y })', /never closed/],
  ['calc(Q, "x) + (y", { x, y })', /closes nothing/],
  ['calcExact(M, "sqrt(2)")', /'sqrt'/],
  ['export const g = <T,>(N: Numeric<T>, a: T): T => calc(N, "a / a", { a })', /'div'/],
  ['export const h = <T,>(N: Field<T>, a: T): T => calc(N, "a + other", { a })', /other/],
  ["elementary(rational)", /elementary needs a float/],
  ['createRegistry().register({ name: text, zero: 0 }).get("mine")', /as const/],
];

/** Writes the lines into a folder and compiles them. It returns what was not as it should be. */
export function checkMessages(folder: string, compileFile: (file: string) => string): string[] {
  const file = join(folder, "messages.mts");
  writeFileSync(file, [START, ...LINES.map(([code]) => `${code};`)].join("\n"));
  const errors = compileFile(file).split(/^(?=\S)/m);
  return [[START] as (typeof LINES)[number], ...LINES].flatMap(([code, words], index) => {
    const said = errors.filter((error) => error.includes(`messages.mts(${index + 1},`)).join("");
    return (words ? words.test(said) : said === "") ? [] : [`${code}\n${said || "no error"}`];
  });
}
