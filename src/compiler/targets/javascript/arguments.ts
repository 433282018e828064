// The start and the end of a generated function: taking its arguments apart, and putting its result together.

import { recording } from "../../../core/recording.js";
import type { Hooked } from "../../../core/traits/hooks.js";
import { storageName } from "../../../core/traits/packed.js";
import { lastingArray, subarrayOf } from "../../../runtime/wasm/storage.js";
import { hasKeys } from "../../record/matching.js";
import type { Shape } from "../../record/shapes.js";
import type { Source } from "./source.js";

/** The names of the parts of some arguments, in the order of `takeApart`. */
export interface Names {
  readonly leaves: string[];
  readonly objects: string[];
}

const TYPES: Readonly<Record<string, string | undefined>> = {
  number: '"number"',
  bigint: '"bigint"',
  object: '"object"',
};

/** Takes an argument apart, and leaves the block `fits` if it has another shape. */
export function unpack(source: Source, name: string, shape: Shape, names: Names): void {
  const missIf = (differs: string): void => source.add(`if(${differs})break fits;`);
  const unpackParts = (parts: readonly Shape[], partAt: (at: number) => string): void => {
    for (const [at, part] of parts.entries()) unpack(source, source.pin(partAt(at)), part, names);
  };
  // Symbols are objects too, and only a recording can have them.
  const isRecording = (): string => `${source.capture(recording)}.active`;
  if (shape.kind !== "leaf" && shape.kind !== "literal") names.objects.push(name);
  switch (shape.kind) {
    case "leaf":
      if (shape.type === "object") missIf(`${name}===null||${isRecording()}`);
      missIf(`typeof ${name}!==${TYPES[shape.type] ?? source.capture(shape.type)}`);
      if (shape.test) missIf(`!${source.capture(shape.test)}(${name})`);
      names.leaves.push(name);
      break;
    case "literal":
      missIf(`${name}!==${source.literal(shape.value)}`);
      break;
    case "packed":
      missIf(`${source.capture(storageName)}(${name})!==${source.capture(shape.Class.name)}`);
      missIf(`${name}.constructor!==${source.capture(shape.Maker)}`);
      names.leaves.push(name, "0", source.pin(`${name}.length`));
      break;
    case "tuple":
      missIf(`!Array.isArray(${name})||${name}.length!==${shape.parts.length}`);
      unpackParts(shape.parts, (at) => `${name}[${at}]`);
      break;
    case "record":
      missIf(`typeof ${name}!=="object"||${name}===null||${isRecording()}`);
      if (!hasTellingKey(shape)) missIf(`Array.isArray(${name})`);
      if (shape.exact) missIf(`!${source.capture(hasKeys)}(${name},${source.capture(shape.keys)})`);
      unpackParts(shape.parts, (at) => `${name}[${source.capture(shape.keys[at])}]`);
      break;
    case "joined": {
      const backendOf = (shape.backend as Hooked).hooks?.backendOf;
      const isOther = backendOf
        ? `${source.capture(backendOf)}(${name})!==${source.capture(shape.backend)}`
        : `!${source.capture(shape.backend.is)}(${name})`;
      missIf(`${isRecording()}||${isOther}`);
      const parts = source.pin(`${source.capture(shape.backend.split)}(${name})`);
      unpackParts(shape.parts, (at) => `${parts}[${at}]`);
    }
  }
}

/** Whether a record has a value under a key that no array has, so that testing that value tells the two apart. */
function hasTellingKey({ keys, parts }: Shape & { readonly kind: "record" }): boolean {
  return keys.some((key, at) => parts[at].kind !== "literal" && key !== "length" && Number.isNaN(+key));
}

/** The expression that builds a result of a shape. `objects` has the names of those so far, and gets the new ones. */
export function packing(source: Source, shape: Shape, next: () => unknown, objects: string[]): string {
  if (shape.kind === "leaf") return next() as string;
  if (shape.kind === "literal") return source.literal(shape.value);
  if (shape.kind === "again") return objects[shape.place];
  const place = objects.push("") - 1;
  objects[place] = source.define(construction(source, shape, next, objects));
  return objects[place];
}

function construction(source: Source, shape: Shape, next: () => unknown, objects: string[]): string {
  if (shape.kind === "packed")
    return `${source.capture(lastingArray)}(${source.capture(shape.Class)},${next()},${next()},${next()})`;
  const parts = "parts" in shape ? shape.parts.map((part) => packing(source, part, next, objects)) : [];
  if (shape.kind === "record") return `{${parts.map((part, at) => `[${source.capture(shape.keys[at])}]:${part}`)}}`;
  if (shape.kind === "view") return `${source.capture(subarrayOf)}(${parts})`;
  return shape.kind === "joined" ? `${source.capture(shape.backend.join)}([${parts}])` : `[${parts}]`;
}
