import { checkIterable, checkValue } from "../core/errors/checks.js";
import { algorithmCall } from "../core/errors/explain.js";
import { isList, kindOf, ownStorage } from "../core/lists.js";
import { storageName } from "../core/traits/packed.js";
import type { Checkable, Test } from "../core/traits/value-tests.js";
import { testOf } from "../core/traits/value-tests.js";
import { checkEachLoop } from "./loops.generated.js";

/** Throws for an element that failed its `Test`, or returns it if a closer look clears it. */
export type Refuse = <T>(value: T, index: number) => T;

/** The error path of an algorithm's test. −0 is let through as the zero that it equals. */
export function refuseElement<T>(algorithm: string, N: Checkable, value: T, index: number): T {
  return value === N.zero ? value : checkValue(N, value, `element ${index}`, algorithmCall(algorithm, N));
}

/** `refuseElement`, for one call of an algorithm. */
export function refuser(algorithm: string, N: Checkable): Refuse {
  return (value, index) => refuseElement(algorithm, N, value, index);
}

/** Throws unless `values` is iterable. Arrays pass without the cost of building a message. */
export function checkValues(algorithm: string, N: object, values: Iterable<unknown>): void {
  if (!isList(values)) checkIterable(values, algorithmCall(algorithm, N));
}

/** Throws unless one argument of an algorithm is a value of its backend. */
export function checkOperand(algorithm: string, N: object, value: unknown, what = "each operand"): void {
  if (!testOf(N)(value) && value !== (N as Checkable).zero) checkValue(N, value, what, algorithmCall(algorithm, N));
}

/** Throws unless every element of a list is a value of the backend. */
export function checkElements(algorithm: string, N: object, values: ArrayLike<unknown>): void {
  checkEachLoop(N, values, kindOf(values))(values, testOf(N), refuser(algorithm, N));
}

function* checkLazily<T>(values: Iterable<T>, is: Test, refuse: Refuse): Iterable<T> {
  let index = 0;
  for (const value of values) {
    if (!is(value)) refuse(value, index);
    index++;
    yield value;
  }
}

/** The same values, checked: a list at once, and any other iterable as it is read. The backend's own packed class is trusted. */
export function checkedElements<T>(algorithm: string, N: object, values: Iterable<T>): Iterable<T> {
  checkValues(algorithm, N, values);
  if (!isList(values)) return checkLazily(values, testOf(N), refuser(algorithm, N));
  // A detached array has no elements, but cannot be iterated.
  if (values.length === 0) return [];
  if (Array.isArray(values) || storageName(values) !== ownStorage(N)) checkElements(algorithm, N, values);
  return values;
}
