import { calc, gcd, nextUp, popCount, type Real, type ValueOf } from "numeric-traits";
import {
  bf16,
  bigint,
  binaryFloat,
  complex,
  type DecimalFloat,
  decimal,
  decimalFloat,
  dual,
  f16,
  i32,
  number,
  rational,
  standard,
} from "numeric-traits/backends";
import { correctlyRounded, elementary, type FullElementary } from "numeric-traits/elementary";
import { defineNumeric } from "numeric-traits/toolkit";
import { expectAssignable, expectError, expectType } from "tsd";

const D = decimalFloat(34);
declare const count: number;

expectAssignable<Real<DecimalFloat<34>>>(D.with({ rounding: "floor" }));
expectAssignable<FullElementary<DecimalFloat<34>>>(elementary(D));
expectAssignable<FullElementary<number>>(correctlyRounded(number));
expectType<DecimalFloat<34>>(calc(elementary(D), "sinPi(x) + pi", { x: standard.get("decimalFloat<34>").one }));
expectType<ValueOf<typeof f16>>(elementary(standard.get("f16")).expm1(f16.one));
elementary(dual(binaryFloat(4096))).atanh;
elementary(complex(D)).log1p;

expectError(D.significandBits);
expectError(D.add(D.one, decimalFloat(35).one));
expectError(D.add(D.one, binaryFloat(34).one));
expectError(f16.add(f16.one, bf16.one));
expectError(f16.alloc);
expectError(decimalFloat(0));
expectError(decimalFloat(1001));
expectError(binaryFloat(4097));
expectError(binaryFloat(count));
expectError(standard.get("binaryFloat<5000>"));

expectType<number>(popCount(i32, i32.one));
expectError(popCount(bigint, 1n));
expectError(gcd(decimal(2), decimal(2).one, decimal(2).one));
expectError(nextUp(rational, rational.one));

const { zero, one, add, sub, mul, div, compare, toRatio, fromRatio } = rational;
expectAssignable<Real<typeof zero>>(
  defineNumeric({ name: "mine", zero, one, add, sub, mul, div, compare, toRatio, fromRatio }),
);
expectError(defineNumeric({ name: "mine", zero, add, sub, mul, toRatio, fromRatio }).abs);
