// The loops of a program. There are four kinds: one round at a time, with the rounds spread over vector lanes, and inside
// such a vector loop, with all lanes in step or with each ending by itself.

import type { TwosComplement } from "../../../core/traits/hooks.js";
import type { Local } from "../../../runtime/wasm/body.js";
import type { Loop, Type } from "../../graph/graph.js";
import { EXIT } from "../../graph/graph.js";
import { INDEX, MAX_INDEX } from "../../graph/operations.js";
import { elementType, Untypable } from "../../graph/types.js";
import type { Expr } from "../../lowering/expressions.js";
import { add, bitwise, both, less, not, select, whole, wrap } from "../../lowering/expressions.js";
import { laneTypeOf, storeLanes, storeValue } from "./access.js";
import type { GraphWriter } from "./graph-writer.js";
import { isShort, lanesFor } from "./lanes-plan.js";
import type { Value } from "./values.js";
import { ALWAYS } from "./values.js";
import type { Lanes } from "./vector-unit.js";
import { vectorUnit } from "./vector-unit.js";

/** A short loop without lanes would spend as long on its counter as on its steps, so it is written out this many times. */
const UNROLLED_ROUNDS = 4;

/** A value that a loop assigns. */
interface Variable {
  readonly type: Type;
  readonly current: Value;
  /** Copies the next value, and gives the way to assign it. One variable's next value may be another's current one. */
  readonly prepare: (next: Value) => () => void;
}

/** A loop that is being written. */
interface OpenLoop {
  readonly writer: GraphWriter;
  readonly loop: Loop;
  readonly states: readonly Variable[];
  /** The values that its body uses from outside. */
  readonly captured: readonly Value[];
  /** The addresses of the arrays that it makes. */
  readonly arrays: readonly Value[];
}

/** One round of a loop. */
interface Round {
  readonly index: Value;
  /** The lanes that take part in it. */
  readonly live: Value;
  /** Ends the loop in the lanes where a truth value holds, and gives those that go on. */
  readonly exit?: (where: Value) => Value;
  /** Gives the lanes that take their next state, if others may have to keep theirs. */
  readonly advancing?: () => Value;
}

type LeaveIf = (truth: Local) => void;

function variable(writer: GraphWriter, value: Value, type: Type): Variable {
  const { body, vector } = writer;
  const localsOf = (each: Value): Local[] =>
    (vector ? writer.lanes(each, type).vectors : [writer.local(each, type)]).map((local) => body.variable(local));
  const locals = localsOf(value);
  const current = vector
    ? writer.heldInLanes(type, { type: laneTypeOf(type, vector), vectors: locals })
    : writer.held(type, locals[0]);
  const prepare = (next: Value): (() => void) => {
    const copies = localsOf(next);
    return () => {
      for (const [at, local] of locals.entries()) body.assign(local, copies[at]);
    };
  };
  return { type, current, prepare };
}

function openLoop(writer: GraphWriter, loop: Loop, given: readonly Value[]): OpenLoop {
  return {
    writer,
    loop,
    states: given
      .slice(0, loop.states)
      .map((value, at) => variable(writer, value, writer.known(loop.body.inputs[1 + at]))),
    captured: given.slice(loop.states),
    arrays: loop.outputs.map(() => writer.held("array", writer.nextOutput())),
  };
}

/** Writes the body once: its steps, an element of each array, and the next state. */
function writeRound(
  { writer, loop, states, captured, arrays }: OpenLoop,
  { index, live, exit, advancing }: Round,
): void {
  const { body, vector } = writer;
  const { results } = loop.body;
  const valueIn = writer.write(loop.body, [index, ...states.map(({ current }) => current), ...captured], live, exit);
  const assignments = states.map(({ type, current, prepare }, at) => {
    const next = valueIn(results[at], type);
    return prepare(advancing ? writer.compute([advancing(), next, current], select) : next);
  });
  for (const [at, array] of arrays.entries()) {
    const result = results[states.length + at];
    const machine = elementType(writer.typeOf(result), loop.outputs[at]);
    const [[address, offset], element] = [writer.address(array, index, machine), valueIn(result, machine)];
    if (vector) storeLanes(body, vector, machine, address, writer.lanes(element, machine));
    else storeValue(body, machine, address, writer.local(element, machine), offset);
  }
  for (const assign of assignments) assign();
}

/**
 * Writes a loop whose counter goes up by `stride` while it is below `end`, which is the same in all lanes. It starts at
 * zero, unless it goes on with the counter that an earlier loop gave.
 */
function counting(
  writer: GraphWriter,
  {
    end,
    stride = 1,
    counter = writer.body.variable(writer.body.int(0)),
  }: { end: Value | undefined; stride?: number; counter?: Local | undefined },
  inside: (counter: Local, leaveIf: LeaveIf) => void,
): Local {
  const { body, scalar, progress } = writer;
  if (writer.depth++ === 0) writer.progress = counter;
  body.loop((leaveIf) => {
    if (end) leaveIf(scalar.logic.not(scalar.order.less(counter, writer.local(end, INDEX), true)));
    inside(counter, leaveIf);
    body.assign(counter, scalar.ring.add(counter, body.int(stride)));
  });
  writer.depth--;
  writer.progress = progress;
  return counter;
}

