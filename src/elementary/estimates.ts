// First attempts in doubles, from tables and the four basic operations, which the language defines to the bit.
// Each bound allows for an argument that is itself off by three roundings. NaN means "cannot tell".

/** 2^−48, or 32 roundings. Each series below is cut off under 2^−50, and makes fewer than 20 roundings. */
export const SLACK = 1 / 0x1_0000_0000_0000;

/** The bound for `estimateLog`, whose terms reach 45, where a rounding is 2^−48. */
export const LOG_SLACK = 16 * SLACK;

/** The sine table divides a turn into 256 ticks. */
export const TICKS_PER_RADIAN = 128 / Math.PI;

/** The sine of an angle in ticks, plus `offset` whole ticks: within `SLACK` × (1 + the angle in radians). */
export function estimateSine(sines: Float64Array, ticks: number, offset: number): number {
  const whole = Math.floor(ticks + 0.5);
  const r = (ticks - whole) * (Math.PI / 128);
  const square = r * r;
  const index = (whole | 0) + offset;
  const sine = sines[index & 255];
  const cosine = sines[(index + 64) & 255];
  const sinR = r + r * square * (-1 / 6 + square * (1 / 120));
  const cosRLessOne = square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)));
  return sine + (cosine * sinR + sine * cosRLessOne);
}

/** e^x, within a share of `SLACK` × (1 + |x|). Past ±40 it gives e^±40, which the caller must allow for. */
export function estimateExp(exponentials: Float64Array, x: number): number {
  const held = Math.abs(x) > 40 ? 40 * Math.sign(x) : x;
  const count = Math.floor(held * 64 + 0.5) | 0;
  const r = held - count * (1 / 64);
  const square = r * r;
  const series = 1 + r + square * (1 / 2 + r * (1 / 6) + square * (1 / 24 + r * (1 / 120)));
  return exponentials[count & 63] * exponentials[(count >> 6) + 104] * series;
}

/** The logarithm of a whole number from 1 to below 2^64, within `LOG_SLACK` ÷ 2. */
export function estimateLog(logarithms: Float64Array, scales: Float64Array, n: number): number {
  if (!(n >= 1 && n < 1.8e19)) return Number.NaN;
  const lead = n < 0x1_0000_0000 ? 31 - Math.clz32(n) : 63 - Math.clz32(n * (1 / 0x1_0000_0000));
  const m = n * scales[lead];
  const index = (m & 127) << 1;
  const r = m * logarithms[index + 1] - 1;
  const square = r * r;
  const series = r + square * (-1 / 2 + r * (1 / 3) + square * (-1 / 4 + r * (1 / 5)));
  return (lead - 7) * Math.LN2 + (logarithms[index] + series);
}

/** The angle of a point, within `SLACK`. */
export function estimateAngle(angles: Float64Array, y: number, x: number): number {
  const rise = Math.abs(y);
  const run = Math.abs(x);
  const steep = rise > run;
  const slope = steep ? run / rise : rise / run;
  const index = (slope * 64 + 0.5) | 0;
  const point = index * (1 / 64);
  const r = (slope - point) / (1 + slope * point);
  const square = r * r;
  const shallow = angles[index] + (r + r * square * (-1 / 3 + square * (1 / 5)));
  // Signs come from arithmetic, since branches on them cannot be predicted.
  const acute = shallow + +steep * (Math.PI / 2 - 2 * shallow);
  return (acute + +(x < 0) * (Math.PI - 2 * acute)) * (1 - 2 * +(y < 0));
}

/** √n within a share of 2^−50. The engine's answer is checked by squaring it. */
export function estimateRoot(n: number): number {
  const root = Math.sqrt(n);
  return Math.abs(root * root - n) <= n * (SLACK / 8) ? Math.abs(root) : Number.NaN;
}

/** The whole number nearest to the root of an integer, given `n`, which is off by less than a share of `doubt`. */
export function provenRoot(n: number, doubt: number): number {
  const root = Math.floor(Math.sqrt(n) + 0.5);
  // The integers whose roots round to r are those from r² − r + 1 to r² + r.
  return Math.abs(n - 0.5 - root * root) + n * doubt < root ? root : n === 0 ? 0 : Number.NaN;
}
