import { recording } from "../../../core/recording.js";
import { settings } from "../../../core/settings.js";
import type { Machine } from "../../../core/traits/hooks.js";
import { codegenRefusal } from "../../../runtime/copies.js";
import { callbacksRunning, HEADER_BYTES, scratchMemory } from "../../../runtime/wasm/memory.js";
import { storedBits } from "../../../runtime/wasm/storage.js";
import type { Graph } from "../../graph/graph.js";
import { allSteps } from "../../graph/graph.js";
import { INDEX } from "../../graph/operations.js";
import { includes, originTest } from "../../graph/origins.js";
import { TOO_LONG } from "../../graph/size.js";
import { isMachineValue } from "../../lowering/machine-values.js";
import type { Recorded } from "../../record/record.js";
import type { Shape } from "../../record/shapes.js";
import { allShapes, leafShapes, readerOf } from "../../record/shapes.js";
import type { ProgramRunner } from "../wasm/calling.js";
import { link } from "../wasm/calling.js";
import type { Program } from "../wasm/program.js";
import { cellAddress, FINISHED } from "../wasm/program.js";
import type { Names } from "./arguments.js";
import { packing, unpack } from "./arguments.js";
import { MAX_TEXT_STEPS, Source } from "./source.js";
import { isNoValueText } from "./unit.js";

/** Any function. */
export type Callable = (...inputs: unknown[]) => unknown;

/** A program, with the way to run it on leaves that cannot be written to its cells in line. */
export interface InWasm {
  readonly program: Program;
  readonly run: ProgramRunner;
}

/** What a generated function is made of. */
export interface FunctionParts {
  readonly shape: Shape & { readonly kind: "tuple" };
  /** Takes arguments of another shape. */
  readonly miss: Callable;
  /** Its `latest` gets `number` at each call. */
  readonly state?: { readonly holder: { latest: number }; readonly number: number };
  /** For some leaves, the test of whether a call with that value must go to `checked`. */
  readonly watches?: readonly (((value: unknown) => boolean) | undefined)[] | undefined;
  readonly checked?: Callable | undefined;
  /** The work. Without it, every call of the right shape goes to `otherwise`. */
  readonly recorded?: Recorded;
  /** Its steps in WebAssembly, if they are to run there. */
  readonly inWasm?: InWasm | undefined;
  /** Takes any call in which a step fails. */
  readonly otherwise: Callable;
  /** If given, `otherwise` is the generic function itself, and gets this as its first argument. */
  readonly backends?: object;
}

/** Calls a program, and gives an expression for each result. One without arrays has its cells written in line. */
function throughWasm(source: Source, graph: Graph, { program, run }: InWasm, leaves: readonly string[]): string[] {
  source.callsOut = true;
  const memory =
    program.cells.includes("array") || cellAddress(program.cells.length) > HEADER_BYTES ? undefined : scratchMemory();
  const linked = memory && link(program, memory);
  if (!linked) {
    const results = source.pin(`${source.capture(run)}([${leaves}])`);
    source.add(`if(!${results})break work;`);
    return graph.results.map((_, at) => `${results}[${at}]`);
  }
  const cell = (at: number): string => `${source.capture(linked.cells[at][0])}[${linked.cells[at][1]}]`;
  source.add(`if(${source.capture(callbacksRunning)}.count>0||!${source.capture(settings)}.wasm)break work;`);
  for (const [at, leaf] of leaves.entries()) {
    const machine = program.cells[at] as Machine | undefined;
    if (!machine) continue;
    // A cell gives back what it was given only if that is a value of its class.
    const fillsClass = machine.ieee754 || machine.bits === storedBits(machine);
    const isOther = fillsClass
      ? `${cell(at)}!==${leaf}&&${leaf}===${leaf}||${leaf}!==${leaf}&&${!machine.ieee754}`
      : `!${source.capture(isMachineValue)}(${source.capture(machine)},${leaf})`;
    source.add(`${cell(at)}=${leaf};${machine.ieee754 === 64 ? "" : `if(${isOther})break work;`}`);
  }
  source.add(`if(${source.capture(linked.run)}()!==${FINISHED})break work;`);
  return graph.results.map(({ kind, value }, at) =>
    kind === "constant" ? source.literal(value) : kind === "input" ? leaves[value as number] : cell(leaves.length + at),
  );
}

