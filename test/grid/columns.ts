// One backend of every family, each with the oracle that describes it.
import * as backends from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { currency } from "numeric-traits/money";
import { millionths, tangent } from "../support/strangers.js";
import { complexes, duals, reals } from "./oracle.js";

const { audited, bigint, complex, Dot16, Dot32, decimal, dual, f32, fixed, i32, i64, interval, number, rational } =
  backends;

/** `step` gives the gap between values of a given size. `leaves` lists a value's scalars, an interval as its two ends. */
function scalar(N, step, { hasFunctions = true, isFloat = false } = {}) {
  return {
    N,
    oracle: reals,
    scalar: N,
    step,
    hasFunctions,
    isFloat,
    kinds: [],
    leaves: (value) => [[value, value]],
    assemble: (next) => next(),
  };
}

const over = (kind, wrap, oracleOf) => (part) => {
  const N = wrap(part.N);
  return {
    ...part,
    N,
    part,
    kinds: [kind, ...part.kinds],
    oracle: oracleOf(part.oracle),
    leaves: (value) => N.split(value).flatMap(part.leaves),
    assemble: (next) => N.join([part.assemble(next), part.assemble(next)]),
  };
};
const [dualOf, complexOf, tangentOf] = [
  over("dual", dual, duals),
  over("complex", complex, complexes),
  over("dual", tangent, duals),
];

function intervalOf(part) {
  const N = interval(part.N);
  return {
    ...part,
    N,
    kinds: ["interval"],
    leaves: (value) => [N.split(value)],
    assemble: (next) => N.of(...next(true)),
  };
}

/** A wrapper that keeps the values of its part. */
const alike = (wrap, label) => (part) => ({
  ...part,
  N: wrap(part.N),
  label: `${label}(${part.label ?? part.N.name})`,
});
const unitOf = alike((N) => backends.unit(N, "m"), "unit");
function boxedOf(part) {
  const N = backends.boxed(part.N);
  return {
    ...part,
    N,
    label: N.name,
    bare: part,
    leaves: (value) => part.leaves(N.unbox(value)),
    assemble: (next) => N.box(part.assemble(next)),
  };
}
const auditedOf = alike(audited, "audited");

const double = scalar(number, (size) => size * 2 ** -52, { isFloat: true });
const Q = scalar(fixed(i32, Dot16), () => 2 ** -16);
const cents = scalar(decimal(2), () => 0.01);
const whole = scalar(bigint, () => 1);
const SCALARS = [
  double,
  scalar(f32, (size) => size * 2 ** -23, { isFloat: true }),
  Q,
  scalar(fixed(i64, Dot32), () => 2 ** -32),
  cents,
  scalar(rational, () => 0, { hasFunctions: false }),
];
const boundedCents = scalar(backends.fixedDecimal(i64, 2), () => 0.01);
const longDecimal = scalar(backends.decimalFloat(20), (size) => size * 1e-19, { isFloat: true });
const longBinary = scalar(backends.binaryFloat(80), (size) => size * 2 ** -79, { isFloat: true });
const stranger = scalar(millionths, () => 1e-6, { hasFunctions: false });

/** Every column. Each `N` has its elementary functions, where it can. */
export const COLUMNS = [
  ...SCALARS.flatMap((part) => [part, dualOf(part), intervalOf(part), complexOf(part), auditedOf(part)]),
  ...[boundedCents, dualOf(boundedCents), intervalOf(boundedCents), scalar(backends.fixedDecimal(i32, 4), () => 1e-4)],
  ...[Q, double, dualOf(Q), intervalOf(cents)].map(unitOf),
  ...[...SCALARS, unitOf(cents), stranger, dualOf(Q), complexOf(cents), intervalOf(Q)].map(boxedOf),
  ...[longDecimal, longBinary].flatMap((part) => [part, dualOf(part), intervalOf(part), complexOf(part)]),
  ...[auditedOf(longDecimal), boxedOf(longDecimal)],
  ...[
    [backends.f16, 10],
    [backends.bf16, 7],
  ].map(([N, bits]) => ({
    ...scalar(N, (size) => Math.max(size * 2 ** -bits, 2 ** -24), { isFloat: true }),
    roundsInputs: true,
  })),
  boxedOf({ ...scalar(currency("kwd").part, () => 0.001), label: "currency" }),
  dualOf(unitOf(Q)),
  dualOf(boxedOf(cents)),
  ...[whole, complexOf(whole), stranger, dualOf(stranger), tangentOf(Q), tangentOf(double)],
  ...[
    dualOf(dualOf(Q)),
    dualOf(dualOf(double)),
    dualOf(intervalOf(Q)),
    dualOf(intervalOf(double)),
    dualOf(complexOf(cents)),
  ],
  ...[
    complexOf(dualOf(Q)),
    complexOf(intervalOf(Q)),
    auditedOf(dualOf(Q)),
    auditedOf(intervalOf(Q)),
    dualOf(auditedOf(Q)),
  ],
].map((column) => ({
  ...column,
  label: column.label ?? column.N.name,
  N: column.hasFunctions ? elementary(column.N) : column.N,
}));
