import { NumericError } from "../../core/errors/numeric-error.js";
import { memo } from "../../core/memo.js";
import { RECORD, type Recorder } from "../../core/recording.js";
import { MACHINE_MEMBERS, type Member, type Operation } from "../graph/graph.js";
import { memberOperation } from "../graph/operations.js";
import { type Screenable, testOf } from "../templates/check-elements.js";
import { isRecord } from "./shapes.js";
import { type Term, termOf, unrecordable } from "./symbols.js";
import { Tracer } from "./tracer.js";

type Run = (...operands: unknown[]) => unknown;

/** Members whose results are neither values nor outcomes, so that nothing could stand for them. */
const QUERIES = /^(toNumber|toRatio|toRaw|toBytes|format|split|pack|report)$/;

/** Members besides `equals` that return a truth value, which the function may branch on. */
const TESTS = /^(contains|closerThan)$/;

const expectation: Run = (holds, ...operands) => {
  if (!(holds as Run)(...operands)) throw new NumericError("domain", "the recording does not cover these values");
};
const listOf: Run = (...elements) => elements;
const recordOf: Run = (...entries) =>
  Object.fromEntries(entries.flatMap((key, index) => (index % 2 === 0 ? [[key, entries[index + 1]]] : [])));

function arityOf(member: Member): number {
  return member === "mulAdd" || member === "clamp"
    ? 3
    : member === "neg" || member === "abs" || member === "sqrt"
      ? 1
      : 2;
}

/** One recording: its tracer, and the symbolic twins of the backends that the function meets. */
export class Recording {
  readonly tracer: Tracer;
  private readonly twins = new Map<object, object>();
  private readonly calls = new Map<Run, Operation>();
  private readonly tests = new Map<Run, Operation[]>();
  private readonly members = new Map<object, Map<Run, Operation>>();
  private readonly folded = new Map<string, unknown>();

  constructor(N: object) {
    this.tracer = new Tracer(this.recorderFor(N));
  }

  /** Whether a symbol is anywhere in an operand. */
  private isSymbolic(operand: unknown, depth = 0): boolean {
    if (typeof operand !== "object" || operand === null) return false;
    if (termOf(operand)) return true;
    const isNest = depth < 4 && (Array.isArray(operand) || (isRecord(operand) && !("zero" in operand)));
    return isNest && Object.values(operand).some((part) => this.isSymbolic(part, depth + 1));
  }

  /** The term of an operand. An array or record with symbols in it gets a step that assembles it. */
  private readonly termFor = (operand: unknown): Term => {
    if (termOf(operand) || !this.isSymbolic(operand)) return this.tracer.termFor(operand);
    const whole = Array.isArray(operand)
      ? this.call(listOf, operand)
      : this.call(recordOf, Object.entries(operand as object).flat());
    return this.tracer.termFor(whole);
  };

  private hasSymbols(operands: readonly unknown[]): boolean {
    for (let index = 0; index < operands.length; index++) if (this.isSymbolic(operands[index])) return true;
    return false;
  }

  private call(run: Run, operands: readonly unknown[]): unknown {
    if (!this.hasSymbols(operands)) return run(...operands);
    return this.tracer.apply(
      memo(this.calls, run, () => ({ run, total: false })),
      operands.map(this.termFor),
    );
  }

  /** Whether machine code could take these operands. A constant that is no value would be cut to one in silence. */
  private areValues(N: object, operands: readonly unknown[]): boolean {
    const is = testOf(N);
    return operands.every((operand) => termOf(operand) || is(operand));
  }

  private operationOf(N: object, member: Member, run: Run): Operation {
    return memo(
      memo(this.members, N, () => new Map()),
      run,
      () => memberOperation(N, member, run),
    );
  }

  private callMember(N: object, member: Member, run: Run, operands: readonly unknown[]): unknown {
    const arity = arityOf(member);
    // `reduce` and `map` pass an index and a list as well.
    const used = operands.length > arity ? operands.slice(0, arity) : operands;
    if (used.length < arity || !this.hasSymbols(used) || !this.areValues(N, used)) return this.call(run, used);
    return this.tracer.apply(this.operationOf(N, member, run), used.map(this.termFor));
  }

