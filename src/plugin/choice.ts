// The code by which a module's generic functions choose their copy. It is all declarations, since a cycle of imports can
// call a function before its module has run.

import { numberText } from "../compiler/targets/javascript/unit.js";
import type { Machine } from "../core/traits/hooks.js";
import type { Copies } from "./copies.js";
import type { Candidate } from "./functions.js";
import type { Module } from "./module.js";
import { backendNameIn, copyName, parameterNames } from "./module.js";

/** A listed backend, and its copies. `machine` is given where they have its arithmetic written out. */
export interface Listed {
  readonly name: string;
  readonly machine: Machine | undefined;
  readonly copies: Copies;
}

/** What makes two machines the same. */
const MACHINE_FACTS = [
  "ieee754",
  "bits",
  "signed",
  "fractionBits",
  "decimalPlaces",
  "policy.mul",
  "policy.div",
  "policy.from",
  "policy.overflow",
];

/** The test of whether a backend `N`, with the name `name` and the machine `m`, may run a listed one's copies. */
function testFor({ name, machine, copies }: Listed): string {
  const hasFact = (path: string): string => {
    const fact = path.split(".").reduce<unknown>((holder, key) => Reflect.get(Object(holder), key), machine);
    return `(m.${path.replace(".", "?.")}||0)===${JSON.stringify(fact || 0)}`;
  };
  const onArithmetic = [
    "m",
    ...MACHINE_FACTS.map(hasFact),
    ...Array.from(copies.needs, (member) => `${JSON.stringify(member)} in N`),
    ...Array.from(copies.folded, ([call, value]) => `is(${call},${numberText(value)})`),
  ];
  return [`name===${JSON.stringify(name)}`, ...(machine ? onArithmetic : [])].join("&&");
}

/** The statement that warns, once in a program, of a backend that has no copy. */
const WARNING = `const warned=globalThis[globalThis.Symbol.for("numeric-traits.warned")]??=new globalThis.WeakSet;
if(!warned.has(N))globalThis.console.warn("numeric-traits: "+name+" reached a generic function that has no copy for it; list it, with its policy, in the plugin's backends");warned.add(N)`;

/**
 * The declarations that give the number of a backend's copies, or 0 for the original. Each number remembers the last
 * backend that got it, so that the usual call only compares. Anything at all may be passed, so no getter is read before
 * the name has shown it to be a backend.
 */
export function choiceText({ prefix }: Module, listed: readonly Listed[], verbose: boolean): string {
  const slots = [0, ...listed.map((_, at) => at + 1)].map((number) => `${prefix}last${number}`);
  const [known, choose, learn, judge] = ["known", "choose", "learn", "judge"].map((word) => prefix + word);
  return `
var ${slots},${known};
function ${choose}(N){return N===void 0?0:${[...slots.keys()]
    .reverse()
    .map((number) => `N===${slots[number]}?${number}:`)
    .join("")}${learn}(N)}
function ${learn}(N){let number=${known}?.get(N);
if(number===void 0){if(typeof N!=="object"||N===null||typeof globalThis.Object.getOwnPropertyDescriptor(N,"name")?.value!=="string"||!("zero" in N))return 0;
(${known}??=new globalThis.WeakMap).set(N,number="~join" in N?0:${judge}(N,N.name))}
${slots.map((slot, number) => `if(number===${number})${slot}=N;`).join("")}return number}
function ${judge}(N,name){const{is,hasOwn}=globalThis.Object,m=hasOwn(N,"hooks")&&N.hooks?.machine;
${listed.map((each, at) => `try{if(${testFor(each)})return ${at + 1}}catch{}\n`).join("")}${verbose ? `${WARNING};` : ""}return 0}
`;
}

/** The statement with which a generic function starts. */
export function prologueText(module: Module, candidate: Candidate, count: number): string {
  const given = parameterNames(module, candidate);
  const call = candidate.usesThis ? `.call(${["this", ...given]})` : `(${given})`;
  const cases = Array.from(
    { length: count },
    (_, at) =>
      `case ${at + 1}:return ${candidate.node.generator ? "yield*" : ""}${copyName(module, candidate, at + 1)}${call};`,
  );
  return `switch(${module.prefix}choose(${backendNameIn(module, candidate)})){${cases.join("")}}`;
}
