import { checkIterable } from "../errors/checks.js";
import { algorithmCall } from "../errors/explain.js";
import { defineLoop, isList, kindOf } from "./compile.js";

type Step<Total, T> = (total: Total, value: T) => Total;

/** The key of the method by which a lazy sequence folds itself, pushing values with no iterator in between. */
export const PUSH_FOLD: unique symbol = /* @__PURE__ */ Symbol.for("numeric-traits/fold");

function foldList<Total, T>(
  step: Step<Total, T>,
  first: Total,
  values: ArrayLike<T>,
  start: number,
  end: number,
): Total {
  let total = first;
  for (let index = start; index < end; index++) total = step(total, values[index]);
  return total;
}

/** Folds part of an array. */
export const listFold = /* @__PURE__ */ defineLoop(
  foldList,
  `(step,total,values,i,end)=>{if(i>=end)return total;total=step(total,values[i]);
while(++i<end)total=step(total,values[i]);return total}`,
);

function foldIterable<Total, T>(step: Step<Total, T>, first: Total, values: Iterable<T>): Total {
  let total = first;
  for (const value of values) total = step(total, value);
  return total;
}

const iterableFold = /* @__PURE__ */ defineLoop(
  foldIterable,
  "(step,total,values)=>{for(const value of values)total=step(total,value);return total}",
);

/** The length of an iterable is not known beforehand, so each counts as this much work. */
export const ITERABLE_WORK = 256;

/** The left fold of any iterable, read once. `owner` is whatever decides which `step` it is. */
export function fold<Total, T>(owner: object, step: Step<Total, T>, first: Total, values: Iterable<T>): Total {
  if (isList(values)) return listFold(owner, values.length, kindOf(values))(step, first, values, 0, values.length);
  const pushFold = (values as { [PUSH_FOLD]?: (step: Step<Total, T>, first: Total, owner: object) => Total })[
    PUSH_FOLD
  ];
  return pushFold
    ? pushFold.call(values, step, first, owner)
    : iterableFold(owner, ITERABLE_WORK, 0)(step, first, values);
}

/** Throws unless `values` is iterable. Arrays pass without the cost of building a message. */
export function checkValues(algorithm: string, N: object, values: Iterable<unknown>): void {
  if (!isList(values)) checkIterable(values, algorithmCall(algorithm, N));
}
