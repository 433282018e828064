import type { Exact } from "../core/traits/extended.js";
import type { Packable, Packed, Slots } from "../core/traits/packed.js";

/** A backend with the named operations over `T`. */
export type Having<T, Operations extends string> = { readonly zero: T } & {
  readonly [Name in Operations]: (a: T, b: T) => T;
};

/** Where the other arguments of a bulk operation go, by kind. */
interface Operands<T> {
  list: [b: ArrayLike<T>];
  factor: [factor: T];
  taps: [taps: ArrayLike<T>];
  matrix: [b: ArrayLike<T>, shape: MatrixShape];
}

/** The sizes in a product of a `rows` × `inner` matrix and an `inner` × `columns` one. */
export interface MatrixShape {
  readonly rows: number;
  readonly inner: number;
  readonly columns: number;
}

/** A bulk operation. It returns `out`, or without one a new array, which is packed if the first input is. */
export interface BulkOperation<Operations extends string, Kind extends keyof Operands<unknown>> {
  <T>(
    N: Having<T, Operations> & Pick<Packable<T>, "alloc">,
    a: Packed<NoInfer<T>>,
    ...rest: Operands<NoInfer<T>>[Kind]
  ): Packed<T>;
  <T>(N: Having<T, Operations>, a: readonly NoInfer<T>[], ...rest: Operands<NoInfer<T>>[Kind]): T[];
  <T, Out extends Slots<NoInfer<T>>>(
    N: Having<T, Operations>,
    a: ArrayLike<NoInfer<T>>,
    ...rest: [...Operands<NoInfer<T>>[Kind], out: Out]
  ): Out;
  <T>(
    N: Having<T, Operations>,
    a: ArrayLike<NoInfer<T>>,
    ...rest: [...Operands<NoInfer<T>>[Kind], out?: Slots<NoInfer<T>> | undefined]
  ): Slots<T>;
}

/** A bulk operation whose sums are exact. Its results are made as those of a `BulkOperation`. */
export interface ExactOperation<Kind extends keyof Operands<unknown>> {
  <T>(N: Exact<T> & Pick<Packable<T>, "alloc">, a: Packed<NoInfer<T>>, ...rest: Operands<NoInfer<T>>[Kind]): Packed<T>;
  <T>(N: Exact<T>, a: readonly NoInfer<T>[], ...rest: Operands<NoInfer<T>>[Kind]): T[];
  <T, Out extends Slots<NoInfer<T>>>(
    N: Exact<T>,
    a: ArrayLike<NoInfer<T>>,
    ...rest: [...Operands<NoInfer<T>>[Kind], out: Out]
  ): Out;
  <T>(
    N: Exact<T>,
    a: ArrayLike<NoInfer<T>>,
    ...rest: [...Operands<NoInfer<T>>[Kind], out?: Slots<NoInfer<T>> | undefined]
  ): Slots<T>;
}
