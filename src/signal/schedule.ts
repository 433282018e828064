// The order of work in a transform: decimation in frequency, four points at a time. Each step applies one butterfly along
// whole stretches of the data, which is what `fuse` does well. As stretches would get short, the data are transposed once,
// and the remaining steps run along the rows of that.

/** One butterfly on `length` sets of points, of which the first lies at `from`, and goes to `to`. */
export interface Stretch {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

/** The stretches of one level, which share their factors. */
export interface Level {
  readonly radix: number;
  readonly length: number;
  readonly stretches: readonly Stretch[];
  /** The angle of the second result's factor at a position, in n-ths of a turn. The last level has none. */
  readonly angleAt: ((position: number) => number) | undefined;
}

/** A transform of `size` points, on arrays of twice that length. It takes them from the first half, and leaves them there. */
export interface Schedule {
  readonly before: readonly Level[];
  /** For each place in the second half, the place in the first that it takes its point from. */
  readonly transposition: Int32Array;
  readonly after: readonly Level[];
}

/** The radices whose product is a power of two. */
function radicesOf(count: number): number[] {
  const doublings = 31 - Math.clz32(count);
  return [...(doublings % 2 ? [2] : []), ...Array(doublings >> 1).fill(4)];
}

/** For each place after some levels, the frequency that it holds. */
function frequenciesAfter(radices: readonly number[]): number[] {
  return radices.reduce(
    (known, radix) =>
      known.flatMap((lower) => Array.from({ length: radix }, (_, digit) => lower + digit * known.length)),
    [0],
  );
}

/** The levels for `size` places from `start` on. Each point is a row of `width`. */
function levelsOf(radices: readonly number[], start: number, size: number, width: number): Level[] {
  let span = size;
  return radices.map((radix) => {
    const [count, length] = [size / span, span / radix];
    const stretches = Array.from({ length: count }, (_, block) => {
      const from = Array.from({ length: radix }, (__, at) => start + (block * radix + at) * length);
      return { from, to: from };
    });
    span = length;
    return {
      radix,
      length,
      stretches,
      angleAt: length > width ? (position) => Math.floor(position / width) * width * count : undefined,
    };
  });
}

/** The schedule for a power of two that is at least 2. */
export function scheduleOf(size: number): Schedule {
  const doublings = 31 - Math.clz32(size);
  const columns = Math.min(1 << (2 * Math.max(doublings >> 2, 1)), size);
  const rows = size / columns;
  const [first, second] = [rows, columns].map(radicesOf);
  const transposition = new Int32Array(size);
  for (const [row, frequency] of frequenciesAfter(first).entries())
    for (let column = 0; column < columns; column++) transposition[column * rows + frequency] = row * columns + column;

  // The last level writes each row where its frequency belongs.
  const after = levelsOf(second, size, size, rows);
  const [last, frequencies] = [after.pop() as Level, frequenciesAfter(second)];
  const stretches = last.stretches.map(({ from }) => ({
    from,
    to: from.map((place) => rows * frequencies[(place - size) / rows]),
  }));
  return { before: levelsOf(first, 0, size, 1), transposition, after: [...after, { ...last, stretches }] };
}
