// The rules that every graph of the compiler must keep, written apart from the passes that make graphs.

const layoutOf = (type) =>
  typeof type === "object" ? (type.ieee754 ? `f${type.ieee754}` : `${type.signed ? "i" : "u"}${type.bits}`) : type;

/** An index is a plain number, so `number` takes one as it is. */
const agree = (given, wanted) => !given || !wanted || given === wanted || (given === "u31" && wanted === "f64");

/** What a step gives, if that shows in the graph: a layout such as "i32", "truth", "array" or "tuple". */
function typeOf(step, typeOfOperand) {
  const { kind, value, operation, operands } = step;
  if (kind === "constant") return typeof value === "boolean" ? "truth" : undefined;
  if (kind === "select") {
    const [yes, no] = operands.slice(1).map((arm) => typeOfOperand(arm));
    return yes ?? no;
  }
  if (operation?.form === "call") return layoutOf(operation.gives);
  if (operation?.form === "loop" || operation?.form === "block") return "tuple";
  const tuple = operation?.form === "pick" ? operands[0].operation : undefined;
  return tuple?.form === "loop" && operation.index >= tuple.states ? "array" : undefined;
}

function* faultsOfStep(step, type) {
  const { kind, operation, operands, guard } = step;
  if (!agree(type(guard), "truth")) yield "has a guard that is no truth value";
  if (operation?.form !== "pick" && operands.some((operand) => type(operand) === "tuple")) yield "takes a tuple";
  if (kind === "select") {
    const [test, yes, no] = operands.map(type);
    if (!agree(test, "truth")) yield `tests a ${test}`;
    // A function may return values of two formats.
    const isResult = /^result/.test(step.value) && /\d/.test(yes) && /\d/.test(no);
    if (!isResult && !agree(yes, no) && !agree(no, yes)) yield `chooses between ${yes} and ${no}`;
  } else if (operation.form === "call") {
    if (operands.length !== operation.takes.length) yield "has the wrong number of operands";
    for (const [at, operand] of operands.entries())
      if (operation.signature && !agree(type(operand), layoutOf(operation.takes[at])))
        yield `takes a ${type(operand)} for a ${layoutOf(operation.takes[at])}`;
  } else if (operation.form === "pick") {
    if (!(operation.index < operands[0].operation?.body?.results.length)) yield "picks what its operand does not have";
  } else if (operation.form === "read") {
    if (!agree(type(operands[0]), "array") || !/^(u31|i32|undefined)$/.test(type(operands[1])))
      yield "reads no array, or by no index";
  } else if (operation.body) {
    if (operands.length !== operation.body.inputs.length) yield "has other operands than its body has inputs";
    if (operation.form === "loop" && operation.body.results.length !== operation.states + operation.outputs.length)
      yield "has a body with the wrong number of results";
  }
}

/** The first rule that a graph breaks, if any. The bodies of its loops were checked when they were made. */
export function faultIn({ inputs, steps, results }) {
  const types = new Map(inputs.map((input) => [input, undefined]));
  const isInScope = (step) => step.kind === "constant" || types.has(step);
  const type = (step) => (types.has(step) ? types.get(step) : typeOf(step));
  for (const step of steps) {
    const name = `step ${step.id} (${step.operation?.label ?? "a select"})`;
    if (types.has(step)) return `${name} comes twice`;
    if (![step.guard, ...step.operands].every(isInScope)) return `${name} uses a step that is not in scope`;
    for (const fault of faultsOfStep(step, type)) return `${name} ${fault}`;
    types.set(step, typeOf(step, type));
  }
  return results.every(isInScope) ? undefined : "a result is not in scope";
}
