// The programs of ordinary.ts as an expert writes them for one type, with all arithmetic in line.
import { inlined } from "./inline.js";

const loops = (body: string): string => `({ xs, ys, columns, out }, n) => { ${body} }`;

const lu = (quotient: string, update: string): string =>
  loops(`const a = out; for (let at = 0; at < n * n; at++) a[at] = xs[at];
    for (let k = 0; k < n; k++) {
      let pivot = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[pivot * n + k])) pivot = i;
      for (let j = 0; j < n; j++) { const kept = a[k * n + j]; a[k * n + j] = a[pivot * n + j]; a[pivot * n + j] = kept; }
      for (let i = k + 1; i < n; i++) {
        const factor = ${quotient}; a[i * n + k] = factor;
        for (let j = k + 1; j < n; j++) { const above = a[k * n + j]; a[i * n + j] = ${update}; }
      }
    }`);

const jacobi = (mean: string): string =>
  loops(`for (let row = 1; row < n - 1; row++) for (let at = row * n + 1; at < row * n + n - 1; at++)
    out[at] = ((xs[at - 1] + xs[at + 1]) + (xs[at - n] + xs[at + n])) ${mean};`);

const sparse = (step: string): string =>
  loops(`let at = 0; for (let row = 0; at < n * n; row++) {
    const end = Math.min(at + 3 + (columns[row] & 7), n * n); let sum = 0;
    while (at < end) { const x = xs[at], y = ys[columns[at]]; sum = ${step}; at++; }
    out[row] = sum; }`);

const deposit = (step: string): string =>
  loops(`for (let at = 0; at < n; at++) out[at] = 0; for (let at = 0; at < n * n; at++) {
    const y = ys[at], ${step}; out[index] += y - share; out[index + 1] += share; }`);

const circles = (cellOf: (x: string) => string, meet: string): string =>
  loops(`const heads = new Int32Array(32 * 32).fill(-1), next = new Int32Array(n * n);
    for (let at = 0; at < n * n; at++) {
      const x = xs[at], y = ys[at], cell = ${cellOf("x")} * 32 + ${cellOf("y")}; let push = 0, other = heads[cell];
      while (other >= 0) { ${meet} other = next[other]; }
      out[at] = push; next[at] = heads[cell]; heads[cell] = at; }`);

const spectral = (step: string): string =>
  loops(`for (let i = 0; i < n; i++) { let sum = 0;
    for (let j = 0; j < n; j++) { const x = xs[j], below = ((i + j) * (i + j + 1) >> 1) + i + 1; ${step} }
    out[i] = sum; }`);

const pendulums = (step: string): string =>
  loops(`for (let at = 0; at < n * n; at++) { const x = xs[at], v = ys[at]; ${step} }`);

const compiled = (texts: Record<string, string>): Record<string, (work: object, n: number) => void> =>
  Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, inlined(text)]));

export const ON_DOUBLES = compiled({
  lu: lu("a[i * n + k] / a[k * n + k]", "a[i * n + j] - factor * above"),
  jacobi: jacobi("* 0.25"),
  sparse: sparse("sum + x * y"),
  deposit: deposit(
    "place = Math.min(Math.max(xs[at] * 40, 25), 55), index = Math.floor(place), share = y * (place - index)",
  ),
  circles: circles(
    (x) => `Math.floor((${x} - 0.5) * 31)`,
    "const dx = x - xs[other], dy = y - ys[other]; if (dx * dx + dy * dy < 1 / 4096) push += dx;",
  ),
  spectral: spectral("sum += (1 / below) * x;"),
  pendulums: pendulums("const pull = x - x * x * x / 8; out[at] = x + (v - pull * 0.25) / 16;"),
});

export const ON_WORDS = compiled({
  lu: lu("(a[i * n + k] * 65536 / a[k * n + k]) | 0", "a[i * n + j] - mul(factor, above)"),
  jacobi: jacobi(">> 2"),
  sparse: sparse("(sum + mul(x, y)) | 0"),
  deposit: deposit(
    "place = Math.min(Math.max(Math.imul(xs[at], 40), 25 << 16), 55 << 16), index = place >> 16, part = place & 65535, " +
      "share = (Math.imul(y >> 16, part) + (Math.imul(y & 65535, part) >>> 16)) | 0",
  ),
  circles: circles(
    (x) => `(Math.imul(${x} - 32768, 31) >> 16)`,
    "const dx = (x - xs[other]) | 0, dy = (y - ys[other]) | 0; if (((mul(dx, dx) + mul(dy, dy)) | 0) < 16) push = (push + dx) | 0;",
  ),
  spectral: spectral("const entry = (65536 / below) | 0; sum = (sum + mul(entry, x)) | 0;"),
  pendulums: pendulums(
    "const square = mul(x, x), pull = (x - ((mul(square, x) / 8) | 0)) | 0; out[at] = x + ((((v - (pull >> 2)) | 0) / 16) | 0);",
  ),
});
