import { NumericError } from "../errors/numeric-error.js";
import { RECORD, type Recorder } from "../loops/recording.js";

/** One operation of a formula. */
interface FormulaStep {
  readonly target: number;
  readonly operands: readonly number[];
  /** The member of the formula's own backend that it calls, if it is one. */
  readonly member: string | undefined;
}

/** A recorded formula, over numbered registers: first the inputs, then constants and results in order of appearance. */
export interface Formula {
  readonly inputs: number;
  /** By register: the value of a constant, or the function of a step. */
  readonly captured: readonly unknown[];
  readonly steps: readonly FormulaStep[];
  readonly result: number;
  /** Whether it uses anything but `add`, `sub` and `mul`. */
  readonly beyondRing: boolean;
}

/** Members that do not return a value of the backend, so a formula could only branch on them. */
const QUERIES = ["equals", "compare", "is", "toNumber", "toRatio", "toRaw", "toBytes", "format", "split", "pack"];
const RING = ["add", "sub", "mul"];

const everySymbol = /* @__PURE__ */ new WeakSet<object>();

function refuse(what: string): never {
  const reason = `a formula is recorded once, without values, so it cannot ${what}`;
  throw new NumericError("invalid-argument", `${reason}; use only the operations of its first argument`);
}

/** Runs `formula` once on symbols, with a backend that notes each operation instead of doing it. */
export function trace(N: object, formula: (M: never, ...inputs: never[]) => unknown, inputs: number): Formula {
  const registers = new Map<unknown, number>();
  const captured: unknown[] = [];
  const steps: FormulaStep[] = [];
  let beyondRing = false;
  let recording = true;

  const newSymbol = (operation?: unknown): object => {
    const symbol = new Proxy({}, { get: () => refuse("look inside a value or apply an operator to it") });
    everySymbol.add(symbol);
    registers.set(symbol, captured.push(operation) - 1);
    return symbol;
  };

  const registerOf = (operand: unknown): number => {
    const register = recording ? registers.get(operand) : undefined;
    if (register !== undefined) return register;
    if (everySymbol.has(operand as object)) refuse("share its inputs with another formula");
    return captured.push(operand) - 1;
  };

  const record = (name: string, operation: (...operands: never[]) => unknown, operands: unknown[]): unknown => {
    if (!operands.some((operand) => everySymbol.has(operand as object))) return operation(...(operands as never[]));
    if (QUERIES.includes(name)) refuse(`use ${name} on its inputs`);
    beyondRing ||= !RING.includes(name);
    const sources = operands.map(registerOf);
    const symbol = newSymbol(operation);
    steps.push({
      target: registerOf(symbol),
      operands: sources,
      member: Reflect.get(N, name) === operation ? name : undefined,
    });
    return symbol;
  };

  const symbolic = (backend: object): object => {
    const recorder: Recorder<unknown> = (algorithm, ...operands) => record("", algorithm, [backend, ...operands]);
    const members: Record<PropertyKey, unknown> = { [RECORD]: recorder };
    for (const name in backend) {
      const member = backend[name as keyof object] as (...operands: unknown[]) => object;
      if (typeof member !== "function") members[name] = member;
      else if (name === "with") members[name] = (options: unknown) => symbolic(member(options));
      else members[name] = (...operands: unknown[]) => record(name, member, operands);
    }
    beyondRing ||= backend !== N;
    return Object.freeze(members);
  };

  const symbols = Array.from({ length: inputs }, () => newSymbol() as never);
  const value = formula(symbolic(N) as never, ...symbols);
  if (value === undefined) throw new NumericError("invalid-argument", "the formula must return a value");
  const result = registerOf(value);
  recording = false;
  return { inputs, captured, steps, result, beyondRing };
}
