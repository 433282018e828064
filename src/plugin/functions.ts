// Finds the generic functions of a module: those at its top whose first parameter is used as a backend.

import type { Node, Program } from "oxc-parser";
import { DERIVATIVE_RULES } from "../derivatives/rules.js";
import type { Binding, Names } from "./scopes.js";
import type { FunctionWithBody } from "./syntax.js";
import { bare, childrenOf, isFunction, keyOf, namesOf } from "./syntax.js";

/** The members that give a backend away. Others, such as `name`, `join` and `format`, are common on all kinds of object. */
export function tellingMembers(): string[] {
  const traits =
    "zero one add sub neg abs mulAdd mulDiv min max compare equals round from createChecked createSaturating " +
    "createTruncating toNumber toRatio fromRatio toRaw fromRaw and or xor not shl shr alloc pack minValue maxValue";
  return [...traits.split(" "), ...Object.keys(DERIVATIVE_RULES)];
}

/** A function at the top of a module that can be copied. */
export interface Candidate {
  readonly name: string;
  readonly node: FunctionWithBody;
  /** The name by which the module calls it. */
  readonly binding: Binding | undefined;
  /** Its parameters, without TypeScript's `this`. */
  readonly parameters: readonly Node[];
  /** Its first parameter, unless that is a pattern. */
  readonly backend: Binding | undefined;
  /** The member that each name was taken from the backend as. */
  readonly members: Map<Binding, string>;
  readonly usesThis: boolean;
}

/** For each name imported from this package, what it was exported as. That of a namespace is "*". */
export type Imports = ReadonlyMap<Binding | undefined, string>;

/** The imports of this package in a module. */
export function importsOf(program: Program, { bindingOf }: Names): Imports {
  const imports = new Map<Binding | undefined, string>();
  for (const node of program.body) {
    if (node.type !== "ImportDeclaration" || !/^numeric-traits(\/|$)/.test(node.source.value)) continue;
    for (const each of node.specifiers)
      imports.set(
        bindingOf(each.local),
        each.type === "ImportSpecifier" ? (keyOf(each.imported, false) as string) : "*",
      );
  }
  return imports;
}

/** The name under which this package exports what an expression refers to, if it does. */
export function exportIn(expression: Node, imports: Imports, { bindingOf }: Names): string | undefined {
  const node = bare(expression);
  if (node.type !== "MemberExpression") return imports.get(bindingOf(node));
  return imports.get(bindingOf(node.object)) === "*" ? keyOf(node.property, node.computed) : undefined;
}

/** The function that a constant is. To keep names, esbuild and tsx wrap it in a call of `__name`. */
function functionIn(value: Node): Node {
  const node = bare(value);
  const isNaming = node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "__name";
  return isNaming && node.arguments.length > 0 ? functionIn(node.arguments[0]) : node;
}

function declaredFunctions(statement: Node): { id: Node | null; node: Node }[] {
  if (statement.type === "ExportNamedDeclaration")
    return statement.declaration ? declaredFunctions(statement.declaration) : [];
  if (statement.type === "ExportDefaultDeclaration" && statement.declaration.type !== "FunctionDeclaration")
    return [{ id: null, node: functionIn(statement.declaration) }];
  if (statement.type === "ExportDefaultDeclaration") return declaredFunctions(statement.declaration);
  if (statement.type === "FunctionDeclaration") return [{ id: statement.id, node: statement }];
  if (statement.type !== "VariableDeclaration" || statement.kind !== "const") return [];
  return statement.declarations.flatMap(({ id, init }) =>
    id.type === "Identifier" && init ? { id, node: functionIn(init) } : [],
  );
}

/** Calls `see` on a node and on all inside it. It is told whether the node has the `this` and `arguments` of the first. */
function walk(node: Node, see: (node: Node, isOwn: boolean) => void, isOwn = true): void {
  see(node, isOwn);
  const staysOwn = isOwn && node.type !== "FunctionDeclaration" && node.type !== "FunctionExpression";
  for (const child of childrenOf(node)) walk(child, see, staysOwn);
}

/** Notes the members that a declaration, or a first parameter, takes from the backend. */
function noteMembers({ members }: Candidate, pattern: Node, { bindingOf }: Names): void {
  for (const property of pattern.type === "ObjectPattern" ? pattern.properties : []) {
    if (property.type !== "Property") continue;
    const [binding, key] = [bindingOf(property.value), keyOf(property.key, property.computed)];
    if (binding && !binding.isAssigned && key) members.set(binding, key);
  }
}

