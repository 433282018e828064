// Reads the calls in a generic function that the compiler may be able to write out.

import type { Node } from "oxc-parser";
import { numberText } from "../compiler/targets/javascript/unit.js";
import type { Arithmetic, Call } from "./arithmetic.js";
import { FUNCTIONS, RELATIONS } from "./arithmetic.js";
import type { Candidate, Imports } from "./functions.js";
import { exportIn, memberIn } from "./functions.js";
import type { Names } from "./scopes.js";
import { bare, keyOf, literalOf } from "./syntax.js";

/** A call in the source. */
export interface Site {
  readonly call: Call;
  readonly callee: Node;
  /** The expression for each operand, in the order in which they are evaluated. */
  readonly operands: readonly Node[];
}

/** Reads the calls and constants of one function, for one backend. */
export class CallReader {
  /** Each constant that has been folded: the expression on a backend `N` that gives it, and its value. */
  readonly folded: Map<string, number>;
  private readonly candidate: Candidate;
  private readonly names: Names;
  private readonly imports: Imports;
  private readonly arithmetic: Arithmetic;

  constructor(
    candidate: Candidate,
    module: { names: Names; imports: Imports },
    arithmetic: Arithmetic,
    folded: Map<string, number>,
  ) {
    this.candidate = candidate;
    this.names = module.names;
    this.imports = module.imports;
    this.arithmetic = arithmetic;
    this.folded = folded;
  }

  /** The value of `zero`, `one`, or `from` of a literal. */
  constantIn(expression: Node): number | undefined {
    const node = bare(expression);
    const isCall = node.type === "CallExpression" && !node.optional && node.arguments.length === 1;
    const [member, operand] = [
      memberIn(isCall ? node.callee : node, this.candidate, this.names),
      isCall ? literalOf(node.arguments[0]) : undefined,
    ];
    const isConstant = isCall
      ? member === "from" && typeof operand === "number"
      : member === "zero" || member === "one";
    const value = isConstant ? this.arithmetic.constant(member as string, operand as number | undefined) : undefined;
    if (value !== undefined)
      this.folded.set(isCall ? `N.from(${numberText(operand as number)})` : `N.${member}`, value);
    return value;
  }

  /** The call that an expression is. A test of the result of `compare` is part of the call. */
  siteOf(node: Node): Site | undefined {
    if (node.type === "BinaryExpression") {
      const operator = node.operator.replace(/^[=!]=$/, "$&=");
      const bound = RELATIONS[operator] && literalOf(node.right);
      const site =
        typeof bound === "number" && node.left.type === "CallExpression" ? this.siteOf(node.left) : undefined;
      return site?.call.name === "compare"
        ? { ...site, call: { ...site.call, relation: { operator, bound: bound as number } } }
        : undefined;
    }
    if (node.type !== "CallExpression" || node.optional || node.arguments.some(({ type }) => type === "SpreadElement"))
      return undefined;
    const { callee, arguments: given } = node;
    // The callee is moved, so nothing may stand before it.
    const member = callee.start === node.start && memberIn(callee, this.candidate, this.names);
    if (member) return this.siteWith({ name: member, isMember: true }, callee, given);
    const [name = "", { backend }] = [exportIn(callee, this.imports, this.names), this.candidate];
    if (
      !Object.hasOwn(FUNCTIONS, name) ||
      !backend ||
      given.length < 2 ||
      this.names.bindingOf(bare(given[0])) !== backend
    )
      return undefined;
    return name === "calc"
      ? this.formulaSite(callee, given)
      : this.siteWith({ name, isMember: false }, callee, given.slice(1));
  }

  private formulaSite(callee: Node, given: readonly Node[]): Site | undefined {
    const [text, record] = [literalOf(given[1]), given.length === 3 ? bare(given[2]) : undefined];
    if (typeof text !== "string" || record?.type !== "ObjectExpression") return undefined;
    const properties = record.properties.flatMap((each) =>
      each.type === "Property" && each.kind === "init" && !each.method ? each : [],
    );
    const variables = [...new Set(properties.flatMap(({ key, computed }) => keyOf(key, computed) ?? []))];
    if (variables.length !== record.properties.length || variables.includes("__proto__")) return undefined;
    return this.siteWith(
      { name: "calc", isMember: false, formula: { text, variables } },
      callee,
      properties.map(({ value }) => value),
    );
  }

  private siteWith(call: Omit<Call, "constants">, callee: Node, operands: readonly Node[]): Site | undefined {
    const constants = operands.map((operand) => literalOf(operand) ?? this.constantIn(operand));
    // An engine folds a call on constants by itself, once its arithmetic is written out.
    if (!constants.includes(undefined) && typeof constants[0] === "number") constants[0] = undefined;
    return constants.includes(undefined) ? { call: { ...call, constants }, callee, operands } : undefined;
  }
}
