import type { FormatOptions, Real } from "../../src/index.js";
import { NumericError } from "../../src/index.js";
import { DESCRIPTION, describe, inRecording } from "../../src/toolkit/index.js";
import { localeText, unitIn } from "../../src/toolkit/shared.js";
import { byLaterFactor, scaledRaw } from "./factors.js";

/** A boxed backend, as its boxes use it. */
export type Boxes = Real<Box> & {
  readonly part: Real<unknown>;
  readonly join: (parts: readonly unknown[]) => Box;
};

const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
const TOKEN: unique symbol = /* @__PURE__ */ Symbol("backend");
const OPTIONAL_METHODS = ["div", "neg", "abs", "compare", "format", "toNumber"];

/**
 * Leads from a box to its backend. To deep equality all tokens are the same empty object, so policy plays no part in it.
 * Unlike a private field, it can be read through a Proxy. It holds a function, since deep proxies leave those alone.
 */
export interface Token {
  readonly backend?: () => Boxes;
}

/** The token of a backend's boxes. */
export function tokenOf(backend: Boxes): Token {
  return Object.freeze(Object.defineProperty({}, "backend", { value: () => backend }));
}

function ownBackend(box: Box): Boxes {
  return box[TOKEN]?.backend?.() ?? (box.constructor as Kind).withoutPolicy();
}

/** The backend of a box, or `undefined` for anything else. */
export function backendOf(value: unknown): Boxes | undefined {
  return value instanceof Box ? ownBackend(value) : undefined;
}

/** A value with its backend. */
export class Box {
  declare readonly raw: unknown;
  /** The name of the backend of `raw`. */
  declare readonly type: string;
  declare readonly [TOKEN]?: Token;

  constructor(token: Token, raw: unknown, type: string) {
    // Libraries that copy an object call its constructor with no arguments, and then assign to it.
    if (token === undefined) return;
    this.raw = raw;
    this.type = type;
    this[TOKEN] = token;
    Object.freeze(this);
  }

  get unit(): string | undefined {
    return unitIn(ownBackend(this));
  }

  add(other: Box): Box {
    return inRecording(ownBackend(this)).add(this, other);
  }

  sub(other: Box): Box {
    return inRecording(ownBackend(this)).sub(this, other);
  }

  mul(factor: unknown): Box {
    return scaledBox(this, "mul", factor);
  }

  div(divisor: unknown): Box {
    return scaledBox(this, "div", divisor);
  }

  neg(): Box {
    return inRecording(ownBackend(this)).neg(this);
  }

  abs(): Box {
    return inRecording(ownBackend(this)).abs(this);
  }

  compare(other: Box): -1 | 0 | 1 {
    return inRecording(ownBackend(this)).compare(this, other);
  }

  equals(other: Box): boolean {
    return inRecording(ownBackend(this)).equals(this, other);
  }

  format(options?: FormatOptions): string {
    return inRecording(ownBackend(this)).format(this, options);
  }

  toNumber(): number {
    return inRecording(ownBackend(this)).toNumber(this);
  }

  toString(): string {
    return this.format?.() ?? describe(this.raw);
  }

  toLocaleString(locale?: string | readonly string[], options?: Intl.NumberFormatOptions): string {
    return localeText(ownBackend(this).part, this.raw, locale, options);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** The last backend of factors that was found to have no unit. Looking for one would be a third of a product. */
let latestRates: Boxes | undefined;

/** A product or a quotient, rounded once to the format of `box`. */
function scaled(own: Boxes, box: Box, member: "mul" | "div", by: unknown): Box {
  const { part, join } = own;
  if (typeof by === "number" || typeof by === "bigint") return join([scaledRaw(part, member, box.raw, by)]);
  const other = backendOf(by);
  // Inside `compile` a plain factor may be a stand-in, which is read as it prints once it has a value.
  if (!other && typeof by === "object" && "toRaw" in part && "~join" in part)
    return join([byLaterFactor(part, member, box.raw, by)]);
  if (!other || (other !== latestRates && unitIn(other) !== undefined)) {
    const wayOut = other ? `; to say what the result is, use mixed(A, B, Result).${member}` : "";
    const reason = `the operand must be a number, a bigint or a box without a unit, not ${describe(by)}${wayOut}`;
    throw new NumericError("invalid-argument", reason, { call: `(${describe(box)}).${member}` });
  }
  latestRates = other;
  const factor = by as Box;
  return factor.type === box.type
    ? own[member](box, factor)
    : join([scaledRaw(part, member, box.raw, other.part, factor.raw)]);
}

/** The same as a method, whose error explains a lost policy. */
function scaledBox(box: Box, member: "mul" | "div", by: unknown): Box {
  const own = ownBackend(box);
  try {
    return scaled(inRecording(own), box, member, by);
  } catch (error) {
    const isPolicy = error instanceof NumericError && (error.code === "inexact" || error.code === "overflow");
    if (!isPolicy || own !== (box.constructor as Kind).withoutPolicy() || !("policy" in own)) throw error;
    const reason = `${error.reason}. A deep copy of a box has lost its policy; call revive on its backend`;
    throw new NumericError(error.code, reason, { call: `(${describe(box)}).${member}` });
  }
}

/**
 * What the boxes of one format name as their `constructor`, by which deep equality tells two formats that print alike apart.
 * They are all made by one class, since a class for each format would make every method several times slower.
 */
type Kind = typeof Box & {
  /** The backend of a copy that has lost its token. */
  readonly withoutPolicy: () => Boxes;
};

/** The class of the boxes that have some methods, and the kinds of those by their `type`. */
interface Family {
  readonly Class: typeof Box;
  readonly kinds: Map<string, Kind>;
}

const families = /* @__PURE__ */ new Map<string, Family>();

function createFamily(lacking: readonly string[]): Family {
  const kinds = new Map<string, Kind>();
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
      return this.unit ? `${this.toString()} ${this.unit}` : this.toString();
    }

    [INSPECT](): string {
      return this[DESCRIPTION];
    }
  };
  for (const name of lacking) Object.defineProperty(Class.prototype, name, { value: undefined });
  Object.defineProperty(Class.prototype, "constructor", {
    get(this: Box) {
      return kinds.get(this.type) ?? Class;
    },
  });
  return { Class: Object.defineProperty(Class, "name", { value: "Box" }), kinds };
}

/** The class of the boxes over a backend, which has only the methods that the backend has. */
export function boxClassFor(N: { readonly name: string }, withoutPolicy: () => Boxes): typeof Box {
  const lacking = OPTIONAL_METHODS.filter((name) => !(name in N));
  const { Class, kinds } = families.get(`${lacking}`) ?? createFamily(lacking);
  families.set(`${lacking}`, { Class, kinds });
  const kind = Object.defineProperty(class extends Class {}, "name", { value: "Box" });
  if (!kinds.has(N.name)) kinds.set(N.name, Object.assign(kind, { withoutPolicy }));
  return Class;
}
