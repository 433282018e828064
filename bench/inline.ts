// Rivals are written as text, so that each product stands in the loop itself. An engine stops inlining a helper after a
// few calls, which would weaken them.

import { ownCopy } from "./harness.js";

/** A Q16.16 product as an expert writes it. A constant factor needs fewer multiplications, or none. */
function product(a: string, b: string): string {
  if (/^-?\d+$/.test(a)) return product(b, a);
  const x = /^\w+$/.test(a) ? a : undefined;
  const constant = /^-?\d+$/.test(b) ? Number(b) : undefined;
  if (constant !== undefined) {
    const shift = 16 - Math.log2(constant);
    if (Number.isInteger(shift) && shift >= 0) return `((${a}) >> ${shift})`;
    if (constant % 65_536 === 0) return `Math.imul(${a}, ${constant / 65_536})`;
  }
  if (!x || !/^-?\w+$/.test(b)) throw new SyntaxError(`name the factors of mul(${a}, ${b}) first`);
  const upper = constant !== undefined && constant >> 16 === 0 ? "" : `Math.imul(${x} & 65535, ${b} >> 16) + `;
  return `((${upper}Math.imul(${x} >> 16, ${b}) + (Math.imul(${x} & 65535, ${b} & 65535) >>> 16)) | 0)`;
}

/** Compiles a function in which each `mul(a, b)` is written out as the Q16.16 product. */
export function inlined<Run>(source: string, scope: Record<string, unknown> = {}): Run {
  return ownCopy(
    source.replace(/(?<![.\w])mul\(([^(),]+), ([^(),]+)\)/g, (_, a, b) => product(a, b)),
    scope,
  );
}
