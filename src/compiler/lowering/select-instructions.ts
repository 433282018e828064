// Turns expressions into a target's instructions. Whole numbers are asked for by their low bits, so that each step runs in
// the narrowest register that gives the bits which are wanted of it.

import { memo } from "../../core/memo.js";
import type { Rounding } from "../../core/traits/options.js";
import { powerOfTwo } from "../../exact/doubles.js";
import { bitLength } from "../../exact/integers.js";
import type { Expr, FloatInstruction, FloatType } from "./expressions.js";
import {
  add,
  bitsNeeded,
  either,
  equal,
  exponentOf,
  fits,
  float,
  ieee,
  isConstant,
  less,
  max,
  min,
  mul,
  node,
  not,
  rangeOfBits,
  select,
  shiftLeft,
  shiftRight,
  sourceBits,
  sub,
  toFloat,
  whole,
  wrap,
} from "./expressions.js";
import type { Unit, Width } from "./unit.js";
import { Unsupported } from "./unit.js";
import { longDivision, splitProducts, upperWord, wideQuotient } from "./wide-words.js";

/** Whole numbers below 2^this are exact in a double, with room to round them. */
const DOUBLE_BITS = 51;

/** The bits of an estimate in doubles that are sure: a few dozen roundings may spoil the last six of its 53. */
const SURE_BITS = 47;

/** The instructions that round a quotient of doubles. */
const ROUNDERS: Partial<Record<Rounding, FloatInstruction>> = {
  floor: "floor",
  ceil: "ceil",
  trunc: "trunc",
  halfEven: "nearest",
};

/** Writes the expressions of one step, each at most once. */
export class Selector<Register> {
  private readonly unit: Unit<Register>;
  private readonly top: Width;
  private readonly written = new Map<Expr, Partial<Record<Width | "exact", Register>>>();
  private readonly uppers = new Map<Expr, Expr>();
  private readonly expansions = new Map<Expr, Expr>();

  constructor(unit: Unit<Register>) {
    this.unit = unit;
    this.top = unit.widths[unit.widths.length - 1];
  }

  /** The narrowest register that holds an expression, if any does. */
  widthOf(x: Expr): Width | undefined {
    const bits = bitsNeeded(x);
    return this.unit.widths.find((width) => width >= bits);
  }

  /** An expression as a register of its own type. A whole number gets `width`, or the narrowest that holds it. */
  value(x: Expr, width?: Width): Register {
    return x.type === "whole"
      ? this.low(x, width ?? this.widthOf(x) ?? this.unsupported())
      : this.once(x, "exact", () => this.writeOther(x));
  }

  /** A whole number below 2^53 as a double. */
  double(x: Expr): Register {
    return this.once(x, "exact", () => this.writeDouble(x));
  }

  private unsupported(): never {
    throw new Unsupported();
  }

  private once(x: Expr, key: Width | "exact", write: () => Register): Register {
    const known = memo(this.written, x, () => ({}));
    known[key] ??= write();
    return known[key];
  }

  private readonly low = (x: Expr, width: Width): Register => this.once(x, width, () => this.writeLow(x, width));

  private readonly upper = (x: Expr): Expr =>
    memo(this.uppers, x, () =>
      x.kind === "quotient" && x.mode !== "trunc"
        ? this.upper(this.expanded(x))
        : upperWord(x.kind === "quotient" ? { ...x, expand: () => this.expanded(x) } : x, this.upper),
    );

  private expanded(x: Expr & { kind: "quotient" }): Expr {
    return memo(this.expansions, x, x.expand);
  }

  /** The narrowest register in which two numbers compare rightly, and whether it has a sign. */
  private sharedWidth(a: Expr, b: Expr): [Width, boolean] | undefined {
    for (const width of this.unit.widths)
      for (const signed of [true, false]) if (fits(a, width, signed) && fits(b, width, signed)) return [width, signed];
    return undefined;
  }

