import { dotProduct } from "../algorithms/dot-product.js";
import { sumAll } from "../algorithms/sum.js";
import { convolve } from "../arrays/convolve.js";
import { addEach, divEach, mulEach, subEach } from "../arrays/each.js";
import { NumericError, orError } from "../core/errors/numeric-error.js";
import { hasTrait, isComposite, isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { hasFlag } from "../core/traits/hooks.js";
import type { Packable } from "../core/traits/packed.js";
import { isSameError, type Law, type LawBuilder } from "./law.js";

/** Whether every value has a ratio, as those of composites and enclosures have not. */
export function hasRatios<T>(N: Numeric<T>): N is Exact<T> {
  return hasTrait(N, "Convertible") && !isComposite(N) && !hasFlag(N, "enclosure");
}

/** The laws that say a value survives each of its other forms. An error here is a failure, never a skipped case. */
export function* roundTripLaws<T>(N: Numeric<T>, { law, agree }: LawBuilder<T>): Iterable<Law> {
  const survives = (name: string, trip: (value: T) => T): Law =>
    law(name, (a) =>
      agree(
        () => trip(a),
        () => a,
      ),
    );
  if (hasTrait(N, "Convertible")) {
    yield law("Convertible: is knows a value from null", (a) => N.is(a) && !N.is(null));
    if (hasRatios(N)) yield survives("Convertible: a value survives its ratio", (a) => N.fromRatio(N.toRatio(a)));
  }
  if (isComposite(N)) {
    yield survives("Composite: a value survives its parts", (a) => N.join(N.split(a)));
    for (const member of ["add", "sub"] as const) {
      yield law(`Composite: ${member} goes part by part`, (a, b) =>
        agree(
          () => N[member](a, b),
          () => N.join(N.split(a).map((part, at) => N.part[member](part, N.split(b)[at]))),
        ),
      );
    }
    yield law("Composite: equals sees every part", (a, b) =>
      N.split(a).every(
        (part, at) =>
          N.part.equals(part, N.split(b)[at]) ||
          !N.equals(a, N.join(N.split(a).map((own, place) => (place === at ? N.split(b)[at] : own)))),
      ),
    );
  }
  if (hasTrait(N, "Textual")) {
    yield survives("Textual: a value survives its text", (a) => N.parse(N.format(a)));
    yield law("Textual: tryParse refuses what is not a number", (a) => N.tryParse(`${N.format(a)}?`) === undefined);
  }
  if (isScaled(N)) {
    yield survives("Scaled: a value survives its raw value", (a) => N.fromRaw(N.toRaw(a)));
    yield law("Scaled: a value is its raw value over the denominator", (a) => {
      const { numerator, denominator } = N.toRatio(a);
      return numerator * N.denominator === BigInt(N.toRaw(a)) * denominator;
    });
  }
  if (hasTrait(N, "FixedWidth"))
    yield survives("FixedWidth: a value survives its bytes", (a) => N.fromBytes(N.toBytes(a)));
  if (hasTrait(N, "Packable"))
    yield survives("Packable: a value survives packing", (a) => N.view(N.unwrap(N.pack([a])))[0]);
}

/** The laws that say kernels equal the scalar operations. Ordinary arrays never reach a kernel. */
export function* kernelLaws<T>(N: Numeric<T> & Packable<T>, { listLaw, same }: LawBuilder<T>): Iterable<Law> {
  const alike = (
    name: string,
    run: (a: ArrayLike<T> & Iterable<T>, b: ArrayLike<T> & Iterable<T>) => ArrayLike<T>,
  ): Law =>
    listLaw(`Packable: ${name} is the same on packed arrays`, (a) => {
      const b = [...a.slice(1), a[0]];
      const [got, expected] = [orError(() => run(N.pack(a), N.pack(b))), orError(() => run(a, b))];
      if (got instanceof NumericError || expected instanceof NumericError) return isSameError(got, expected);
      for (let index = 0; index < expected.length; index++) same(got[index], expected[index]);
      return true;
    });
  // A machine's ordinary arrays get generated code too, so these call the backend's own operation themselves.
  const each = (name: string, bulk: typeof addEach, scalar: (a: T, b: T) => T): Law =>
    alike(name, (a, b) => (Array.isArray(a) ? a.map((x, at) => scalar(x, b[at])) : bulk(N, a, b)));
  yield each("addEach", addEach, N.add);
  yield each("subEach", subEach as never, N.sub);
  yield each("mulEach", mulEach as never, N.mul);
  if (hasTrait(N, "Divisible")) yield each("divEach", divEach as never, N.div);
  yield alike("sumAll", (a) => [sumAll(N, a)]);
  yield alike("dotProduct", (a, b) => [dotProduct(N, a, b)]);
  yield alike("convolve", (a, b) => convolve(N, a, (b as T[]).slice(0, 3)));
}
