// Finds the declaration that each name in a module refers to, and whether anything assigns to it.

import type { Node, Program } from "oxc-parser";
import type { FunctionWithBody } from "./syntax.js";
import { bare, childrenOf, isFunction, namesOf, targetsOf } from "./syntax.js";

/** One declared name. */
export interface Binding {
  /** Whether it is assigned to, or declared twice. */
  isAssigned: boolean;
  /** Whether a property of it is assigned to, or deleted. */
  isChanged: boolean;
}

interface Scope {
  readonly outer: Scope | undefined;
  readonly bindings: Map<string, Binding>;
  /** Whether `var` declares names in it. */
  readonly holdsVars: boolean;
}

/** What is known of the names in a module. */
export interface Names {
  /** The binding of an identifier, unless it is a global. */
  readonly bindingOf: (node: Node) => Binding | undefined;
  /** Every name that is declared anywhere. */
  readonly declared: ReadonlySet<string>;
}

/** What a node assigns to. */
function assignedBy(node: Node): Node[] {
  if (node.type === "AssignmentExpression") return targetsOf(node.left);
  if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
    return targetsOf(node.argument);
  const isLoop = node.type === "ForInStatement" || node.type === "ForOfStatement";
  return isLoop && node.left.type !== "VariableDeclaration" ? targetsOf(node.left) : [];
}

/** Reads all scopes of a module. */
export function namesIn(program: Program): Names {
  const declared = new Set<string>();
  const scopes = new Map<Node, Scope>();
  const assigned: Node[] = [];
  const open = (outer: Scope | undefined, holdsVars: boolean): Scope => ({ outer, bindings: new Map(), holdsVars });
  const declare = (scope: Scope, pattern: Node | null): void => {
    for (const name of namesOf(pattern)) {
      declared.add(name);
      scope.bindings.set(name, { isAssigned: scope.bindings.has(name), isChanged: false });
    }
  };
  const holderOfVars = (scope: Scope): Scope => (scope.holdsVars ? scope : holderOfVars(scope.outer as Scope));

  const visitFunction = (node: FunctionWithBody, outer: Scope): void => {
    const named = node.type === "FunctionExpression" ? open(outer, false) : outer;
    if (node.id) {
      declare(named, node.id);
      scopes.set(node.id, named);
    }
    // The body shares the scope of the parameters, so that declaring one again counts as assigning to it.
    const scope = open(named, true);
    for (const parameter of node.params) declare(scope, parameter);
    for (const child of [...node.params, ...(node.body.type === "BlockStatement" ? node.body.body : [node.body])])
      visit(child, scope);
  };
  /** Declares what a node declares, and gives the scope of the nodes inside it. */
  const enter = (node: Node, outer: Scope): Scope => {
    switch (node.type) {
      case "VariableDeclaration":
        for (const { id } of node.declarations) declare(node.kind === "var" ? holderOfVars(outer) : outer, id);
        return outer;
      case "ImportDeclaration":
        for (const { local } of node.specifiers) declare(outer, local);
        return outer;
      case "ClassDeclaration":
      case "TSEnumDeclaration":
      case "TSModuleDeclaration":
      case "TSImportEqualsDeclaration":
        declare(outer, node.id);
        return outer;
      case "ClassExpression":
      case "CatchClause": {
        const scope = open(outer, false);
        declare(scope, node.type === "CatchClause" ? node.param : node.id);
        return scope;
      }
      case "BlockStatement":
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "SwitchStatement":
        return open(outer, false);
      default:
        return node.type === "StaticBlock" || node.type === "TSModuleBlock" ? open(outer, true) : outer;
    }
  };
  const visit = (node: Node, outer: Scope): void => {
    if (node.type === "Identifier") scopes.set(node, outer);
    else if (isFunction(node)) visitFunction(node, outer);
    else {
      const scope = enter(node, outer);
      for (const target of assignedBy(node)) assigned.push(target);
      for (const child of childrenOf(node))
        visit(child, node.type === "SwitchStatement" && child === node.discriminant ? outer : scope);
    }
  };
  visit(program, open(undefined, true));

  const bindingOf = (node: Node): Binding | undefined => {
    if (node.type !== "Identifier") return undefined;
    let scope = scopes.get(node);
    while (scope && !scope.bindings.has(node.name)) scope = scope.outer;
    return scope?.bindings.get(node.name);
  };
  for (const target of assigned) {
    const isMember = target.type === "MemberExpression";
    const binding = bindingOf(isMember ? bare(target.object) : target);
    if (binding) binding[isMember ? "isChanged" : "isAssigned"] = true;
  }
  return { bindingOf, declared };
}
