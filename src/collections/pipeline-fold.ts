import type { Test } from "../core/traits/value-tests.js";
import type { Refuse } from "../runtime/check-elements.js";
import { defineLoop, type LoopChooser } from "../runtime/copies.js";
import { ORIGIN_KINDS, type Origin, push } from "./sequence-source.js";
import { chain, STEP_KINDS, type Stage } from "./stages.js";

type Fold = <Total>(
  origin: Origin,
  steps: readonly Stage[],
  add: (total: Total, value: never) => Total,
  total: Total,
  is: Test,
  refuse: Refuse,
) => Total;

/** The length of an iterable is not known beforehand, so each counts as this much work. */
const ITERABLE_WORK = 256;

const foldBySinks: Fold = (origin, steps, add, first, is, refuse) => {
  let total = first;
  let index = 0;
  const last = (value: unknown): boolean => {
    if (!is(value)) refuse(value, index);
    index++;
    total = add(total, value as never);
    return true;
  };
  push(origin, chain(steps, last));
  return total;
};

const LIST_LOOP = "for(let i=0;i<values.length;i++){let v=values[i];";

const ORIGIN_CODE: Readonly<Record<Origin["kind"], string>> = {
  iterable: "for(let v of values){",
  array: LIST_LOOP,
  packed: LIST_LOOP,
  indexed: "for(let i=0;i<count;i++){let v=make(i);",
  affine: "for(let i=0;i<count;i++){let v=make(first+i*step);",
  stepped: "for(let i=0,last=first;i<count;i++){if(i>0)last=make(last,step);let v=last;",
};

/** `F` stands for the step's callback and `S` for its state. */
const STEP_CODE: Readonly<Record<Stage["kind"], string>> = {
  map: "v=F(v,S++);",
  filter: "if(!F(v,S++))break body;",
  takeWhile: "if(!F(v,S++))return total;",
  take: "if(--S===0)done=true;",
  scan: "v=S=F(S,v);",
};

/** The same fold as one loop, in which an engine can inline the callbacks. Its only variable parts are step numbers. */
function sourceOf(origin: Origin, steps: readonly Stage[]): string {
  const setup = steps.map((_, at) => `const f${at}=steps[${at}].callback;let s${at}=steps[${at}].state;`);
  const body = steps.map(({ kind }, at) => STEP_CODE[kind].replaceAll("F", `f${at}`).replaceAll("S", `s${at}`));
  const loop = `${ORIGIN_CODE[origin.kind]}body:{${body.join("")}if(!is(v))refuse(v,n);n++;total=add(total,v)}if(done)break}`;
  return `({values,count,make,first,step},steps,add,total,is,refuse)=>{${setup.join("")}let done=false,n=0;${loop}return total}`;
}

/** Pipelines past these limits run uncompiled, so that a program which builds them at will cannot fill memory. */
const MAX_STEPS = 16;
const MAX_SHAPES = 256;

const loops = /* @__PURE__ */ new Map<number, LoopChooser<Fold>>();

/** The fold for a pipeline. Those with the same owner and the same kinds of origin and step share one. */
export function pipelineFold(origin: Origin, steps: readonly Stage[], owner: object): Fold {
  if (steps.length > MAX_STEPS) return foldBySinks;
  let shape = ORIGIN_KINDS.indexOf(origin.kind) + 1;
  for (const { kind } of steps) shape = shape * 8 + STEP_KINDS.indexOf(kind);
  if (!loops.has(shape) && loops.size < MAX_SHAPES) loops.set(shape, defineLoop(foldBySinks, sourceOf(origin, steps)));
  return (
    loops.get(shape)?.(owner, { length: origin.count === Infinity ? ITERABLE_WORK : origin.count }, 0) ?? foldBySinks
  );
}
