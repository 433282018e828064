import { createRegistry, mean, minAll, type Resolved, sumAll } from "numeric-traits";
import {
  bigint,
  type Complex,
  type Decimal,
  type Dot4,
  Dot16,
  type Fixed,
  fixed,
  type Int,
  i32,
  number,
  type Rational,
  standard,
  type UInt,
} from "numeric-traits/backends";
import { expectError, expectType } from "tsd";

declare const text: string;
const Q = fixed(i32, Dot16);
const registry = createRegistry().register(number).register(Q);

expectType<number>(registry.get("number").one);
expectType<Fixed<Int<32>, Dot16>>(registry.get("fixed<i32,16>").one);
expectType<bigint>(registry.register(bigint).get("bigint").one);
expectError(registry.get("bigint"));
expectError(registry.get(text));
expectError(registry.register(number));
expectError(registry.register(Q.with({ overflow: "throw" })));
expectError(createRegistry().get("number"));

// Families parse their names at type level.
expectType<typeof Q>(standard.get("fixed<i32,16>"));
expectType<Fixed<UInt<16>, Dot4>>(standard.get("fixed<u16,4>").one);
expectType<UInt<24>>(standard.get("u24").one);
expectType<Decimal<2>>(standard.get("decimal<2>").one);
expectType<Rational>(standard.get("rational").one);
expectType<Complex<Fixed<Int<32>, Dot16>>>(standard.get("complex<fixed<i32,16>>").one);
expectType<Complex<Complex<number>>>(standard.get("complex<complex<number>>").one);
expectError(standard.get("fixed<i8,9>"));
expectError(standard.get("fixed<f32,2>"));
expectError(standard.get("i0"));
expectError(standard.get("i513"));
expectError(standard.get("i08"));
expectError(standard.get("decimal<-1>"));
expectError(standard.get("complex<real>"));
expectError(standard.register(Q));

// A resolved backend drives generic algorithms, with the traits that are shared or asked for.
const N = standard.resolve(text);
expectType<Resolved>(sumAll(N, [N.parse("1")]));
expectType<string>(N.format(mean(N, [N.from(1)])));
expectError(sumAll(N, [Q.one]));
expectError(minAll(N, []));
expectType<Resolved>(minAll(standard.resolve(text, ["Ordered"]), []));
expectType<Resolved>(standard.resolve(text, ["Configurable"]).with({ overflow: "throw" }).parse("1"));
