import { memo } from "../../../core/memo.js";
import type { Instruction, Local } from "../../../runtime/wasm/body.js";
import { Body, LOOP_END, LOOP_START, named, signature, unsigned, V128 } from "../../../runtime/wasm/body.js";

const CALL = 16;

/** For each local that some code sets, the place of the last instruction that may need it. */
function lastUses(code: readonly Instruction[]): Map<Local, number> {
  const [first, last] = [new Map<Local, number>(), new Map<Local, number>()];
  /** Each loop that is open, with the locals from before it that it uses. Those are needed until it ends. */
  const loops: { readonly start: number; readonly used: Local[] }[] = [];
  for (const [at, [bytes, operands, result]] of code.entries()) {
    if (bytes === LOOP_START) loops.push({ start: at, used: [] });
    if (bytes === LOOP_END) for (const local of loops.pop()?.used ?? []) last.set(local, at);
    for (const local of result ? [...operands, result] : operands) {
      const born = memo(first, local, () => at);
      last.set(local, at);
      loops.find(({ start }) => start > born)?.used.push(local);
    }
  }
  return last;
}

/** The function of a whole program, which may be long, and may call back into JavaScript. */
export class ProgramBody extends Body {
  /** The parameter types and then the result type of each function that it calls. It imports those as `m.0`, `m.1` and so on. */
  readonly imports: number[][] = [];
  /** Constants, which are made once before all loops, since not every engine moves them there. */
  private readonly constants = new Map<string, Instruction>();

  /** A vector constant. */
  hoisted(bytes: readonly number[]): Local {
    return memo(this.constants, `${bytes}`, (): Instruction => [bytes, [], { type: V128 }])[2] as Local;
  }

  /** A copy, which may be assigned. */
  variable(value: Local): Local {
    return this.value(value.type, [], value);
  }

  /** Calls an imported function. */
  call(index: number, ...operands: Local[]): Local {
    return this.value(this.imports[index].at(-1) as number, [CALL, ...unsigned(index)], ...operands);
  }

  /** Gives one index to locals whose lives do not overlap, which keeps the stack frame small. */
  private shareLocals(): void {
    const [last, free, dying] = [lastUses(this.code), new Map<number, number[]>(), new Map<number, Local[]>()];
    for (const [at, [, , target]] of this.code.entries()) {
      if (target && target.index === undefined) {
        target.index = free.get(target.type)?.pop() ?? this.types.push(target.type) - 1;
        memo(dying, last.get(target) as number, () => []).push(target);
      }
      for (const { type, index } of dying.get(at) ?? []) memo(free, type, () => []).push(index as number);
    }
  }

  /** The module, whose function returns `result`. */
  finish(result: Local): number[] {
    this.code.unshift(...this.constants.values());
    // Reading the result once more keeps it alive to the end.
    const kept = this.variable(result);
    this.shareLocals();
    return this.module(kept, false, [
      this.imports.map((types) => signature(types.slice(0, -1), types.at(-1) as number)),
      this.imports.map((_, at) => [...named("m"), ...named(`${at}`), 0, ...unsigned(at)]),
    ]);
  }
}
