export { type Biquad, type BiquadOptions, type BiquadSection, biquad, type TunableBiquad } from "./biquad.js";
export { type FftOptions, type FourierTransform, fft, inverseFft } from "./fft.js";
