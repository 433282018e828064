import { compile, loop, mapWithState, mixed, type Packed, type Plan, planOf, type ValueOf } from "numeric-traits";
import { Dot15, Dot30, fixed, i16, i32 } from "numeric-traits/backends";
import { expectError, expectType } from "tsd";

const [Sample, Sum] = [fixed(i16, Dot15), fixed(i32, Dot30)];
type S = ValueOf<typeof Sample>;
type Total = ValueOf<typeof Sum>;

// A loop keeps the type of its state.
expectType<{ x: S }>(
  loop({ x: Sample.zero }, ({ x }) => ({ x: Sample.neg(x) }), { times: 3, until: ({ x }) => Sample.equals(x, x) }),
);
expectError(loop(Sample.zero, () => Sum.zero, { times: 3 }));
expectError(loop(Sample.zero, (x) => x, {}));

// The outputs of a packed array are of its format.
expectType<[Total, Packed<S>]>(mapWithState(Sample.alloc(1), Sum.zero, (sum, x) => [sum, x]));
expectType<[Total, string[]]>(mapWithState([Sample.zero], Sum.zero, (sum, x) => [sum, Sample.format(x)]));
expectError(mapWithState(Sample.alloc(1), Sum.zero, (sum) => [sum, sum]));

// A record of backends, with packed arguments.
const power = compile({ Sample, Sum }, ({ Sample, Sum }, samples: Packed<S>) =>
  samples.reduce((sum, x) => Sum.add(sum, mixed(Sample, Sample, Sum).mul(x, x)), Sum.zero),
);
expectType<Total>(power(Sample.alloc(1)));
expectError(power(Sum.alloc(1)));
expectError(compile({ Sample, Sum }, ({ Sum }, x: S) => Sum.add(x, x)));
expectType<Plan>(planOf(power));
