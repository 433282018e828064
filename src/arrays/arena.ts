import { arenas, createMemory, HEADER_BYTES } from "../compiler/targets/wasm/memory.js";
import type { Storage } from "../compiler/targets/wasm/storage.js";
import { checkMember, checkWhole } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Packable, Packed } from "../core/traits/packed.js";

/** Memory that kernels use where it lies. It never moves, and is freed with its last array. */
export interface Arena {
  /** A new packed array of zeros. Each takes a multiple of 16 bytes, and none is ever given back. */
  readonly alloc: <T>(N: Pick<Packable<T>, "alloc">, length: number) => Packed<T>;
}

/** Addresses are passed as signed 32-bit integers. */
const MAX_BYTES = 0x7fff_0000;

function plainBuffer(bytes: number): ArrayBuffer {
  try {
    if (bytes <= MAX_BYTES + HEADER_BYTES) return new ArrayBuffer(bytes);
  } catch {
    // Refused below, as a size past the limit is.
  }
  throw new NumericError("limit", `the arena is too large to allocate; make several, of at most ${MAX_BYTES} bytes`, {
    call: "createArena",
  });
}

/** Makes room for packed arrays. A bulk call whose arrays all lie in one arena copies nothing. */
export function createArena(bytes: number): Arena {
  const end = HEADER_BYTES + checkWhole("the number of bytes", bytes, 0, undefined, "createArena");
  const memory = bytes <= MAX_BYTES ? createMemory(end) : undefined;
  const buffer = memory?.buffer ?? plainBuffer(end);
  if (memory) arenas.set(buffer, memory);
  let next = HEADER_BYTES;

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
