import * as fc from "fast-check";
import { NumericError, orError } from "../core/errors/numeric-error.js";
import { hasTrait, isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";

/** One named property of a backend. */
export interface Law {
  /** Such as `"Additive: add commutes"`. */
  readonly name: string;
  /** For `fc.assert` or `fc.check`. */
  readonly property: ReturnType<typeof fc.property<[unknown]>>;
  /** Throws, with a shrunk counterexample, unless the law holds. Under fast-check 5 it returns a promise instead: await it. */
  readonly check: (parameters?: Pick<fc.Parameters<unknown>, "seed" | "numRuns" | "path" | "verbose">) => void;
}

/** The means to state laws about one backend. */
export interface LawBuilder<T> {
  /** A law about as many values as `holds` takes. It fails by throwing or by returning false. */
  readonly law: (name: string, holds: (...values: T[]) => unknown) => Law;
  /** A law about a list of values, long enough to reach compiled loops and kernels. */
  readonly listLaw: (name: string, holds: (values: T[]) => unknown) => Law;
  /** A law about a large sample of values, which is not worth shrinking. */
  readonly sampleLaw: (name: string, holds: (values: T[]) => unknown) => Law;
  /** Fails unless two values are equal. NaN counts as equal to NaN. */
  readonly same: (got: T, expected: T) => void;
  /** Fails unless two computations give equal values, or throw the same code. */
  readonly agree: (got: () => T, expected: () => T) => void;
}

const LIST_LENGTH = 419;
const SAMPLE_LENGTH = 64;

/** A result that cannot be represented proves nothing, so its case is skipped. fast-check fails if too many are. */
const SKIPPED_CODES = ["overflow", "inexact"];

/** Whether two outcomes are both errors, with the same code. */
export function isSameError(got: unknown, expected: unknown): boolean {
  return got instanceof NumericError && expected instanceof NumericError && got.code === expected.code;
}

function printer<T>(N: Numeric<T>): (value: T | NumericError) => string {
  return (value) => {
    if (value instanceof NumericError) return `the error ${value.code}`;
    try {
      if (!hasTrait(N, "Textual")) return fc.stringify(value);
      return isScaled(N) && N.denominator !== 1n ? `${N.format(value)} (raw ${N.toRaw(value)})` : N.format(value);
    } catch {
      // The backend under test may be too broken to print its own values.
      return fc.stringify(value);
    }
  };
}

/** Makes the means to state laws about a backend, over the given values. */
export function lawBuilder<T>(N: Numeric<T>, values: fc.Arbitrary<T>): LawBuilder<T> {
  const show = printer(N);

  const state = (name: string, lists: fc.Arbitrary<T[]>, holds: (list: T[]) => unknown): Law => {
    const cases = lists.map((list) => ({ list, [fc.toStringMethod]: () => list.slice(0, 7).map(show).join(", ") }));
    const property = fc.property(cases, ({ list }) => {
      const verdict = orError(() => holds(list));
      if (!(verdict instanceof NumericError)) return verdict !== false;
      fc.pre(!SKIPPED_CODES.includes(verdict.code));
      throw verdict;
    }) as Law["property"];
    const check: Law["check"] = (parameters) => {
      const fail = (error: unknown): never => {
        throw new Error(`${N.name} breaks the law "${name}". ${(error as Error).message}`, { cause: error });
      };
      try {
        const run: unknown = fc.assert(property, { ...parameters, includeErrorInReport: true });
        return run instanceof Promise ? run.catch(fail) : undefined;
      } catch (error) {
        return fail(error);
      }
    };
    return Object.freeze({ name, property, check });
  };

  const compare = (got: T | NumericError, expected: T | NumericError): void => {
    const equal =
      got instanceof NumericError || expected instanceof NumericError
        ? isSameError(got, expected)
        : N.equals(got, expected) || (!N.equals(got, got) && !N.equals(expected, expected));
    if (equal) return;
    // Text may hide the difference, as that of a float hides the sign of zero.
    const print = show(expected) === show(got) ? fc.stringify : show;
    throw new Error(`expected ${print(expected)}, but got ${print(got)}`);
  };

  return {
    law: (name, holds) =>
      state(name, fc.tuple(...Array.from({ length: holds.length }, () => values)), (list) => holds(...list)),
    // A short list, repeated, shrinks to a counterexample that can be read.
    listLaw: (name, holds) =>
      state(name, fc.array(values, { minLength: 1, maxLength: 7 }), (list) =>
        holds(Array.from({ length: LIST_LENGTH }, (_, index) => list[index % list.length])),
      ),
    sampleLaw: (name, holds) =>
      state(
        name,
        fc.noShrink(fc.noBias(fc.array(values, { minLength: SAMPLE_LENGTH, maxLength: SAMPLE_LENGTH }))),
        holds,
      ),
    same: compare,
    agree: (got, expected) => compare(orError(got), orError(expected)),
  };
}