  /** Every path repeats the steps before its branches, so the commonest one, on two symbols, has a short way. */
  private twinOfOperation(N: object, member: Member, run: Run): Run {
    const { tracer } = this;
    const isBinary = arityOf(member) === 2;
    let operation: Operation | undefined;
    return (...operands) => {
      if (!isBinary || !termOf(operands[0]) || !termOf(operands[1])) return this.callMember(N, member, run, operands);
      operation ??= this.operationOf(N, member, run);
      return tracer.apply(operation, [tracer.termFor(operands[0]), tracer.termFor(operands[1])]);
    };
  }

  private test(holds: Run, operands: readonly unknown[], N?: object): boolean {
    if (!this.hasSymbols(operands)) return holds(...operands) as boolean;
    const make = (): Operation[] => [N ? memberOperation(N, "equals", holds) : { run: holds, total: false }];
    return this.tracer.branch(memo(this.tests, holds, make), operands.map(this.termFor)) === 0;
  }

  private order(compare: Run, a: unknown, b: unknown, N?: object): -1 | 0 | 1 {
    if (!this.hasSymbols([a, b])) return compare(a, b) as 0;
    const tests = memo(this.tests, compare, () => {
      const operation = (member: Member, run: Run): Operation =>
        N ? memberOperation(N, member, run) : { run, total: false };
      const tie = operation("tie", (x, y) => compare(x, y) === 0);
      const less = operation("less", (x, y) => (compare(x, y) as number) < 0);
      // An order between two formats cannot take its operands the other way round.
      return [less, tie, N ? less : operation("less", (y, x) => (compare(x, y) as number) > 0)];
    });
    return (this.tracer.branch(tests, [this.termFor(a), this.termFor(b)]) - 1) as 0;
  }

  /** Makes a value from constants. Each run gets the same object, so that paths stay alike. */
  private make(N: object, run: Run, operands: readonly unknown[]): unknown {
    if (this.hasSymbols(operands)) return this.call(run, operands);
    const key = [run, ...operands].map((part) => this.tracer.termFor(part).id).join();
    if (this.folded.has(key)) return this.folded.get(key);
    const value = run(...operands);
    if ((N as Screenable).is && testOf(N)(value)) this.folded.set(key, value);
    return value;
  }

  private recorderFor(real: object): Recorder {
    const record = (algorithm: Run, ...operands: unknown[]): unknown => this.call(algorithm, [real, ...operands]);
    return Object.assign(record, {
      real,
      step: (run: Run, operands: unknown[], member?: Member) =>
        member ? this.callMember(real, member, run, operands) : this.call(run, operands),
      test: (holds: Run, operands: unknown[]) => this.test(holds, operands),
      order: (compare: Run, a: unknown, b: unknown) => this.order(compare, a, b),
      expect: (holds: Run, operands: unknown[]) => this.call(expectation, [holds, ...operands]),
      asValue: (result: unknown) => result,
      symbolic: (N: object) => this.symbolic(N),
    }) as unknown as Recorder;
  }

  private twinOfMember(N: object, name: string, run: Run): Run {
    const refuse = (): never => this.tracer.origin.abort(unrecordable(`use ${name} on its inputs`));
    const own = (operands: unknown[]): object | undefined => (this.areValues(N, operands) ? N : undefined);
    if (name === "with") return (options) => this.symbolic(run(options) as object);
    if (name === "is") return (value) => termOf(value) !== undefined || run(value);
    if (name === "compare") return (a, b) => this.order(run, a, b, own([a, b]));
    if (name === "equals") return (a, b) => this.test(run, [a, b], own([a, b]));
    if (TESTS.test(name)) return (...operands) => this.test(run, operands);
    if (QUERIES.test(name)) return (...operands) => (this.hasSymbols(operands) ? refuse() : run(...operands));
    if (MACHINE_MEMBERS.includes(name as Member)) return this.twinOfOperation(N, name as Member, run);
    return (...operands) => this.make(N, run, operands);
  }

  /** A backend that notes each operation on symbols instead of doing it. */
  symbolic(N: object): object {
    return memo(this.twins, N, () => {
      const twin: Record<PropertyKey, unknown> = { [RECORD]: this.recorderFor(N) };
      for (const name in N) {
        const member: unknown = N[name as keyof object];
        twin[name] = typeof member === "function" ? this.twinOfMember(N, name, member as Run) : member;
      }
      return Object.freeze(twin);
    });
  }
}
