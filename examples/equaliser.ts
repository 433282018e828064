// A three-band equaliser on Q15 samples. It draws the spectrum before and after: `npm run example:equaliser -- [out.svg]`.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { mulEach, type Packed, type ValueOf } from "numeric-traits";
import { Dot15, Dot29, fixed, i16, i32, number } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { type BiquadSection, biquad, fft } from "numeric-traits/signal";

// Audio saturates rather than wraps, and rounds to the nearest so that errors do not add up to an offset.
const Q15 = elementary(fixed(i16, Dot15).with({ overflow: "saturate", rounding: "halfEven" }));
const Weight = fixed(i32, Dot29);
type Samples = Packed<ValueOf<typeof Q15>>;

const [RATE, BLOCK, WINDOW, FADE] = [48_000, 128, 4096, 1024];
const BANDS = [
  { hertz: 375, decibels: 6 },
  { hertz: 3000, decibels: -18 },
  { hertz: 12_000, decibels: 3 },
];

/** A section that raises or lowers one band (the peaking filter of Robert Bristow-Johnson's cookbook, with Q = 2). */
function peaking({ hertz, decibels }: (typeof BANDS)[number]): BiquadSection<ValueOf<typeof Weight>> {
  const [angle, gain] = [(2 * Math.PI * hertz) / RATE, 10 ** (decibels / 40)];
  const width = Math.sin(angle) / 4;
  const [b0, b1, b2, a2] = [1 + width * gain, -2 * Math.cos(angle), 1 - width * gain, 1 - width / gain].map((weight) =>
    Weight.from(weight / (1 + width / gain)),
  );
  return { b0, b1, b2, a1: b1, a2 };
}

const sampled = (length: number, wave: (index: number) => number): Samples =>
  Q15.pack(Array.from({ length }, (_, index) => Q15.createSaturating(wave(index))));

/** The level of each frequency in the last window of a signal, in decibels below full scale. */
function spectrum(signal: Samples): number[] {
  const hann = sampled(WINDOW, (index) => Math.sin((Math.PI * index) / WINDOW) ** 2);
  // Dividing by the length keeps the results within Q15. The window and the mirrored half each halve a tone's level.
  const [re, im] = fft(Q15, mulEach(Q15, signal.subarray(-WINDOW), hann), Q15.alloc(WINDOW), { norm: "forward" });
  return Array.from({ length: WINDOW / 2 }, (_, bin) =>
    Math.max(20 * Math.log10(4 * Q15.toNumber(Q15.hypot(re[bin], im[bin]))), -80),
  );
}

// One tone in each band, over a faint sweep that shows the curve between them.
const input = sampled(2 * WINDOW, (index) =>
  BANDS.reduce(
    (sum, { hertz }) => sum + 0.1 * Math.sin((2 * Math.PI * hertz * index) / RATE),
    0.2 * Math.sin((Math.PI * index * index) / 1024),
  ),
);
// The filter keeps its history in doubles, since 16 bits are too few for a low band.
const faded = (share: number): BiquadSection<ValueOf<typeof Weight>>[] =>
  BANDS.map(({ hertz, decibels }) => peaking({ hertz, decibels: share * decibels }));
const [equaliser, output] = [biquad(Q15, Weight, faded(0), { state: number }), Q15.alloc(input.length)];
for (let start = 0; start < input.length; start += BLOCK) {
  // The sliders move over the first blocks. Retuning keeps the history, so that makes no click.
  if (start <= FADE) equaliser.retune(faded(start / FADE));
  equaliser.process(input.subarray(start, start + BLOCK), output.subarray(start, start + BLOCK));
}

const [before, after] = [input, output].map(spectrum);
for (const { hertz } of BANDS) {
  const bin = (hertz * WINDOW) / RATE;
  console.log(`${`${hertz}`.padStart(6)} Hz  ${(after[bin] - before[bin]).toFixed(1).padStart(5)} dB`);
}

const across = (hertz: number): number => Math.round(60 + 300 * Math.log10(hertz / 100));
const down = (decibels: number): number => Math.round(20 - 4 * decibels);
const curve = (levels: number[], colour: string): string => {
  const points = levels.flatMap((level, bin) =>
    (bin * RATE) / WINDOW < 100 || level === -80 ? [] : `${across((bin * RATE) / WINDOW)},${down(level)}`,
  );
  return `<polyline fill="none" stroke="${colour}" points="${points.join(" ")}"/>`;
};
const path = process.argv[2] ?? "build/equaliser.svg";
mkdirSync(dirname(path), { recursive: true });
writeFileSync(
  path,
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 380" font-family="sans-serif" font-size="13">
<rect width="800" height="380" fill="white"/>
${[0, -20, -40, -60, -80].map((level) => `<path d="M60 ${down(level)}H780" stroke="#ddd"/><text x="8" y="${down(level) + 4}">${level} dB</text>`).join("")}
${[100, 1000, 10_000].map((hertz) => `<path d="M${across(hertz)} 20V340" stroke="#ddd"/><text x="${across(hertz)}" y="362" text-anchor="middle">${hertz} Hz</text>`).join("")}
${curve(before, "#999")}${curve(after, "#c30")}
<text x="680" y="40" fill="#777">before</text><text x="735" y="40" fill="#c30">after</text>
</svg>
`,
);
console.log(`The spectrum is in ${path}`);
