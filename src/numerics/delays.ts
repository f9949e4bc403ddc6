// A sweep as a sum of delayed waves, exp(−j2πf·τ), on an even grid of delays.
import type { Complex } from "./complex.js";
import { type ComplexMatrix, zeros } from "./matrix.js";

/** Delays in seconds: (first + k)·step for k under count. */
export interface Delays {
  readonly first: number;
  readonly count: number;
  readonly step: number;
}

/** Σ value·exp(+j2πf·τ) at each delay, for frequencies in Hz. */
export function overDelays(
  frequencies: readonly number[],
  values: readonly Complex[],
  { first, count, step }: Delays,
): ComplexMatrix {
  const sums = zeros(count);
  frequencies.forEach((frequency, i) => {
    const angle = 2 * Math.PI * frequency * step;
    const [cos, sin, c, s] = [Math.cos(angle), Math.sin(angle), Math.cos(first * angle), Math.sin(first * angle)];
    let re = values[i].re * c - values[i].im * s;
    let im = values[i].re * s + values[i].im * c;
    for (let k = 0; k < count; k++) {
      sums.re[k] += re;
      sums.im[k] += im;
      const turned = re * cos - im * sin;
      im = re * sin + im * cos;
      re = turned;
    }
  });
  return sums;
}

/** The size of the wave at each delay, under Blackman's window: a lobe three resolutions to each side, and −58 dB beyond. */
export function timeResponse(frequencies: readonly number[], values: readonly Complex[], delays: Delays): number[] {
  const [low, span] = [frequencies[0], frequencies[frequencies.length - 1] - frequencies[0]];
  const windowed = values.map(({ re, im }, i) => {
    const angle = (2 * Math.PI * (frequencies[i] - low)) / span;
    const weight = (0.42 - 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle)) / 0.42 / values.length;
    return { re: re * weight, im: im * weight };
  });
  const { re, im } = overDelays(frequencies, windowed, delays);
  return Array.from(re, (value, k) => Math.hypot(value, im[k]));
}
