import { checkSameLength } from "../algorithms/pairs.js";
import type { Job } from "../arrays/job.js";
import { checkList } from "../arrays/job.js";
import { copyInto } from "../arrays/outputs.js";
import { produce } from "../arrays/produce.js";
import { checkChoice, checkMember, checkOptions, invalidArgument } from "../core/errors/checks.js";
import { wrongLength } from "../core/errors/common.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recordable, recording, UNDER } from "../core/recording.js";
import type { Elementary } from "../core/traits/elementary.js";
import type { Exact } from "../core/traits/extended.js";
import type { Packable, Packed, Slots } from "../core/traits/packed.js";
import { isPacked } from "../core/traits/packed.js";
import { transformOf } from "./transforms.js";

/** Options of `fft` and `inverseFft`. */
export interface FftOptions {
  /** Which direction divides by the length, as in NumPy: the inverse (`"backward"`, the default), the forward one, or both by its root. */
  readonly norm?: "backward" | "forward" | "ortho" | undefined;
}

/** A backend from `elementary`. */
type Backend<T> = Exact<T> & Pick<Elementary<T>, "sin" | "cos">;

/** A Fourier transform. It returns `out`, or without one new arrays, which are packed if `re` is. */
export interface FourierTransform {
  <T, Out extends readonly [Slots<NoInfer<T>>, Slots<NoInfer<T>>]>(
    N: Backend<T>,
    re: ArrayLike<NoInfer<T>>,
    im: ArrayLike<NoInfer<T>>,
    options: FftOptions & { readonly out: Out },
  ): Out;
  <T>(
    N: Backend<T> & Pick<Packable<T>, "alloc">,
    re: Packed<NoInfer<T>>,
    im: ArrayLike<NoInfer<T>>,
    options?: FftOptions,
  ): [re: Packed<T>, im: Packed<T>];
  <T>(N: Backend<T>, re: readonly NoInfer<T>[], im: ArrayLike<NoInfer<T>>, options?: FftOptions): [re: T[], im: T[]];
  <T>(
    N: Backend<T>,
    re: ArrayLike<NoInfer<T>>,
    im: ArrayLike<NoInfer<T>>,
    options?: FftOptions,
  ): [re: Slots<T>, im: Slots<T>];
}

type Options<T> = FftOptions & { readonly out?: readonly Slots<T>[] | undefined };

const NORMS = ["backward", "ortho", "forward"];
/** Its working memory is eight elements for each point. */
const MAX_LENGTH = 0x100_0000;

function checkLength(name: string, N: object, length: number): void {
  if (length > MAX_LENGTH)
    throw new NumericError("limit", `it takes at most ${MAX_LENGTH} points; transform the signal in windows`, {
      call: algorithmCall(name, N),
    });
  if (length === 0 || (length & (length - 1)) !== 0)
    throw wrongLength(
      name,
      N,
      `the length must be a power of two, not ${length}; pad with zeros to ${length === 0 ? 1 : 2 << (31 - Math.clz32(length))}`,
    );
}

function withWayOut<Result>(dividingNorm: string | undefined, run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    if ((error as NumericError).code !== "overflow") throw error;
    const byNorm = dividingNorm ? `pass { norm: "${dividingNorm}" }, which divides it by the length; or ` : "";
    const wayOut = `${byNorm}halve the points, or use elementary(N.with({ overflow: "saturate" }))`;
    throw new NumericError("overflow", `a result is out of range; ${wayOut}`);
  }
}

function transform<T>(
  N: Backend<T>,
  isInverse: boolean,
  re: ArrayLike<T>,
  im: ArrayLike<T>,
  options?: Options<T>,
): readonly Slots<T>[] {
  const name = isInverse ? "inverseFft" : "fft";
  if (typeof N?.sin !== "function") throw invalidArgument("the backend", "one from elementary", N?.name ?? N, name);
  checkMember(name, N, "fromRatio");
  for (const list of [re, im]) checkList(name, N, list);
  const length = checkSameLength(name, N, re, im);
  checkLength(name, N, length);
  const { norm = "backward", out } = during(name, N, () => {
    checkChoice("norm", options?.norm ?? "backward", NORMS);
    return checkOptions(options, "norm", "out");
  });
  if (out !== undefined && !(Array.isArray(out) && out.length === 2))
    throw invalidArgument("out", "a pair of arrays", out, algorithmCall(name, N));
  const halvings = (31 - Math.clz32(length)) * (isInverse ? 2 - NORMS.indexOf(norm) : NORMS.indexOf(norm));
  // Exchanging the real and imaginary parts before and after turns the transform into its inverse.
  const [first, second] = isInverse ? [1, 0] : [0, 1];
  const dividingNorm = isInverse ? "backward" : "forward";
  const run: Job<T>["run"] = (lists, outs) => {
    const results = during(name, N, () =>
      withWayOut(norm === dividingNorm ? undefined : dividingNorm, () =>
        transformOf(N, [lists[first], lists[second]], halvings),
      ),
    );
    copyInto(outs[first], results[0]);
    copyInto(outs[second], results[1]);
  };
  // It reads all its points before it writes any result, and writes none if it throws.
  return produce({ name, N, elementwise: true, mayThrow: false, run }, [re, im], length, out, 2);
}

/** Inside `compile`, a transform is one step, which gives the real parts and then the imaginary ones in one list. */
const asOneList = /* @__PURE__ */ recordable(
  "fft",
  (
    N: Backend<unknown> & Partial<Packable<unknown>>,
    isInverse: boolean,
    re: ArrayLike<unknown>,
    im: ArrayLike<unknown>,
    options: FftOptions | undefined,
  ): unknown => {
    const all = transform(N, isInverse, re, im, options).flatMap((list) => [...list]);
    return isPacked(re) ? N.pack?.(all) : all;
  },
  (_, __, re) => ({ count: Array.isArray(re) ? 2 * re.length : "a packed array" }),
);

function fourierTransform(isInverse: boolean): FourierTransform {
  return ((
    N: Backend<unknown>,
    re: ArrayLike<unknown>,
    im: ArrayLike<unknown>,
    options?: Options<unknown>,
  ): unknown => {
    if (!recording.active && !(UNDER in Object(N))) return transform(N, isInverse, re, im, options);
    if (options?.out) throw invalidArgument("out", "left out inside compile, fuse and gradient", options.out, "fft");
    const all = asOneList(N, isInverse, re, im, options) as unknown[] | Packed<unknown>;
    return Array.isArray(all)
      ? [all.slice(0, re.length), all.slice(re.length)]
      : [all.subarray(0, re.length), all.subarray(re.length)];
  }) as FourierTransform;
}

/**
 * The discrete Fourier transform of points whose count is a power of two, as `[re, im]`. It is the same bits on every
 * engine. On integers, fixed-point and decimals each result is less than one step from the exact one.
 */
export const fft: FourierTransform = /* @__PURE__ */ fourierTransform(false);

/** The inverse of `fft` with the same `norm`. */
export const inverseFft: FourierTransform = /* @__PURE__ */ fourierTransform(true);
