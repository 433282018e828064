import { createArena, fuse, type Packed, uniform, type ValueOf } from "numeric-traits";
import { Dot16, fixed, i32 } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { vec2 } from "numeric-traits/linear";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { digest } from "./simulation.js";

// Under the default rounding, `floor`, drag would pull every particle up and to the left.
const Q = elementary(fixed(i32, Dot16).with({ rounding: "halfEven" }));
type Value = ValueOf<typeof Q>;

/** The side of the square world. Squares of distances in it are far beyond Q16.16. */
export const WORLD = 2000;

/** The round obstacle. */
export const ROCK = { x: 1000, y: 1150, radius: 260 };

/** The number of particles on the page. */
export const SWARM_SIZE = 30_000;

/** The step at which hashes are compared. */
export const SWARM_STEPS = 600;

/** A running swarm. */
interface Swarm {
  readonly xs: Packed<Value>;
  readonly ys: Packed<Value>;
  readonly step: () => void;
  readonly hash: () => string;
}

const [far, gravity, drag, radius] = [WORLD, 0.05, 0.9995, ROCK.radius].map(Q.from);
const centre = vec2(Q).of(Q.from(ROCK.x), Q.from(ROCK.y));

/** Motion along one axis, between two walls. It is one SIMD loop. */
const fly = fuse(Q, (N, position, speed, pull) => {
  const faster = N.mul(N.add(speed, pull), drag);
  const next = N.add(position, faster);
  if (N.compare(next, N.zero) < 0) return [N.zero, N.abs(faster)];
  return N.compare(next, far) > 0 ? [far, N.neg(N.abs(faster))] : [next, faster];
});

/** Bounces off the rock. */
const deflect = fuse(Q, (N, x, y, vx, vy) => {
  const V = vec2(N);
  const [position, velocity] = [V.of(x, y), V.of(vx, vy)];
  if (!V.closerThan(position, centre, radius)) return [vx, vy];
  const normal = V.normalize(V.sub(position, centre));
  const after = N.compare(V.dot(velocity, normal), N.zero) < 0 ? V.reflect(velocity, normal) : velocity;
  return [after.x, after.y];
});

/** Particles that fall from the top of the world, from seeded places. */
export function createSwarm(count: number): Swarm {
  const generator = xoroshiro128plus(2000);
  const arena = createArena(16 * count + 64);
  const scattered = (low: number, high: number): Packed<Value> => {
    const values = arena.alloc(Q, count);
    for (let index = 0; index < count; index++)
      values[index] = uniform(Q, () => generator.next(), Q.from(low), Q.from(high));
    return values;
  };
  const [xs, ys, vxs, vys] = [scattered(600, 1400), scattered(100, 400), scattered(-0.5, 0.5), scattered(0, 1)];
  return {
    xs,
    ys,
    step: () => {
      fly(xs, vxs, Q.zero, [xs, vxs]);
      fly(ys, vys, gravity, [ys, vys]);
      deflect(xs, ys, vxs, vys, [vxs, vys]);
    },
    hash: () => digest([xs, ys, vxs, vys].map((values) => Array.from(values, Q.toRaw)).join()),
  };
}

/** The hash after `SWARM_STEPS` steps. */
export function swarmHash(count: number): string {
  const swarm = createSwarm(count);
  for (let step = 0; step < SWARM_STEPS; step++) swarm.step();
  return swarm.hash();
}

/** A coordinate as a float, for drawing. */
export const toFloat = Q.toNumber;
