// The noise in S before anything is fitted, from the scatter between neighbouring frequencies.
import type { MeasuredPoint, Parameter as Trace } from "../../measurement/measurement.js";
import { ZERO, abs2, add, scale, sub } from "../../numerics/complex.js";
import { median, subsample } from "../../numerics/statistics.js";

/** The noise that is assumed where nothing shows it: that of a calibrated analyser. */
export const ASSUMED_NOISE = 1e-3;
/** No analyser is quieter or noisier than these. */
const [QUIETEST, NOISIEST] = [1e-6, 0.02];
/** Differences whose median is known to about a tenth. */
const RUNS = 100;

/** The square of the fourth divided difference of five points, which removes any cubic trend, for unit noise. */
function roughness(run: readonly MeasuredPoint[], trace: Trace): number {
  let [difference, gain] = [ZERO, 0];
  for (const point of run) {
    const apart = (other: MeasuredPoint): number => (point.frequency - other.frequency) / run[0].frequency;
    const weight = run.reduce((w, other) => (other === point ? w : w / apart(other)), 1);
    difference = add(difference, scale(point[trace]!, weight));
    gain += weight * weight;
  }
  return abs2(difference) / (2 * gain);
}

/** The standard deviation of each part of S. A sparse sweep makes it too large, so the quietest trace counts. */
export function roughNoise(points: readonly MeasuredPoint[], traces: readonly Trace[]): number {
  const runs = subsample([...points.keys()].slice(0, -4), RUNS).map((start) => points.slice(start, start + 5));
  const squares = [
    ...traces.map((trace) =>
      runs.filter((run) => run.every((point) => point[trace])).map((run) => roughness(run, trace)),
    ),
    subsample(points, RUNS).flatMap(({ s21, s12 }) => (s21 && s12 ? abs2(sub(s21, s12)) / 4 : [])),
  ];
  // Such squares are exponentially distributed, so their median is ln 2 of their mean.
  const deviations = squares.map((each) => Math.sqrt(median(each) / Math.LN2)).filter((sigma) => sigma > 1e-10);
  return deviations.length > 0 ? Math.min(Math.max(Math.min(...deviations), QUIETEST), NOISIEST) : ASSUMED_NOISE;
}