  private writeLow(x: Expr, width: Width): Register {
    const { unit, low } = this;
    if (x.kind === "constant") return unit.whole(x.min, width);
    if (x.kind === "register") return unit.resize(x.held as Register, width, x.min < 0n);
    const rewritten = unit.rewrite?.(x, width, low);
    if (rewritten !== undefined) return rewritten;
    const own = this.widthOf(x);
    // Narrowing what is in a wide register already would cost more than it saves.
    if (own !== undefined && own < width && sourceBits(x) <= width / 2)
      return unit.resize(low(x, own), width, x.min < 0n);
    const [a, b, c] = x.operands;
    switch (x.kind) {
      case "mul":
        if (exponentOf(b) >= 0)
          return exponentOf(b) < width ? unit.shiftLeft(low(a, width), exponentOf(b)) : unit.whole(0n, width);
        return unit.ring.mul(low(a, width), low(b, width));
      case "add":
      case "sub":
      case "and":
      case "or":
      case "xor":
        return unit.ring[x.kind](low(a, width), low(b, width));
      case "assume":
        return low(a, width);
      case "wrap": {
        const padding = width - bitsNeeded(x);
        if (padding <= 0) return low(a, width);
        return x.min < 0n
          ? unit.shiftRight(unit.shiftLeft(low(a, width), padding), padding, true)
          : unit.ring.and(low(a, width), unit.whole(x.max, width));
      }
      case "select":
        return unit.select(this.value(a), low(b, width), low(c, width));
      case "min":
      case "max": {
        const shared = this.sharedWidth(a, b);
        if (!shared || shared[0] > 32)
          return low(x.kind === "min" ? select(less(b, a), b, a) : select(less(a, b), b, a), width);
        return unit.resize(unit.order[x.kind](low(a, shared[0]), low(b, shared[0]), shared[1]), width, shared[1]);
      }
      case "clamp": {
        const estimate = this.clampedInDoubles(x, a);
        if (estimate) return unit.toWhole(this.value(estimate), width);
        const [least, most] = [whole(x.low), whole(x.high)];
        return low(
          bitsNeeded(a) <= 32
            ? min(max(a, least), most)
            : select(less(a, least), least, select(less(most, a), most, a)),
          width,
        );
      }
      case "shift":
        return this.writeShift(x, a, width);
      case "quotient":
        return this.writeQuotient(x, a, b, width);
      case "dotHalves":
        return low(add(mul(wrap(a, 16, true), wrap(b, 16, true)), mul(shiftRight(a, 16), shiftRight(b, 16))), width);
      case "toWhole":
        return unit.toWhole(this.value(a), width);
      default:
        return this.unsupported();
    }
  }

  /** A saturating product in doubles. One that is too long for them to hold exactly is far out of range anyway. */
  private clampedInDoubles({ low, high }: Expr & { kind: "clamp" }, { rounds }: Expr): Expr | undefined {
    const rounder = rounds && ROUNDERS[rounds.mode];
    if (!rounder || !this.unit.prefersDoubles || rounds.of.kind !== "mul" || bitsNeeded(rounds.of) <= 32)
      return undefined;
    if (bitLength(high - low) + rounds.count > 53 || rounds.of.operands.some((factor) => bitsNeeded(factor) > 32))
      return undefined;
    const product = ieee(
      "mul",
      ieee("mul", toFloat(rounds.of.operands[0]), toFloat(rounds.of.operands[1])),
      powerOfTwo(-rounds.count),
    );
    return ieee(rounder, ieee("min", ieee("max", product, Number(low)), Number(high)));
  }

  private writeShift(x: Expr & { kind: "shift" }, of: Expr, width: Width): Register {
    const { unit, low, top } = this;
    const { count } = x;
    const exact = this.widthOf(of);
    const enough = unit.widths.find((each) => each >= width + count);
    const narrowest = Math.min(exact ?? Infinity, enough ?? Infinity);
    // Halves pay where a wider product has no register, or takes twice the vectors.
    if (
      count <= width / 2 &&
      width >= 32 &&
      narrowest > width &&
      (narrowest > top || unit.prefersDoubles) &&
      (of.kind === "mul" || of.kind === "add")
    ) {
      const [upper, lower] = splitProducts(of, width / 2);
      if (bitsNeeded(lower) <= width && !isConstant(upper, 0n))
        return low(add(shiftLeft(upper, width / 2 - count), shiftRight(lower, count)), width);
    }
    if (enough !== undefined && enough <= narrowest)
      return unit.resize(unit.shiftRight(low(of, enough), count, false), width, false);
    if (exact !== undefined)
      return unit.resize(unit.shiftRight(low(of, exact), Math.min(count, exact - 1), of.min < 0n), width, of.min < 0n);
    if (top === 32) return unit.toWhole(this.shiftAsDouble(of, count), width);
    if (unit.prefersDoubles || (count + width > 128 && bitsNeeded(of) > 128)) return this.unsupported();
    if (count >= 64) return low(shiftRight(wrap(this.upper(of), 64, of.min < 0n), count - 64), width);
    return low(add(shiftLeft(this.upper(of), 64 - count), shiftRight(wrap(of, 64, false), count)), width);
  }

