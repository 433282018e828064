import { mayThrow } from "../../graph/graph.js";
import type { Recorded } from "../../record/record.js";
import type { Shape } from "../../record/shapes.js";
import { scratchMemory } from "../wasm/memory.js";
import { elementKernel, storageOf } from "../wasm/program.js";
import { MAX_TEXT_STEPS, Source } from "./source.js";

/** Any function. */
export type Callable = (...inputs: unknown[]) => unknown;

const KINDS: Readonly<Record<string, string | undefined>> = {
  number: '"number"',
  bigint: '"bigint"',
  object: '"object"',
};

function hasKeys(record: object, keys: readonly string[]): boolean {
  const found = Object.keys(record);
  return found.length === keys.length && found.every((key, index) => key === keys[index]);
}

/** The statements that take arguments apart into the inputs `a0`, `a1` and so on, and break out on another shape. */
function unpacking(source: Source, { parts: shapes = [] }: Shape): { parameters: string[]; statements: string } {
  let [leaves, nests] = [0, 0];
  const declare = ({ parts }: Shape): string => (parts ? `n${nests++}` : `a${leaves++}`);
  const unpack = (name: string, { kind, parts, keys, exact }: Shape): string => {
    if (!parts) return `if(typeof ${name}!==${KINDS[kind] ?? source.capture(kind)})break fits;`;
    const differs = keys
      ? `typeof ${name}!=="object"||${name}===null${exact ? `||!${source.capture(hasKeys)}(${name},${source.capture(keys)})` : ""}`
      : `!Array.isArray(${name})||${name}.length!==${parts.length}`;
    const inner = parts.map((part, index) => {
      const own = declare(part);
      return `const ${own}=${name}[${keys ? source.capture(keys[index]) : index}];${unpack(own, part)}`;
    });
    return `if(${differs})break fits;${inner.join("")}`;
  };
  const parameters: string[] = [];
  const statements = shapes.map((shape) => unpack(parameters[parameters.push(declare(shape)) - 1], shape)).join("");
  return { parameters, statements };
}

function literal(source: Source, { parts, keys }: Shape, next: () => string): string {
  if (!parts) return next();
  const inner = parts.map(
    (part, index) => (keys ? `[${source.capture(keys[index])}]:` : "") + literal(source, part, next),
  );
  return keys ? `{${inner}}` : `[${inner}]`;
}

/** Values above 32 bits are bigints, which JavaScript allocates at each step. One call to WebAssembly does all steps. */
function throughWasm(
  source: Source,
  { graph }: Recorded,
  redo: string,
): { body: string; results: string[] } | undefined {
  const Storage = storageOf(graph);
  const memory = Storage?.name.startsWith("Big") && graph.steps.length > 1 ? scratchMemory() : undefined;
  const run =
    memory &&
    elementKernel(
      graph,
      graph.inputs.map(() => false),
      false,
    )(memory);
  if (!Storage || !memory || !run) return undefined;
  const cells = source.capture(new Storage(memory.buffer));
  const count = graph.inputs.length;
  const addresses = [...graph.inputs, ...graph.results].map((_, at) => 8 * at);
  const writes = graph.inputs.map((_, at) => `${cells}[${at}]=a${at};`).join("");
  return {
    body: `${writes}if(${source.capture(run)}(1,${addresses})===0)${redo}`,
    results: graph.results.map((_, at) => `${cells}[${count + at}]`),
  };
}

/**
 * A recorded function as a JavaScript one. It leaves arguments of another shape to `miss`, and any call that throws to
 * `itself`, which then throws in its own words, or catches the error as its source says.
 */
export function javascriptFunction(
  recorded: Recorded,
  shape: Shape,
  miss: Callable,
  itself: Callable,
): Callable | undefined {
  const { graph, result } = recorded;
  if (!result || graph.steps.length + graph.inputs.length > MAX_TEXT_STEPS) return undefined;
  const source = new Source();
  const { parameters, statements } = unpacking(source, shape);
  const redo = `return ${source.capture(itself)}(${parameters});`;
  const { body, results } = throughWasm(source, recorded, redo) ?? source.write(graph);
  const work = `${body}return ${literal(source, result, () => results.shift() as string)};`;
  const guarded = mayThrow(graph) ? `try{${work}}catch{${redo}}` : work;
  const fits = `fits:if(arguments.length===${parameters.length}){${statements}${guarded}}`;
  // JavaScriptCore builds the `arguments` of a spread on every call, but not those of `apply`.
  return source.build(`function(${parameters}){${fits}return ${source.capture(miss)}.apply(void 0,arguments)}`);
}
