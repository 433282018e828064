import { memo } from "../../../core/memo.js";
import type { Machine } from "../../../core/traits/hooks.js";
import { codegenRefusal, evaluate } from "../../../runtime/copies.js";
import type { Call, Graph, Loop, Step } from "../../graph/graph.js";
import { EXIT, idleValueOf } from "../../graph/graph.js";
import { TOO_LONG } from "../../graph/size.js";
import type { Expr } from "../../lowering/expressions.js";
import { either, fits, truthConstant } from "../../lowering/expressions.js";
import { constantOf, registerOf } from "../../lowering/machine-values.js";
import { lowerOperation, OPERATIONS } from "../../lowering/operations.js";
import { Selector } from "../../lowering/select-instructions.js";
import { Unsupported } from "../../lowering/unit.js";
import { javascriptUnit, MATH_NAMES, numberText } from "./unit.js";

/**
 * V8 optimises no function of over 60 KB of bytecode, which text of this length stays below. Code that is not optimised is
 * slower than the loops that it was unrolled from.
 */
const MAX_TEXT = 40_000;

/** No graph with more steps fits in that. */
export const MAX_TEXT_STEPS = 4000;

/** Whether a step is sure to hold a value of a machine. */
export type Holds = (step: Step, machine: Machine) => boolean;

const LONGEST_EXPRESSION = 400;
const VARIABLE = /\bv\d+/g;

/** One line of a function. */
export type Line =
  | { readonly kind: "statement"; readonly text: string }
  /** Where this test holds, a step has failed. */
  | { readonly kind: "failure"; readonly text: string }
  /** A name for an expression without effects, which may be moved to its only use, or for one that is `pinned` in place. */
  | { readonly kind: "value" | "pinned"; readonly text: string; readonly name: string };

/** A function being written. Its text holds only the library's own words and numbers; all else is captured. */
export class Source {
  private readonly captured = new Map<unknown, string>();
  private readonly lines: Line[] = [];
  private namesMade = 0;
  /** Whether it calls a function that may throw. Arithmetic that is written out cannot. */
  callsOut = false;
  /** The statement that hands the call back to the function itself. */
  private readonly onFailure: string;
  private readonly unit = javascriptUnit((expression) => this.define(expression));

  constructor(onFailure: string) {
    this.onFailure = onFailure;
  }

  /** The name by which the text can use a value or function. */
  capture(value: unknown): string {
    return memo(this.captured, value, () => `c${this.captured.size}`);
  }

  /** Adds a statement. */
  add(statement: string): void {
    this.lines.push({ kind: "statement", text: statement });
  }

  /** Keeps a place for a statement, and gives the way to fill it. */
  reserve(): (statement: string) => void {
    const place = this.lines.push({ kind: "statement", text: "" }) - 1;
    return (text) => {
      this.lines[place] = { kind: "statement", text };
    };
  }

  /** Names an expression without effects. If it is used once, it is computed there. */
  define(expression: string): string {
    const name = `v${this.namesMade++}`;
    this.lines.push({ kind: "value", name, text: expression });
    return name;
  }

  /** Computes an expression here and now. */
  pin(expression: string): string {
    const name = `p${this.namesMade++}`;
    this.lines.push({ kind: "pinned", name, text: expression });
    return name;
  }

  /** A variable, which starts as an expression. */
  private variable(expression: string): string {
    const name = `p${this.namesMade++}`;
    this.add(`let ${name}=${expression};`);
    return name;
  }

  /** Gives up where a test holds. */
  failIf(test: string): void {
    this.lines.push({ kind: "failure", text: test });
  }

  /** A step that is not written out, as a call of its definition. It gives the name of the result. */
  protected called(step: Step, { run }: Call, operands: readonly string[], guard: string): string {
    const call = `${this.capture(run)}(${operands})`;
    this.callsOut = true;
    return this.pin(guard === "true" ? call : `${guard}?${call}:${this.literal(idleValueOf(step))}`);
  }

  /** The name or literal for a constant. */
  literal(value: unknown): string {
    return typeof value === "number"
      ? numberText(value)
      : typeof value === "boolean" || value === undefined
        ? `${value}`
        : this.capture(value);
  }

