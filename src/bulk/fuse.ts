import { checkSameLength } from "../algorithms/pairs.js";
import { checkMember, checkOptions, checkWhole, invalidArgument } from "../errors/checks.js";
import { algorithmCall, during } from "../errors/explain.js";
import { kernelsFor } from "../loops/blocks.js";
import { defineLoop, kindOf } from "../loops/compile.js";
import type { ValueOf } from "../traits/core.js";
import type { Packed, Slots } from "../traits/packed.js";
import { constantsOf, streamFormula } from "./fused-blocks.js";
import { type BulkBackend, checkList, type Job, produce } from "./outputs.js";
import { type Formula, trace } from "./trace.js";

type Lists<Inputs extends readonly unknown[], List> = { [Index in keyof Inputs]: List };

/** A fused formula. It takes one array per input, and returns `out`, or a new array like the first input. */
export interface Fused<T, Inputs extends readonly unknown[], New = Packed<T>> {
  (...lists: Lists<Inputs, Packed<T>>): New;
  (...lists: Lists<Inputs, readonly T[]>): T[];
  <Out extends Slots<T>>(...lists: [...Lists<Inputs, ArrayLike<T>>, out: Out]): Out;
  (...lists: Lists<Inputs, ArrayLike<T>>): Slots<T>;
}

type FormulaLoop = (
  captured: readonly unknown[],
  lists: readonly ArrayLike<unknown>[],
  out: Slots<unknown>,
  start: number,
) => void;

const MAX_INPUTS = 1024;

function interpreter({ inputs, steps, result }: Formula): FormulaLoop {
  return (captured, lists, out, start) => {
    const registers = [...captured];
    for (let index = start; index < out.length; index++) {
      for (let input = 0; input < inputs; input++) registers[input] = lists[input][index];
      for (const { target, operands } of steps) {
        const operation = captured[target] as (...operands: unknown[]) => unknown;
        registers[target] =
          operands.length === 2
            ? operation(registers[operands[0]], registers[operands[1]])
            : operation(...operands.map((operand) => registers[operand]));
      }
      out[index] = registers[result];
    }
  };
}

/** The same loop as text. Its only variable parts are register numbers. */
function sourceOf({ inputs, captured, steps, result }: Formula, constants: ReadonlySet<number>): string {
  const value = (register: number): string => (constants.has(register) ? "c" : "v") + register;
  const setup = captured.map(
    (_, register) => `const c${register}=${register < inputs ? "lists" : "captured"}[${register}];`,
  );
  const reads = Array.from({ length: inputs }, (_, register) => `const v${register}=c${register}[i];`);
  const body = steps.map(({ target, operands }) => `const v${target}=c${target}(${operands.map(value)});`);
  const loop = `for(const end=out.length;i<end;i++){${reads.join("")}${body.join("")}out[i]=${value(result)}}`;
  return `(captured,lists,out,i)=>{${setup.join("")}${loop}}`;
}

/**
 * Records a formula once, and returns a function that applies it to whole arrays in one loop, with no temporaries.
 * Values captured from outside become constants. A formula with a rest parameter must state its `inputs`.
 */
export function fuse<
  Backend extends { readonly zero: unknown },
  Recipe extends (M: Backend, ...inputs: ValueOf<Backend>[]) => ValueOf<Backend>,
>(
  N: Backend,
  formula: Recipe,
  options?: { readonly inputs?: number | undefined },
): Fused<
  ValueOf<Backend>,
  Recipe extends (M: never, ...inputs: infer Inputs) => unknown ? Inputs : never,
  "alloc" extends keyof Backend ? Packed<ValueOf<Backend>> : Slots<ValueOf<Backend>>
> {
  checkMember("fuse", N, "zero");
  const recorded = during("fuse", N, () => {
    if (typeof formula !== "function") throw invalidArgument("the formula", "a function", formula);
    const { inputs = formula.length - 1 } = checkOptions(options, "inputs");
    return trace(N, formula, checkWhole("the number of inputs (the option { inputs } sets it)", inputs, 1, MAX_INPUTS));
  });
  const constants = constantsOf(recorded);
  const loop = defineLoop(interpreter(recorded), sourceOf(recorded, new Set(constants)));
  const backend: BulkBackend<unknown> = N;
  // Storing a wrong constant for a kernel would truncate it in silence.
  const mayStream =
    constants.every((register) => backend.is?.(recorded.captured[register])) &&
    recorded.steps.every((step) => step.operands.length === 2);
  const job: Job<unknown> = {
    name: "fuse",
    N: backend,
    elementwise: true,
    beyondRing: recorded.beyondRing,
    run: (lists, out) => {
      const kernels = mayStream ? kernelsFor(backend, out.length / 2, out, ...lists) : undefined;
      const done = kernels ? streamFormula(kernels, recorded, constants, lists, out as Packed<unknown>) : 0;
      loop(N, out.length - done, kindOf(lists[0]) + 2 * kindOf(out))(recorded.captured, lists, out, done);
    },
  };

  const fused = (...lists: Slots<unknown>[]): Slots<unknown> => {
    const out = lists.length === recorded.inputs + 1 ? lists.pop() : undefined;
    if (lists.length !== recorded.inputs) {
      throw invalidArgument("the number of input arrays", `${recorded.inputs}`, lists.length, algorithmCall("fuse", N));
    }
    for (const list of lists) checkList("fuse", N, list);
    for (let input = 1; input < lists.length; input++) checkSameLength("fuse", N, lists[0], lists[input]);
    return produce(job, lists, lists[0].length, out);
  };
  return fused as never;
}
