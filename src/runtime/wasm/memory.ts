import { once } from "../../core/memo.js";
import { settings } from "../../core/settings.js";

/** A memory of WebAssembly's. Ours never grow, so views of them stay valid. */
export interface Memory {
  readonly buffer: ArrayBuffer;
}

/** A kernel's one function. It takes counts and addresses. */
export type Run = (...numbers: number[]) => number;

/** A module, which gives its function over any memory, or `undefined` where it cannot run. */
export type Kernel = (memory: Memory) => Run | undefined;

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports?: object) => { exports: unknown };
  validate: (bytes: Uint8Array) => boolean;
};

/** Every memory starts with this many bytes of the library's own, for single values and small results. */
export const HEADER_BYTES = 1024;

/** The size of the memory that data is copied through. */
export const SCRATCH_BYTES = 0x2_0000;

/** Addresses are passed as signed 32-bit integers. */
export const MAX_MEMORY_BYTES = 0x7fff_0000;

/** The memory of each arena, by its buffer. */
export const arenas: WeakMap<object, Memory> = /* @__PURE__ */ new WeakMap();

/** While machine code is calling back into JavaScript, its memories are in use, and other work must do without. */
export const callbacksRunning = { count: 0 };

let scratch: Memory | undefined;
let forbidden = false;

/** The reason for running without WebAssembly, where the program has asked for that. */
export const WASM_IS_OFF = "configure has turned WebAssembly off";

/** Why a program that was to run in WebAssembly cannot. */
export function wasmRefusal(): string {
  if (!settings.wasm) return WASM_IS_OFF;
  if (callbacksRunning.count > 0) return "it was first called from within WebAssembly";
  if (typeof WebAssembly !== "object") return "this engine has no WebAssembly";
  return forbidden
    ? "this engine, or the page's Content-Security-Policy, forbids WebAssembly"
    : "this engine's WebAssembly has no vector instructions";
}

/** Compiles a module, or gives `undefined`. A page's policy reports each attempt, so none follows one that was refused. */
export function compileModule(write: () => readonly number[]): object | undefined {
  if (forbidden || typeof WebAssembly !== "object") return undefined;
  const bytes = new Uint8Array(write());
  try {
    return new WebAssembly.Module(bytes);
  } catch (error) {
    // A module that is too large, or has instructions that the engine lacks, says nothing about the next.
    forbidden = !(error instanceof RangeError) && WebAssembly.validate(bytes);
    return undefined;
  }
}

/** The exports of a module, or `undefined` if there is none or it cannot be linked. Callers then take their plain path. */
export function exportsOf<Exports>(module: object | undefined, imports?: object): Exports | undefined {
  try {
    return module && (new WebAssembly.Instance(module, imports).exports as Exports);
  } catch {
    return undefined;
  }
}

/** A new memory, or `undefined` where there can be none. */
export function createMemory(bytes: number): Memory | undefined {
  const pages = Math.ceil(bytes / 0x1_0000);
  try {
    return settings.wasm && !forbidden ? new WebAssembly.Memory({ initial: pages, maximum: pages }) : undefined;
  } catch {
    return undefined;
  }
}

/** The memory that data is copied through, if WebAssembly may run. */
export function scratchMemory(): Memory | undefined {
  if (!settings.wasm || callbacksRunning.count > 0) return undefined;
  scratch ??= createMemory(SCRATCH_BYTES);
  forbidden ||= !scratch;
  return scratch;
}

/** Writes and compiles a module on first use, and links it once to each memory. */
export function defineKernel(write: () => number[], imports?: (memory: Memory) => readonly unknown[]): Kernel {
  const [linked, module] = [new WeakMap<Memory, Run | undefined>(), once(() => compileModule(write))];
  return (memory) => {
    if (!settings.wasm) return undefined;
    if (!linked.has(memory))
      linked.set(memory, exportsOf<{ run: Run }>(module(), { m: { ...imports?.(memory), m: memory } })?.run);
    return linked.get(memory);
  };
}
