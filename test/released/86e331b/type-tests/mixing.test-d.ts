import {
  addEach,
  clamp,
  convert,
  dotProduct,
  fuse,
  mean,
  mulEach,
  type Numeric,
  type Packed,
  range,
  type Sequence,
  scaleEach,
  sumAll,
  type ValueOf,
} from "numeric-traits";
import {
  complex,
  Dot0,
  Dot8,
  Dot16,
  decimal,
  type Fixed,
  f32,
  fixed,
  type Int,
  i16,
  i32,
  i64,
  number,
  rational,
  u32,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expectError, expectNotAssignable, expectType } from "tsd";

const Q = fixed(i32, Dot16);
const P = fixed(i32, Dot8);
const q = Q.one;
const p = P.one;
type QValue = ValueOf<typeof Q>;
type PValue = ValueOf<typeof P>;
declare const flag: boolean;

// Through trait calls.
expectError(Q.add(q, p));
expectError(Q.add(q, fixed(u32, Dot16).one));
expectError(Q.add(q, fixed(i64, Dot16).one));
expectError(Q.add(q, 1));
expectError(i32.add(i32.one, i16.one));
expectError(i32.add(i32.one, u32.one));
expectError(i32.add(i32.one, fixed(i32, Dot0).one));
expectError(i64.add(i64.one, 1n));
expectError(f32.add(f32.one, 0.1));
expectError(decimal(2).add(decimal(2).one, decimal(4).one));
expectError(rational.add(rational.one, { numerator: 2n, denominator: 4n }));
expectError(complex(Q).add(complex(Q).one, complex(P).one));
expectError(complex(Q).of(q, p));
expectError(Q.from(q));
expectError(elementary(Q).sin(p));

// Through operators. Comparison within a format works.
expectType<boolean>(q < Q.zero);
expectType<boolean>(q === Q.zero);
// @ts-expect-error arithmetic on raw values
export const product = q * q;
// @ts-expect-error arithmetic on raw values
export const sum = q + q;
// @ts-expect-error different formats
export const greater = q > fixed(i16, Dot8).one;
// @ts-expect-error different formats
export const same = q === p;
// @ts-expect-error different scales
export const dearer = decimal(2).one > decimal(4).one;
// @ts-expect-error a raw value against a number
export const positive = q > 0;
expectError(Math.sin(q));

// Through algorithms.
expectError(sumAll(Q, [q, p]));
expectError(sumAll(Q, [1, 2]));
expectError(sumAll(number, [q]));
expectError(sumAll(Q, range(P, p, 3)));
expectError(dotProduct(Q, [q], [p]));
expectError(clamp(Q, q, p, q));
expectError(mean(Q, [p]));
expectError(range(Q, q, 3, p));
expectError(convert(Q, P, p));

// Through packed arrays.
expectError(addEach(Q, Q.alloc(1), P.alloc(1)));
expectError(mulEach(Q, Q.alloc(1), Q.alloc(1), P.alloc(1)));
expectError(mulEach(Q, Q.alloc(1), Q.alloc(1), new Int32Array(1)));
expectError(scaleEach(Q, Q.alloc(1), p));
expectError(Q.alloc(1).set(P.alloc(1)));
expectError(Q.pack([p]));
expectError(Q.view(new Int16Array(1)));
expectError(Q.unwrap(P.alloc(1)));
expectError(fuse(Q, (M, x) => M.add(x, p)));
expectError(fuse(Q, (M, x) => M.add(x, x))(P.alloc(1)));
expectNotAssignable<Packed<QValue | PValue>>(Q.alloc(1));

// Through unions.
const either = flag ? Q : P;
expectError(either.add(q, p));
expectError(either.add(either.one, either.one));
expectError(sumAll(either, [q, p]));
expectError(sumAll<QValue | PValue>(Q, [q, p]));

// Through widening.
expectNotAssignable<Numeric<QValue | PValue>>(Q);
expectNotAssignable<Numeric<unknown>>(Q);
expectNotAssignable<Numeric<number>>(Q);
expectNotAssignable<Int<number>>(i32.one);
expectNotAssignable<Int<16 | 32>>(i32.one);
expectNotAssignable<Fixed<Int<32>, Dot8 | Dot16>>(q);
expectNotAssignable<number>(q);
expectNotAssignable<Sequence<PValue>>(range(Q, q, 3));