/** The index of a round, which is `plus` above the counter. */
function indexAt(writer: GraphWriter, counter: Local, plus = 0): Value {
  return { ...writer.held(INDEX, writer.scalar.ring.add(counter, writer.body.int(plus))), counted: [counter, plus] };
}

/** A count that is the same in all lanes, or zero if no lane is live. In a branch that is not taken, it may be anything. */
function countIfLive(writer: GraphWriter, count: Value, live: Value): Value {
  const isAnyLive = live.shape === "same" ? live : writer.held("truth", writer.anywhere(live));
  return writer.compute([isAnyLive, count], (isLive, rounds) => select(isLive, rounds, whole(0)));
}

/** A loop of one round at a time. */
function scalarLoop(open: OpenLoop, end: Value): void {
  const { writer, loop } = open;
  // Only a padded count is sure to be a multiple of the rounds that are written out.
  const rounds = writer.isPadded && writer.depth === 0 && isShort(loop.body) ? UNROLLED_ROUNDS : 1;
  counting(writer, { end, stride: rounds }, (counter, leaveIf) => {
    const exit = (where: Value): Value => {
      leaveIf(writer.local(where, "truth"));
      return ALWAYS;
    };
    for (let plus = 0; plus < rounds; plus++)
      writeRound(open, { index: indexAt(writer, counter, plus), live: ALWAYS, exit });
  });
}

/** A loop inside a vector loop, which all live lanes go round equally often. */
function inStepLoop(open: OpenLoop, end: Value, live: Value): void {
  counting(open.writer, { end }, (counter) => writeRound(open, { index: indexAt(open.writer, counter), live }));
}

/** A loop inside a vector loop, whose lanes may finish at different rounds. Those that have finished keep their state. */
function maskedLoop(open: OpenLoop, count: Value, live: Value): void {
  const { writer } = open;
  const unfinished = variable(writer, live, "truth");
  const end = count.shape === "same" ? countIfLive(writer, count, live) : undefined;
  counting(writer, { end }, (counter, leaveIf) => {
    const index = indexAt(writer, counter);
    let running = unfinished.current;
    const goOn = (where: Value): Value => {
      running = writer.compute([running, where], both);
      leaveIf(writer.scalar.logic.not(writer.anywhere(running)));
      return running;
    };
    if (!end) goOn(writer.compute([index, count], less));
    const exit = (where: Value): Value => goOn(writer.compute([where], not));
    writeRound(open, { index, live: running, exit, advancing: () => running });
    unfinished.prepare(running)();
  });
}

/** A loop whose rounds are spread over lanes. Its states are wrapping sums, of which each lane gathers a share. */
function vectorLoop(writer: GraphWriter, loop: Loop, given: readonly Value[], end: Value, lanes: number): Value[] {
  writer.vector = vectorUnit(writer.body, lanes);
  const spread = (value: Value): Value =>
    value.expr.kind === "register"
      ? { ...value, spread: (writer.varying(value) as Expr & { held: Lanes }).held }
      : value;
  const open = openLoop(
    writer,
    loop,
    given.map((value, at) => (at < loop.states ? { expr: whole(0), shape: "same" } : spread(value))),
  );
  const round = (isWhole: boolean) => (counter: Local) => {
    const index: Value = { ...writer.held(INDEX, counter), shape: "ramp" };
    const live = isWhole ? ALWAYS : writer.compute([index, end], less);
    writeRound(open, { index, live, advancing: () => live });
  };
  // A short sum would spend as long on masking its lanes as on adding, so its whole vectors get a loop of their own.
  const wholeVectors = (): Value =>
    writer.compute([end], (count) => bitwise("and", count, whole(MAX_INDEX + 1 - lanes)));
  const counter =
    !writer.isPadded && loop.states > 0 && isShort(loop.body)
      ? counting(writer, { end: wholeVectors(), stride: lanes }, round(true))
      : undefined;
  counting(writer, { end, stride: lanes, counter }, round(writer.isPadded));
  const sums = open.states.map(({ type, current }, at) => {
    const { bits, signed } = type as TwosComplement;
    const shares = Array.from({ length: lanes }, (_, lane) => writer.laneOf(current, lane));
    return writer.compute([given[at], ...shares], (...terms) =>
      wrap(
        terms.reduce((a, b) => add(a, b)),
        bits,
        signed,
      ),
    );
  });
  writer.vector = undefined;
  return [...sums, ...open.arrays];
}

/** Writes a loop that runs where `live` holds. It gives the last state, and then the arrays that it made. */
export function writeLoop(writer: GraphWriter, loop: Loop, [count, ...given]: readonly Value[], live: Value): Value[] {
  if (loop.outputs.length > 0 && writer.depth > 0) throw new Untypable("an array is made inside a loop");
  if (!writer.vector) {
    const lanes = lanesFor(loop, writer.typeOf);
    writer.hasLanes ||= typeof lanes === "number";
    if (typeof lanes === "number") return vectorLoop(writer, loop, given, countIfLive(writer, count, live), lanes);
    if (writer.depth === 0) writer.reason = lanes;
  }
  const open = openLoop(writer, loop, given);
  const lanesPart = count.shape !== "same" || loop.body.steps.some(({ operation }) => operation === EXIT);
  if (!writer.vector) scalarLoop(open, countIfLive(writer, count, live));
  else if (lanesPart) maskedLoop(open, count, live);
  else inStepLoop(open, countIfLive(writer, count, live), live);
  return [...open.states.map(({ current }) => current), ...open.arrays];
}
