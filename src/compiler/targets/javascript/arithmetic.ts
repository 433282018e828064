// A machine's operations as JavaScript expressions. Operands are names or literals, so they may be repeated; `q` and `r`
// are scratch variables. `call` is the text that calls the backend's own member, which words any error.

import type { Machine, TwosComplement } from "../../../core/traits/hooks.js";
import { powerOfTwo } from "../../../exact/doubles.js";
import { roundingBias } from "../../../exact/rounding/bias.js";
import { wordRange } from "../../../exact/rounding/words.js";
import type { Member } from "../../graph/graph.js";

/** The members of `Math` that the expressions use by their bare names. */
export const MATH_NAMES = "imul,floor,ceil,trunc,fround,abs,min,max,sqrt";

type Texts = Partial<Record<Member, () => string | false>>;

function floatTexts(bits: number, [a, b]: readonly string[]): Texts {
  const narrow = (double: string) => (): string => (bits === 32 ? `fround(${double})` : double);
  return {
    add: narrow(`${a}+${b}`),
    sub: narrow(`${a}-${b}`),
    mul: narrow(`${a}*${b}`),
    div: narrow(`${a}/${b}`),
    sqrt: narrow(`sqrt(${a})`),
    neg: () => `-${a}`,
    abs: () => `abs(${a})`,
    min: () => `min(${a},${b})`,
    max: () => `max(${a},${b})`,
    equals: () => `${a}===${b}`,
    // `compare` puts NaN last.
    less: () => `${a}<${b}||${b}!==${b}&&${a}===${a}`,
    tie: () => `${a}===${b}||${a}!==${a}&&${b}!==${b}`,
  };
}

function orderTexts([a, b, c]: readonly string[], call: string): Texts {
  return {
    min: () => `${b}<${a}?${b}:${a}`,
    max: () => `${b}>${a}?${b}:${a}`,
    clamp: () => `${b}>${c}?${call}:${a}<${b}?${b}:${a}>${c}?${c}:${a}`,
    equals: () => `${a}===${b}`,
    tie: () => `${a}===${b}`,
    less: () => `${a}<${b}`,
  };
}

function wordTexts(format: TwosComplement, [a, b, c]: readonly string[], call: string): Texts {
  const { bits, signed, fractionBits, policy } = format;
  const [least, most] = wordRange(format);
  const unit = powerOfTwo(fractionBits);
  const down = signed ? ">>" : ">>>";
  const wraps = policy.overflow === "wrap";

  const wrap = (whole: string): string =>
    bits === 32 ? `${whole}${down}0` : `${whole}<<${32 - bits}${down}${32 - bits}`;
  const fit = (whole: string): string => {
    if (wraps) return wrap(`(${whole})`);
    const [below, above] = policy.overflow === "throw" ? [call, call] : [least, most];
    return `(q=${whole})<${least}?${below}:q>${most}?${above}:${wrap("q")}`;
  };

  const product = (addend?: string): string => {
    const plus = addend ? `+${addend}` : "";
    if (fractionBits === 0) return fit(`${wraps ? `imul(${a},${b})` : `${a}*${b}`}${plus}`);
    const remainder = `(r=${bits <= 16 && signed ? `imul(${a},${b})&${unit - 1}` : `(imul(${a},${b})&${(unit - 1) | 0})>>>0`})`;
    let floor: string;
    if (bits <= 16) floor = `(imul(${a},${b})${down}${fractionBits})`;
    else if (wraps && fractionBits <= 16) {
      // Of the four products of 16-bit halves, only the lowest reaches below bit 16, and the rest may wrap.
      const upper = `imul(${a},${b}${down}16)+imul(${a}${down}16,${b}&65535)`;
      floor = `(${upper}<<${16 - fractionBits})+(imul(${a}&65535,${b}&65535)>>>${fractionBits})`;
    } else {
      // Less its remainder, the product is a multiple of the unit. The double is close enough to find which, or else is
      // far out of range.
      floor = `floor((${a}*${b}-${remainder})*${1 / unit}+.5)`;
    }
    if (policy.mul === "floor") return fit(floor + plus);
    if (policy.mul === "exact") return `${remainder}?${call}:${fit(floor + plus)}`;
    const { base, ifNegative, ifOdd } = roundingBias(policy.mul, unit);
    const negative = `${a}*${b}${addend ? `+${addend}*${unit}` : ""}<0`;
    const bias = `${base}${ifNegative ? `+${signed ? `(${negative})*${ifNegative}` : 0}` : ""}${ifOdd ? "+(q&1)" : ""}`;
    const carry = fractionBits < 31 ? `>>${fractionBits}` : `>=${unit}`;
    return fit(`(q=${floor}${plus})+(${remainder}+${bias}${carry})`);
  };

  // Below 2^53 the dividend is exact, and the quotient cannot round onto or across a whole number.
  const dividesInDoubles = bits + fractionBits <= 53 && /^(trunc|floor|ceil)$/.test(policy.div);
  const round = ({ trunc: wraps ? "" : "trunc", floor: "floor", ceil: "ceil" } as Record<string, string>)[policy.div];
  return {
    add: () => fit(`${a}+${b}`),
    sub: () => fit(`${a}-${b}`),
    neg: () => fit(`0-${a}`),
    abs: () => fit(`abs(${a})`),
    mul: () => product(),
    mulAdd: () => product(c),
    div: () => dividesInDoubles && `${b}===0?${call}:${fit(`${round}(${a}*${unit}/${b})`)}`,
  };
}

/** The text of a machine's operation: written out, or else `call`. */
export function machineText(machine: Machine, member: Member, operands: readonly string[], call: string): string {
  const texts = machine.ieee754
    ? floatTexts(machine.ieee754, operands)
    : { ...orderTexts(operands, call), ...(machine.bits <= 32 && wordTexts(machine, operands, call)) };
  return texts[member]?.() || call;
}
