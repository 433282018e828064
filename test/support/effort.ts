/** Whether this is the long run, `npm run test:thorough`. */
export const THOROUGH = process.env.THOROUGH === "yes";

/** fast-check parameters for `count` runs, or thirty times as many in the long run. */
export const runs = (count) => ({ numRuns: THOROUGH ? 30 * count : count });
