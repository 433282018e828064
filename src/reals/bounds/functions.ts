import { NumericError } from "../../core/errors/numeric-error.js";
import type { Constants, FullElementary } from "../../core/traits/elementary.js";
import { lowestTerms } from "../../exact/ratios.js";
import { divideRounded } from "../../exact/rounding/integers.js";
import type { Bounds, BoundsArithmetic } from "./arithmetic.js";
import { exactBounds, holdsZero, Unsettled, wholeBounds, wholeIn } from "./arithmetic.js";
import type { Attempt, End } from "./ends.js";
import { compareEnds, endOf, infiniteEnd, ratioOfEnd, scaleOfEnd } from "./ends.js";
import { angleOfEnd, expOfEnd, logOfEnd, piBounds, rootOfEnd, sineOfEnd } from "./kernels.js";

type Unary = (x: Bounds) => Bounds;

/** A power whose exponent has a denominator up to this is taken as a root, which finds results that are exact. */
const MOST_DEGREE = 16n;

/** Throws unless a rule holds throughout some bounds. Where it holds in part, narrower bounds may decide. */
function requireThroughout(atAll: boolean, throughout: boolean, rule: string): void {
  if (throughout) return;
  const error = new NumericError("domain", `${rule}; check or clamp it first`);
  throw atAll ? new Unsettled(error) : error;
}

