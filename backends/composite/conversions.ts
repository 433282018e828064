import { type Convertible, type Numeric, NumericError } from "../../src/index.js";
import { explained } from "../../src/toolkit/index.js";

/** How a pair holds its part's values: as itself, with zero beside it. */
interface Embedding<T, Pair> {
  readonly pair: (first: T, second: T) => Pair;
  readonly split: (value: Pair) => readonly T[];
  readonly is: (value: unknown) => value is Pair;
  /** Why a pair whose second part is not zero has no ratio, and what to do. */
  readonly refusal: string;
}

/** Conversions to and from the pairs whose second part is zero. Any other has no ratio. */
export function embeddedConversions<T, Pair>(
  name: string,
  N: Numeric<T> & Convertible<T>,
  { pair, split, is, refusal }: Embedding<T, Pair>,
): Convertible<Pair> {
  const alone = (value: Pair): T => {
    const [first, second] = split(value);
    if (N.equals(second, N.zero)) return first;
    throw new NumericError("domain", refusal);
  };
  return {
    from: (value) => pair(N.from(value), N.zero),
    createChecked: (value) => pair(N.createChecked(value), N.zero),
    createSaturating: (value) => pair(N.createSaturating(value), N.zero),
    fromRatio: (ratio, options) => pair(N.fromRatio(ratio, options), N.zero),
    toNumber: explained(`${name}.toNumber`, (value: Pair) => N.toNumber(alone(value))),
    toRatio: explained(`${name}.toRatio`, (value: Pair) => N.toRatio(alone(value))),
    is,
  };
}
