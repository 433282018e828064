import {
  calc,
  compile,
  convert,
  convertEach,
  localized,
  mixed,
  type Packed,
  type Real,
  schema,
  sumAll,
  type ValueOf,
} from "numeric-traits";
import {
  type Box,
  boxed,
  type Decimal,
  Dot16,
  decimal,
  dual,
  fixed,
  fixedDecimal,
  i8,
  i32,
  i64,
  number,
  standard,
  type Unit,
  u8,
  uint,
  unit,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expectAssignable, expectError, expectType } from "tsd";

const [Cents, Rate] = [decimal(2), decimal(6)];
const [usd, eur] = [unit(Cents, "USD"), unit(Cents, "EUR")];
const [USD, EUR, Rates] = [boxed(usd), boxed(eur), boxed(Rate)];
const [dollar, euro] = [USD.one, EUR.one];
declare const text: string;

expectType<Box<Unit<Decimal<2>, "USD">>>(dollar);
expectAssignable<Real<ValueOf<typeof USD>>>(USD.with({ rounding: "ceil" }));
expectType<"boxed<unit<decimal<2>,USD>>">(USD.name);
expectType<bigint>(usd.toRaw(usd.one));

// Members and methods.
expectError(usd.add(usd.one, eur.one));
expectError(usd.add(usd.one, Cents.one));
expectError(Cents.add(usd.one, Cents.one));
expectError(USD.add(dollar, euro));
expectError(USD.add(dollar, usd.one));
expectError(dollar.add(euro));
expectError(dollar.compare(boxed(Cents).one));
expectError(dollar.div(dollar));
expectError(dollar.mul("2"));
expectType<typeof dollar>(dollar.mul(Rates.one).mul(3).div(2n));
expectError(sumAll(USD, [dollar, euro]));

// Conversions.
expectError(convert(usd, eur, usd.one));
expectError(convert(USD, EUR, dollar));
expectError(convert(dual(usd), dual(eur), dual(usd).one));
expectError(convertEach(usd, eur, [usd.one]));
expectType<ValueOf<typeof eur>>(convert(Cents, eur, convert(USD, Cents, dollar)));
expectType<ValueOf<typeof usd>>(convert(USD, usd, dollar));
expectError(mixed(usd, eur).add);
expectError(mixed(USD, EUR).compare);
expectError(mixed(usd, Cents, eur).sub);
expectType<typeof euro>(mixed(USD, Rate, EUR).mul(dollar, Rate.one));
expectType<typeof dollar>(mixed(USD, unit(Rate, "USD")).add(dollar, unit(Rate, "USD").one));

// Formulas and compiled functions.
expectError(calc(USD, "a + b", { a: dollar, b: euro }));
expectError(calc(usd, "a + b", { a: usd.one, b: Cents.one }));
expectError(compile(USD, (N, x) => N.add(x, x))(euro));
expectError(compile({ usd, eur }, ({ usd, eur }, x: ValueOf<typeof usd>) => usd.add(x, eur.one)));

// Labels are single literals, and go on bare backends.
expectError(unit(Cents, text));
expectError(unit(Cents, "1x"));
expectError(unit(Cents, "a b"));
expectError(unit(usd, "EUR"));
expectError(unit(boxed(Cents), "EUR"));

// A unit keeps its part's traits, and a box all but packed arrays.
const metres = elementary(unit(fixed(i32, Dot16), "m/s"));
expectType<Int32Array>(metres.unwrap(metres.pack([metres.sqrt(metres.pi)])));
expectType<number>(unit(number, "kg").toNumber(unit(number, "kg").from(2)));
expectError(boxed(i32).alloc);
expectError(boxed(dual(number)).one.format(1));
expectType<string>(localized(USD, "en-US", { style: "currency" }).format(dollar));

// Bounded decimals.
const Money = fixedDecimal(i64, 2);
expectError(Money.add(Money.one, fixedDecimal(i32, 2).one));
expectError(Money.add(Money.one, fixedDecimal(i64, 3).one));
expectError(Money.add(Money.one, Cents.one));
expectError(mixed(Money, fixedDecimal(i64, 6)).mul(Money.one, Money.one));
expectError(calc(Money, "a + b", { a: Money.one, b: fixedDecimal(i32, 2).one }));
expectError(fixedDecimal(i64, 19).one);
expectError(fixedDecimal(i8, 3).one);
expectError(fixedDecimal(Cents, 2));
expectType<Packed<ValueOf<typeof Money>>>(Money.alloc(1));
fixedDecimal(i64, 18).one;
fixedDecimal(i8, 2).one;

// Names.
expectType<typeof dollar>(standard.get("boxed<unit<decimal<2>,USD>>").one);
expectType<ValueOf<typeof Money>>(standard.get("fixedDecimal<i64,2>").one);
expectType<Unit<ValueOf<typeof Money>, "m">>(standard.get("unit<fixedDecimal<i64,2>,m>").one);
expectError(standard.get("unit<decimal<2>,1>"));

// Only integers take a radix.
u8.format(u8.parse("ff", { radix: 16 }), { radix: 2 });
schema(boxed(unit(uint(256), "wei")), { radix: 16 });
expectError(Cents.parse("ff", { radix: 16 }));
expectError(USD.parse("ff", { radix: 16 }));
