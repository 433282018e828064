// Small questions about the parser's tree.

import type { ArrowFunctionExpression, Function as FunctionNode, Node } from "oxc-parser";
import { memo } from "../core/memo.js";
import { peer } from "./host.js";

/** Any function that has a body. */
export type FunctionWithBody = (FunctionNode | ArrowFunctionExpression) & { readonly body: Node };

/** Whether a node is a function with a body, which an overload has not. */
export function isFunction(node: Node): node is FunctionWithBody {
  return (
    node.type === "FunctionDeclaration" || node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression"
  );
}

const keysByType = /* @__PURE__ */ new Map<string, string[]>();

/** The nodes directly inside one, but for types. */
export function childrenOf(node: Node): Node[] {
  const keys = memo(keysByType, node.type, () =>
    (peer("oxc-parser").visitorKeys[node.type] ?? []).filter((key) => !/^type[A-Z]|^returnType$/.test(key)),
  );
  const children: Node[] = [];
  for (const key of keys) {
    const child: Node | (Node | null)[] | null | undefined = Reflect.get(node, key);
    if (!Array.isArray(child)) child && children.push(child);
    else for (const each of child) each && children.push(each);
  }
  return children;
}

/** An expression without the parentheses and TypeScript's assertions around it. */
export function bare(node: Node): Node {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
      return bare(node.expression);
    default:
      return node;
  }
}

/** What a pattern declares or assigns to: names, and in an assignment members too. */
export function targetsOf(pattern: Node | null): Node[] {
  const node = pattern && bare(pattern);
  switch (node?.type) {
    case undefined:
      return [];
    case "ObjectPattern":
      return node.properties.flatMap((property) => targetsOf(property.type === "Property" ? property.value : property));
    case "ArrayPattern":
      return node.elements.flatMap(targetsOf);
    case "AssignmentPattern":
      return targetsOf(node.left);
    case "RestElement":
      return targetsOf(node.argument);
    case "TSParameterProperty":
      return targetsOf(node.parameter);
    default:
      return [node as Node];
  }
}

/** The names that a pattern declares. */
export function namesOf(pattern: Node | null): string[] {
  return targetsOf(pattern).flatMap((target) => (target.type === "Identifier" ? target.name : []));
}

/** The key of a property or a member, if it is written out. */
export function keyOf(key: Node, computed: boolean): string | undefined {
  if (key.type === "Identifier") return computed ? undefined : key.name;
  return key.type === "Literal" && typeof key.value === "string" ? key.value : undefined;
}

const ARITHMETIC: Readonly<Partial<Record<string, (a: number, b: number) => number>>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

/** The value of a literal number or text, or of arithmetic on literal numbers. */
export function literalOf(expression: Node): number | string | undefined {
  const node = bare(expression);
  if (node.type === "Literal")
    return typeof node.value === "number" || typeof node.value === "string" ? node.value : undefined;
  if (node.type === "TemplateLiteral")
    return node.expressions.length === 0 ? (node.quasis[0].value.cooked ?? undefined) : undefined;
  if (node.type === "UnaryExpression" && node.operator === "-") {
    const size = literalOf(node.argument);
    return typeof size === "number" ? -size : undefined;
  }
  if (node.type !== "BinaryExpression") return undefined;
  const right = literalOf(node.right);
  const left = typeof right === "number" ? literalOf(node.left) : undefined;
  return typeof left === "number" ? ARITHMETIC[node.operator]?.(left, right as number) : undefined;
}
