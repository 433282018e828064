import { type Graph, type Step, TRUE } from "../../graph/graph.js";
import { evaluate } from "../../templates/copies.js";
import { MATH_NAMES, machineText } from "./arithmetic.js";

/** Longer programs are interpreted. No engine would optimise them, and their variables could overflow the stack. */
export const MAX_TEXT_STEPS = 4000;

const LONGEST_EXPRESSION = 400;
const VARIABLE = /\bv(\d+)/g;
const SCRATCH = /\b[qr]=/;

/** A function being written. Its text holds only the library's own words and numbers; all else is captured. */
export class Source {
  private readonly captured = new Map<unknown, string>();
  private readonly names = new Map<Step, string>();

  /** The name by which the text can use a value or function. */
  capture(value: unknown): string {
    if (!this.captured.has(value)) this.captured.set(value, `c${this.captured.size}`);
    return this.captured.get(value) as string;
  }

  /** The name or literal that stands for a step. Input n is `a${n}`. */
  private nameOf(step: Step): string {
    const { kind, value } = step;
    if (kind === "input") return `a${value}`;
    if (kind !== "constant") return this.names.get(step) as string;
    if (typeof value === "number") return Object.is(value, -0) ? "(-0)" : `(${value})`;
    return typeof value === "boolean" ? `${value}` : this.capture(value);
  }

  private expression(step: Step): string {
    const { operation, guard } = step;
    const operands = step.operands.map((operand) => this.nameOf(operand));
    if (!operation) return `${operands[0]}?${operands[1]}:${operands[2]}`;
    const { run, machine, member, backend } = operation;
    const call = `${this.capture(run)}(${operands})`;
    const text = machine && member ? machineText(machine, member, operands, call) : call;
    if (guard === TRUE) return text;
    const zero: unknown = machine && Reflect.get(backend as object, "zero");
    return `${this.nameOf(guard)}?(${text}):${typeof zero === "bigint" ? "0n" : 0}`;
  }

  /** The statements that compute a graph's steps, and an expression for each result. */
  write(graph: Graph): { body: string; results: string[] } {
    const expressions = graph.steps.map((step, index) => {
      this.names.set(step, `v${index}`);
      return this.expression(step);
    });
    const results = graph.results.map((step) => this.nameOf(step));
    const uses = expressions.map(() => 0);
    for (const [, index] of [...expressions, ...results].join().matchAll(VARIABLE)) uses[+index]++;

    // A value that is used once is written in place. That shortens the bytecode, which decides what an engine inlines.
    const inPlace: (string | undefined)[] = [];
    const expand = (text: string): string => text.replace(VARIABLE, (name, index) => inPlace[index] ?? name);
    let body = expressions.some((text) => SCRATCH.test(text)) ? "let q,r;" : "";
    for (const [index, { operation }] of graph.steps.entries()) {
      const text = expand(expressions[index]);
      const mayMove = !operation || (operation.machine && operation.total && !SCRATCH.test(text));
      if (uses[index] === 1 && mayMove && text.length < LONGEST_EXPRESSION) inPlace[index] = `(${text})`;
      else body += `const v${index}=${text};`;
    }
    return { body, results: results.map(expand) };
  }

  /** The function with this text, or `undefined` where code may not be generated. */
  build<Run>(text: string): Run | undefined {
    // As parameters that are never assigned, these are constants to an engine, and need no check before each use.
    const make = evaluate<(math: Math, ...values: unknown[]) => Run>(
      `({${MATH_NAMES}},${[...this.captured.values()]})=>${text}`,
    );
    return make?.(Math, ...this.captured.keys());
  }
}
