// Whatever a wrong call throws is a NumericError. That each wrong argument is refused at all is in refusals.test.ts.
import * as core from "numeric-traits";
import * as backends from "numeric-traits/backends";
import * as functions from "numeric-traits/elementary";
import * as kit from "numeric-traits/laws";
import * as linear from "numeric-traits/linear";
import * as signal from "numeric-traits/signal";
import * as toolkit from "numeric-traits/toolkit";
import { expect, test } from "vitest";

const { audited, complex, Dot16, Dot32, decimal, dual, fixed, i8, i32, i64, interval, number, rational } = backends;
const { elementary } = functions;
const Q = elementary(fixed(i32, Dot16));
const M = decimal(2);

const wrong = () => [undefined, null, "1", 1.5, Number.NaN, -1, 1n, {}, [], [null], () => 0, Symbol("s"), true];

/** Every call that differs from one of the likely ones in one argument, or that has one wrong value throughout. */
function* callsNear(likely) {
  for (const value of wrong()) yield [value, value, value, value];
  for (const right of likely)
    for (let at = 0; at <= right.length; at++) for (const value of wrong()) yield right.toSpliced(at, 1, value);
}

/** The first call of each function that throws something other than a `NumericError`. */
async function rawErrors(label, owner, likely, skipped = /^$/) {
  const found = [];
  for (const [name, member] of Object.entries(owner)) {
    if (typeof member !== "function" || skipped.test(name)) continue;
    for (const given of callsNear(likely())) {
      try {
        const result = member.apply(owner, given);
        if (result instanceof Promise) await result;
      } catch (error) {
        if (error instanceof core.NumericError) continue;
        found.push(`${label}.${name}(${given.map((x) => x?.name ?? String(x))}): ${error}`);
        break;
      }
    }
  }
  return found;
}

const likelyFor = (N) => () => {
  const [x, list] = [N.one, () => [N.one, N.one, N.zero, N.one]];
  const shape = { rows: 2, inner: 2, columns: 2 };
  const tails = [
    [x, x, x],
    [x, 2, x],
    [x, x, 2],
    [list()],
    [list(), list(), list()],
    [list(), list(), shape, list()],
    [list(), x, list()],
    [x, [1, 2]],
    [N, x],
    [N, list()],
    [(B, y) => B.add(y, y)],
    [() => 7, N.zero, x],
    ["x + 1", { x }],
    ["en"],
  ];
  return tails.map((tail) => [N, ...tail]);
};

test.each(Object.entries({ core, backends, functions, kit, linear, signal, toolkit }))(
  "the exports of %s refuse wrong arguments with a NumericError",
  async (label, entry) => {
    const found = [];
    // `configure` is left for the one call below, since an accepted call would change every other test.
    for (const N of [Q, M, rational, complex(number)])
      found.push(...(await rawErrors(label, entry, likelyFor(N), /^([A-Z]|configure$)/)));
    expect(found).toEqual([]);
  },
);

// The hot operations of backends held as doubles are unchecked, as docs/errors-and-limits.md says.
const HOT = /^(add|sub|mul|mulAdd|div|neg|abs|rem|min|max|compare|equals|and|or|xor|not|shl|shr|toNumber|toRaw)$/;
const ENGINE_OWN =
  /^(sqrt|cbrt|exp2?|log\d*|a?(sin|cos|tan)h?|atan2|hypot|pow|toRadians|toDegrees|expm1|log1p|(sin|cos)Pi)$/;

test.each([
  [Q, HOT],
  [i8.with({ overflow: "throw" }), HOT],
  [elementary(number), new RegExp(`${HOT.source}|${ENGINE_OWN.source}`)],
  [backends.f32, HOT],
  [audited(Q), HOT],
  [elementary(fixed(i64, Dot32))],
  [backends.u128],
  [backends.bigint],
  [elementary(M)],
  [rational],
  [elementary(backends.boxed(backends.unit(M, "m")))],
  [elementary(backends.binaryFloat(9))],
  [backends.fixedDecimal(i64, 2)],
  [elementary(backends.f16), HOT],
  [complex(rational)],
  [elementary(complex(M))],
  [elementary(dual(M))],
  [elementary(interval(M))],
  [elementary(interval(number))],
])("the members of backend %# do too", async (N, unchecked) => {
  const likely = () => [[N.one, N.one, N.one], [N.one, 1], ["1"], [1], [[N.one]], [{ numerator: 1n, denominator: 2n }]];
  expect((await rawErrors(N.name, N, likely, unchecked)).join()).toBe("");
});

test("so do the things that the exports make", async () => {
  const E = elementary(M);
  const [v, q] = [linear.vec3(E).of(M.one, M.one, M.one), linear.quaternion(E).identity];
  const methodsOf = (object) =>
    Object.fromEntries(
      Object.getOwnPropertyNames(Object.getPrototypeOf(object))
        // Those left out are private, or the library's own way into a sequence.
        .filter((name) => !/^(constructor|followedBy|~.*)$/.test(name) && typeof object[name] === "function")
        .map((name) => [name, object[name].bind(object)]),
    );
  const made = {
    mixed: core.mixed(M, rational),
    narrowMixed: core.mixed(Q, i8),
    localized: core.localized(M, "de"),
    arena: core.createArena(64),
    registry: backends.standard,
    sequence: methodsOf(core.sequence([1, 2])),
    schema: core.schema(M)["~standard"],
    vec2: linear.vec2(E),
    vec3: linear.vec3(E),
    quaternion: linear.quaternion(E),
    programs: { compiled: core.compile(M, (N, x) => N.add(x, x)), fused: core.fuse(M, (N, x) => N.add(x, x)) },
  };
  const likely = () => [[M.one, M.one, M.one], [v, v, M.one], [q, v], [v, M.one], [Q, 2], [[M.one]], ["1"]];
  const found = [];
  for (const [label, owner] of Object.entries(made)) found.push(...(await rawErrors(label, owner, likely)));
  expect(found).toEqual([]);
  for (const value of [null, "1", { wasm: 1 }]) expect(() => core.configure(value)).toThrow(core.NumericError);
});
