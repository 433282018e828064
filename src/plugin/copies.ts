// Writes the copies of a module's generic functions for one backend.

import type MagicString from "magic-string";
import type { Node } from "oxc-parser";
import { numberText } from "../compiler/targets/javascript/unit.js";
import type { Arithmetic, WrittenOut } from "./arithmetic.js";
import type { Site } from "./calls.js";
import { CallReader } from "./calls.js";
import type { Candidate } from "./functions.js";
import { peer } from "./host.js";
import type { Module } from "./module.js";
import { backendNameIn, copyName, insertAtStart, parameterNames, patternText } from "./module.js";
import type { FunctionWithBody } from "./syntax.js";
import { bare, childrenOf, isFunction } from "./syntax.js";

/** The variables that the written-out calls of one function share. */
interface Frame {
  /** How many hold operands of calls that are still being evaluated. */
  inUse: number;
  count: number;
}

/** The copies for one backend, and what a backend must have for them to serve it. */
export class Copies {
  /** The module's source, of which only the copies are left. */
  readonly text: MagicString;
  /** The members that were written out or are called in their place, and the constants that were folded. */
  readonly needs = new Set<string>();
  readonly folded = new Map<string, number>();
  private readonly module: Module;
  private readonly number: number;
  private readonly arithmetic: Arithmetic | undefined;
  /** The members that written-out formulas call. */
  private readonly called = new Set<string>();
  private readonly statementStarts = new Set<number>();
  private candidate: Candidate;
  private reader: CallReader | undefined;

  /** `number` counts the backends from 1. Without `arithmetic`, the copies keep all their calls. */
  constructor(module: Module, number: number, arithmetic: Arithmetic | undefined) {
    this.text = new (peer("magic-string").default)(module.code);
    this.module = module;
    this.number = number;
    this.arithmetic = arithmetic;
    this.candidate = module.functions[0];
    let end = 0;
    for (const candidate of module.functions) {
      this.copy(candidate, end);
      end = candidate.node.body.end;
    }
    if (end < module.code.length) this.text.update(end, module.code.length, "\n");
    for (const member of this.called)
      this.text.append(`\nfunction ${this.callerOf(member)}(N,a,b){try{return N.${member}(a,b)}catch{}}`);
  }

  private callerOf(member: string): string {
    return `${this.module.prefix}${member}${this.number}`;
  }

  /** Turns the source from `start` to the end of a function into its copy. */
  private copy(candidate: Candidate, start: number): void {
    const { module, text, arithmetic } = this;
    const { node } = candidate;
    this.candidate = candidate;
    this.reader = arithmetic && new CallReader(candidate, module, arithmetic, this.folded);
    text.update(
      start,
      node.body.start,
      `\nfunction${node.generator ? "*" : ""} ${copyName(module, candidate, this.number)}(${parameterNames(module, candidate)})`,
    );
    this.visitFunction(node, patternText(module, candidate), true);
  }

  private visitFunction(node: FunctionWithBody, opening = "", needsBlock = false): void {
    const frame: Frame = { inUse: 0, count: 0 };
    this.visit(node.body, frame);
    const variables = Array.from({ length: frame.count }, (_, at) => this.variable(at));
    const statements = (variables.length > 0 ? `let ${variables};` : "") + opening;
    if (statements || needsBlock) insertAtStart(this.text, node, statements);
  }

  private variable(number: number): string {
    return `${this.module.prefix}${number}`;
  }

  /** Rewrites a node. Without a frame, as in the field of a class, there is nowhere to declare variables. */
  private visit(node: Node, frame: Frame | undefined): void {
    if (node.type === "ExpressionStatement") this.statementStarts.add(node.start);
    const isFoldable = node.type === "CallExpression" || node.type === "MemberExpression";
    const constant = isFoldable ? this.reader?.constantIn(node) : undefined;
    const site = frame && constant === undefined ? this.reader?.siteOf(node) : undefined;
    const written = site && this.arithmetic?.writeOut(site.call);
    if (isFunction(node)) this.visitFunction(node);
    else if (constant !== undefined)
      this.text.update(node.start, node.end, `${this.opening(node)}${numberText(constant)})`);
    else if (frame && written) this.writeOut(node, site, written, frame);
    else {
      if (node.type === "CallExpression") this.redirect(node.callee, node.arguments[0]);
      for (const child of childrenOf(node)) this.visit(child, node.type === "ClassBody" ? undefined : frame);
    }
  }

  /** A parenthesis that cannot be taken for a call of the line before, where that has no semicolon. */
  private opening({ start }: Node): string {
    return this.statementStarts.has(start) ? "0,(" : "(";
  }

  /** Makes a call of another generic function, on the same backend, go straight to its copy. */
  private redirect(callee: Node, first: Node | undefined): void {
    const { names, byBinding } = this.module;
    const other = byBinding.get(names.bindingOf(callee));
    const { backend } = this.candidate;
    if (!other || other.binding?.isAssigned || !first || !backend || names.bindingOf(bare(first)) !== backend) return;
    // A copy takes the names that the parameters declare, which must therefore be the parameters themselves.
    if (other.parameters.every(({ type }, at) => type === "Identifier" || (at === 0 && type === "ObjectPattern")))
      this.text.update(callee.start, callee.end, copyName(this.module, other, this.number));
  }

  /** Replaces a call by its arithmetic. Its operands stay where they are, and are put into variables. */
  private writeOut(node: Node, site: Site, { expression, needs }: WrittenOut, frame: Frame): void {
    const { text, module } = this;
    const { call, callee } = site;
    const operands = site.operands.filter((_, at) => call.constants[at] === undefined);
    const first = frame.inUse;
    const variable = (number: number): string => this.variable(first + number);
    let end = callee.end;
    for (const [at, operand] of operands.entries()) {
      text.update(end, operand.start, `${at === 0 ? this.opening(node) : ","}${variable(at)}=`);
      frame.inUse = first + at;
      this.visit(operand, frame);
      end = operand.end;
    }
    frame.inUse = first;
    frame.count = Math.max(frame.count, first + expression.variables);
    const backend = backendNameIn(module, this.candidate);
    const arithmetic = expression.text({
      variable,
      math: module.math,
      member: (name, given) => `${this.callerOf(name)}(${backend},${given})`,
      otherwise: realCall(module.code.slice(callee.start, callee.end), backend, site, variable),
    });
    // The arithmetic takes the callee's place in the source map, so that an error leads to the start of the call.
    text
      .update(callee.start, callee.end, `,${arithmetic}`)
      .move(callee.start, callee.end, end)
      .update(end, node.end, ")");
    for (const member of needs) this.needs.add(member);
    for (const member of expression.calls) this.called.add(member);
  }
}

/** The call itself, on operands that have been evaluated. */
function realCall(callee: string, backend: string, { call }: Site, variable: (number: number) => string): string {
  const { isMember, constants, formula, relation } = call;
  let next = 0;
  const operands = constants.map((constant) => {
    if (constant === undefined) return variable(next++);
    return typeof constant === "number" ? numberText(constant) : JSON.stringify(constant);
  });
  const given = formula
    ? [
        JSON.stringify(formula.text),
        `{${formula.variables.map((key, at) => `${JSON.stringify(key)}:${operands[at]}`)}}`,
      ]
    : operands;
  return `${callee}(${isMember ? given : [backend, ...given]})${relation ? `${relation.operator}${numberText(relation.bound)}` : ""}`;
}
