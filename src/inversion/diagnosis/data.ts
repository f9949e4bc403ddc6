// Diagnoses of the data themselves, whatever the sample.
import type { Finding } from "../../apparatus/finding.js";
import { totalSize } from "../../apparatus/stages/error-boxes.js";
import { caveat } from "../../input/finding.js";
import { type Message, option, say } from "../../input/message.js";
import { percent, rounded, span } from "../../input/wording.js";
import { ZERO, abs, abs2, add, conj, distance, mul } from "../../numerics/complex.js";
import { FALSE_ALARM, largest, normalDeviate } from "../../numerics/statistics.js";
import type { Row } from "../data/points.js";
import type { Inference } from "../inference.js";

/** The most error in S that a fair calibration leaves: real files have 0.007 to 0.02. */
export const CALIBRATION_ERROR = 0.02;

/**
 * For each measurement of the sample, a warning about the rows at which a quantity is out of bounds. Its standard deviation
 * is `gain` times that of one part of S. Glitches have a warning of their own, and uncalibrated data may do anything.
 */
function beyond(
  { problem, points, noise }: Inference,
  code: string,
  gain: number,
  measure: (row: Row) => number,
  explain: (name: string, where: string, worst: number) => Message,
): Finding[] {
  const { calibration, datasets } = problem;
  if (calibration === "none") return [];
  const allowed = Math.max(CALIBRATION_ERROR, calibration ? 3 * totalSize(calibration) : 0);
  const deviations = gain * normalDeviate(FALSE_ALARM / points.length / 10);
  const found = datasets.map((): { frequency: number; size: number }[] => []);
  for (const { index, frequency, fit } of points.filter(({ index }) => !noise.isOutlier[index])) {
    for (const row of fit.point.rows) {
      const size = measure(row);
      const sigma = Math.sqrt(noise.variances[index]) / Math.min(...row.weights);
      if (!row.isKnown && size > allowed + deviations * sigma) found[row.dataset].push({ frequency, size });
    }
  }
  return found.flatMap((rows, i) =>
    rows.length > 0
      ? caveat(code, explain(datasets[i].bench.name, span(rows), largest(rows.map(({ size }) => size))))
      : [],
  );
}

/** The largest singular value of S, or a lower bound on it where traces are missing. */
function largestGain({ measured, traces }: Row, hasPhases: boolean): number {
  const [s11, s21, s12, s22] = (["s11", "s21", "s12", "s22"] as const).map((name) =>
    traces.includes(name) ? measured[name] : undefined,
  );
  const [first, second] = [abs2(s11 ?? ZERO) + abs2(s21 ?? ZERO), abs2(s12 ?? ZERO) + abs2(s22 ?? ZERO)];
  const overlap = hasPhases && s11 && s21 && s12 && s22 ? abs(add(mul(conj(s11), s12), mul(conj(s21), s22))) : 0;
  return Math.sqrt((first + second) / 2 + Math.hypot((first - second) / 2, overlap));
}

export const passivity = (inference: Inference): Finding[] =>
  beyond(
    inference,
    "not-passive",
    1.2,
    // A thru that was left out turns the transmission against the reflections.
    (row) => largestGain(row, inference.problem.datasets[row.dataset].bench.thru === 0) - 1,
    (name, where, gain) =>
      `${name} is not passive at ${where}: up to ${percent(gain)} more comes out than goes in. Check the calibration, and that the columns were read rightly.`,
  );

export const reciprocity = (inference: Inference): Finding[] =>
  inference.problem.datasets[0].bench.adapters.length > 0
    ? []
    : beyond(
        inference,
        "not-reciprocal",
        Math.SQRT2,
        ({ measured: { s21, s12 }, traces }) =>
          s21 && s12 && traces.includes("s21") && traces.includes("s12") ? distance(s21, s12) : 0,
        (name, where, difference) =>
          say`${name} is not reciprocal at ${where}: S21 and S12 differ by up to ${rounded(difference)}. Check
            the calibration and for drift, or fit one direction with ${option("use", "s11,s21")}. A magnetised
            ferrite is not modelled.`,
      );
