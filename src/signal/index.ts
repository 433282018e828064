export { type Biquad, type BiquadSection, biquad } from "./biquad.js";
export { type FftOptions, type FourierTransform, fft, inverseFft } from "./fft.js";
