// One low-pass filter, run on Q15 and on `number`: `npm run example:low-pass`.
import { type Convertible, convolve, type Numeric, type Packable } from "numeric-traits";
import { Dot15, fixed, i16, number } from "numeric-traits/backends";

const SAMPLE_RATE = 48_000;
const CUTOFF = 3000;
const TAP_COUNT = 63;
const LOW_TONE = 500;
const HIGH_TONE = 12_000;

/** A windowed sinc (Hamming). */
const weights = Array.from({ length: TAP_COUNT }, (_, index) => {
  const offset = index - (TAP_COUNT - 1) / 2;
  const band = (2 * CUTOFF) / SAMPLE_RATE;
  const ideal = offset === 0 ? band : Math.sin(Math.PI * band * offset) / (Math.PI * offset);
  return ideal * (0.54 + 0.46 * Math.cos((2 * Math.PI * offset) / (TAP_COUNT - 1)));
});

/** The filter, written once. */
function lowPass<T>(N: Numeric<T> & Convertible<T> & Packable<T>, samples: readonly number[]): number[] {
  const filtered = convolve(N, N.pack(samples.map(N.from)), N.pack(weights.map(N.from)));
  return Array.from(filtered, N.toNumber);
}

const phase = (hertz: number, index: number): number => (2 * Math.PI * hertz * index) / SAMPLE_RATE;
const input = Array.from(
  { length: SAMPLE_RATE },
  (_, index) => 0.45 * Math.sin(phase(LOW_TONE, index)) + 0.45 * Math.sin(phase(HIGH_TONE, index)),
);

/** How much of a tone is in half a second of settled signal. */
function amplitude(signal: readonly number[], hertz: number): number {
  const settled = signal.slice(TAP_COUNT, TAP_COUNT + SAMPLE_RATE / 2);
  const along = (wave: (angle: number) => number): number =>
    settled.reduce((total, sample, index) => total + sample * wave(phase(hertz, index)), 0);
  return (2 * Math.hypot(along(Math.sin), along(Math.cos))) / settled.length;
}

// Audio saturates rather than wraps, and rounds to nearest so that errors do not add up to an offset.
const Q15 = fixed(i16, Dot15).with({ overflow: "saturate", rounding: "halfCeil" });
const signals = { input, number: lowPass(number, input), Q15: lowPass(Q15, input) };

console.log(`signal    ${LOW_TONE} Hz  ${HIGH_TONE} Hz`);
for (const [name, signal] of Object.entries(signals)) {
  console.log(
    `${name.padEnd(8)}  ${amplitude(signal, LOW_TONE).toFixed(4)}    ${amplitude(signal, HIGH_TONE).toFixed(4)}`,
  );
}
const worst = signals.Q15.reduce((most, sample, index) => Math.max(most, Math.abs(sample - signals.number[index])), 0);
console.log(`Q15 differs from number by at most ${(worst * 32_768).toFixed(1)} steps of 1/32768`);
