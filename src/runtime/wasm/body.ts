// The binary format of WebAssembly, as far as one function needs it. Each result gets a local of its own, so that code
// reads as arithmetic. Locals whose lives do not overlap are merged at the end, which keeps the stack frame small.

import { memo } from "../../core/memo.js";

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
  /** The first and the last place in the code at which it is alive. */
  first: number;
  last: number;
  index?: number;
}

/** The parameter types of a function, and then its result type. */
export type FunctionType = readonly number[];

const BLOCK = 2;
const LOOP = 3;
const IF = 4;
const ELSE = 5;
const END = 11;
const BRANCH = 12;
const BRANCH_IF = 13;
const RETURN = 15;
const CALL = 16;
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

function unsigned(value: number): number[] {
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

type Instruction = readonly [bytes: readonly number[], operands: readonly Local[], result?: Local | undefined];

/** One function being written. */
export class Body {
  readonly parameters: readonly Local[];
  /** The types of the functions that it calls, which it imports as `m.0`, `m.1` and so on. */
  readonly imports: FunctionType[] = [];
  private readonly code: Instruction[] = [];
  /** Constants, which are made once before all loops, since not every engine moves them there. */
  private readonly constants = new Map<string, Instruction>();
  /** For each loop that is open, where it starts, and the locals from before it that it uses. */
  private readonly loops: [start: number, used: Local[]][] = [];

  constructor(parameters: readonly number[] = []) {
    this.parameters = parameters.map((type, index) => ({ type, first: -1, last: Infinity, index }));
  }

  /** Writes an instruction after its operands, and stores what it leaves in `result`. */
  write(bytes: readonly number[], operands: readonly Local[] = [], result?: Local): void {
    const at = this.code.push([bytes, operands, result]);
    for (const local of result ? [...operands, result] : operands) {
      local.last = Math.max(local.last, at);
      this.loops.find(([start]) => start > local.first)?.[1].push(local);
    }
  }

  /** The result of an instruction. */
  value(type: number, bytes: readonly number[], ...operands: Local[]): Local {
    const result = { type, first: this.code.length + 1, last: 0 };
    this.write(bytes, operands, result);
    return result;
  }

  /** A vector constant. */
  hoisted(bytes: readonly number[]): Local {
    return memo(
      this.constants,
      `${bytes}`,
      (): Instruction => [bytes, [], { type: V128, first: -1, last: Infinity }],
    )[2] as Local;
  }

  /** A 32-bit constant. */
  int(value: number): Local {
    return this.value(I32, [0x41, ...leb(value)]);
  }

  /** A copy, which may be assigned. */
  variable(value: Local): Local {
    return this.value(value.type, [], value);
  }

  assign(target: Local, value: Local): void {
    this.write([], [value], target);
  }

  /** Calls an imported function. */
  call(index: number, ...operands: Local[]): Local {
    return this.value(this.imports[index].at(-1) as number, [CALL, ...unsigned(index)], ...operands);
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
    this.write([BLOCK, NO_RESULT, LOOP, NO_RESULT]);
    this.loops.push([this.code.length, []]);
    inside((truth) => this.write([BRANCH_IF, 1], [truth]));
    this.write([BRANCH, 0, END, END]);
    for (const local of this.loops.pop()?.[1] ?? []) local.last = Math.max(local.last, this.code.length);
  }

  /** A module that exports this function as `run`, returning `result`. Unless `pure`, it imports the memory `m.m`. */
  module(result: Local, pure = false): number[] {
    this.write([END], [result]);
    const [types, code]: number[][] = [this.parameters.map(({ type }) => type), []];
    const free: Record<number, number[]> = {};
    const dying: Local[][] = [];
    for (const [place, [bytes, operands, target]] of [...this.constants.values(), ...this.code].entries()) {
      const at = place + 1 - this.constants.size;
      for (const { index } of operands) code.push(GET, ...unsigned(index as number));
      code.push(...bytes);
      if (target && target.index === undefined) {
        target.index = free[target.type]?.pop() ?? types.push(target.type) - 1;
        if (target.last < Infinity) dying[target.last] = [...(dying[target.last] ?? []), target];
      }
      if (target) code.push(SET, ...unsigned(target.index as number));
      for (const { type, index } of dying[at] ?? []) free[type] = [...(free[type] ?? []), index as number];
    }
    const own = [...this.parameters.map(({ type }) => type), result.type];
    const signatures = [...this.imports, own].map((type) => [
      0x60,
      ...sized(type.slice(0, -1)),
      1,
      type.at(-1) as number,
    ]);
    const named = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
    const imports = this.imports.map((_, at) => [...named("m"), ...named(`${at}`), 0, ...unsigned(at)]);
    const section = (id: number, entries: number[][]): number[] => [id].concat(sized(listed(entries)));
    const locals = listed(types.slice(this.parameters.length).map((type) => [1, type]));
    const self = unsigned(this.imports.length);
    return [0, 97, 115, 109, 1, 0, 0, 0].concat(
      section(1, signatures),
      section(2, pure ? imports : [...imports, [...named("m"), ...named("m"), 2, 0, 0]]),
      section(3, [self]),
      section(7, [[...named("run"), 0, ...self]]),
      section(10, [sized(locals.concat(code))]),
    );
  }
}
