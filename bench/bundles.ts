import { gzipSync } from "node:zlib";
import { type BuildResult, buildSync } from "esbuild";

/** A small program that prints 3. */
export interface Program {
  readonly name: string;
  readonly source: string;
  /** The gzipped bytes that it should fit in. */
  readonly budget: number;
  /** Where a promise or a speed keeps it above its budget: the bytes that it may not grow past. */
  readonly ceiling?: number;
  /** Modules that it must not hold. */
  readonly without: RegExp;
}

const from = (entry: string, names: string): string => `import { ${names} } from "numeric-traits${entry}";`;
const NUMBER = from("/backends", "number");
const Q = `${from("/backends", "Dot16, fixed, i32")} const Q = fixed(i32, Dot16);`;
const USD = `${from("/backends", "boxed, decimal, unit")} const USD = boxed(unit(decimal(2), "USD"));`;
const PLAIN = /compiler|reals|elementary|long-|localized|backends\/(decimal|rational|boxed)/;
const UNCOMPILED = /compiler|derivatives|arrays/;
const RATIONAL = /compiler|derivatives|arrays|reals\/(bounds|series)/;

/** The programs whose sizes are watched. */
export const BUNDLES: readonly Program[] = [
  {
    name: "`NumericError`",
    source: `${from("", "NumericError")} console.log(new NumericError("limit", "3").reason);`,
    budget: 400,
    without: PLAIN,
  },
  {
    name: "`sumAll` on `number`",
    source: `${from("", "sumAll")} ${NUMBER} console.log(sumAll(number, [1, 2]));`,
    budget: 6500,
    without: PLAIN,
  },
  {
    name: "`sumAll` on Q16.16",
    source: `${from("", "sumAll")} ${Q} console.log(Q.format(sumAll(Q, [Q.one, Q.from(2)])));`,
    budget: 12_000,
    without: PLAIN,
  },
  {
    name: "a boxed amount",
    source: `${USD} console.log(USD.one.mul(3).toNumber());`,
    budget: 13_000,
    ceiling: 13_800,
    without: RATIONAL,
  },
  {
    name: "that, with `allocate` and `localized`",
    source: `${USD} ${from("", "allocate, localized")} console.log(localized(USD, "en").format(allocate(USD, USD.from(9), [1, 2])[0]));`,
    budget: 16_000,
    without: RATIONAL,
  },
  {
    name: "`i64`",
    source: `${from("/backends", "i64")} console.log(i64.format(i64.mul(i64.one, i64.from(3))));`,
    budget: 11_000,
    without: /compiler|reals/,
  },
  {
    name: "`dotProduct` on `number`",
    source: `${from("", "dotProduct")} ${NUMBER} console.log(dotProduct(number, [1], [3]));`,
    budget: 8500,
    ceiling: 11_200,
    without: /compiler|reals/,
  },
  {
    name: "`lerp` on `number`",
    source: `${from("", "lerp")} ${NUMBER} console.log(lerp(number, 1, 5, 0.5));`,
    budget: 7500,
    ceiling: 9200,
    without: RATIONAL,
  },
  {
    name: "`mean` and `variance` on `number`",
    source: `${from("", "mean, variance")} ${NUMBER} console.log(mean(number, [1]) + variance(number, [0, 2]));`,
    budget: 12_000,
    without: RATIONAL,
  },
  {
    name: "`vec2` on `elementary(Q16.16)`",
    source: `${from("/linear", "vec2")} ${from("/elementary", "elementary")} ${Q} console.log(Q.format(vec2(elementary(Q)).length({ x: Q.from(3), y: Q.zero })));`,
    budget: 22_000,
    ceiling: 30_300,
    without: UNCOMPILED,
  },
  {
    name: "`mat4(number)`",
    source: `${from("/linear", "mat4")} ${NUMBER} console.log(3 * mat4(number).identity[0]);`,
    budget: 16_000,
    ceiling: 23_600,
    without: /compiler\/(?!targets\/javascript\/unit)|derivatives/,
  },
  {
    name: "`calc` on Q16.16",
    source: `${from("", "calc")} ${Q} console.log(Q.format(calc(Q, "1 + 2")));`,
    budget: 50_000,
    without: UNCOMPILED,
  },
];

function build(source: string): BuildResult<{ write: false; metafile: true }> {
  const stdin = { contents: source, resolveDir: process.cwd() };
  return buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "error",
  });
}

/** Bundles and minifies a program. */
export function bundle(source: string): { code: string; gzipped: number } {
  const code = build(source).outputFiles[0].text;
  return { code, gzipped: gzipSync(code, { level: 9 }).length };
}

/** The compiled modules that contribute to a program's bundle, before the build joins them. */
export function modulesIn(source: string): string[] {
  const apart = source
    .replaceAll('"numeric-traits/backends"', '"./build/modules/backends/index.js"')
    .replace(/"numeric-traits(\/\w+)?"/g, '"./build/modules/src$1/index.js"');
  const inputs = Object.entries(Object.values(build(apart).metafile.outputs)[0].inputs);
  return inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? [file] : []));
}
