import { invalidArgument } from "../errors/checks.js";
import { wrongLength } from "../errors/common.js";
import { algorithmCall } from "../errors/explain.js";
import type { Rounded } from "../traits/extended.js";
import { isPacked, type Packable, type Packed, type Slots, storageName } from "../traits/packed.js";

/** What bulk operations use of any backend, if it is there. */
export type BulkBackend<T> = { readonly zero: T } & Partial<
  Pick<Packable<T>, "alloc" | "pack"> & Rounded & { readonly is: (value: unknown) => boolean }
>;

/** A bulk operation that can write its results once its arguments are in order. */
export interface Job<T> {
  readonly name: string;
  readonly N: BulkBackend<T>;
  /** Whether result i needs only element i of each input, so that an input can be overwritten as it is read. */
  readonly elementwise: boolean;
  /** Whether it uses anything but `add`, `sub` and `mul`, and so may throw under any policy. */
  readonly beyondRing: boolean;
  readonly run: (inputs: readonly ArrayLike<T>[], out: Slots<T>) => void;
}

const REHEARSAL_BLOCK = 4096;
const storageNames = /* @__PURE__ */ new WeakMap<object, string | undefined>();

function ownStorage<T>(N: BulkBackend<T>): string | undefined {
  const known = storageNames.get(N);
  if (known || !N.alloc) return known;
  const name = storageName(N.alloc(0));
  storageNames.set(N, name);
  return name;
}

/** Whether `add`, `sub` or `mul` can throw. A backend that states no policy might. */
function arithmeticMayThrow({ policy }: Partial<Rounded>): boolean {
  return !policy || policy.overflow === "throw" || policy.mul === "exact";
}

/** Throws unless `list` is an ordinary or a typed array. */
export function checkList(name: string, N: object, list: unknown, what = "each input"): void {
  if (Array.isArray(list) || storageName(list)) return;
  throw invalidArgument(what, "an array or a packed array", list, algorithmCall(name, N));
}

function overlaps<T>(input: ArrayLike<T>, out: Slots<T>, buffer: unknown): boolean {
  if (input === out) return true;
  if (!isPacked(input) || !isPacked(out) || input.buffer !== buffer) return false;
  return input.byteOffset < out.byteOffset + out.byteLength && out.byteOffset < input.byteOffset + input.byteLength;
}

function coincides<T>(input: ArrayLike<T>, out: Slots<T>): boolean {
  return (
    input === out ||
    (isPacked(input) && isPacked(out) && input.byteOffset === out.byteOffset && input.byteLength === out.byteLength)
  );
}

function copyOf<T>(list: ArrayLike<T>, start = 0, end = list.length): Slots<T> {
  // Node's Buffer overrides `slice` with one that does not copy.
  return Reflect.apply((isPacked(list) ? Uint8Array : Array).prototype.slice, list, [start, end]);
}

/** Runs the job on copies, a block at a time, so that it throws before an input has been overwritten. */
function rehearse<T>(job: Job<T>, inputs: readonly ArrayLike<T>[], length: number): void {
  for (let start = 0; start < length; start += REHEARSAL_BLOCK) {
    const copies = inputs.map((input) => copyOf(input, start, Math.min(start + REHEARSAL_BLOCK, length)));
    job.run(copies, copies[0]);
  }
}

/** A typed array that is not the backend's own would wrap or round in silence, so each result is tried on it first. */
function runIntoForeign<T>(job: Job<T>, inputs: readonly ArrayLike<T>[], out: Packed<T>): void {
  const results = new Array<T>(out.length);
  job.run(inputs, results);
  const probe = copyOf(out, 0, 1);
  for (const result of results) {
    if (typeof result === typeof probe[0]) probe[0] = result;
    if (Object.is(probe[0], result) || probe[0] === result) continue;
    throw invalidArgument("out", "an array that holds every result", storageName(out), algorithmCall(job.name, job.N));
  }
  out.set(results);
}

/**
 * Checks `out`, or makes it like the first input, and runs the job. Inputs that overlap `out` are read as they were
 * before the call, and keep their values if the job throws.
 */
export function produce<T>(job: Job<T>, inputs: ArrayLike<T>[], length: number, out: Slots<T> | undefined): Slots<T> {
  const { name, N } = job;
  const storage = ownStorage(N);
  for (let index = 0; storage && index < inputs.length; index++) {
    const input = inputs[index];
    // Packing checks that the elements of another class are values of this backend.
    if (isPacked(input) && storageName(input) !== storage) inputs[index] = N.pack?.(input) ?? input;
  }
  if (out === undefined) {
    const results = N.alloc && isPacked(inputs[0]) ? N.alloc(length) : new Array<T>(length);
    job.run(inputs, results);
    return results;
  }

  checkList(name, N, out, "out");
  if (out.length !== length) throw wrongLength(name, N, `out has ${out.length} places for ${length} results`);
  if (Array.isArray(out) && Object.isFrozen(out) && length > 0) {
    throw invalidArgument("out", "writable; copy it first", "frozen", algorithmCall(name, N));
  }
  if (isPacked(out) && storageName(out) !== storage) {
    runIntoForeign(job, inputs, out);
    return out;
  }

  let inPlace = false;
  let entangled = false;
  const buffer = isPacked(out) && out.buffer;
  for (const input of inputs) {
    if (!overlaps(input, out, buffer)) continue;
    if (job.elementwise && coincides(input, out)) inPlace = true;
    else entangled = true;
  }
  if (entangled) {
    const results = copyOf(out);
    job.run(inputs, results);
    for (let index = 0; index < length; index++) out[index] = results[index];
    return out;
  }
  if (inPlace && (job.beyondRing || arithmeticMayThrow(N))) rehearse(job, inputs, length);
  job.run(inputs, out);
  return out;
}
