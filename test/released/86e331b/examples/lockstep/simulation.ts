import type { Convertible, Divisible, Numeric, Ordered, Scalar, Textual } from "numeric-traits";
import type { Elementary } from "numeric-traits/elementary";

/** What the simulation needs of its numbers. */
export type Real<T> = Numeric<T> & Ordered<T> & Divisible<T> & Scalar<T> & Convertible<T> & Textual<T> & Elementary<T>;

/** A disc, with its velocity, the way it faces, and how fast it turns. */
type Particle<T> = Record<"x" | "y" | "vx" | "vy" | "angle" | "spin", T>;

/** A running simulation. */
interface World<T> {
  readonly particles: readonly Particle<T>[];
  readonly step: () => void;
  /** A digest of the whole state, which peers would compare. */
  readonly hash: () => string;
}

/** The side of the square box. */
export const BOX = 24;

/** The radius of each disc. */
export const RADIUS = 1;

/** The step at which hashes are compared. */
export const LAST_STEP = 10_000;

const COUNT = 12;

/** FNV-1a, 32 bits. */
export function digest(text: string): string {
  let hash = 0x811c_9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x0100_0193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** Spinning discs in a box, each pushed the way it faces. Collisions make any difference in one bit grow. */
export function createWorld<T>(N: Real<T>): World<T> {
  const { zero, add, sub, mul, div, neg, abs, compare, from, parse } = N;
  const [near, far, diameter] = [from(RADIUS), from(BOX - RADIUS), from(2 * RADIUS)];
  const [thrust, drag, grip, turn] = ["0.001", "0.995", "0.25", "6.2831853072"].map((text) => parse(text));

  const particles = Array.from(
    { length: COUNT },
    (_, index): Particle<T> => ({
      x: from(3 + 6 * (index % 4)),
      y: from(4 + 8 * Math.floor(index / 4)),
      vx: zero,
      vy: zero,
      angle: from(index % 7),
      spin: div(from(index - 5), from(200)),
    }),
  );

  const move = (p: Particle<T>): void => {
    p.angle = N.rem(add(p.angle, p.spin), turn);
    p.vx = mul(add(p.vx, mul(thrust, N.cos(p.angle))), drag);
    p.vy = mul(add(p.vy, mul(thrust, N.sin(p.angle))), drag);
    p.x = add(p.x, p.vx);
    p.y = add(p.y, p.vy);
    p.vx = bounced(p.x, p.vx);
    p.vy = bounced(p.y, p.vy);
  };

  const bounced = (position: T, velocity: T): T =>
    compare(position, near) < 0 ? abs(velocity) : compare(position, far) > 0 ? neg(abs(velocity)) : velocity;

  const collide = (a: Particle<T>, b: Particle<T>): void => {
    const [dx, dy] = [sub(b.x, a.x), sub(b.y, a.y)];
    if (compare(abs(dx), diameter) >= 0 || compare(abs(dy), diameter) >= 0) return;
    if (compare(N.hypot(dx, dy), diameter) >= 0) return;
    const direction = N.atan2(dy, dx);
    const [nx, ny] = [N.cos(direction), N.sin(direction)];
    const [ux, uy] = [sub(a.vx, b.vx), sub(a.vy, b.vy)];
    const closing = add(mul(ux, nx), mul(uy, ny));
    if (compare(closing, zero) <= 0) return;
    // Equal masses trade their speeds along the line between them. Sliding past each other sets both turning.
    const [px, py] = [mul(closing, nx), mul(closing, ny)];
    [a.vx, a.vy, b.vx, b.vy] = [sub(a.vx, px), sub(a.vy, py), add(b.vx, px), add(b.vy, py)];
    a.spin = mul(grip, sub(mul(ux, ny), mul(uy, nx)));
    b.spin = a.spin;
  };

  return {
    particles,
    step: () => {
      for (const particle of particles) move(particle);
      for (let first = 0; first < COUNT; first++) {
        for (let second = first + 1; second < COUNT; second++) collide(particles[first], particles[second]);
      }
    },
    hash: () => digest(particles.flatMap((particle) => Object.values(particle).map((value) => N.format(value))).join()),
  };
}

/** The hash after `LAST_STEP` steps. */
export function finalHash<T>(N: Real<T>): string {
  const world = createWorld(N);
  for (let step = 0; step < LAST_STEP; step++) world.step();
  return world.hash();
}
