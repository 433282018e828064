import { NumericError } from "../../core/errors/numeric-error.js";
import { memo } from "../../core/memo.js";
import type { OperationName } from "../../core/recording.js";
import type { Policy, Rounded } from "../../core/traits/extended.js";
import type { Ieee754, Machine, TwosComplement } from "../../core/traits/hooks.js";
import { ownMachineOf } from "../../core/traits/hooks.js";
import type { Ratio } from "../../core/traits/options.js";
import type { Storage } from "../../runtime/wasm/storage.js";
import { either } from "../lowering/expressions.js";
import { registerOf } from "../lowering/machine-values.js";
import { lowerOperation } from "../lowering/operations.js";
import type { Signature } from "../lowering/signature.js";
import type { Call, Graph, Loop, Operation } from "./graph.js";
import { allocates, mayThrow } from "./graph.js";

const WRAPPING: Policy = { mul: "floor", div: "trunc", from: "exact", overflow: "wrap" };

/** Lengths and indices. */
export const INDEX: TwosComplement = { bits: 31, signed: false, fractionBits: 0, policy: WRAPPING };

/** The greatest of them. */
export const MAX_INDEX = 0x7fff_ffff;

/** Plain 32-bit integers, such as strides. */
export const WORD_MACHINE: TwosComplement = { bits: 32, signed: true, fractionBits: 0, policy: WRAPPING };

/** Plain numbers. */
export const DOUBLE: Ieee754 = { ieee754: 64 };

/** Whether `add`, `sub` or `mul` can throw. A backend that states no policy might. */
function ringMayThrow({ policy }: Partial<Rounded>): boolean {
  return !policy || policy.overflow === "throw" || policy.mul === "exact";
}

const NEVER_THROW: readonly (OperationName | undefined)[] = ["less", "tie", "equals"];
const RING: readonly (OperationName | undefined)[] = ["add", "sub", "mul"];

/** What is known of an operation. Each format is a backend's machine, or `undefined` where it has none. */
export interface CallSpec {
  readonly run: Call["run"];
  readonly name?: OperationName | undefined;
  readonly label?: string | undefined;
  readonly takes: readonly (Machine | Ratio | "array" | undefined)[];
  readonly gives: Machine | "truth" | "nothing" | undefined;
  readonly parameters?: readonly unknown[] | undefined;
  readonly backend?: object | undefined;
  readonly allocates?: boolean | undefined;
}

/** An operation on values. It has machine code if the table lowers it for these formats. */
export function callOperation({
  run,
  name,
  label = name ?? "a step",
  takes: formats,
  gives,
  parameters = [],
  backend,
  allocates: makesArray,
}: CallSpec): Call {
  const takes = formats.filter(
    (each): each is Machine | "array" | undefined => typeof each !== "object" || !("numerator" in each),
  );
  const known =
    name && gives && formats.every((each) => typeof each === "object")
      ? ({ takes: formats, gives, parameters } as Signature)
      : undefined;
  const lowered =
    name &&
    known &&
    lowerOperation(
      name,
      known,
      takes.map((machine) => registerOf(machine as Machine, undefined)),
    );
  const total = lowered
    ? either(lowered.fails, lowered.isUnsure).max === 0n
    : backend !== undefined && (NEVER_THROW.includes(name) || (RING.includes(name) && !ringMayThrow(backend)));
  return {
    form: "call",
    run,
    label,
    total,
    allocates: makesArray,
    takes,
    gives: gives === "nothing" ? "truth" : gives,
    name,
    signature: lowered && known,
    backend,
  };
}

/** The operation for a member of a backend, on values of that backend. */
export function memberOperation(backend: object, name: OperationName, arity: number): Call {
  const machine = ownMachineOf(backend);
  return callOperation({
    run: Reflect.get(backend, name),
    name,
    takes: Array(arity).fill(machine),
    gives: machine,
    backend,
  });
}

const freeMachines = /* @__PURE__ */ new WeakMap<Machine, boolean>();

/** Whether a machine's `mul` and `add` have results for all operands, so that a kernel may run them in any order. */
export function sumsProductsFreely(machine: Machine): boolean {
  return memo(
    freeMachines,
    machine,
    () => machineOperationOf("mul", machine).total && machineOperationOf("add", machine).total,
  );
}

/** An operation of two operands that only machine code will run. */
export function machineOperationOf(name: OperationName, machine: Machine): Call {
  return callOperation({ run: () => undefined, name, takes: [machine, machine], gives: machine });
}

const picks: Operation[] = [];

/** The operation that takes one element of a tuple. */
export function pickOperation(index: number): Operation {
  picks[index] ??= { form: "pick", label: "a result", total: true, index };
  return picks[index];
}

const reads = /* @__PURE__ */ new Map<string, Operation>();

/** The operation that reads an array of a class. */
export function readOperation(Class: Storage): Operation {
  return memo(reads, Class.name, () => ({ form: "read", label: "an element", total: true, Class }));
}

/** A loop over a body. */
export function loopOperation(body: Graph, states: number, outputs: readonly Storage[] = []): Loop {
  const makesArray = outputs.length > 0 || allocates(body);
  return { form: "loop", label: "a loop", total: !mayThrow(body), allocates: makesArray, body, states, outputs };
}

function insist(holds: boolean): void {
  if (!holds) throw new NumericError("domain", "the recording does not cover these values");
}

/** The definitions of the arithmetic on indices. */
const ON_INDICES = {
  add: (a: number, b: number): number => a + b,
  sub: (a: number, b: number): number => a - b,
  min: Math.min,
  max: Math.max,
  checkIndex: (index: number, length: number): number => {
    insist(index < length);
    return index;
  },
  equals: (a: number, b: number): boolean => a === b,
  expectEqual: (a: number, b: number): void => insist(a === b),
};

const onIndices = /* @__PURE__ */ new Map<string, Call>();

/** An operation on two indices. */
export function indexOperation(name: keyof typeof ON_INDICES): Call {
  return memo(onIndices, name, () =>
    callOperation({
      run: ON_INDICES[name],
      name,
      takes: [INDEX, INDEX],
      gives: name === "expectEqual" ? "nothing" : name === "equals" ? "truth" : INDEX,
    }),
  );
}

/** The definition of an expectation: it throws unless a test of its operands holds. */
export function expecting(holds: (...operands: never[]) => boolean): Call["run"] {
  return (...operands) => insist(holds(...operands));
}

/** The definition of an index: a plain number, which must be whole and not negative. */
export function checkedIndex(value: unknown): number {
  insist(Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_INDEX);
  return (value as number) + 0;
}
