import {
  compile,
  convertEach,
  createArena,
  fuse,
  hasTrait,
  localized,
  mixed,
  type Packed,
  type Real,
  type ValueOf,
} from "numeric-traits";
import {
  audited,
  type Complex,
  complex,
  Dot8,
  Dot16,
  type Dual,
  decimal,
  dual,
  f32,
  fixed,
  type Interval,
  i32,
  interval,
  number,
  rational,
  standard,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { laws } from "numeric-traits/laws";
import { solve, vec2, vec3 } from "numeric-traits/linear";
import { defineNumeric } from "numeric-traits/toolkit";
import { expectAssignable, expectError, expectType } from "tsd";

const [Q, P, Money, Rate] = [fixed(i32, Dot16), fixed(i32, Dot8), decimal(2), decimal(6)];
type Value = ValueOf<typeof Q>;

expectType<ValueOf<typeof Money>>(mixed(Money, Rate).mul(Money.one, Rate.one));
expectType<Value>(mixed(Money, Rate, Q).div(Money.one, Rate.one));
expectError(mixed(Money, Rate).mul(Rate.one, Money.one));
expectError(mixed(Money, Rate).add(Money.one, Q.one));
expectError(mixed(Q, P).mul(Q.one, 2));
expectError(localized(Money, "en").format(Rate.one));

declare function bounce<T>(N: Real<T>, y: T, speed: T, dt: T): [T, T];
const ys = createArena(64).alloc(Q, 4);
expectType<[Value, Value]>(compile(Q, bounce)(Q.one, Q.one, Q.one));
expectType<Value>(compile(Q, (M, x, y) => M.mul(x, y))(Q.one, Q.one));
expectError(compile(Q, bounce)(Q.one, P.one, Q.one));
expectAssignable<readonly [Packed<Value>, Packed<Value>]>(fuse(Q, bounce)(ys, ys, Q.one, [ys, ys]));
expectError(fuse(Q, bounce)(ys, P.alloc(4), Q.one));
expectError(fuse(Q, bounce)(ys, ys, P.one));

expectAssignable<Packed<Value>>(convertEach(f32, Q, new Float32Array(4)));
expectError(convertEach(P, Q, ys));

const [V, W] = [vec2(elementary(Q)), vec2(elementary(P))];
expectType<Value>(V.dot(V.zero, V.of(Q.one, Q.one)));
expectError(V.add(V.zero, W.zero));
expectError(V.of(Q.one, P.one));
expectError(vec3(elementary(Q)).length(V.zero));
expectError(solve(Q, [Q.one], [P.one]));

expectType<Dual<Dual<Value>>>(dual(dual(Q)).one);
expectType<Dual<Value>>(standard.get("dual<fixed<i32,16>>").one);
expectType<Complex<Interval<Dual<number>["value"]>>>(standard.get("complex<interval<number>>").zero);
expectType<Value>(audited(Q).mul(Q.one, Q.one));
expectType<Dual<number>>(elementary(dual(number)).sin(dual(number).one));
expectType<number>(elementary(complex(number)).abs(complex(number).one));
expectError(dual(Q).add(dual(Q).one, dual(P).one));
expectError(interval(Q).compare);
expectError(elementary(rational));
expectType<boolean>(hasTrait(complex(number), "Composite"));

laws({ ...Q, div: Q.mul });

const Pairs = defineNumeric<Dual<number>>({
  name: "pairs",
  part: number,
  split: ({ value, derivative }) => [value, derivative],
  join: ([value, derivative]) => ({ value, derivative }),
  zero: { value: 0, derivative: 0 },
  add: dual(number).add,
  sub: dual(number).sub,
  mul: dual(number).mul,
});
expectType<Dual<number>>(Pairs.from(1));
