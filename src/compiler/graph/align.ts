// Lines up the two arms of a branch. Any pairing in order is right, and a good one needs few selects.
import type { Step } from "./graph.js";

/** Over more pairs of steps than this, ends that do the same are paired unseen: they are the code after the branch. */
const MAX_FULL_SEARCH = 0x2000;

/** Arms that still differ over more pairs of steps than this are not searched for a common part. */
const MAX_ALIGNMENT = 0x4_0000;

/** Whether two steps do the same, to whatever operands. */
export function alike(a: Step, b: Step): boolean {
  return a.operation === b.operation && a.value === b.value && a.operands.length === b.operands.length;
}

function identical(a: Step, b: Step): boolean {
  return a.digest === b.digest && alike(a, b);
}

function digestAll(steps: readonly Step[]): void {
  for (let index = 0; index < steps.length; index++) {
    const { operation, operands } = steps[index];
    let digest = operation ? operation.label.length + 8 * operation.label.charCodeAt(0) : 1;
    for (let at = 0; at < operands.length; at++)
      digest = Math.imul(digest ^ (digest >> 13) ^ operands[at].digest, 0x2c1b_3c6d) >> 2;
    steps[index].digest = digest;
  }
}

/** What pairing two steps is worth. Each operand that they share saves a select, and so does a shared result. */
function worth(a: Step, b: Step): number {
  if (!alike(a, b)) return 0;
  let shared = 0;
  for (let at = 0; at < a.operands.length; at++) if (a.operands[at].digest === b.operands[at].digest) shared++;
  return shared === a.operands.length ? 8 : 2 + shared;
}

/** For each step of `yes`, the index of its partner in `no`, or −1: the common subsequence that is worth most. */
export function align(yes: readonly Step[], no: readonly Step[]): number[] {
  const partners = yes.map(() => -1);
  let rows = yes.length;
  let columns = no.length;
  let start = 0;
  const pairEnds = (match: typeof alike): void => {
    while (rows > start && columns > start && match(yes[rows - 1], no[columns - 1])) partners[--rows] = --columns;
    for (; start < rows && start < columns && match(yes[start], no[start]); start++) partners[start] = start;
  };
  digestAll(yes);
  digestAll(no);
  pairEnds(identical);
  if ((rows - start) * (columns - start) > MAX_FULL_SEARCH) pairEnds(alike);
  const height = rows - start;
  const width = columns - start + 1;
  if (height === 0 || width === 1 || height * width > MAX_ALIGNMENT) return partners;

  const best = new Uint16Array((height + 1) * width);
  for (let row = 1; row <= height; row++) {
    for (let column = 1, at = row * width + 1; column < width; column++, at++) {
      const paired = best[at - width - 1] + worth(yes[start + row - 1], no[start + column - 1]);
      best[at] = Math.max(paired, best[at - width], best[at - 1]);
    }
  }
  for (let row = height, column = width - 1; row > 0 && column > 0; ) {
    const at = row * width + column;
    const gain = worth(yes[start + row - 1], no[start + column - 1]);
    if (gain > 0 && best[at] === best[at - width - 1] + gain) partners[start + --row] = start + --column;
    else if (best[at] === best[at - width]) row--;
    else column--;
  }
  return partners;
}
