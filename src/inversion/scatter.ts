// Noise from the scatter between neighbouring frequencies.
import type { Measurement } from "../measurement/measurement.js";
import { type Complex, ZERO, abs2, add, scale, sub } from "../numerics/complex.js";
import { median, spread, sum } from "../numerics/statistics.js";

/** The noise that is assumed where nothing shows it: that of a calibrated analyser. */
export const ASSUMED_NOISE = 1e-3;

/** A value whose parts each have a variance, to within a factor that is common to the sweep. */
export interface Sampled {
  readonly frequency: number;
  readonly value: Complex;
  readonly variance: number;
}

/**
 * For each run of five points, the square of the fourth divided difference over the variance that it should have.
 * The difference removes any cubic trend, so these average to the common factor.
 */
export function roughness(samples: readonly Sampled[], mostRuns = 2000): number[] {
  const starts = spread([...samples.keys()].slice(0, -4), mostRuns);
  return starts.map((start) => {
    const run = samples.slice(start, start + 5);
    let [difference, variance] = [ZERO, 0];
    for (const sample of run) {
      const weight = run.reduce(
        (w, other) =>
          other === sample ? w : w / (sample.frequency / run[0].frequency - other.frequency / run[0].frequency),
        1,
      );
      difference = add(difference, scale(sample.value, weight));
      variance += weight * weight * sample.variance;
    }
    return abs2(difference) / (2 * variance);
  });
}

/** The mean of exponentially distributed values, leaving out those that a resonance or a glitch made large. */
export function robustMean(squares: readonly number[]): number {
  const limit = (6 * median(squares)) / Math.LN2;
  const kept = squares.filter((square) => square <= limit);
  // The tail beyond six times the mean holds 1.5 % of it.
  return sum(kept) / kept.length / 0.985;
}

/** The standard deviation of each part of S, before anything is fitted. A sparse sweep makes it too large. */
export function roughNoise({ points, parameters }: Pick<Measurement, "points" | "parameters">): number {
  const estimates = parameters.map((parameter) => {
    const samples = points.flatMap(({ frequency, [parameter]: value }) =>
      value ? [{ frequency, value, variance: 1 }] : [],
    );
    return robustMean(roughness(samples, 60));
  });
  const asymmetry = robustMean(
    spread(points, 200).flatMap(({ s21, s12 }) => (s21 && s12 ? [abs2(sub(s21, s12)) / 4] : [])),
  );
  const variances = [...estimates, asymmetry].filter((variance) => variance > 1e-20);
  return variances.length > 0 ? Math.min(Math.max(Math.sqrt(Math.min(...variances)), 1e-6), 0.02) : ASSUMED_NOISE;
}
