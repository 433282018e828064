import { recording } from "../../../core/recording.js";
import { settings } from "../../../core/settings.js";
import type { Hooked, Machine } from "../../../core/traits/hooks.js";
import { storageName } from "../../../core/traits/packed.js";
import type { Graph } from "../../graph/graph.js";
import { allSteps, mayThrow } from "../../graph/graph.js";
import { isMachineValue } from "../../lowering/machine-values.js";
import type { ShapedRegion } from "../../record/recording.js";
import type { Shape } from "../../record/shapes.js";
import { readerOf } from "../../record/shapes.js";
import { link, programRunner } from "../wasm/calling.js";
import { callbacksRunning, HEADER_BYTES, scratchMemory } from "../wasm/memory.js";
import type { Program } from "../wasm/program.js";
import { cellAddress, FINISHED } from "../wasm/program.js";
import { lastingPart, storedBits } from "../wasm/storage.js";
import { MAX_TEXT_STEPS, Source } from "./source.js";

/** Any function. */
export type Callable = (...inputs: unknown[]) => unknown;

/** What a generated function is made of. */
export interface FunctionParts {
  readonly shape: Shape & { readonly kind: "tuple" };
  readonly recorded: ShapedRegion;
  /** Its steps in WebAssembly, if they are to run there. */
  readonly program: Program | undefined;
  /** For some leaves, the test of whether a call with that value must go to `checked`. */
  readonly watches: readonly (((value: unknown) => boolean) | undefined)[];
  readonly checked: Callable;
  /** Takes arguments of another shape. */
  readonly miss: Callable;
  /** Takes any call in which a step fails. It then throws in its own words, or catches the error as its source says. */
  readonly itself: Callable;
  /** Gets this number at each call. */
  readonly state: { latest: number };
  readonly number: number;
}

const TYPES: Readonly<Record<string, string | undefined>> = {
  number: '"number"',
  bigint: '"bigint"',
  object: '"object"',
};

function hasKeys(record: object, keys: readonly string[]): boolean {
  const found = Object.keys(record);
  return found.length === keys.length && found.every((key, index) => key === keys[index]);
}

/** Takes an argument apart, breaking out on another shape, and appends a name for each of its leaves. */
function unpack(source: Source, name: string, shape: Shape, leaves: string[]): void {
  const missIf = (differs: string): void => source.add(`if(${differs})break fits;`);
  const unpackParts = (parts: readonly Shape[], partAt: (at: number) => string): void => {
    for (const [at, part] of parts.entries()) unpack(source, source.pin(partAt(at)), part, leaves);
  };
  switch (shape.kind) {
    case "leaf":
      // Symbols are objects too, and only a recording can have them.
      if (shape.type === "object") missIf(`${name}===null||${source.capture(recording)}.active`);
      missIf(`typeof ${name}!==${TYPES[shape.type] ?? source.capture(shape.type)}`);
      leaves.push(name);
      break;
    case "literal":
      missIf(`${name}!==${source.literal(shape.value)}`);
      break;
    case "packed":
      missIf(`${source.capture(storageName)}(${name})!==${source.capture(shape.Class.name)}`);
      leaves.push(name, "0", source.pin(`${name}.length`));
      break;
    case "tuple":
      missIf(`!Array.isArray(${name})||${name}.length!==${shape.parts.length}`);
      unpackParts(shape.parts, (at) => `${name}[${at}]`);
      break;
    case "record":
      missIf(
        `typeof ${name}!=="object"||${name}===null||${source.capture(recording)}.active${shape.exact ? `||!${source.capture(hasKeys)}(${name},${source.capture(shape.keys)})` : ""}`,
      );
      unpackParts(shape.parts, (at) => `${name}[${source.capture(shape.keys[at])}]`);
      break;
    case "joined": {
      const backendOf = (shape.backend as Hooked).hooks?.backendOf;
      const isOther = backendOf
        ? `${source.capture(backendOf)}(${name})!==${source.capture(shape.backend)}`
        : `!${source.capture(shape.backend.is)}(${name})`;
      missIf(`${source.capture(recording)}.active||${isOther}`);
      const parts = source.pin(`${source.capture(shape.backend.split)}(${name})`);
      unpackParts(shape.parts, (at) => `${parts}[${at}]`);
    }
  }
}

/** The expression that builds a result of a shape. */
function packing(source: Source, shape: Shape, next: () => unknown): string {
  if (shape.kind === "leaf") return next() as string;
  if (shape.kind === "literal") return source.literal(shape.value);
  if (shape.kind === "packed")
    return `${source.capture(lastingPart)}(${source.capture(shape.Class)},${next()},${next()},${next()})`;
  const parts = shape.parts.map((part) => packing(source, part, next));
  if (shape.kind === "record") return `{${parts.map((part, at) => `[${source.capture(shape.keys[at])}]:${part}`)}}`;
  return shape.kind === "tuple" ? `[${parts}]` : `${source.capture(shape.backend.join)}([${parts}])`;
}

/** Calls a program, and gives an expression for each result. One without arrays has its cells written in line. */
function throughWasm(source: Source, graph: Graph, program: Program, leaves: readonly string[]): string[] {
  const memory =
    program.cells.includes("array") || cellAddress(program.cells.length) > HEADER_BYTES ? undefined : scratchMemory();
  const linked = memory && link(program, memory);
  if (!linked) {
    const results = source.pin(`${source.capture(programRunner(program, graph))}([${leaves}])`);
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

/** A recorded function as a JavaScript one. */
export function javascriptFunction({
  shape,
  recorded,
  program,
  watches,
  checked,
  miss,
  itself,
  state,
  number,
}: FunctionParts): Callable | undefined {
  const { graph, variants } = recorded;
  if (allSteps(graph).length + graph.inputs.length + graph.results.length > MAX_TEXT_STEPS) return undefined;
  const source = new Source("break work;");
  const parameters = shape.parts.map((_, at) => `a${at}`);
  const leaves: string[] = [];
  source.add(`fits:if(arguments.length===${parameters.length}){`);
  for (const [at, part] of shape.parts.entries()) unpack(source, parameters[at], part, leaves);
  source.add(`${source.capture(state)}.latest=${number};`);
  const isNew = watches.flatMap((watch, at) => (watch ? `${source.capture(watch)}(${leaves[at]})` : []));
  if (isNew.length > 0) source.add(`if(${isNew.join("||")})return ${source.capture(checked)}(${parameters});`);
  const work = (): void => {
    const results = program ? throughWasm(source, graph, program, leaves) : source.write(graph, leaves);
    for (const [tag, variant] of variants.entries())
      source.add(
        `${tag < variants.length - 1 ? `if(${results[0]}===${tag})` : ""}return ${packing(source, variant.shape, readerOf(results, variant.start))};`,
      );
  };
  if (program || mayThrow(graph)) {
    source.attempt("work", work, program !== undefined);
    source.add(`return ${source.capture(itself)}(${parameters})`);
  } else work();
  // JavaScriptCore builds the `arguments` of a spread on every call, but not those of `apply`.
  source.add(`}return ${source.capture(miss)}.apply(void 0,arguments)`);
  return source.build(`function(${parameters}){${source.statements()}}`);
}
