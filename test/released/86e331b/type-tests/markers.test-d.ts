import {
  bigint,
  type Dot,
  Dot3,
  Dot8,
  Dot9,
  Dot16,
  decimal,
  dot,
  type Fixed,
  fixed,
  type Int,
  i8,
  i16,
  i32,
  int,
} from "numeric-traits/backends";
import { expectError, expectNotAssignable, expectType } from "tsd";

declare const count: number;
declare const flag: boolean;

// A marker is a value and a type.
expectType<3>(Dot3.bits);
expectType<Dot3>(dot(3));
expectType<Fixed<Int<32>, Dot16>>(fixed(i32, dot(16)).one);
expectType<Fixed<Int<128>, Dot<90>>>(fixed(int(128), dot(90)).one);
expectType<Fixed<Int<512>, Dot<512>>>(fixed(int(512), dot(512)).zero);

// It cannot be instantiated, extended, forged or changed.
expectError(new Dot3());
// @ts-expect-error a marker is not a class
export class Heir extends Dot3 {}
// @ts-expect-error `Dot` is only a type
export class Other extends Dot<3> {}
// @ts-expect-error the private member is missing
export class Imitation implements Dot3 {
  readonly bits = 3;
}
expectNotAssignable<Dot3>({ bits: 3 as const });
expectNotAssignable<Dot3>({ ...Dot3 });
expectError(fixed(i32, { bits: 3 as const }));
expectError(fixed(i32, 16));
// @ts-expect-error `bits` is read-only
Dot3.bits = 3;

// It must fit its base, which must be a fixed-width integer.
expectType<Fixed<Int<8>, Dot8>>(fixed(i8, Dot8).zero);
expectError(fixed(i8, Dot9));
expectError(fixed(bigint, Dot8));
expectError(fixed(fixed(i32, Dot8), Dot8));

// Sizes must be single literals in range, or different formats would share a type.
expectNotAssignable<Dot<number>>(Dot3);
expectError(dot(count));
expectError(int(count));
expectError(decimal(count));
expectError(dot(flag ? 8 : 16));
expectError(int(flag ? 8 : 16));
expectError(decimal(flag ? 2 : 4));
expectError(fixed(i32, flag ? Dot8 : Dot16));
expectError(fixed(flag ? i16 : i32, Dot8));
expectError(dot(513));
expectError(dot(-1));
expectError(dot(1.5));
expectError(int(0));
expectError(decimal(513));
