import { checkWhole } from "../../core/errors/checks.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import { memo } from "../../core/memo.js";
import { isRecord, nestsIn } from "../../core/nests.js";
import type { AnyFunction, Recorder, StepSpec } from "../../core/recording.js";
import type { Hooks } from "../../core/traits/hooks.js";
import { hasFlag } from "../../core/traits/hooks.js";
import type { Storage } from "../../runtime/wasm/storage.js";
import { classOf } from "../../runtime/wasm/storage.js";
import type { Graph, Operation, Step } from "../graph/graph.js";
import { allocates, EXIT, mayThrow } from "../graph/graph.js";
import { identityOf } from "../graph/identity.js";
import { INDEX, indexOperation, loopOperation, MAX_INDEX, pickOperation } from "../graph/operations.js";
import { simplify } from "../graph/simplify.js";
import { Calls } from "./calls.js";
import type { Formats, Openable } from "./formats.js";
import { isOpenable } from "./formats.js";
import type { Makers, Shape, ShapeRules, Slice } from "./shapes.js";
import { allShapes, assemble, isOpaque, readerOf, shapeOf, signatureOf, slices } from "./shapes.js";
import { SymbolicArrays } from "./symbolic-arrays.js";
import { symbolicBackend } from "./symbolic-backends.js";
import { AsWritten, Ledger, termOf, unrecordable } from "./symbols.js";
import { Tracer } from "./tracer.js";
import type { Kept } from "./writes.js";
import { WriteWatch } from "./writes.js";

/** One way in which a function's result is made of the results of its graph, from `start` on. */
export interface Variant {
  readonly shape: Shape;
  readonly start: number;
}

/** A function or a callback as a graph. Its last inputs stand for `captured`. */
export interface Region {
  readonly graph: Graph;
  readonly captured: readonly unknown[];
  readonly branches: boolean;
}

/** The same, with the shapes of its results. If there are several, the graph's first result says which holds. */
export interface ShapedRegion extends Region {
  readonly variants: readonly Variant[];
  /** Whether, on some path, an array among its results is not a whole one. */
  readonly hasViews: boolean;
}

const MAX_VARIANTS = 64;

/** Text that is equal for graphs that do the same. */
function structureOf({ inputs, steps, results }: Graph): string {
  const places = new Map([...inputs, ...steps].map((step, at) => [step, at]));
  const placesOf = (used: readonly Step[]): string => used.map((step) => places.get(step) ?? `c${step.id}`).join();
  return `${inputs.length} ${steps.map(({ operation, operands, guard }) => `${identityOf(operation)}(${placesOf([guard, ...operands])})`)} ${placesOf(results)}`;
}

function hasViews(shape: Shape): boolean {
  return allShapes(shape).some((part) => part.kind === "packed" && part.extent !== "whole");
}

/** One recording: of a function, and of the callbacks and compiled functions in it. */
export class Recording implements Recorder {
  readonly ledger = new Ledger();
  readonly writes = new WriteWatch(this.ledger);
  readonly formats: Formats;
  readonly calls: Calls;
  readonly arrays: SymbolicArrays = new SymbolicArrays(this);
  /** That of the innermost function or callback that is running. */
  tracer = new Tracer(this.ledger);
  /** How results and states are taken apart. */
  readonly rules: ShapeRules;
  /** Each object among the symbolic arguments, with its place as an `again` shape counts them. */
  readonly argumentPlaces = new Map<unknown, number>();
  private readonly symbolics = new Map<object, object>();
  private readonly reals = new Map<unknown, object>();
  /** Each path records its callbacks anew. Those that come out the same share an operation, so that the paths can merge. */
  private readonly regions = new Map<string, Operation>();

  constructor(formats: Formats) {
    this.formats = formats;
    this.calls = new Calls(this);
    this.rules = {
      formats,
      foreign: () =>
        this.ledger.abort(
          new AsWritten(
            "a result or a loop's state holds a function or an object of a class, such as a value inside gradient",
          ),
        ),
    };
  }

