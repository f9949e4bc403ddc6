import type { Complex } from "../../../numerics/complex.js";

/** A real parameter of a model, in SI units. Its bounds may be infinite. */
export interface ModelParameter {
  readonly name: string;
  /** Empty for a pure number, and where a formula does not tell. */
  readonly unit: string;
  readonly lower: number;
  readonly upper: number;
}

/** One unknown as it came out at one frequency, with the standard uncertainty of each part. */
export interface PointValue {
  readonly frequency: number;
  readonly value: Complex;
  readonly u: number;
}

/** A model of one unknown over the whole sweep. */
export interface Dispersion {
  readonly name: string;
  readonly parameters: readonly ModelParameter[];
  /** Of one whose terms the data chose: whether a resonance is among them. */
  readonly chosen?: { readonly resonates: boolean };
  /** The relative ε or μ at a frequency in Hz, and its derivative by each parameter. */
  readonly at: (values: ArrayLike<number>, frequency: number) => { value: Complex; gradient: Complex[] };
  /** The parameters that fit point-by-point values best, with wild points given little weight. */
  start(samples: readonly PointValue[]): number[];
}

/** The values worth trying for a parameter, given the sweep's rising frequencies. The first is the most ordinary. */
export type Trials = (frequencies: readonly number[]) => number[];

/** `count` values in equal ratios, with both ends. */
const geometricSeries = (first: number, last: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => first * (last / first) ** (i / (count - 1)));

/** The sweep's middle, then three frequencies a decade from well below it to well above it. */
export function cornerFrequencies(frequencies: readonly number[]): number[] {
  const [low, high] = [frequencies[0] / 10, frequencies[frequencies.length - 1] * 10];
  return [frequencies[frequencies.length >> 1], ...geometricSeries(low, high, Math.ceil(3 * Math.log10(high / low)))];
}

/** A resonance can be as narrow as the sweep's steps, so the sweep's own frequencies are tried as well. */
export const resonantFrequencies: Trials = (frequencies) => [...cornerFrequencies(frequencies), ...frequencies];

export const relaxationTimes: Trials = (frequencies) =>
  cornerFrequencies(frequencies).map((frequency) => 1 / (2 * Math.PI * frequency));

export const unbounded = (name: string, unit = ""): ModelParameter => ({
  name,
  unit,
  lower: -Infinity,
  upper: Infinity,
});