  /** A call written out as arithmetic, or `undefined` if JavaScript's numbers cannot do it. */
  private lowered(
    { name, signature, takes, gives }: Call,
    step: Step,
    operands: readonly string[],
    guard: string,
    holds: Holds,
  ): string | undefined {
    const isWide = [...takes, gives].some((type) => typeof type === "object" && !type.ieee754 && type.bits > 32);
    if (!name || !signature || isWide || OPERATIONS[name].isLong) return undefined;
    // The member itself may check its operands.
    if (!step.operands.every((operand, at) => holds(operand, takes[at] as Machine))) return undefined;
    const inputs = step.operands.map(({ kind, value }, at) => {
      const machine = takes[at] as Machine;
      if (kind === "constant") return constantOf(machine, value);
      const isUnsignedWord = !machine.ieee754 && machine.bits === 32 && !machine.signed;
      const text = isUnsignedWord ? this.define(`${operands[at]}|0`) : operands[at];
      return registerOf(machine, { text, isSingle: machine.ieee754 === 32 });
    });
    const lowered = inputs.includes(undefined) ? undefined : lowerOperation(name, signature, inputs as Expr[]);
    if (!lowered || either(lowered.isUnsure).max > 0n) return undefined;
    try {
      const selector = new Selector(this.unit);
      const { value, fails = truthConstant(false) } = lowered;
      const { text } =
        value.type !== "whole"
          ? selector.value(value)
          : this.unit.toFloat(selector.value(value), "f64", fits(value, 32, true));
      if (fails.max > 0n) this.failIf(`${guard === "true" ? "" : `${guard}&&`}${selector.value(fails).text}`);
      return text;
    } catch (error) {
      if (error instanceof Unsupported) return undefined;
      throw error;
    }
  }

  private loop(
    { body, states, outputs }: Loop,
    [given, ...operands]: readonly string[],
    guard: string,
    holds: Holds,
  ): string[] {
    const count = this.pin(guard === "true" ? given : `${guard}?${given}:0`);
    const values = operands.map((operand, at) => (at < states ? this.variable(operand) : this.pin(operand)));
    const arrays = outputs.map((Class) => this.pin(`new ${this.capture(Class)}(${count})`));
    const index = `i${this.namesMade++}`;
    this.add(`for(let ${index}=0;${index}<${count};${index}++){`);
    const results = this.write(body, [index, ...values], holds).map((result) => this.pin(result));
    this.add(
      `${results.map((result, at) => (at < states ? `${values[at]}=${result};` : `${arrays[at - states]}[${index}]=${result};`)).join("")}}`,
    );
    return [...values.slice(0, states), ...arrays];
  }

  /** Adds the statements that compute a graph from the names of its inputs, and gives a name for each result. */
  write(graph: Graph, inputs: readonly string[], holds: Holds): string[] {
    const names = new Map(graph.inputs.map((input, at) => [input, inputs[at]]));
    const tuples = new Map<Step, string[]>();
    const nameOf = (step: Step): string =>
      step.kind === "constant" ? this.literal(step.value) : (names.get(step) as string);
    for (const step of graph.steps) {
      const { operation } = step;
      const [operands, guard] = [step.operands.map(nameOf), nameOf(step.guard)];
      const [first, second, third] = operands;
      if (!operation) names.set(step, this.define(`${first}?${second}:${third}`));
      else if (operation.form === "call")
        names.set(
          step,
          this.lowered(operation, step, operands, guard, holds) ?? this.called(step, operation, operands, guard),
        );
      else if (operation.form === "read")
        names.set(step, this.define(guard === "true" ? `${first}[${second}]` : `${guard}?${first}[${second}]:0`));
      else if (operation.form === "loop") tuples.set(step, this.loop(operation, operands, guard, holds));
      else if (operation.form === "pick") names.set(step, tuples.get(step.operands[0])?.[operation.index] as string);
      else if (operation === EXIT) this.add(`if(${guard}&&${first})break;`);
      else this.failIf(guard);
    }
    return graph.results.map(nameOf);
  }

  /** The lines so far. A value that is used once is written in place: an engine inlines by the length of the bytecode. */
  protected compacted(): Line[] {
    const uses = new Map<string, number>();
    for (let at = this.lines.length - 1; at >= 0; at--) {
      const line = this.lines[at];
      if (line.kind === "value" && !uses.has(line.name)) continue;
      for (const name of line.text.match(VARIABLE) ?? []) uses.set(name, (uses.get(name) ?? 0) + 1);
    }
    const inPlace = new Map<string, string>();
    return this.lines.flatMap((line) => {
      const text = line.text.replace(VARIABLE, (name) => inPlace.get(name) ?? name);
      if (line.kind !== "value") return { ...line, text };
      if (uses.get(line.name) === 1 && text.length < LONGEST_EXPRESSION) inPlace.set(line.name, `(${text})`);
      return uses.has(line.name) && !inPlace.has(line.name) ? { ...line, text } : [];
    });
  }

  /** All statements so far. */
  statements(): string {
    const statementOf = (line: Line): string => {
      if (line.kind === "statement") return line.text;
      return line.kind === "failure" ? `if(${line.text})${this.onFailure}` : `const ${line.name}=${line.text};`;
    };
    return this.compacted().map(statementOf).join("");
  }

  /** The function with this text, or the reason why there is none. */
  build<Run>(text: string): Run | string {
    // As parameters that are never assigned, these are constants to an engine, and need no check before each use.
    const make =
      text.length <= MAX_TEXT &&
      evaluate<(math: Math, ...values: unknown[]) => Run>(`({${MATH_NAMES}},${[...this.captured.values()]})=>${text}`);
    return make ? make(Math, ...this.captured.keys()) : (codegenRefusal() ?? TOO_LONG);
  }
}