  readonly realOf = <Backend>(N: Backend): Backend => {
    const known = this.reals.get(N);
    if (known || typeof N !== "object" || N === null || termOf(N) || !isOpenable(N)) return (known ?? N) as Backend;
    const part = this.realOf(N.part);
    return part === N.part ? N : (N.hooks.rebuild(part) as Backend);
  };

  symbolic<Backend extends object>(given: Backend): Backend {
    const N = this.realOf(given);
    return memo(this.symbolics, N, () => {
      if (hasFlag(N, "observed") && !this.formats.whole.has((N as Partial<Openable>).name))
        this.ledger.abort(new AsWritten(`${(N as Partial<Openable>).name} watches its operations`));
      const made = this.formats.opens(N) ? N.hooks.rebuild(this.symbolic(N.part)) : symbolicBackend(this, N);
      this.formats.add(N, made);
      this.reals.set(made, N);
      return made;
    }) as Backend;
  }

  standInsFor(members: Partial<Openable>, { enclosure, rebuild, opaqueMembers = [] }: Hooks): object | undefined {
    const { name, part } = members;
    if (!part || this.realOf(part) === part) return undefined;
    if (enclosure)
      this.ledger.abort(new AsWritten(`it makes ${name} itself; give that to compile, in a record of backends`));
    const stepFor =
      (member: string) =>
      (...operands: unknown[]): unknown => {
        const real = rebuild?.(this.realOf(part) as never) as Record<string, AnyFunction>;
        return this.join(real[member], operands, { gives: real, label: member });
      };
    return Object.fromEntries(
      opaqueMembers.filter((member) => member in members).map((member) => [member, stepFor(member)]),
    );
  }

  join(run: AnyFunction, operands: readonly unknown[], spec: StepSpec | undefined): unknown {
    return this.calls.join(run, operands, spec);
  }

  /** How symbolic values are made of leaves that have come out of a loop or a function. */
  makers(extent: Slice["extent"]): Makers {
    return {
      packed: (Class, array, offset, length) => this.arrays.make({ Class, array, offset, length, extent }),
      backend: (N) => this.symbolic(N),
    };
  }

  /** The shape of a result or a state, whose leaves it appends to `leaves`. */
  private readonly shapeOf = (value: unknown, leaves: unknown[]): Shape => shapeOf(value, leaves, this.rules, 1);

  /** Forbids writes to something for the rest of the path, and returns it. The outermost arguments are kept already. */
  private kept<Value>(what: Kept, value: Value): Value {
    this.writes.keep(
      what,
      nestsIn(value, (nest) => this.argumentPlaces.has(nest) || isOpaque(nest)),
    );
    return value;
  }

  /** Records a function by itself. `prepare` makes its inputs, and gives its body. If every path throws, so does this. */
  region(
    prepare: (tracer: Tracer) => () => readonly unknown[],
    finish = (results: readonly Step[]) => results,
  ): Region {
    const outer = this.tracer;
    const tracer = new Tracer(this.ledger, outer.runs > 0 ? outer : undefined);
    this.tracer = tracer;
    try {
      const body = prepare(tracer);
      const { steps, results } = tracer.explore(() => this.writes.onPath(body));
      if (!results) throw tracer.firstError;
      const graph = simplify({ inputs: tracer.inputs, steps, results: finish(results as Step[]) });
      return { graph, captured: [...tracer.captured.values()].map(({ shown }) => shown), branches: tracer.runs > 1 };
    } finally {
      this.tracer = outer;
    }
  }

