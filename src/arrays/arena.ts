import { checkMember, checkWhole } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { settings } from "../core/settings.js";
import type { Packable, Packed } from "../core/traits/packed.js";
import { arenas, createMemory, HEADER_BYTES, MAX_MEMORY_BYTES } from "../runtime/wasm/memory.js";
import type { Storage } from "../runtime/wasm/storage.js";

/** Memory that kernels use where it lies. It never moves, and its arrays cannot be transferred to a worker. */
export interface Arena {
  /** A new packed array of zeros. Each takes a multiple of 16 bytes, and none is ever given back. */
  readonly alloc: <T>(N: Pick<Packable<T>, "alloc">, length: number) => Packed<T>;
}

/** Arenas up to a quarter of this share one memory, since an engine reserves gigabytes of addresses for each. */
const SLAB_BYTES = 0x40_0000;

/** Past this many live memories, new arenas are plain buffers, so that other code can still make its own. */
const MAX_MEMORIES = 48;

/** A vector loop may read this far past the end of an array. */
const PADDING = 128;

/** A stretch of a buffer, whose start moves up as it is used. */
interface Room {
  readonly buffer: ArrayBuffer;
  next: number;
  readonly end: number;
}

/** How many memories have been made and not yet collected. A `WeakRef` to each would keep it until the task ends. */
let liveMemories = 0;
let collected: FinalizationRegistry<undefined> | undefined;
let slab: Room | undefined;

function plainBuffer(bytes: number): ArrayBuffer {
  try {
    if (bytes <= MAX_MEMORY_BYTES) return new ArrayBuffer(bytes);
  } catch {
    // Refused below, as a size past the limit is.
  }
  throw new NumericError(
    "limit",
    `the arena is too large to allocate; make several, of at most ${MAX_MEMORY_BYTES} bytes`,
    { call: "createArena" },
  );
}

/** A room in a memory of its own, if there may be another. */
function newMemory(bytes: number): Room | undefined {
  const memory =
    liveMemories < MAX_MEMORIES && bytes <= MAX_MEMORY_BYTES ? createMemory(HEADER_BYTES + bytes + PADDING) : undefined;
  if (!memory) return undefined;
  if (typeof FinalizationRegistry === "function") {
    collected ??= new FinalizationRegistry(() => liveMemories--);
    collected.register(memory, undefined);
    liveMemories++;
  }
  arenas.set(memory.buffer, memory);
  return { buffer: memory.buffer, next: HEADER_BYTES, end: HEADER_BYTES + bytes };
}

function roomOf(bytes: number): Room | undefined {
  if (bytes > SLAB_BYTES / 4 || !settings.wasm) return newMemory(bytes);
  if (!slab || slab.next + bytes > slab.end) slab = newMemory(SLAB_BYTES);
  const room = slab && { ...slab, end: slab.next + bytes };
  if (slab) slab.next += 16 * Math.ceil(bytes / 16);
  return room;
}

/** Makes room for packed arrays. A bulk call whose arrays all lie in one arena copies nothing. */
export function createArena(bytes: number): Arena {
  checkWhole("the number of bytes", bytes, 0, undefined, "createArena");
  const room = roomOf(bytes) ?? { buffer: plainBuffer(bytes), next: 0, end: bytes };
  const { buffer, end } = room;
  let { next } = room;

  const alloc = <T>(N: Pick<Packable<T>, "alloc">, length: number): Packed<T> => {
    checkMember("alloc", N, "alloc");
    return during("alloc", N, () => {
      const Class = N.alloc(0).constructor as Storage;
      const size = checkWhole("length", length) * Class.BYTES_PER_ELEMENT;
      if (size > 0 && next + size > end) {
        throw new NumericError(
          "limit",
          `${size} bytes are needed, and the arena has ${Math.max(end - next, 0)} left; make a larger one`,
        );
      }
      const array = new Class(buffer, size > 0 ? next : 0, length);
      next += 16 * Math.ceil(size / 16);
      return array as Packed<T>;
    });
  };
  return Object.freeze({ alloc });
}
