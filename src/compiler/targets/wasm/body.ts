// The binary format of WebAssembly, as far as one function needs it. Each result goes into a local of its own, so that
// code reads as arithmetic; the engine turns the locals into registers.

/** The type of addresses and counts. */
export const I32 = 0x7f;
/** The type of 64-bit words. */
export const I64 = 0x7e;
/** The type of doubles. */
export const F64 = 0x7c;
/** The type of vectors. */
export const V128 = 0x7b;

/** A value in a function: the index of its local. */
export type Local = number;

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

function sized(bytes: number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

/** One function being written. Its parameters are its first locals. */
export class Body {
  readonly types: number[];
  /** The value in every lane of those locals that hold a constant of the program. */
  readonly constants = new Map<Local, number>();

  private readonly code: number[] = [];
  private readonly parameters: number[];

  constructor(parameters: number[]) {
    this.parameters = parameters;
    this.types = [...parameters];
  }

  /** Writes an instruction after its operands. */
  write(instruction: readonly number[], ...operands: Local[]): void {
    for (const operand of operands) this.code.push(0x20, ...unsigned(operand));
    this.code.push(...instruction);
  }

  /** A new local, which starts as zero. */
  local(type: number): Local {
    return this.types.push(type) - 1;
  }

  /** The result of an instruction. */
  value(type: number, instruction: readonly number[], ...operands: Local[]): Local {
    const result = this.local(type);
    this.write([...instruction, 0x21, ...unsigned(result)], ...operands);
    return result;
  }

  assign(target: Local, value: Local): void {
    this.write([0x21, ...unsigned(target)], value);
  }

  /** A 32-bit constant. */
  int(value: number): Local {
    return this.value(I32, [0x41, ...leb(value)]);
  }

  /** The 32-bit sum, as of an address and an offset. */
  plus(a: Local, b: Local): Local {
    return this.value(I32, [0x6a], a, b);
  }

  /** The 32-bit product with a constant. */
  times(a: Local, factor: number): Local {
    return this.value(I32, [0x6c], a, this.int(factor));
  }

  /** The 32-bit value with only the bits of a constant kept. */
  masked(a: Local, mask: number): Local {
    return this.value(I32, [0x71], a, this.int(mask));
  }

  /** Writes code that runs where a 32-bit value is not zero. */
  when(truth: Local, inside: () => void): void {
    this.write([0x04, 0x40], truth);
    inside();
    this.write([0x0b]);
  }

  /** Returns a result early, where a 32-bit truth value holds. */
  returnIf(truth: Local, result: () => Local): void {
    this.when(truth, () => this.write([0x0f], result()));
  }

  /** Writes a loop whose counter goes from 0 by `step` while it is below `end`. It runs at least once. */
  loop(end: Local, step: number, inside: (counter: Local) => void): void {
    const counter = this.int(0);
    this.write([0x03, 0x40]);
    inside(counter);
    this.assign(counter, this.plus(counter, this.int(step)));
    this.write([0x49, 0x0d, 0, 0x0b], counter, end);
  }

  /** A module that exports this function as `run`, returning `result`. Unless `pure`, it imports the memory `m.m`. */
  module(result: Local, pure = false): number[] {
    const locals = this.types.slice(this.parameters.length);
    this.write([0x0b], result);
    const section = (id: number, entry: number[]): number[] => [id].concat(sized([1].concat(entry)));
    return [0, 97, 115, 109, 1, 0, 0, 0].concat(
      section(1, [0x60, ...sized(this.parameters), 1, this.types[result]]),
      pure ? [] : section(2, [1, 109, 1, 109, 2, 0, 0]),
      section(3, [0]),
      section(7, [3, 114, 117, 110, 0, 0]),
      section(
        10,
        sized(
          unsigned(locals.length).concat(
            locals.flatMap((type) => [1, type]),
            this.code,
          ),
        ),
      ),
    );
  }
}
