// Runs public test data: `npm run test:conformance -- FOLDER`. The folder holds `wasm-int.json`, from the WebAssembly
// specification's tests, `cmsis-fir.json` and `cmsis-signal.json`, from Arm's CMSIS-DSP, `interval-1788.json`, from ITF1788 by Marco Nehmeier
// and Oliver Heimlich (all Apache-2.0), and `nist/`, from the NIST Statistical Reference Datasets.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Resolved } from "numeric-traits";
import {
  type Convertible,
  convert,
  convolveExact,
  createRegistry,
  mean,
  type Numeric,
  NumericError,
  type Packable,
  type Packed,
  power,
  type Scaled,
  standardDeviation,
  type Textual,
} from "numeric-traits";
import {
  decimal,
  dot,
  fixed,
  i16,
  i32,
  i64,
  i128,
  interval,
  number,
  type Rational,
  rational,
  standard,
  u32,
  u64,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { type BiquadSection, biquad, fft } from "numeric-traits/signal";

interface IntegerCase {
  readonly type: string;
  readonly op:
    | "add"
    | "sub"
    | "mul"
    | "div"
    | "rem"
    | "and"
    | "or"
    | "xor"
    | "shl"
    | "shr"
    | "lt"
    | "trunc"
    | "truncSat";
  readonly a: string;
  readonly b: string;
  readonly want: string;
}

const [folder] = process.argv.slice(2);
if (!folder || !existsSync(join(folder, "wasm-int.json"))) {
  console.error("usage: npm run test:conformance -- FOLDER, where FOLDER holds the public test data");
  process.exit(2);
}
const read = (path: string): string => readFileSync(join(folder, path), "utf8");

let [passed, failed] = [0, 0];

function record(what: string, got: unknown, want: unknown): void {
  if (got === want) passed++;
  else console.error(`${++failed}. ${what}: expected ${want}, got ${got}`);
}

const INTEGERS = createRegistry().register(i32).register(u32).register(i64).register(u64);

function integerResult({ type, op, a, b, want }: IntegerCase): string {
  const N = INTEGERS.resolve(type).with({ overflow: want === "overflow" ? "throw" : "wrap" });
  if (op === "trunc") return N.format(N.createChecked(Number(a)));
  if (op === "truncSat") return N.format(N.createSaturating(Number(a)));
  if (op === "shl" || op === "shr") return N.format(N[op](N.parse(a), Number(b)));
  if (op === "lt") return N.compare(N.parse(a), N.parse(b)) < 0 ? "1" : "0";
  return N.format(N[op](N.parse(a), N.parse(b)));
}

const { cases }: { cases: IntegerCase[] } = JSON.parse(read("wasm-int.json"));
for (const one of cases) {
  const what = `${one.type} ${one.op} ${one.a} ${one.b ?? ""}`;
  try {
    record(what, integerResult(one), one.want);
  } catch (error) {
    if (!(error instanceof NumericError)) throw error;
    // WebAssembly turns NaN into 0 or traps on it; this library always refuses it. "error" is any other trap.
    if (one.a === "NaN") record(what, error.code, "domain");
    else record(what, error.code, one.want === "error" ? "overflow" : one.want);
  }
}
console.log(`WebAssembly integers: ${cases.length} cases`);

/** Whether a value, rounded to 15 significant digits, is the certified one. */
function agreesTo15Digits(value: Rational, certified: string): boolean {
  const digits = 14 - Number(Number(certified).toExponential().split("e")[1]);
  return rational.format(value, { digits }) === rational.format(rational.parse(certified), { digits });
}

function checkCertified<T>(
  N: Numeric<T> & Convertible<T> & Textual<T>,
  name: string,
  lines: string[],
  certified: Record<string, string>,
): void {
  const values = (): Iterable<T> => lines.map((line) => N.parse(line)).values();
  for (const [statistic, result] of Object.entries({
    mean: mean(N, values()),
    stddev: standardDeviation(N, values()),
  })) {
    const exact = convert(N, rational, result);
    record(
      `${name} ${statistic} on ${N.name}`,
      agreesTo15Digits(exact, certified[statistic]) ? certified[statistic] : N.format(result),
      certified[statistic],
    );
  }
}

/** Checks `number` against exact arithmetic on the same doubles, done here in plain bigints. */
function checkDoubles(name: string, doubles: number[]): void {
  // No value in these sets has a bit below 2^−100.
  const whole = (double: number): bigint => BigInt(double * 2 ** 200);
  const neighbours = (double: number): bigint[] => {
    const [bits] = new BigInt64Array(Float64Array.of(double).buffer);
    return [...new Float64Array(BigInt64Array.of(bits - 1n, bits + 1n).buffer)].map(whole);
  };
  const between = (exact: bigint, [a, b]: bigint[]): boolean => (exact - a) * (exact - b) < 0n;
  const n = BigInt(doubles.length);
  const sum = doubles.reduce((total, x) => total + whole(x), 0n);
  const squares = doubles.reduce((total, x) => total + (whole(x) * n - sum) ** 2n, 0n);
  record(
    `${name} mean on number`,
    between(
      sum,
      neighbours(mean(number, doubles)).map((x) => x * n),
    ),
    true,
  );
  const roots = neighbours(standardDeviation(number, doubles));
  record(
    `${name} stddev on number`,
    between(
      squares,
      roots.map((x) => x * x * n * n * (n - 1n)),
    ),
    true,
  );
}

const sets: Record<string, Record<string, string>> = JSON.parse(read("nist/certified.json"));
for (const [name, certified] of Object.entries(sets)) {
  const lines = read(`nist/${name}.txt`).trim().split(/\s+/);
  checkCertified(decimal(24), name, lines, certified);
  checkCertified(fixed(i128, dot(90)), name, lines, certified);
  checkDoubles(name, lines.map(Number));
}
console.log(`NIST statistics: ${Object.keys(sets).length} sets, on decimal<24>, fixed<i128,90> and number`);

interface Filters {
  readonly signal: number[];
  readonly worstSteps: number;
  readonly cases: { taps: number[]; want: number[] }[];
}

function checkFilters<T>(
  N: Numeric<T> & Convertible<T> & Scaled<T> & Packable<T>,
  { signal, worstSteps, cases }: Filters,
): number {
  const packed = (raws: number[]): Packed<T> => N.pack(raws.map((raw) => N.fromRaw(raw)));
  for (const [index, { taps, want }] of cases.entries()) {
    const got = convolveExact(N, packed(signal), packed(taps));
    const away = Math.max(...want.map((raw, at) => Math.abs(Number(N.toRaw(got[at])) - raw)));
    record(`${N.name} filter ${index}, steps away`, Math.max(away, worstSteps), worstSteps);
  }
  return cases.length;
}

const { q15, q31 }: Record<string, Filters> = JSON.parse(read("cmsis-fir.json"));
const filters =
  checkFilters(fixed(i16, dot(15)).with({ overflow: "saturate" }), q15) +
  checkFilters(fixed(i32, dot(31)).with({ overflow: "saturate" }), q31);
console.log(`CMSIS-DSP filters: ${filters} patterns`);

interface SignalCases {
  readonly fft: Record<"re" | "im" | "wantRe" | "wantIm", number[]>[];
  readonly biquad: Record<"signal" | "want", number[]> &
    Record<"coefficientFractionBits" | "worstSteps", number> & { sections: BiquadSection<number>[] };
}

function checkSignals(name: string, base: string, { fft: transforms, biquad: cascade }: SignalCases): number {
  const resolve = (format: string) =>
    standard.resolve(format, ["Scaled", "Packable", "Configurable"]).with({ overflow: "saturate" });
  const [N, Weight] = [elementary(resolve(name)), resolve(`fixed<${base},${cascade.coefficientFractionBits}>`)];
  const packed = (raws: number[]): Packed<Resolved> => N.pack(raws.map((raw) => N.fromRaw(raw)));
  const check = (what: string, got: ArrayLike<Resolved>, want: number[], allowed: number): void =>
    record(
      `${name} ${what}, steps away`,
      Math.max(allowed, ...want.map((raw, at) => Math.abs(Number(N.toRaw(got[at])) - raw))),
      allowed,
    );
  for (const [index, { re, im, wantRe, wantIm }] of transforms.entries())
    check(
      `transform ${index}`,
      fft(N, packed(re), packed(im), { norm: "forward" }).flatMap((list) => [...list]),
      [...wantRe, ...wantIm],
      2,
    );
  const sections = cascade.sections.map((section) => {
    const [b0, b1, b2, a1, a2] = [section.b0, section.b1, section.b2, section.a1, section.a2].map((raw) =>
      Weight.fromRaw(raw),
    );
    return { b0, b1, b2, a1, a2 };
  });
  check("cascade", biquad(N, Weight, sections).process(packed(cascade.signal)), cascade.want, cascade.worstSteps);
  return transforms.length;
}

const signals: Record<string, SignalCases> = JSON.parse(read("cmsis-signal.json"));
const transforms =
  checkSignals("fixed<i16,15>", "i16", signals.q15) + checkSignals("fixed<i32,31>", "i32", signals.q31);
console.log(`CMSIS-DSP signals: ${transforms} transforms and 2 cascades`);

interface IntervalCase {
  readonly op: "add" | "sub" | "mul" | "div" | "min" | "max" | "abs" | "neg" | "sqrt";
  readonly args: [number, number][];
  readonly want: [number, number];
}

const I = elementary(interval(number));
const enclosures: IntervalCase[] = JSON.parse(read("interval-1788.json"));
for (const { op, args, want } of enclosures) {
  const [a, b] = args.map(([low, high]) => I.of(low, high));
  const { low, high } = I[op](a, b);
  record(`interval ${op} ${JSON.stringify(args)}`, `${low},${high}`, want.join());
}
console.log(`IEEE 1788 intervals: ${enclosures.length} cases`);

interface FunctionCase {
  readonly op: "power" | "pow" | "atan2" | "sin";
  readonly args: [number, number][];
  readonly exponent: number;
  readonly want: [number | string, number | string];
}

/** A double's place among all doubles, in which neighbours differ by one. */
function rankOf(double: number): bigint {
  const [bits] = new BigInt64Array(Float64Array.of(Math.abs(double)).buffer);
  return double < 0 ? -bits : bits;
}

const functions: FunctionCase[] = JSON.parse(read("interval-1788-functions.json"));
for (const { op, args, exponent, want } of functions) {
  const [a, b] = args.map(([low, high]) => I.of(low, high));
  const { low, high } = op === "power" ? power(I, a, exponent) : I[op](a, b);
  const slack = [rankOf(Number(want[0])) - rankOf(low), rankOf(high) - rankOf(Number(want[1]))];
  record(
    `interval ${op} ${JSON.stringify(args)} ${exponent ?? ""}: [${low}, ${high}] is within two steps`,
    slack.every((steps) => steps >= 0n && steps <= 2n),
    true,
  );
}
console.log(`IEEE 1788 powers and functions: ${functions.length} cases`);

console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