/** Writes a graph out. Each argument that its arithmetic takes is first tested for being a value of that format. */
function inJavaScript(source: Source, graph: Graph, shape: Shape, leaves: readonly string[]): string[] {
  const [kinds, tests, fillTests] = [leafShapes(shape), new Set<string>(), source.reserve()];
  const inputHolds = (position: number, machine: Machine): boolean => {
    const kind = kinds[position];
    // The leaves of a packed array that arithmetic takes are its offset and its length.
    if (kind.kind !== "leaf") return includes(machine, INDEX);
    if (kind.type === "number" && machine.ieee754 !== 64) tests.add(isNoValueText(machine, leaves[position]));
    return kind.type === "number";
  };
  const results = source.write(graph, leaves, originTest(graph, inputHolds));
  if (tests.size > 0) fillTests(`if(${[...tests].join("||")})break work;`);
  return results;
}

/** Adds the block `work`, which returns the function's result unless a step fails. */
function addWork(source: Source, { shape, inWasm }: FunctionParts, { graph, variants }: Recorded, names: Names): void {
  const open = source.reserve();
  const results = inWasm
    ? throughWasm(source, graph, inWasm, names.leaves)
    : inJavaScript(source, graph, shape, names.leaves);
  for (const [tag, variant] of variants.entries()) {
    source.add(tag < variants.length - 1 ? `if(${results[0]}===${tag}){` : "{");
    source.add(`return ${packing(source, variant.shape, readerOf(results, variant.start), [...names.objects])}}`);
  }
  // Without `try`, it is more likely to be inlined.
  open(source.callsOut ? "work:try{" : "work:{");
  source.add(source.callsOut ? "}catch{}" : "}");
}

/** A function that takes arguments of one shape, or the reason why none can be generated. */
export function javascriptFunction(parts: FunctionParts): Callable | string {
  const { shape, miss, state, watches = [], checked, recorded, otherwise, backends } = parts;
  const shapes = [shape, ...(recorded?.variants ?? []).map((variant) => variant.shape)];
  const steps = recorded && !parts.inWasm ? allSteps(recorded.graph).length : 0;
  const refusal =
    codegenRefusal() ?? (steps + shapes.flatMap(allShapes).length > MAX_TEXT_STEPS ? TOO_LONG : undefined);
  if (refusal) return refusal;
  const source = new Source("break work;");
  const parameters = shape.parts.map((_, at) => `a${at}`);
  // The first object is the list of arguments, which no function can return.
  const names: Names = { leaves: [], objects: [""] };
  source.add(`fits:if(arguments.length===${parameters.length}){`);
  for (const [at, part] of shape.parts.entries()) unpack(source, parameters[at], part, names);
  // A recording in progress would take the function's loops for its own.
  if (backends) source.add(`if(${source.capture(recording)}.active)break fits;`);
  if (state) source.add(`${source.capture(state.holder)}.latest=${state.number};`);
  const isNew = watches.flatMap((watch, at) => (watch ? `${source.capture(watch)}(${names.leaves[at]})` : []));
  if (isNew.length > 0) source.add(`if(${isNew.join("||")})return ${source.capture(checked)}(${parameters});`);
  if (recorded) addWork(source, parts, recorded, names);
  source.add(
    `return ${source.capture(otherwise)}(${backends ? [source.capture(backends), ...parameters] : parameters})`,
  );
  // JavaScriptCore builds the `arguments` of a spread on every call, but not those of `apply`.
  source.add(`}return ${source.capture(miss)}.apply(void 0,arguments)`);
  return source.build<Callable>(`function(${parameters}){${source.statements()}}`);
}
