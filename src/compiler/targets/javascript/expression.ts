// A graph without loops as one expression, to stand in someone else's source. It uses no name of its own choosing.

import type { Machine } from "../../../core/traits/hooks.js";
import type { Call, Graph, Step } from "../../graph/graph.js";
import { hasLoop } from "../../graph/graph.js";
import { includes, originTest } from "../../graph/origins.js";
import { Source } from "./source.js";
import { isNoValueText, MATH_NAMES } from "./unit.js";

/** What the surrounding source gives an expression. */
export interface Surroundings {
  /** A variable that the expression may assign. The first ones hold its operands already. */
  readonly variable: (number: number) => string;
  /** The way to reach `Math`. */
  readonly math: string;
  /** The call of a member that is not written out. It must give `undefined` in place of throwing. */
  readonly member: (name: string, operands: string) => string;
  /** What is evaluated instead where a step fails, or an operand is no value. */
  readonly otherwise: string;
}

/** An expression that is still to be placed. */
export interface Expression {
  /** How many variables it needs, its operands included. */
  readonly variables: number;
  /** The members of the backend that it calls. */
  readonly calls: readonly string[];
  readonly text: (surroundings: Surroundings) => string;
}

/** What is known of an operand. */
export interface Operand {
  readonly format: Machine;
  /** How it is tested first: not at all, for being a number, or for being a value of that format. */
  readonly test: "none" | "number" | "value";
}

/** In the text that `Source` writes: a call of a member, a name of its own, or a function of `Math`. */
const NAMES = /* @__PURE__ */ new RegExp(
  `@(\\w+)<([^>]*)>|\\b([avp]\\d+)\\b|\\b(${/* @__PURE__ */ MATH_NAMES.replaceAll(",", "|")})\\(|#`,
  "g",
);

class ExpressionSource extends Source {
  /** For each step that is not written out, the member that it is, if any. */
  readonly calls: (string | undefined)[] = [];
  private readonly backend: object;

  constructor(backend: object) {
    super("");
    this.backend = backend;
  }

  protected override called(_: Step, { label, run }: Call, operands: readonly string[], guard: string): string {
    this.calls.push(Reflect.get(this.backend, label) === run ? label : undefined);
    const call = `@${label}<${operands.map((operand) => this.pin(operand))}>`;
    const result = this.pin(guard === "true" ? call : `${guard}?${call}:0`);
    this.failIf(`${result}===void 0`);
    return result;
  }

  /** The lines as one expression, in which `#` stands for what a failure gives. */
  joined(result: string): string {
    this.add(result);
    const tests: string[] = [];
    let terms: string[] = [];
    for (const line of this.compacted()) {
      terms.push("name" in line ? `${line.name}=${line.text}` : line.text);
      if (line.kind !== "failure") continue;
      tests.push(`(${terms})`);
      terms = [];
    }
    return tests.length > 0 ? `${tests.join("||")}?#:(${terms})` : `${terms}`;
  }
}

/** The expression for a graph of one result, or `undefined` if it has a step that is neither arithmetic nor a member. */
export function javascriptExpression(
  graph: Graph,
  backend: object,
  operands: readonly Operand[],
): Expression | undefined {
  if (hasLoop(graph)) return undefined;
  const source = new ExpressionSource(backend);
  const names = operands.map((_, at) => `a${at}`);
  for (const [at, { format, test }] of operands.entries()) {
    if (test !== "none") source.failIf(`typeof ${names[at]}!=="number"`);
    if (test === "value" && format.ieee754 !== 64) source.failIf(isNoValueText(format, names[at]));
  }
  const holds = originTest(graph, (at, machine) => includes(machine, operands[at].format));
  const template = source.joined(source.write(graph, names, holds)[0]);
  const { calls } = source;
  // Anything that is no number would have been captured, under a name that begins with c.
  if (calls.includes(undefined) || /\bc\d/.test(template)) return undefined;
  const variables = [...new Set([...names, ...(template.match(/\b[vp]\d+\b/g) ?? [])])];
  const text = (surroundings: Surroundings, part = template): string =>
    part.replace(NAMES, (_, member, given, name, mathName) => {
      if (member) return surroundings.member(member, text(surroundings, given));
      if (name) return surroundings.variable(variables.indexOf(name));
      return mathName ? `${surroundings.math}.${mathName}(` : surroundings.otherwise;
    });
  return { variables: variables.length, calls: calls as string[], text };
}
