import type { Lift } from "../../core/traits/elementary.js";
import { liftWith } from "../elementary.js";
import { nearestElementary } from "./floats.js";

/**
 * As `elementary`, but on `number` and `f32` each result is the nearest value, and so the same on every engine. Special
 * values follow `Math`. A wrapper over them uses these functions for its part, and keeps its own rules.
 */
export const correctlyRounded: Lift = /* @__PURE__ */ liftWith(nearestElementary);