  /** The same for a function whose result may have any shape, and another on each path. */
  shapedRegion(prepare: (tracer: Tracer) => () => unknown, shapeOfResult = this.shapeOf): ShapedRegion {
    const variants = new Map<string, Variant & { readonly tag: number }>();
    let places = 1;
    let anyViews = false;
    const withShapes = (tracer: Tracer): (() => unknown[]) => {
      const body = prepare(tracer);
      return () => {
        const leaves: unknown[] = [];
        const shape = shapeOfResult(body(), leaves);
        anyViews ||= hasViews(shape);
        const { start, tag } = memo(variants, signatureOf(shape), () => {
          places += leaves.length;
          return { shape, start: places - leaves.length, tag: variants.size };
        });
        if (tag >= MAX_VARIANTS) this.ledger.abort(new AsWritten(`its results have more than ${MAX_VARIANTS} shapes`));
        // A step gives the tag a type, which a bare constant would lack.
        const results = [tracer.apply(indexOperation("add"), [tag, 0])];
        for (const [at, leaf] of leaves.entries()) results[start + at] = leaf;
        return results;
      };
    };
    const region = this.region(withShapes, (results) => (variants.size > 1 ? results : results.slice(1)));
    return {
      ...region,
      hasViews: anyViews,
      variants: [...variants.values()].map(({ shape, start }) => ({ shape, start: start - +(variants.size === 1) })),
    };
  }

  /** Adds a region as one step, and gives what stands for each of its results. */
  private enter({ graph, captured }: Region): unknown[] {
    const operation = memo(
      this.regions,
      structureOf(graph),
      (): Operation => ({
        form: "block",
        label: "a function",
        total: !mayThrow(graph),
        allocates: allocates(graph),
        body: graph,
      }),
    );
    const tuple = this.tracer.apply(operation, captured);
    return graph.results.map(({ kind, value }, at) =>
      kind === "constant"
        ? value
        : kind === "input"
          ? captured[value as number]
          : this.tracer.apply(pickOperation(at), [tuple]),
    );
  }

  block<Result>(body: () => Result, inputs: readonly unknown[] = []): Result {
    const returned: unknown[] = [];
    const region = this.shapedRegion(() => () => {
      this.kept("arguments", inputs);
      returned.push(body());
      return returned.at(-1);
    });
    const { variants } = region;
    const results = this.enter(region);
    const { shape, start } = variants.find(
      (_, tag) =>
        tag === variants.length - 1 || this.tracer.branch([indexOperation("equals")], [results[0], tag]) === 0,
    ) as Variant;
    const result = assemble(shape, readerOf(results, start), this.makers(region.hasViews ? "unknown" : "whole"));
    this.kept("result", [returned, result]);
    return result as Result;
  }

  /** Adds a loop. `round` gets the state and the index, and gives the next state and an element for each output. */
  private repeat(
    count: unknown,
    initial: unknown,
    outputs: readonly Storage[],
    round: (state: unknown, index: unknown) => readonly unknown[],
  ): unknown[] {
    const first: unknown[] = [];
    const shape = this.shapeOf(initial, first);
    const signature = signatureOf(shape);
    const states = [this.kept("state", initial)];
    let extent: Slice["extent"] = hasViews(shape) ? "unknown" : "whole";
    const asWritten = (reason: string): never => this.ledger.abort(new AsWritten(reason));
    const prepare = (tracer: Tracer): (() => unknown[]) => {
      const index = this.arrays.noted(tracer.input().shown, { format: INDEX, below: count });
      const leaves = first.map(() => tracer.input().shown);
      return () => {
        const state = this.kept("state", assemble(shape, readerOf(leaves), this.makers(extent)));
        const [next, ...elements] = round(state, index);
        states.push(next);
        const results: unknown[] = [];
        const nextShape = this.shapeOf(inOrderOf(shape, next), results);
        if (hasViews(nextShape)) extent = "unknown";
        if (signatureOf(nextShape) !== signature)
          asWritten("the state of a loop changes its shape, or holds a flag or a text that changes");
        if (elements.some((element) => !termOf(element) && typeof element !== "number" && typeof element !== "bigint"))
          asWritten("a callback gives an element that is no value");
        return [...results, ...elements];
      };
    };
    let region: Region;
    try {
      region = this.region(prepare);
    } catch (error) {
      // A loop whose every round throws is still sound where it has no rounds.
      if (this.ledger.failure) throw error;
      return asWritten("the body of a loop always throws");
    }
    const { graph, captured } = region;
    const operation = memo(
      this.regions,
      `${first.length} ${outputs.map(({ name }) => name)} ${structureOf(graph)}`,
      () => loopOperation(graph, first.length, outputs),
    );
    const tuple = this.tracer.apply(operation, [count, ...first, ...captured]);
    let place = 0;
    const pick = (): unknown => this.tracer.apply(pickOperation(place++), [tuple]);
    const last = assemble(shape, pick, this.makers(extent));
    this.kept("state", [states, last]);
    return [
      last,
      ...outputs.map((Class) => this.arrays.make({ Class, array: pick(), offset: 0, length: count, extent: "whole" })),
    ];
  }

