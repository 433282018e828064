// The polynomials that vectors and matrices are made of.

import type { Formula, Polynomial } from "../algorithms/polynomials.js";
import { ringOf, roundedPolynomial } from "../algorithms/polynomials.js";
import { memo } from "../core/memo.js";
import { isSymbolic, realOf, recordable, UNDER } from "../core/recording.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import { hasFloatParts, holdsNonFinite, leadingSign } from "../core/traits/floats.js";
import { scalarOf, wrapsScaled } from "../core/traits/wrappers.js";
import { expectFinite } from "../runtime/expect-finite.js";
import { throughGradient } from "../runtime/under-gradient.js";

/** A rotation or a reflection doubles a term, which on floats may overflow though the result does not. */
function withinRange<T>(N: Numeric<T>, polynomial: Polynomial, stepwise: Formula<T>): Formula<T> {
  const exactly = roundedPolynomial([N as never], N as never, polynomial) as Formula<T>;
  return (values) => {
    const result = stepwise(values);
    const isInRange = expectFinite(N, result) || Number.isFinite(leadingSign(N, result));
    return isInRange || holdsNonFinite(N, values) ? result : exactly(values);
  };
}

function onValues<T>(N: Numeric<T>, polynomial: Polynomial): Formula<T> {
  if (isScaled(N) || wrapsScaled(N)) return roundedPolynomial([N as never], N as never, polynomial) as Formula<T>;
  const ring = ringOf(N);
  const stepwise: Formula<T> = (values) => polynomial.evaluate(ring, values);
  return polynomial.degree > 2 && hasFloatParts(realOf(N)) ? withinRange(N, polynomial, stepwise) : stepwise;
}

type OfComponents<T> = (...values: T[]) => T;

function build<T>(N: Numeric<T>, polynomial: Polynomial): OfComponents<T> {
  if (UNDER in N) {
    const smooth = (G: Numeric<T>, values: T[]): T => polynomial.evaluate(ringOf(G), values);
    return throughGradient(N, (Under) => formulaOf(Under, polynomial), { smooth }) as OfComponents<T>;
  }
  // Floats multiply step by step, which a recording can follow.
  if (isSymbolic(N) && isScaled(scalarOf(realOf(N))))
    return recordable("a product of vectors", formulaOf(realOf(N), polynomial), (...values) => ({
      name: "polynomial",
      takes: values.map(() => N),
      gives: N,
      parameters: [polynomial.evaluate],
    }));
  const formula = onValues(N, polynomial);
  return (...values) => formula(values);
}

const made = /* @__PURE__ */ new WeakMap<object, Map<Polynomial, unknown>>();

/** A polynomial on a backend: exact and rounded once if that is scaled or wraps one that is, and otherwise by its own operations. */
export function formulaOf<T>(N: Numeric<T>, polynomial: Polynomial): OfComponents<T> {
  return memo(
    memo(made, N, () => new Map()),
    polynomial,
    () => build(N, polynomial),
  ) as OfComponents<T>;
}

/** a × b + c × d + e × f. */
export const DOT3: Polynomial = {
  degree: 2,
  evaluate: ({ add, mul }, [a, b, c, d, e, f]) => add(add(mul(a, b), mul(c, d)), mul(e, f)),
};

/** a × b + c × d. */
export const DOT2: Polynomial = { degree: 2, evaluate: ({ add, mul }, [a, b, c, d]) => add(mul(a, b), mul(c, d)) };

/** a × b − c × d. */
export const CROSS: Polynomial = { degree: 2, evaluate: ({ sub, mul }, [a, b, c, d]) => sub(mul(a, b), mul(c, d)) };

/** One component of a reflection: that of the vector and the normal, and then the terms of their dot product. */
export const REFLECTION: Polynomial = {
  degree: 3,
  evaluate: (ring, [v, n, ...terms]) => {
    const along = ring.mul((terms.length > 4 ? DOT3 : DOT2).evaluate(ring, terms), n);
    return ring.sub(ring.raise(ring.raise(v)), ring.add(along, along));
  },
};
