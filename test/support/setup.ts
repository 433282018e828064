import fc from "fast-check";
import { configure } from "numeric-traits";
import { THOROUGH } from "./effort.js";

// A thorough run draws a new seed, which fast-check prints with any failure.
fc.configureGlobal({
  includeErrorInReport: true,
  ...(THOROUGH ? { numRuns: 3000 } : { seed: 20_261_221, numRuns: 100 }),
});

if (process.env.CONFIGURE_OFF) configure({ [process.env.CONFIGURE_OFF]: false });
