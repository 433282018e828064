// Runs one random program compiled and plainly, and says how the two differ. It uses the build's separate modules, where
// each pass of the compiler can be inspected.
import { isDeepStrictEqual } from "node:util";
import { compileFunction } from "node:vm";
import * as backends from "../../build/modules/backends/index.js";
import { inspection } from "../../build/modules/src/compiler/graph/graph.js";
import { elementary } from "../../build/modules/src/elementary/index.js";
import * as library from "../../build/modules/src/index.js";
import { faultIn } from "./graph-rules.js";
import { chooser, writeProgram } from "./program-writer.js";

const { boxed, decimal, dot, dual, f32, fixed, fixedDecimal, i16, i32, i64, int, number, u8, u32 } = backends;
const Q = fixed(i32, dot(16));
const FORMATS = [
  ...[Q, Q, Q, i32, i32, number, number, f32, fixed(i16, dot(8)), fixed(i64, dot(32)), i64, u8, fixed(u32, dot(8))],
  ...[Q.with({ overflow: "throw" }), fixed(int(24), dot(10)).with({ overflow: "saturate", rounding: "halfEven" })],
  ...[fixedDecimal(i32, 2), fixedDecimal(i64, 4), decimal(3), dual(Q), dual(number), boxed(Q)],
].map((N) => (N.denominator === 1n ? N : elementary(N)));

/** The settings under which programs run. */
export const TARGETS = [
  { codegen: true, wasm: true },
  { codegen: true, wasm: true },
  { codegen: true, wasm: true },
  { codegen: true, wasm: false },
  { codegen: true, wasm: false },
  { codegen: false, wasm: true },
  { codegen: true, wasm: true },
  { codegen: false, wasm: false },
];

let graphFault: string | undefined;
inspection.afterPass = (pass, graph) => {
  const fault = faultIn(graph);
  if (fault) graphFault ??= `after ${pass}, ${fault}`;
};

/** What `compile` and `fuse` mean, without either. */
const PLAIN = {
  compile:
    (N, f) =>
    (...inputs) =>
      f(N, ...inputs),
  fuse: (N, f) => (xs, ys) => {
    if (typeof ys === "object" ? ys.length !== xs.length : !N.is(ys))
      return library.fuse(N, (M, x, y) => M.add(x, y))(xs, ys);
    return xs.map((x, at) => f(N, x, typeof ys === "object" ? ys[at] : ys));
  },
};

const HELPERS = {
  fail: () => {
    throw new RangeError("the program's own error");
  },
  caught: (run, otherwise) => {
    try {
      return run();
    } catch {
      return otherwise;
    }
  },
};

function functionOf(text, scope) {
  const all = { ...library, ...HELPERS, ...scope };
  return compileFunction(`"use strict";${text}`, Object.keys(all))(...Object.values(all));
}

/** Makes arguments. The same seed gives equal ones. */
function argumentsFor(takes, formats, seed, style) {
  const { fraction, below, oneOf } = chooser(seed);
  const value = (N) => {
    if (style === "zeros") return N.zero;
    if (style === "wild" && below(4) === 0)
      return oneOf(N.minValue, N.maxValue, N.createSaturating(oneOf(-0, 1e9, -1e-4))) ?? N.zero;
    return N.createSaturating(below(2) ? below(7) - 3 : (fraction() - 0.4) * 8);
  };
  const length = oneOf(0, 1, 2, 3, 5, 17, 21);
  const make = (type) => {
    if (type === "array")
      return formats.M.pack(Array.from({ length: below(8) ? length : below(6) }, () => value(formats.M)));
    if (type === "count") return style === "zeros" ? 0 : oneOf(0, 1, 2, 3, 3, style === "wild" ? -1 : 2);
    if (type === "flag") return below(4) === 0;
    if (!type.parts) return value(formats[type]);
    const parts = type.parts.map(make);
    return type.isRecord ? Object.fromEntries(parts.map((part, at) => [`k${at}`, part])) : parts;
  };
  return takes.map(make);
}

/** Describes values so that equal descriptions mean equal values, and the same sharing of arrays within and between calls. */
function describer() {
  const seen = new Map();
  const idOf = (object) => seen.get(object) ?? seen.set(object, seen.size).get(object);
  const describe = (value) => {
    if (ArrayBuffer.isView(value))
      return [
        value.constructor.name,
        idOf(value),
        idOf(value.buffer),
        value.byteOffset,
        value.buffer.byteLength,
        [...value],
      ];
    if (typeof value !== "object" || value === null) return value;
    if (value.toJSON) return value.toJSON();
    return Array.isArray(value)
      ? value.map(describe)
      : Object.entries(value).map(([key, part]) => [key, describe(part)]);
  };
  return describe;
}