  private dividesInDoubles({ mode, operands }: Expr & { kind: "quotient" }): boolean {
    return (
      (this.unit.prefersDoubles || mode !== "trunc") &&
      mode in ROUNDERS &&
      operands.every((operand) => bitsNeeded(operand) <= DOUBLE_BITS)
    );
  }

  private writeQuotient(x: Expr & { kind: "quotient" }, n: Expr, d: Expr, width: Width): Register {
    const { unit, low } = this;
    if (this.dividesInDoubles(x)) return unit.toWhole(this.double(x), width);
    if (x.mode !== "trunc") return low(this.expanded(x), width);
    if (!unit.divide || !unit.leadingZeros || !unit.shiftBy) return this.unsupported();
    const [own, signed] = this.sharedWidth(n, d) ?? [];
    // The least number over −1 would trap.
    const wider =
      own && signed && n.min < 0n && d.min < 0n && !fits(x, own, true) ? (own === 32 ? 64 : undefined) : own;
    if (wider) return unit.resize(unit.divide(low(n, wider), low(d, wider), signed === true), width, signed === true);
    if (n.min < 0n || d.min < 0n) return low(this.expanded(x), width);
    const [rest, bottom, divisor] = [wideQuotient(n, d, this.upper).rest, n, d].map((word) => low(word, 64));
    const spare = unit.leadingZeros(divisor);
    const carried = unit.shiftRight(unit.shiftBy(bottom, unit.ring.sub(unit.whole(63n, 64), spare), "right"), 1, false);
    const words = [
      unit.ring.or(unit.shiftBy(rest, spare, "left"), carried),
      unit.shiftBy(bottom, spare, "left"),
      unit.shiftBy(divisor, spare, "left"),
    ];
    const [first, second, third] = words.map((held) =>
      node({ kind: "register", held }, "whole", [], ...rangeOfBits(64, false)),
    );
    return low(longDivision(first, second, third), width);
  }

  private writeDouble(x: Expr): Register {
    const { unit } = this;
    if (x.kind === "constant") return unit.float(Number(x.min), "f64");
    const [a, b, c] = x.operands;
    if (x.kind === "quotient" && this.dividesInDoubles(x)) {
      const quotient = unit.ieee.div(this.double(a), this.double(b));
      return unit.ieee[ROUNDERS[x.mode] as FloatInstruction](quotient, quotient);
    }
    const own = this.widthOf(x);
    if (own !== undefined && (own <= 32 || !unit.prefersDoubles))
      return unit.toFloat(this.low(x, own), "f64", fits(x, own, true));
    if (bitsNeeded(x) > 53) return this.unsupported();
    switch (x.kind) {
      case "add":
      case "sub":
      case "mul":
      case "min":
      case "max":
        return unit.ieee[x.kind](this.double(a), this.double(b));
      case "select":
        return unit.select(this.value(a), this.double(b), this.double(c));
      case "shift":
        return this.shiftAsDouble(a, x.count);
      case "quotient":
        return x.mode === "trunc" ? this.unsupported() : this.double(this.expanded(x));
      case "assume":
        if (bitsNeeded(a) <= 53) return this.double(a);
        break;
      default:
    }
    return own !== undefined && bitsNeeded(x) <= DOUBLE_BITS
      ? unit.toFloat(this.low(x, own), "f64", true)
      : this.unsupported();
  }