/** The member of the backend that an expression is, if any. */
export function memberIn(expression: Node, { backend, members }: Candidate, { bindingOf }: Names): string | undefined {
  const node = bare(expression);
  if (node.type !== "MemberExpression") return members.get(bindingOf(node) as Binding);
  return backend && !node.optional && bindingOf(bare(node.object)) === backend
    ? keyOf(node.property, node.computed)
    : undefined;
}

/** A function as a candidate, unless a copy of it could behave in another way. */
function candidateOf(id: Node | null, node: Node, names: Names): Candidate | undefined {
  // An async function that passed its call on would settle later than it does.
  if (!isFunction(node) || node.async) return undefined;
  const { bindingOf } = names;
  const parameters = node.params.filter((each) => each.type !== "Identifier" || each.name !== "this");
  const [first] = parameters;
  const backend = first && bindingOf(first.type === "AssignmentPattern" ? first.left : first);
  // A pattern is moved into the body, which must not change when anything is evaluated.
  const isMovable =
    first?.type === "ObjectPattern" &&
    !node.generator &&
    parameters.slice(1).every(({ type }) => type === "Identifier");
  if (backend ? backend.isAssigned || backend.isChanged : !isMovable) return undefined;
  const ownName = node.type === "FunctionExpression" && node.id ? bindingOf(node.id) : undefined;
  let [isSafe, usesThis] = [true, false];
  for (const parameter of parameters)
    walk(parameter, (part) => {
      isSafe &&= !isFunction(part) && part.type !== "ClassExpression";
    });
  walk(node.body, (part, isOwn) => {
    usesThis ||= isOwn && part.type === "ThisExpression";
    if (part.type === "WithStatement" || (isOwn && part.type === "MetaProperty" && part.meta.name === "new"))
      isSafe = false;
    if (part.type !== "Identifier") return;
    if (part.name === "eval" || (isOwn && part.name === "arguments") || (ownName && bindingOf(part) === ownName))
      isSafe = false;
  });
  // A function in the body that is named as a parameter replaces it before the first statement runs.
  const hoisted =
    node.body.type === "BlockStatement"
      ? node.body.body.flatMap((each) => (each.type === "FunctionDeclaration" ? namesOf(each.id) : []))
      : [];
  const bodyNames = new Set(hoisted);
  if (!isSafe || parameters.flatMap(namesOf).some((name) => bodyNames.has(name))) return undefined;
  const name = namesOf(id)[0] ?? "default";
  return { name, node, binding: id ? bindingOf(id) : undefined, parameters, backend, members: new Map(), usesThis };
}

/** The generic functions of a module, in their order. */
export function genericFunctionsIn(program: Program, names: Names, imports: Imports): Candidate[] {
  const { bindingOf } = names;
  const telling = new Set<string | undefined>(tellingMembers());
  const candidates = program.body
    .flatMap(declaredFunctions)
    .flatMap(({ id, node }) => candidateOf(id, node, names) ?? []);
  const generic = new Set<Candidate>();
  /** For each function, those that pass their first parameter to it as its first argument. */
  const callers = new Map<Binding | undefined, Candidate[]>(candidates.map(({ binding }) => [binding, []]));
  callers.delete(undefined);
  for (const candidate of candidates) {
    const isBackend = (node: Node | null | undefined): boolean =>
      !!node && !!candidate.backend && bindingOf(bare(node)) === candidate.backend;
    const setAdditions = new Set<Node>();
    noteMembers(candidate, candidate.parameters[0], names);
    walk(candidate.node.body, (node) => {
      if (node.type === "VariableDeclaration" && node.kind === "const")
        for (const { id, init } of node.declarations) {
          if (isBackend(init)) noteMembers(candidate, id, names);
          const [binding, member] = [bindingOf(id), init && memberIn(init, candidate, names)];
          if (binding && member) candidate.members.set(binding, member);
        }
      if (node.type === "MemberExpression" && !setAdditions.has(node) && telling.has(memberIn(node, candidate, names)))
        generic.add(candidate);
      if (node.type !== "CallExpression") return;
      if (node.arguments.length === 1 && memberIn(node.callee, candidate, names) === "add")
        setAdditions.add(node.callee);
      if (!isBackend(node.arguments[0])) return;
      if (exportIn(node.callee, imports, names)) generic.add(candidate);
      callers.get(bindingOf(bare(node.callee)))?.push(candidate);
    });
    if ([...candidate.members.values()].some((member) => telling.has(member))) generic.add(candidate);
  }
  for (const { binding } of generic) for (const caller of callers.get(binding) ?? []) generic.add(caller);
  return candidates.filter((candidate) => generic.has(candidate));
}
