// Prints the hashes that the page must also reach: `npm run example:lockstep`.
import { Dot16, Dot32, fixed, i32, i64 } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { finalHash, LAST_STEP } from "./simulation.js";
import { SWARM_SIZE, SWARM_STEPS, swarmHash } from "./swarm.js";

console.log(`after ${LAST_STEP} steps`);
console.log(`Q16.16  ${finalHash(elementary(fixed(i32, Dot16)))}`);
console.log(`Q32.32  ${finalHash(elementary(fixed(i64, Dot32)))}`);
console.log(`${SWARM_SIZE} particles after ${SWARM_STEPS} steps  ${swarmHash(SWARM_SIZE)}`);
