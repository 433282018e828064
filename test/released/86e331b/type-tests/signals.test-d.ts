import { compile, type Field, gradient, type Packed, type Real, type ValueOf } from "numeric-traits";
import { Dot15, Dot30, fixed, i16, i32, interval, number, rational } from "numeric-traits/backends";
import { type Elementary, elementary } from "numeric-traits/elementary";
import { mat3, mat4, quaternion } from "numeric-traits/linear";
import { biquad, fft } from "numeric-traits/signal";
import { expectError, expectType } from "tsd";

const [Q15, Q30, F] = [elementary(fixed(i16, Dot15)), fixed(i32, Dot30), elementary(number)];
type Sample = ValueOf<typeof Q15>;

expectType<[re: Packed<Sample>, im: Packed<Sample>]>(fft(Q15, Q15.alloc(4), Q15.alloc(4), { norm: "forward" }));
expectType<[re: number[], im: number[]]>(fft(F, [1], [0]));
fft(F, new Float64Array(4), new Float64Array(4), { out: [new Float64Array(4), new Float64Array(4)] });
expectError(fft(Q15, Q30.alloc(4), Q30.alloc(4)));
expectError(fft(rational, [rational.one], [rational.one]));

const section = { b0: Q30.one, b1: Q30.zero, b2: Q30.zero, a1: Q30.zero, a2: Q30.zero };
expectType<Packed<Sample>>(biquad(Q15, Q30, [section]).process(Q15.alloc(4)));
expectError(biquad(Q15, Q15, [section]));
expectError(biquad(Q15, Q30, [{ b0: Q30.one }]));
expectError(biquad(Q15, Q30, [section]).process(Q30.alloc(4)));

expectType<readonly number[]>(mat4(number).mul(mat4(number).identity, [1]));
expectError(mat4(Q30).mul(mat4(number).identity, mat4(Q30).identity));
expectError(mat3(rational).compose);
quaternion(F).slerp;
expectError(quaternion(elementary(interval(number))).slerp);

// A generic function gives the point its type.
const bowl = <T>(N: Field<T>, { x, y }: { x: T; y: T }): T => N.add(N.mul(x, x), y);
const wave = <T>(N: Real<T> & Elementary<T>, [x]: readonly T[]): T => N.abs(N.sin(x));
expectType<{ x: number; y: number }>(gradient(number, bowl)({ x: 1, y: 2 }).gradient);
expectType<readonly number[]>(gradient(F, wave)([1]).gradient);
expectType<number>(gradient(F, (M, x) => M.exp(x))(1).gradient);
expectType<number>(gradient(F, (M, x) => gradient(M, (Inner, y) => Inner.sin(y))(x).gradient)(1).value);
expectType<number>(
  compile(number, (N, point: { x: number; y: number }) => gradient(N, bowl)(point))({ x: 1, y: 2 }).gradient.x,
);
expectError(gradient(number, wave));
expectError(gradient(Q30, bowl)({ x: 1, y: 2 }));
export const inGenericCode = <T>(N: Real<T>, x: T): T => gradient(N, (M, y) => M.max(y, x))(x).gradient;