/** The elementary functions on bounds. Formulas that cancel are harmless here: they only call for more precision. */
export function boundsFunctions(
  attempt: Attempt,
  { add, sub, mul, div, neg, abs, min, max, hull, round, raise }: BoundsArithmetic,
): FullElementary<Bounds> & { readonly constant: (name: keyof Constants<Bounds>) => Bounds } {
  const [zero, one, two] = [0, 1, 2].map((value) => wholeBounds(value));
  const half = wholeBounds(1, -1);
  const pi = (): Bounds => piBounds(attempt);
  const rising =
    (at: (end: End) => Bounds): Unary =>
    ({ low, high }) =>
      low === high ? at(low) : { low: at(low).low, high: at(high).high };
  /** A rising function that is written in terms of others. Each end goes through by itself, which keeps it tight. */
  const risingBy = (formula: Unary): Unary =>
    rising((end) => (end.denominator === 0n ? { low: end, high: end } : formula(exactBounds(end))));
  const root = (x: Bounds, degree: number): Bounds => {
    requireThroughout(x.high.numerator >= 0n, x.low.numerator >= 0n, "the argument must not be negative");
    return rising((end) => rootOfEnd(attempt, end, degree))(x);
  };
  const sqrt: Unary = (x) => root(x, 2);
  const odd = (positive: Unary): Unary => risingBy((x) => (x.low.numerator < 0n ? neg(positive(neg(x))) : positive(x)));
  const exp = rising((end) => expOfEnd(attempt, end));
  const atan = rising((end) => angleOfEnd(attempt, end));
  const log: Unary = (x) => {
    requireThroughout(
      x.high.numerator > 0n,
      x.high.numerator > 0n && x.low.numerator >= 0n,
      "the argument must be above zero",
    );
    return rising((end) => logOfEnd(attempt, end))(x);
  };
  const logTo =
    (base: Bounds): Unary =>
    (x) => {
      const result = div(log(x), log(base));
      const whole = x.low === x.high ? wholeIn(round(result)) : undefined;
      const power = whole !== undefined && holdsZero(sub(result, wholeBounds(whole))) && raise(base, whole);
      return power && power.low === power.high && compareEnds(power.low, x.low) === 0 ? wholeBounds(whole) : result;
    };
  /** The sine of π × an end plus some quarter turns. Whole turns are taken off exactly, so zeros and crests are exact. */
  const halfTurnsOf = (end: End, quarters: 0 | 1): Bounds => {
    if (scaleOfEnd(end) < -2) return wave(quarters)(mul(exactBounds(end), pi()));
    if (end.exponent > 0x2_0000) return hull(neg(one), one);
    const { numerator, denominator } = ratioOfEnd(end);
    const passed = divideRounded(2n * numerator, denominator, "halfEven");
    const rest = exactBounds(
      endOf({ numerator: 2n * numerator - passed * denominator, denominator: 2n * denominator }),
    );
    const quadrant = Number(passed & 3n) + quarters;
    const size = wave((quadrant & 1) as 0 | 1)(mul(rest, pi()));
    return quadrant & 2 ? neg(size) : size;
  };
  const wave =
    (quarters: 0 | 1, inHalfTurns = false): Unary =>
    (x) => {
      const at = (end: End): Bounds => (inHalfTurns ? halfTurnsOf(end, quarters) : sineOfEnd(attempt, end, quarters));
      const full = hull(neg(one), one);
      if (x.low === x.high) return min(max(at(x.low), neg(one)), one);
      const turns = add(div(x, inHalfTurns ? half : mul(pi(), half)), wholeBounds(quarters));
      const [first, last] = [turns.low, turns.high].map((end, side) =>
        end.denominator === 0n ? undefined : wholeIn(round(exactBounds(end), side === 0 ? "ceil" : "floor")),
      );
      if (first === undefined || last === undefined || last - first > 3n) return full;
      let result = hull(at(x.low), at(x.high));
      for (let turn = first; turn <= last; turn++) if (turn & 1n) result = hull(result, turn & 2n ? neg(one) : one);
      return min(max(result, neg(one)), one);
    };
  const [sin, cos] = [wave(0), wave(1)];
  const fromMinusOneToOne = (x: Bounds): Bounds => {
    const { low, high } = sub(one, abs(x));
    requireThroughout(high.numerator >= 0n, low.numerator >= 0n, "the argument must be from -1 to 1");
    return x;
  };
  const arcSine = risingBy((x) => mul(two, atan(div(x, add(one, sqrt(sub(one, mul(x, x))))))));
  const arcCosineOfOpposite = risingBy((x) =>
    holdsZero(sub(one, x)) ? pi() : mul(two, atan(sqrt(div(add(one, x), sub(one, x))))),
  );
  const pow = (x: Bounds, y: Bounds): Bounds => {
    const whole = wholeIn(y);
    if (whole !== undefined) return raise(x, whole);
    requireThroughout(
      x.high.numerator >= 0n || y.low !== y.high,
      x.low.numerator >= 0n,
      "a negative base needs a whole exponent",
    );
    if (x.high.numerator === 0n) {
      requireThroughout(y.high.numerator > 0n, y.low.numerator > 0n, "zero has no negative power");
      return zero;
    }
    const { numerator, denominator } =
      y.low === y.high && Math.abs(y.low.exponent) < 64 ? lowestTerms(ratioOfEnd(y.low)) : infiniteEnd(1);
    if (denominator > 0n && denominator <= MOST_DEGREE) return raise(root(x, Number(denominator)), numerator);
    return exp(mul(y, log(x)));
  };
  const hyperbolic =
    (join: typeof add): Unary =>
    (x) =>
      mul(half, join(exp(x), exp(neg(x))));
  const hyperbolicTangent = rising((end) => {
    const x = { low: end, high: end };
    return sub(one, div(two, add(exp(add(x, x)), one)));
  });
  return {
    ...{ sqrt, exp, log, sin, cos, atan, pow },
    constant: (name) => (name === "e" ? exp(one) : mul(name === "pi" ? one : two, pi())),
    expm1: (x) => sub(exp(x), one),
    log1p: (x) => log(add(x, one)),
    asinh: odd((x) => log(add(x, sqrt(add(mul(x, x), one))))),
    acosh: (x) => {
      const { low, high } = sub(x, one);
      requireThroughout(high.numerator >= 0n, low.numerator >= 0n, "the argument must be at least 1");
      return risingBy((end) => log(add(end, sqrt(mul(sub(end, one), add(end, one))))))(x);
    },
    atanh: (x) => mul(half, sub(log(add(one, fromMinusOneToOne(x))), log(sub(one, x)))),
    sinPi: wave(0, true),
    cosPi: wave(1, true),
    cbrt: odd((x) => root(x, 3)),
    hypot: (x, y) => sqrt(add(mul(x, x), mul(y, y))),
    exp2: (x) => pow(two, x),
    log2: logTo(two),
    log10: logTo(wholeBounds(10)),
    tan: (x) => {
      if (holdsZero(cos(x)))
        throw new Unsettled(new NumericError("domain", "the argument holds a pole; narrow it first"));
      return risingBy((end) => div(sin(end), cos(end)))(x);
    },
    asin: (x) => arcSine(fromMinusOneToOne(x)),
    acos: (x) => arcCosineOfOpposite(neg(fromMinusOneToOne(x))),
    atan2: (y, x) => {
      if (x.low.numerator > 0n) return atan(div(y, x));
      if (!holdsZero(y)) return sub(mul(pi(), y.low.numerator > 0n ? half : neg(half)), atan(div(x, y)));
      if (x.high.numerator < 0n && y.low.numerator >= 0n) return add(pi(), atan(div(y, x)));
      return y.low === y.high && x.low.numerator === 0n ? zero : hull(neg(pi()), pi());
    },
    sinh: risingBy(hyperbolic(sub)),
    cosh: (x) => risingBy(hyperbolic(add))(abs(x)),
    tanh: hyperbolicTangent,
    toRadians: (x) => div(mul(x, pi()), wholeBounds(180)),
    toDegrees: (x) => div(mul(x, wholeBounds(180)), pi()),
  };
}
