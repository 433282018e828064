// One module that has generic functions, and the names that its new code goes by.

import type MagicString from "magic-string";
import type { Node, ParserOptions } from "oxc-parser";
import type { Candidate, Imports } from "./functions.js";
import { genericFunctionsIn, importsOf, tellingMembers } from "./functions.js";
import { peer } from "./host.js";
import { SCRIPT } from "./options.js";
import type { Binding, Names } from "./scopes.js";
import { namesIn } from "./scopes.js";
import type { FunctionWithBody } from "./syntax.js";
import { namesOf } from "./syntax.js";

/** A module that has been read. */
export interface Module {
  readonly code: string;
  readonly names: Names;
  readonly imports: Imports;
  readonly functions: readonly Candidate[];
  readonly byBinding: ReadonlyMap<Binding | undefined, Candidate>;
  /** The start of every new name. It occurs nowhere in the source. */
  readonly prefix: string;
  /** The way to reach `Math`. */
  readonly math: string;
}

/** What the text of any module with a generic function has. */
export function signOfGenericCode(): RegExp {
  const members = tellingMembers().join("|");
  return new RegExp(`numeric-traits|(\\.\\s*|\\[["'])(${members})\\b|[{,]\\s*(${members})\\s*[,:}]`);
}

/** A name at the start of a list, after any comments and `this`, or before an arrow. Every first parameter is one. */
const FIRST_IN_LIST =
  /\((?:\s|\/\*[\s\S]*?\*\/|\/\/.*\n|this\s*:[^,]*,)*([\p{ID_Continue}$]+)|(?<![\p{ID_Continue}$])([\p{ID_Continue}$]+)\s*=>/gu;

/** Whether a module is worth parsing. Most have words such as `add` and `max` only after a name that is no first parameter. */
function mayBeGeneric(code: string): boolean {
  let firsts: Set<string> | undefined;
  for (const { index, 1: separator } of code.matchAll(new RegExp(signOfGenericCode(), "g"))) {
    const owner = separator && /[\p{ID_Continue}$]+$/u.exec(code.slice(Math.max(index - LONGEST_NAME, 0), index))?.[0];
    firsts ??= new Set(Array.from(code.matchAll(FIRST_IN_LIST), ([, listed, alone]) => listed ?? alone));
    if (!owner || owner.length === LONGEST_NAME || (owner !== "Math" && firsts.has(owner))) return true;
  }
  return false;
}

const LONGEST_NAME = 32;

function languageOf(filename: string): NonNullable<ParserOptions["lang"]> {
  const extension = SCRIPT.exec(filename)?.[1] ?? "";
  return extension === "tsx" ? "tsx" : extension.endsWith("ts") ? "ts" : "jsx";
}

/** Reads a module. It gives nothing for one that has no generic function, or does not parse. */
export function readModule(code: string, filename: string): Module | undefined {
  if (!mayBeGeneric(code)) return undefined;
  const { program, errors } = peer("oxc-parser").parseSync(filename, code, {
    lang: languageOf(filename),
    sourceType: "unambiguous",
  });
  if (errors.length > 0) return undefined;
  const names = namesIn(program);
  const imports = importsOf(program, names);
  const functions = names.declared.has("globalThis") ? [] : genericFunctionsIn(program, names, imports);
  if (functions.length === 0) return undefined;
  let prefix = "$n";
  while (code.includes(prefix)) prefix += "$";
  const byBinding = new Map(functions.flatMap((each) => (each.binding ? [[each.binding, each] as const] : [])));
  return {
    code,
    names,
    imports,
    functions,
    byBinding,
    prefix,
    math: names.declared.has("Math") ? "globalThis.Math" : "Math",
  };
}

/** The name of a function's copy for the backend with this number. Stack traces show it. */
export function copyName({ prefix }: Module, { name, node }: Candidate, number: number): string {
  return `${prefix}_${name}_${node.start}_${number}`;
}

/** The name of a function's first parameter, or the one that takes the place of a pattern. */
export function backendNameIn({ prefix }: Module, { backend, parameters }: Candidate): string {
  return backend ? namesOf(parameters[0])[0] : `${prefix}N`;
}

/** The parameters of a copy: the backend, and each name that the other parameters declare. */
export function parameterNames(module: Module, candidate: Candidate): string[] {
  return [backendNameIn(module, candidate), ...candidate.parameters.slice(1).flatMap(namesOf)];
}

/** The statement that takes the place of a first parameter that is a pattern, if it is one. */
export function patternText(module: Module, candidate: Candidate): string {
  const { start, end } = candidate.parameters[0];
  return candidate.backend ? "" : `var ${module.code.slice(start, end)}=${backendNameIn(module, candidate)};`;
}

/** Puts statements at the start of a function, after any directives. A body that is an expression becomes a block. */
export function insertAtStart(text: MagicString, { body }: FunctionWithBody, statements: string): void {
  if (body.type !== "BlockStatement") {
    text.appendLeft(body.start, `{${statements}return `).appendLeft(body.end, "}");
    return;
  }
  const directives = (body.body as Node[]).filter((each) => "directive" in each && each.directive);
  text.appendLeft(directives.at(-1)?.end ?? body.start + 1, `${directives.length > 0 ? ";" : ""}${statements}`);
}
