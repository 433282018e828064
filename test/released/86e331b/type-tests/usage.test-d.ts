import type { StandardSchemaV1 } from "@standard-schema/spec";
import {
  allocate,
  convert,
  convolve,
  fuse,
  hasTrait,
  matMul,
  mean,
  minAll,
  mulEach,
  type Numeric,
  type Packable,
  type Packed,
  productAll,
  range,
  type Sequence,
  schema,
  sequence,
  sumAll,
  sumAllAsync,
  type ValueOf,
} from "numeric-traits";
import {
  bigint,
  type Complex,
  complex,
  type Decimal,
  Dot15,
  Dot16,
  Dot29,
  Dot32,
  decimal,
  type Fixed,
  fixed,
  type Int,
  i16,
  i32,
  i64,
  i128,
  number,
  rational,
} from "numeric-traits/backends";
import { type Elementary, elementary, isqrt } from "numeric-traits/elementary";
import { laws } from "numeric-traits/laws";
import { defineNumeric, type Opaque, opaque } from "numeric-traits/toolkit";
import { expectAssignable, expectError, expectNotAssignable, expectType } from "tsd";

const Q = fixed(i32, Dot16);
const Q15 = fixed(i16, Dot15);
const D = decimal(2);
type Value = Fixed<Int<32>, Dot16>;

// Right uses need no cast or annotation.
expectType<Value>(Q.mul(Q.from(1.5), Q.parse("2.25")));
expectType<Value>(Q.with({ overflow: "throw" }).one);
expectType<"fixed<i32,16>">(Q.name);
expectType<number>(Q.toRaw(Q.one));
expectType<bigint>(fixed(i64, Dot32).toRaw(fixed(i64, Dot32).one));
expectType<number>(sumAll(number, [1, 2, 3]));
expectType<bigint>(sumAll(bigint, []));
expectType<Promise<Value>>(sumAllAsync(Q, [Q.one]));
expectType<Sequence<Value>>(range(Q, Q.zero, 100).filter((x) => x > Q.one));
expectType<readonly number[]>(
  sequence([1, "a"])
    .filter((x) => typeof x === "number")
    .toList(),
);
expectType<Decimal<2>>(convert(Q, D, Q.one));
expectType<readonly Decimal<2>[]>(allocate(D, D.one, [1, 2]));
expectType<Complex<Value>>(mean(complex(Q), [complex(Q).of(Q.one, Q.zero)]));
expectAssignable<StandardSchemaV1<string, Decimal<2>>>(schema(D));

// A trait that a backend lacks is missing from its type.
expectError(productAll(Q15, []));
expectError(Q15.one);
expectError(range(Q15, Q15.zero, 3));
expectError(minAll(complex(Q), []));
expectError(i128.alloc(1));
expectError(Q.with({ rounding: "nearest" }));

// Bulk results are as specific as their inputs.
const packed = Q.alloc(4);
expectType<Value>(packed[0]);
expectType<Packed<Value>>(mulEach(Q, packed, packed));
expectType<Value[]>(mulEach(Q, [Q.one], [Q.one]));
expectType<Float64Array<ArrayBuffer>>(convolve(number, [1], [1], new Float64Array(1)));
expectType<Packed<Value>>(matMul(Q, packed, packed, { rows: 2, inner: 2, columns: 2 }));
expectType<Int32Array>(Q.unwrap(packed));
expectAssignable<Packable<Value>>(Q);
expectType<Value>(packed.reduce(Q.add, Q.zero));
expectAssignable<Packed<number>>(new Float64Array(1));
const fused = fuse(Q, (M, x, y) => M.add(M.mul(x, x), y));
expectType<Packed<Value>>(fused(packed, packed));
expectType<Packed<Value>>(fused(packed, packed, packed));
expectError(fused(packed));

// Elementary functions, and the constants that fit.
expectType<Value>(elementary(Q).sin(elementary(Q).tau));
expectType<Value>(elementary(Q).with({ overflow: "saturate" }).exp(Q.one));
expectType<Decimal<2>>(elementary(D).pi);
expectType<number>(elementary(number).e);
expectType<Fixed<Int<32>, Dot29>>(elementary(fixed(i32, Dot29)).pi);
expectAssignable<Elementary<ValueOf<typeof Q15>>>(elementary(Q15));
expectError(elementary(fixed(i32, Dot29)).tau);
expectError(elementary(Q15).pi);
expectError(elementary(rational));
expectType<Int<32>>(isqrt(i32, i32.one));
expectType<bigint>(isqrt(bigint, 4n));
expectError(isqrt(Q, Q.one));

// Generic code asks for traits, and can test for more.
export function unitOrZero<T>(N: Numeric<T>): T {
  return hasTrait(N, "Unital") ? N.one : N.zero;
}

// A defined backend has exactly the traits that were supplied or derived.
const basics = {
  zero: 0n,
  add: (a: bigint, b: bigint) => a + b,
  sub: (a: bigint, b: bigint) => a - b,
  mul: (a: bigint, b: bigint) => a * b,
  toRatio: (numerator: bigint) => ({ numerator, denominator: 1n }),
  fromRatio: ({ numerator }: { numerator: bigint }) => numerator,
};
const least = defineNumeric({ ...basics, name: "least" });
const more = defineNumeric({ ...basics, name: "more", one: 1n, compare: (a, b) => Number(a - b) });
expectType<bigint>(least.parse("1"));
expectType<bigint>(more.min(more.one, more.zero));
expectError(least.one);
expectError(more.div);
expectError(defineNumeric({ name: "incomplete", zero: 0n }));
expectType<Opaque<"more">>(opaque(more).one);
expectNotAssignable<bigint>(opaque(more).one);
expectError(opaque(more).add(opaque(least).zero, opaque(more).zero));
expectError(laws(Q, { claims: { associative: true } }));
