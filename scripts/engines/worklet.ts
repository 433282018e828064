// A filter in an AudioWorklet, which has no `performance`, `TextDecoder` or `fetch`, and gets 128 samples at a time.
import { convertEach } from "numeric-traits";
import { Dot15, f32, fixed, i16, number } from "numeric-traits/backends";
import { biquad } from "numeric-traits/signal";

const Q15 = fixed(i16, Dot15).with({ overflow: "saturate" });

/** A high-pass at 30 Hz, which halves its gain after ten blocks. It filters each block into `out`. */
export function createFilter(): (block: Float32Array, out: Float32Array) => void {
  const section = (gain: number) => ({
    b0: 0.997227 * gain,
    b1: -1.994454 * gain,
    b2: 0.997227 * gain,
    a1: -1.994446,
    a2: 0.994462,
  });
  const [filter, samples] = [biquad(Q15, number, [section(1)], { state: number }), Q15.alloc(128)];
  let blocks = 0;
  return (block, out) => {
    blocks++;
    if (blocks === 10) filter.retune([section(0.5)]);
    convertEach(f32, Q15, f32.view(block), { out: samples, overflow: "saturate" });
    convertEach(Q15, f32, filter.process(samples, samples), { out: f32.view(out) });
  };
}