function outcomeOf(run) {
  try {
    return { value: run() };
  } catch (error) {
    return { error: `${error}` };
  }
}

function compiledTrial({ given, formats, takes, plain, counted, styles, seed, note }) {
  const compiled = library.compile(given, counted);
  const [describeOurs, describePlain] = [describer(), describer()];
  for (const [call, style] of styles.entries()) {
    const [ours, theirs] = [0, 1].map(() => argumentsFor(takes, formats, seed + call, style));
    counted.calls = 0;
    const got = describeOurs([ours, outcomeOf(() => compiled(...ours))]);
    const wanted = describePlain([theirs, outcomeOf(() => plain(given, ...theirs))]);
    if (!isDeepStrictEqual(got, wanted))
      return { call, got: got[1], wanted: wanted[1], arguments: [got[0], wanted[0]] };
    const { target } = library.planOf(compiled);
    if (target === "interpreter" && counted.calls === 0)
      return { call, fault: "planOf says that f ran, but it did not" };
    if (call > 0) note(counted.calls === 0 ? target : "f");
  }
}

function fusedTrial({ given: N, formats, takes, plain, counted, styles, seed, note }) {
  const made = outcomeOf(() => library.fuse(N, counted, { inputs: takes.length }));
  for (const [call, style] of styles.slice(0, 3).entries()) {
    const rows = Array.from({ length: call === 0 ? 20 : 150 }, (_, at) =>
      argumentsFor(takes, formats, seed + 999 * call + at, style),
    );
    const all = rows.map((row) => outcomeOf(() => plain(N, ...row)));
    // A formula that throws whatever its inputs is refused when it is made.
    if (made.error) return all.every(({ error }) => error) ? undefined : made;
    const kept = [...all.keys()].filter((at) => call !== 1 || !all[at].error);
    const lists = takes.map((_, side) => kept.map((at) => rows[at][side]));
    counted.calls = 0;
    const got = outcomeOf(() => made.value(...lists.map((list) => N.pack?.(list) ?? list)));
    const error = kept.map((at) => all[at].error).find(Boolean);
    if (kept.length === 0 || (error && got.error)) continue;
    const wanted = kept.map((at) => all[at].value);
    const resultAt = (at) => (Array.isArray(wanted[0]) ? got.value.map((column) => column[at]) : got.value[at]);
    const ours = got.value && kept.map((_, at) => resultAt(at));
    if (!isDeepStrictEqual(ours, wanted)) return { call, got: ours ?? got, wanted: error ?? wanted };
    if (call > 0) note(counted.calls === 0 ? `fused ${library.planOf(made.value).target}` : "fused f");
  }
}

/** Tries the program of a seed, and describes any difference. `note` is told what gave the answer to each later call. */
export function tryProgram(seed, note) {
  const choose = chooser(seed);
  const formats = { M: choose.oneOf(...FORMATS), Other: choose.oneOf(...FORMATS) };
  const { M } = formats;
  const isFused = choose.below(4) === 0;
  const { takes, hasOther, text } = writeProgram(choose, {
    isFused,
    packs: "pack" in M,
    forks: /dual/.test(M.name + formats.Other.name),
  });
  const given = hasOther ? formats : M;
  const target = TARGETS[seed % TARGETS.length];
  library.configure(target);
  graphFault = undefined;
  const scope = () => ({ BACKENDS: given, FIRST: M, TABLE: M.alloc?.(3) });
  const f = outcomeOf(() => functionOf(text, scope())).value;
  // An inner formula that always throws has been refused.
  if (!f) return undefined;
  const counted = (N, ...inputs) => {
    counted.calls += +((N.M ?? N) === M);
    return f(N, ...inputs);
  };
  const plain = functionOf(text, { ...scope(), ...PLAIN });
  const styles = [choose.oneOf("zeros", "mild"), "mild", "mild", "wild", "zeros", "mild", "wild"];
  const difference = (isFused ? fusedTrial : compiledTrial)({
    given,
    formats,
    takes,
    plain,
    counted,
    styles,
    seed: 16 * seed,
    note,
  });
  if (difference || graphFault)
    return { seed, target, formats: [M.name, formats.Other.name], text, graphFault, ...difference };
}
