import { memo } from "../../core/memo.js";

const identities = /* @__PURE__ */ new WeakMap<object, number>();
let identitiesMade = 0;

/** Text that is equal for the same primitive, and for the same object. */
export function identityOf(value: unknown): string {
  if (Object(value) === value) return `#${memo(identities, value as object, () => identitiesMade++)}`;
  if (typeof value === "string") return JSON.stringify(value);
  return Object.is(value, -0) ? "-0" : `${typeof value}:${String(value)}`;
}