  loop<State>(
    initial: State,
    step: (state: State, index: number) => State,
    times: number,
    until?: (state: State) => unknown,
  ): [State] | undefined {
    let isForeign = false;
    const foreign = (value: unknown): Shape => {
      isForeign = true;
      return { kind: "literal", value };
    };
    shapeOf(initial, [], { formats: this.formats, foreign }, 1);
    if (isForeign && !termOf(times)) return undefined;
    const holds = (state: State): boolean => {
      const answer = until?.(state);
      return termOf(answer)
        ? this.ledger.abort(
            unrecordable("take a value for true or false", "let until return the result of a comparison"),
          )
        : !!answer;
    };
    const outlasts = !termOf(times) && checkWhole("times", times, 0, undefined, "loop") > MAX_INDEX;
    const count = outlasts ? MAX_INDEX : this.arrays.indexOf(times);
    const [last] = this.repeat(count, initial, [], (state, index) => {
      if (until) this.tracer.apply(EXIT, this.enter(this.region(() => () => [holds(state as State)])));
      return [step(state as State, index as number)];
    }) as [State];
    // A path that throws is left to the function itself, which can count further.
    if (outlasts && !holds(last)) throw new NumericError("limit", `generated code counts up to ${MAX_INDEX}`);
    return [last];
  }

  sweep(
    inputs: readonly unknown[],
    initial: unknown,
    outputs: readonly unknown[],
    step: (state: never, elements: never[], index: number) => readonly unknown[],
  ): unknown[] | undefined {
    const { arrays } = this;
    if (inputs.some(Array.isArray))
      return inputs.some((input) => slices.has(input as object))
        ? this.ledger.abort(new AsWritten("a packed argument meets an ordinary array"))
        : undefined;
    const lists = inputs.map((input) => arrays.sliceOf(input));
    const length = lists.find(Boolean)?.length;
    if (length === undefined) return undefined;
    for (const list of lists) if (list && list.length !== length) arrays.compute("expectEqual", list.length, length);
    const classes = outputs.map((like) => slices.get(like as object)?.Class ?? classOf(like));
    return this.repeat(length, initial, classes, (state, index) => {
      const elements = lists.map((list, at) => (list ? arrays.element({ ...list, length }, index) : inputs[at]));
      return step(state as never, elements as never[], index as number);
    });
  }
}

/** The same state, with the keys of its records in the order that a shape has them. */
function inOrderOf(shape: Shape, state: unknown): unknown {
  if (shape.kind === "tuple" && Array.isArray(state))
    return state.map((part, at) => (shape.parts[at] ? inOrderOf(shape.parts[at], part) : part));
  if (
    shape.kind !== "record" ||
    slices.has(state as object) ||
    !isRecord(state) ||
    !shape.keys.every((key) => key in state)
  )
    return state;
  return Object.fromEntries([
    ...shape.keys.map((key, at) => [key, inOrderOf(shape.parts[at], state[key])]),
    ...Object.entries(state).filter(([key]) => !shape.keys.includes(key)),
  ]);
}
