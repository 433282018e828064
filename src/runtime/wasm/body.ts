// The binary format of WebAssembly, as far as one function needs it. Each result gets a local of its own, so that code
// reads as arithmetic.

/** The code of the type of addresses, counts and truth values. */
export const I32 = 0x7f;
/** A 64-bit word. */
export const I64 = 0x7e;
/** A single. */
export const F32 = 0x7d;
/** A double. */
export const F64 = 0x7c;
/** A vector. */
export const V128 = 0x7b;

/** A value in a function. */
export interface Local {
  readonly type: number;
  index?: number;
}

const BLOCK = 2;
const LOOP = 3;
const IF = 4;
const ELSE = 5;
const END = 11;
const BRANCH = 12;
const BRANCH_IF = 13;
const RETURN = 15;
const GET = 32;
const SET = 33;
const NO_RESULT = 64;

/** A signed integer in the format's variable length. */
export function leb(value: number | bigint): number[] {
  const bytes: number[] = [];
  for (let rest = BigInt(value); ; rest >>= 7n) {
    const low = Number(rest & 127n);
    if (rest >= -64n && rest < 64n) return [...bytes, low];
    bytes.push(low | 128);
  }
}

/** The same without sign. */
export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >> 7)];
}

/** The bytes of a vector instruction. */
export function simd(code: number, ...immediates: number[]): number[] {
  return [0xfd, ...unsigned(code), ...immediates];
}

/** The immediates of a load or a store. */
export function atOffset(offset: number): number[] {
  return [0, ...unsigned(offset)];
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const listed = (entries: number[][]): number[] => unsigned(entries.length).concat(entries.flat());

/** A name, as imports and exports have them. */
export const named = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));

/** The type of a function. */
export const signature = (takes: number[], gives: number): number[] => [0x60, ...sized(takes), 1, gives];

/** The bytes that begin a loop. */
export const LOOP_START: readonly number[] = [BLOCK, NO_RESULT, LOOP, NO_RESULT];

/** Those that end it. */
export const LOOP_END: readonly number[] = [BRANCH, 0, END, END];

/** An instruction, with the locals that it takes and the one that it leaves its result in. */
export type Instruction = readonly [bytes: readonly number[], operands: readonly Local[], result?: Local | undefined];

/** The functions that a module imports: their types, and their entries in its list of imports. */
export type Imports = readonly [signatures: number[][], entries: number[][]];

/** One function being written. */
export class Body {
  readonly parameters: readonly Local[];
  protected readonly code: Instruction[] = [];
  /** The type of each parameter and local, by its index. */
  protected readonly types: number[];

  constructor(parameters: readonly number[] = []) {
    this.parameters = parameters.map((type, index) => ({ type, index }));
    this.types = [...parameters];
  }

  /** Writes an instruction after its operands, and stores what it leaves in `result`. */
  write(bytes: readonly number[], operands: readonly Local[] = [], result?: Local): void {
    this.code.push([bytes, operands, result]);
  }

  /** The result of an instruction. */
  value(type: number, bytes: readonly number[], ...operands: Local[]): Local {
    const result = { type };
    this.write(bytes, operands, result);
    return result;
  }

  /** A 32-bit constant. */
  int(value: number): Local {
    return this.value(I32, [0x41, ...leb(value)]);
  }

  assign(target: Local, value: Local): void {
    this.write([], [value], target);
  }

  /** Writes code that runs where a 32-bit value is not zero, and perhaps other code for where it is. */
  when(truth: Local, inside: () => void, otherwise?: () => void): void {
    this.write([IF, NO_RESULT], [truth]);
    inside();
    if (otherwise) this.write([ELSE]);
    otherwise?.();
    this.write([END]);
  }

  /** Returns a result early, where a 32-bit truth value holds. */
  returnIf(truth: Local, result: Local): void {
    this.when(truth, () => this.write([RETURN], [result]));
  }

  /** Writes a loop that runs until `leaveIf`, which may not be called within `when`, finds its value not zero. */
  loop(inside: (leaveIf: (truth: Local) => void) => void): void {
    this.write(LOOP_START);
    inside((truth) => this.write([BRANCH_IF, 1], [truth]));
    this.write(LOOP_END);
  }

  /** A module that exports this function as `run`, returning `result`. Unless `pure`, it imports the memory `m.m`. */
  module(result: Local, pure = false, [signatures, imports]: Imports = [[], []]): number[] {
    this.write([END], [result]);
    const [{ types, parameters }, code, self] = [this, [] as number[], unsigned(imports.length)];
    for (const [bytes, operands, target] of this.code) {
      for (const { index } of operands) code.push(GET, ...unsigned(index as number));
      code.push(...bytes);
      if (!target) continue;
      target.index ??= types.push(target.type) - 1;
      code.push(SET, ...unsigned(target.index));
    }
    const section = (id: number, entries: number[][]): number[] => [id].concat(sized(listed(entries)));
    const locals = listed(types.slice(parameters.length).map((type) => [1, type]));
    return [0, 97, 115, 109, 1, 0, 0, 0].concat(
      section(1, [...signatures, signature(types.slice(0, parameters.length), result.type)]),
      section(2, pure ? imports : [...imports, [...named("m"), ...named("m"), 2, 0, 0]]),
      section(3, [self]),
      section(7, [[...named("run"), 0, ...self]]),
      section(10, [sized(locals.concat(code))]),
    );
  }
}
