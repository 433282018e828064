import { memo } from "../../../core/memo.js";
import type { Machine } from "../../../core/traits/hooks.js";
import type { Call, Graph, Loop, Step } from "../../graph/graph.js";
import { EXIT, idleValueOf } from "../../graph/graph.js";
import { TOO_LONG } from "../../graph/size.js";
import type { Expr } from "../../lowering/expressions.js";
import { either, fits, truthConstant } from "../../lowering/expressions.js";
import { constantOf, registerOf } from "../../lowering/machine-values.js";
import { lowerOperation, OPERATIONS } from "../../lowering/operations.js";
import { Selector } from "../../lowering/select-instructions.js";
import { Unsupported } from "../../lowering/unit.js";
import { codegenRefusal, evaluate } from "../../templates/copies.js";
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

/** A statement, or the definition of a name by an expression without effects, which may be moved to its only use. */
type Line = string | readonly [name: string, expression: string];

/** A function being written. Its text holds only the library's own words and numbers; all else is captured. */
export class Source {
  private readonly captured = new Map<unknown, string>();
  private readonly lines: Line[] = [];
  private namesMade = 0;
  /** Whether it calls a function that may throw. Arithmetic that is written out cannot. */
  callsOut = false;
  /** The statement that hands the call back to the function itself. */
  private readonly onFailure: string;
  private readonly unit = javascriptUnit(
    (expression) => this.define(expression),
    (value) => this.capture(value),
  );

  constructor(onFailure: string) {
    this.onFailure = onFailure;
  }

  /** The name by which the text can use a value or function. */
  capture(value: unknown): string {
    return memo(this.captured, value, () => `c${this.captured.size}`);
  }

  /** Adds a statement. */
  add(statement: string): void {
    this.lines.push(statement);
  }

  /** Keeps a place for a statement, and gives the way to fill it. */
  reserve(): (statement: string) => void {
    const place = this.lines.push("") - 1;
    return (statement) => {
      this.lines[place] = statement;
    };
  }

  /** Names an expression without effects. If it is used once, it is computed there. */
  define(expression: string): string {
    const name = `v${this.namesMade++}`;
    this.lines.push([name, expression]);
    return name;
  }

  /** Computes an expression here and now. */
  pin(expression: string, keyword = "const"): string {
    const name = `p${this.namesMade++}`;
    this.lines.push(`${keyword} ${name}=${expression};`);
    return name;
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
      if (fails.max > 0n)
        this.add(`if(${guard === "true" ? "" : `${guard}&&`}${selector.value(fails).text})${this.onFailure}`);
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
    const values = operands.map((operand, at) => this.pin(operand, at < states ? "let" : "const"));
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
      else if (operation.form === "call") {
        const call = (): string => {
          this.callsOut = true;
          return `${this.capture(operation.run)}(${operands})`;
        };
        names.set(
          step,
          this.lowered(operation, step, operands, guard, holds) ??
            this.pin(guard === "true" ? call() : `${guard}?${call()}:${this.literal(idleValueOf(step))}`),
        );
      } else if (operation.form === "read")
        names.set(step, this.define(guard === "true" ? `${first}[${second}]` : `${guard}?${first}[${second}]:0`));
      else if (operation.form === "loop") tuples.set(step, this.loop(operation, operands, guard, holds));
      else if (operation.form === "pick") names.set(step, tuples.get(step.operands[0])?.[operation.index] as string);
      else this.add(operation === EXIT ? `if(${guard}&&${first})break;` : `if(${guard})${this.onFailure}`);
    }
    return graph.results.map(nameOf);
  }

  /** All statements so far. A value that is used once is written in place: an engine inlines by the length of the bytecode. */
  statements(): string {
    const uses = new Map<string, number>();
    for (let at = this.lines.length - 1; at >= 0; at--) {
      const line = this.lines[at];
      if (typeof line !== "string" && !uses.has(line[0])) continue;
      for (const name of (typeof line === "string" ? line : line[1]).match(VARIABLE) ?? [])
        uses.set(name, (uses.get(name) ?? 0) + 1);
    }
    const inPlace = new Map<string, string>();
    const expand = (text: string): string => text.replace(VARIABLE, (name) => inPlace.get(name) ?? name);
    return this.lines
      .map((line) => {
        if (typeof line === "string") return expand(line);
        const [name, text] = [line[0], expand(line[1])];
        if (uses.get(name) === 1 && text.length < LONGEST_EXPRESSION) inPlace.set(name, `(${text})`);
        return uses.has(name) && !inPlace.has(name) ? `const ${name}=${text};` : "";
      })
      .join("");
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