  /** A polynomial too wide for a double is computed twice: roughly in doubles, and exactly in its low word. Together those hold all its bits. */
  private shiftAsDouble(x: Expr, count: number): Register {
    if (bitsNeeded(x) <= 53) return this.value(ieee("floor", ieee("mul", toFloat(x), powerOfTwo(-count))));
    if (bitsNeeded(x) - count > 53) return this.unsupported();
    let reach = 0;
    const estimate = (part: Expr): Expr => {
      const bits = bitsNeeded(part);
      if (bits <= 53) return toFloat(part);
      reach = Math.max(reach, bits);
      return part.kind === "add" || part.kind === "sub" || part.kind === "mul"
        ? ieee(part.kind, ...part.operands.map(estimate))
        : part.kind === "constant"
          ? float(Number(part.min))
          : this.unsupported();
    };
    const known = Math.min(count, 32);
    const multiple = ieee("sub", estimate(x), toFloat(wrap(x, known, false)));
    // The estimate must be off by well under half of the least bit that is not known.
    if (reach - SURE_BITS > known) return this.unsupported();
    const exact = ieee("floor", ieee("add", ieee("mul", multiple, powerOfTwo(-known)), 0.5));
    return this.value(count > known ? ieee("floor", ieee("mul", exact, powerOfTwo(known - count))) : exact);
  }

  private writeOrder(kind: "less" | "equal", a: Expr, b: Expr): Register {
    const { unit, low } = this;
    const shared = this.sharedWidth(a, b);
    if (!shared && this.top === 32 && bitsNeeded(a) <= 53 && bitsNeeded(b) <= 53)
      return unit.ieee[kind](this.double(a), this.double(b));
    if (kind === "less" && (shared?.[0] ?? 64) === 64 && this.top === 64) {
      // A shift with a sign is slow in wide lanes, and a constant can be shifted instead.
      if (a.kind === "shift" && b.kind === "constant" && bitsNeeded(a.operands[0]) <= 64)
        return this.value(less(a.operands[0], shiftLeft(b, a.count)));
      if (b.kind === "shift" && a.kind === "constant" && bitsNeeded(b.operands[0]) <= 64)
        return this.value(less(whole(((a.min + 1n) << BigInt(b.count)) - 1n), b.operands[0]));
    }
    if (shared && shared[0] === 64 && [a, b].some((side) => side.kind === "quotient" && this.dividesInDoubles(side)))
      return unit.ieee[kind](this.double(a), this.double(b));
    if (shared) return unit.order[kind](low(a, shared[0]), low(b, shared[0]), shared[1]);
    if (kind === "equal") return this.value(not(either(less(a, b), less(b, a))));
    const gap = sub(a, b);
    if (this.top === 32) return unit.ieee.less(this.shiftAsDouble(gap, 32), unit.float(0, "f64"));
    if (unit.prefersDoubles) return this.unsupported();
    if (bitsNeeded(gap) > 128) {
      if (!fits(a, 128, false) || !fits(b, 128, false)) return this.unsupported();
      const [[aUpper, aLower], [bUpper, bLower]] = [a, b].map((side) =>
        [this.upper(side), side].map((word) => wrap(word, 64, false)),
      );
      return this.value(select(equal(aUpper, bUpper), less(aLower, bLower), less(aUpper, bUpper)));
    }
    return this.value(less(wrap(this.upper(gap), 64, true), whole(0)));
  }

  private writeOther(x: Expr): Register {
    const { unit } = this;
    const [a, b = a, c] = x.operands;
    switch (x.kind) {
      case "constant":
        return x.type === "truth" ? unit.truth(x.min === 1n) : unit.float(x.float as number, x.type as FloatType);
      case "register":
        return x.held as Register;
      case "less":
      case "equal":
        return this.writeOrder(x.kind, a, b);
      case "both":
      case "either":
      case "not":
        return unit.logic[x.kind](this.value(a), this.value(b));
      case "select":
        return unit.select(this.value(a), this.value(b), this.value(c));
      case "float":
        return unit.ieee[x.instruction](this.value(a), this.value(b));
      case "toFloat":
        if (a.type !== "whole") return unit.toFloat(this.value(a), x.type as FloatType, true);
        if (x.type === "f32" && fits(a, 32, true)) return unit.toFloat(this.low(a, 32), "f32", true);
        return x.type === "f64" ? this.double(a) : unit.toFloat(this.double(a), "f32", true);
      default:
        return this.unsupported();
    }
  }
}
