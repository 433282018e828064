import type { Convertible, FormatOptions, Mixed, Real } from "../../src/index.js";
import { hasTrait, mixed, NumericError } from "../../src/index.js";
import type { Hooks } from "../../src/toolkit/index.js";
import { DESCRIPTION, describe, inRecording } from "../../src/toolkit/index.js";
import { rational } from "../rational/rational.js";
import { asPrinted } from "./factors.js";

/** A boxed backend, as its boxes use it. */
export type Boxes = Real<Box> & {
  readonly part: Real<unknown>;
  readonly join: (parts: readonly unknown[]) => Box;
};

const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
const OPTIONAL_METHODS = ["div", "neg", "abs", "compare", "format", "toNumber"];

/** The unit of a backend, or of the one that it wraps. */
function labelOf({ hooks, part }: { readonly hooks?: Hooks; readonly part?: object }): string | undefined {
  return hooks?.unit ?? (part && labelOf(part));
}

/** A value with its backend. Only `raw` and `type` are seen by deep equality, so that policy plays no part in it. */
export class Box {
  declare readonly raw: unknown;
  /** The name of the backend of `raw`. */
  declare readonly type: string;
  readonly #backend: Boxes;

  constructor(backend: Boxes, raw: unknown, type: string) {
    this.raw = raw;
    this.type = type;
    this.#backend = backend;
    Object.freeze(this);
  }

  /** The backend of a box, or `undefined` for anything else. */
  static backendOf(value: unknown): Boxes | undefined {
    return typeof value === "object" && value !== null && #backend in value ? value.#backend : undefined;
  }

  add(other: Box): Box {
    return inRecording(this.#backend).add(this, other);
  }

  sub(other: Box): Box {
    return inRecording(this.#backend).sub(this, other);
  }

  mul(factor: unknown): Box {
    return scaled(inRecording(this.#backend), this, "mul", factor);
  }

  div(divisor: unknown): Box {
    return scaled(inRecording(this.#backend), this, "div", divisor);
  }

  neg(): Box {
    return inRecording(this.#backend).neg(this);
  }

  abs(): Box {
    return inRecording(this.#backend).abs(this);
  }

  compare(other: Box): -1 | 0 | 1 {
    return inRecording(this.#backend).compare(this, other);
  }

  equals(other: Box): boolean {
    return inRecording(this.#backend).equals(this, other);
  }

  format(options?: FormatOptions): string {
    return inRecording(this.#backend).format(this, options);
  }

  toNumber(): number {
    return inRecording(this.#backend).toNumber(this);
  }

  toString(): string {
    return this.format?.() ?? describe(this.raw);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** The last scaling: by boxes of one backend, or by one plain factor, which is `value` in its own. */
let latest:
  | {
      own: Boxes;
      other: Boxes | undefined;
      factor: unknown;
      value: unknown;
      arithmetic: Mixed<unknown, unknown, unknown>;
    }
  | undefined;

/** A product or a quotient, rounded once to the format of `box`. */
function scaled(own: Boxes, box: Box, member: "mul" | "div", by: unknown): Box {
  const other = Box.backendOf(by);
  // Inside `compile` a plain factor may be a stand-in, which fractions read as it prints once it has a value.
  if (!other && typeof by === "object" && hasTrait(own.part, "Scaled") && inRecording(rational) !== rational)
    return own.join([mixed(own.part, rational)[member](box.raw, inRecording(rational).from(by as never))]);
  // A program mostly scales by one rate again and again, and finding the way to do that is most of the work.
  if (latest?.own !== own || latest.other !== other || (!other && !Object.is(latest.factor, by))) {
    if (other ? labelOf(other) !== undefined : typeof by !== "number" && typeof by !== "bigint") {
      const wayOut = other ? `; to say what the result is, use mixed(A, B, Result).${member}` : "";
      const reason = `the operand must be a number, a bigint or a box without a unit, not ${describe(by)}${wayOut}`;
      throw new NumericError("invalid-argument", reason, { call: `(${describe(box)}).${member}` });
    }
    if (other && (by as Box).type === box.type) return own[member](box, by as Box);
    const [N, value] = other ? [other.part] : asPrinted(by as number | bigint);
    latest = {
      own,
      other,
      factor: other ? undefined : by,
      value,
      arithmetic: mixed(own.part, N as Convertible<unknown>),
    };
  }
  return own.join([latest.arithmetic[member](box.raw, other ? (by as Box).raw : latest.value)]);
}

const classes = /* @__PURE__ */ new Map<string, typeof Box>();

function createClass(lacking: readonly string[]): typeof Box {
  // These are not in `Box` itself, since a bundler keeps any class that has a computed key.
  const Class = class extends Box {
    [Symbol.toPrimitive](hint: string): string {
      if (hint === "string") return this.toString();
      const wayOut = "use its methods, such as add, compare and toNumber, or a template for text";
      throw new NumericError(
        "invalid-argument",
        `an operator or Number cannot take the box ${describe(this)}; ${wayOut}`,
      );
    }

    get [DESCRIPTION](): string {
      const label = labelOf(Box.backendOf(this) as Boxes);
      return label ? `${this.toString()} ${label}` : this.toString();
    }

    [INSPECT](): string {
      return this[DESCRIPTION];
    }
  };
  for (const name of lacking) Object.defineProperty(Class.prototype, name, { value: undefined });
  return Object.defineProperty(Class, "name", { value: "Box" });
}

/** The class of the boxes over a backend, which has only the methods that the backend has. */
export function boxClassFor(N: object): typeof Box {
  const lacking = OPTIONAL_METHODS.filter((name) => !(name in N));
  if (!classes.has(`${lacking}`)) classes.set(`${lacking}`, createClass(lacking));
  return classes.get(`${lacking}`) as typeof Box;
}
