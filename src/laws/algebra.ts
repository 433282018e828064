import * as fc from "fast-check";
import { NumericError, orError } from "../core/errors/numeric-error.js";
import { hasTrait, isComposite } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import { isFloat } from "../core/traits/floats.js";
import { hasFlag } from "../core/traits/hooks.js";
import type { Law, LawBuilder } from "./law.js";

/** The laws that hold for some backends and not for others. */
export interface Claims {
  /** (a + b) + c is a + (b + c). Not for floats, or under `saturate`. */
  readonly associativeAdd?: boolean | undefined;
  /** (a × b) × c is a × (b × c). Not where `mul` rounds. */
  readonly associativeMul?: boolean | undefined;
  /** a × (b + c) is a × b + a × c. Not where `mul` rounds. */
  readonly distributive?: boolean | undefined;
  /** (a + b) − b is a. */
  readonly subUndoesAdd?: boolean | undefined;
  /** (a × b) ÷ b is a, unless b is zero. */
  readonly divUndoesMul?: boolean | undefined;
  /** a × b is b × a. Claimed unless set to false. */
  readonly commutativeMul?: boolean | undefined;
  /** Each operation is the exact result, rounded and fitted once. Claimed, if `Convertible`, unless set to false. */
  readonly roundsOnce?: boolean | undefined;
}

/** Whether a backend follows IEEE 754 in dividing by zero. */
export function dividesByZero<T>(N: Numeric<T>): boolean {
  return isComposite(N) ? dividesByZero(N.part) : isFloat(N);
}

/** The laws of `Additive`, `Numeric`, `Unital` and `Divisible`. */
export function* arithmeticLaws<T>(N: Numeric<T>, { law, same, agree }: LawBuilder<T>): Iterable<Law> {
  const { zero, add, sub, mul, equals } = N;
  yield law("Additive: zero changes nothing", (a) => same(add(a, zero), a));
  yield law("Additive: add commutes", (a, b) =>
    agree(
      () => add(a, b),
      () => add(b, a),
    ),
  );
  yield law("Numeric: equals is reflexive and symmetric", (a, b) => equals(a, a) && equals(a, b) === equals(b, a));
  // A range less itself holds zero, but is wider.
  if (!hasFlag(N, "enclosure")) yield law("Numeric: a value less itself is zero", (a) => same(sub(a, a), zero));
  yield law("Numeric: subtracting zero changes nothing", (a) => same(sub(a, zero), a));
  yield law("Numeric: multiplying by zero gives zero", (a) => same(mul(a, zero), zero));
  yield law("Numeric: createTruncating(0) is zero", (a) => same(add(a, N.createTruncating(0)), a));
  if (hasTrait(N, "Unital")) {
    yield law("Unital: one changes nothing", (a) => !equals(N.one, zero) && same(mul(a, N.one), a));
    yield law("Unital: one changes nothing from the left", (a) => same(mul(N.one, a), a));
  }
  if (!hasTrait(N, "Divisible")) return;
  if (hasTrait(N, "Unital")) yield law("Divisible: dividing by one changes nothing", (a) => same(N.div(a, N.one), a));
  if (dividesByZero(N)) return;
  yield law("Divisible: dividing by zero throws", (a) => {
    const outcome = orError(() => N.div(a, zero));
    return (outcome as { code?: unknown } | undefined)?.code === "divide-by-zero";
  });
}

/** The laws that a backend claims. */
export function* claimedLaws<T>(N: Numeric<T>, { law, same, agree }: LawBuilder<T>, claims: Claims): Iterable<Law> {
  const { add, sub, mul } = N;
  if (claims.commutativeMul !== false) {
    yield law("Claim: mul commutes", (a, b) =>
      agree(
        () => mul(a, b),
        () => mul(b, a),
      ),
    );
  }
  if (claims.associativeAdd)
    yield law("Claim: add associates", (a, b, c) => same(add(add(a, b), c), add(a, add(b, c))));
  if (claims.associativeMul)
    yield law("Claim: mul associates", (a, b, c) => same(mul(mul(a, b), c), mul(a, mul(b, c))));
  if (claims.distributive) {
    yield law("Claim: mul distributes over add", (a, b, c) => same(mul(a, add(b, c)), add(mul(a, b), mul(a, c))));
  }
  if (claims.subUndoesAdd) yield law("Claim: sub undoes add", (a, b) => same(sub(add(a, b), b), a));
  if (claims.divUndoesMul && hasTrait(N, "Divisible")) {
    yield law("Claim: div undoes mul", (a, b) => {
      fc.pre(!N.equals(b, N.zero));
      // Not only zero may lack an inverse: 0+ε has none, and nor has a singular matrix.
      const unit = orError(() => N.div(b, b));
      fc.pre(unit instanceof NumericError ? !/divide-by-zero|domain/.test(unit.code) : N.equals(unit, unit));
      same(N.div(mul(a, b), b), a);
    });
  }
}

/** The laws of `Ordered`, `Bounded`, `Scalar` and `Bitwise`. */
export function* orderAndBitLaws<T>(N: Numeric<T>, { law, same, agree }: LawBuilder<T>): Iterable<Law> {
  if (hasTrait(N, "Ordered")) {
    const { compare } = N;
    yield law("Ordered: compare is -1, 0 or 1, and reverses with its arguments", (a, b) => {
      return [-1, 0, 1].includes(compare(a, b)) && compare(a, b) === -compare(b, a);
    });
    yield law("Ordered: compare agrees with equals", (a, b) => (compare(a, b) === 0) === N.equals(a, b));
    yield law("Ordered: compare is transitive", (a, b, c) => {
      return compare(a, b) !== compare(b, c) || compare(a, c) === compare(a, b);
    });
    yield law("Ordered: min and max agree with compare", (a, b) => {
      same(N.min(a, b), compare(a, b) <= 0 ? a : b);
      same(N.max(a, b), compare(a, b) <= 0 ? b : a);
    });
    if (hasTrait(N, "Bounded")) {
      yield law("Bounded: every value is in range", (a) => compare(N.minValue, a) <= 0 && compare(a, N.maxValue) <= 0);
    }
    if (hasTrait(N, "Scalar")) {
      yield law("Scalar: abs negates what is below zero", (a) =>
        agree(
          () => N.abs(a),
          () => (compare(a, N.zero) < 0 ? N.neg(a) : a),
        ),
      );
    }
  }
  if (hasTrait(N, "Scalar")) {
    yield law("Scalar: neg subtracts from zero", (a) =>
      agree(
        () => N.neg(a),
        () => N.sub(N.zero, a),
      ),
    );
  }
  if (hasTrait(N, "Bitwise")) {
    const { and, or, xor, not } = N;
    yield law("Bitwise: not undoes itself, and shares no bit", (a) => {
      same(not(not(a)), a);
      same(and(a, not(a)), N.zero);
    });
    yield law("Bitwise: De Morgan", (a, b) => same(not(and(a, b)), or(not(a), not(b))));
    yield law("Bitwise: xor is or without and", (a, b) => same(xor(a, b), and(or(a, b), not(and(a, b)))));
    yield law("Bitwise: a shift by 0 changes nothing", (a) => same(N.shr(N.shl(a, 0), 0), a));
  }
}
