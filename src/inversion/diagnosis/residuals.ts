// Diagnoses from what the model leaves unexplained.
import { type Finding, flagging } from "../../apparatus/finding.js";
import { caveat, note, unusable } from "../../input/finding.js";
import { option, say } from "../../input/message.js";
import { hertz, listed, percent, rounded, span } from "../../input/wording.js";
import { abs, distance } from "../../numerics/complex.js";
import { lazily } from "../../numerics/lazily.js";
import { coefficientsIn, pairs, pseudoInverseOf, varianceIn } from "../../numerics/pseudo-inverse.js";
import { largest, mean, median, subsample } from "../../numerics/statistics.js";
import { rmsInS } from "../data/points.js";
import type { Inference } from "../inference.js";
import { type SamplePoint } from "../inference.js";
import { sigmaOf } from "../likelihood/noise.js";
import { smoothCurve } from "../material/smooth.js";
import { predict } from "../problem/forward.js";
import type { PointFit } from "../problem/point-fit.js";
import { isSound, sensed } from "../problem/point-fit.js";
import { HOPELESS_MISFIT } from "../search/judge.js";
import { CALIBRATION_ERROR } from "./data.js";

export const NOTHING: Finding = { harm: "note" };

const misfit = ({ point, residuals }: PointFit): number => rmsInS(point, residuals);

/** One finding for the sweep as a whole, where no mistake explains it. */
export function poorFit({ noise, solution, problem }: Inference): Finding {
  const usual = solution.blocks.filter(({ fit }, i) => fit.cost < Infinity && !noise.isOutlier[i]);
  const rms = Math.sqrt(mean(usual.map(({ fit }) => misfit(fit) ** 2)));
  const smooth = sigmaOf(solution) * Math.sqrt(2 * (noise.variance - noise.white));
  // Stated uncertainties may well include the calibration's, and then a smooth residual of twice their size is in order.
  const isCovered = problem.stated && noise.variance < 4;
  if (isCovered || !(rms > HOPELESS_MISFIT || smooth > CALIBRATION_ERROR)) return NOTHING;
  return (rms > HOPELESS_MISFIT ? unusable : caveat)(
    "poor-fit",
    `The fit is poor: model and data differ by ${rounded(rms)} in S, which is more than a fair calibration leaves. ` +
      "None of the usual mistakes explains that by itself. The sample may be uneven, cracked or tilted, the calibration poor, " +
      `or several dimensions wrong at once. ${rms > HOPELESS_MISFIT ? "Check the cell against the holder." : "The uncertainties allow for it."}`,
    { rms },
  );
}

/** Times the usual variance at which a point's widened uncertainty is worth a warning. */
const FAR_WORSE = 9;
/** So few frequencies are named one by one. */
const FEW = 6;

/** Points that show a smooth material. */
const RUNGS = 24;

/**
 * How far a point's data are from the other points' material, in S; 0 if no further than theirs. At a half-wave resonance,
 * a small error sends ε and μ so far apart that to first order they stand for a large one.
 */
function distancesOf({ noise, solution, points }: Inference): (point: SamplePoint) => number {
  const usual = subsample(
    points.filter(({ index, fit }) => !noise.isOutlier[index] && fit.inverse.duals.length > 0 && isSound(fit)),
    4 * RUNGS,
  );
  if (usual.length < RUNGS) return () => Infinity;
  const curve = smoothCurve(usual.map(({ fit }) => sensed(fit)));
  const misfitAt = ({ fit: { point }, frequency }: SamplePoint): number =>
    rmsInS(point, predict(solution.forward, point, curve(frequency)).residuals);
  const limit = Math.min(Math.sqrt(FAR_WORSE) * median(subsample(usual, RUNGS).map(misfitAt)), CALIBRATION_ERROR);
  return (point) => {
    const own = misfitAt(point);
    return own < limit ? 0 : own;
  };
}

/** Single points that fit far worse than the rest. */
export function poorPoints(inference: Inference): Finding {
  const { noise, solution, reviews, points: all } = inference;
  const distances = lazily(() => distancesOf(inference));
  const sigma = sigmaOf(solution);
  const sizeAt = (index: number): number => sigma * Math.sqrt(2 * noise.variances[index]);
  // Where the residuals are not noise anyway, or a smooth curve stands in for them, only a misfit beyond a calibration's stands out.
  const least =
    noise.variance > 1.5 * noise.white || all.every(({ fit }) => fit.freedom === 0) ? CALIBRATION_ERROR : 1e-5;
  const points = all
    .filter(
      ({ index }) =>
        noise.isOutlier[index] &&
        noise.variances[index] > FAR_WORSE * noise.variance &&
        sizeAt(index) > Math.max(least, 3 * solution.modelErrors[index]),
    )
    .map((point) => ({ frequency: point.frequency, size: Math.min(sizeAt(point.index), distances()(point)) }))
    .filter(({ size }) => size !== 0);
  const where = points.length <= FEW ? listed(points.map(({ frequency }) => hertz(frequency))) : span(points);
  return flagging("poor-fit", points, () => [
    `The fit is poor at ${where}: the data there are out by up to ${rounded(largest(points.map(({ size }) => size)))} in S. `,
    "Those points are flagged. ",
    reviews.map(({ explainSpikes }) => explainSpikes?.(points)).find(Boolean) ??
      "They count for nothing in the rest. Likely causes are corrupt rows, or a resonance that the model lacks, as of a tilted sample.",
  ]);
}

/** Forward and reverse results that differ by less than this share agree, however small the noise. */
const AGREEMENT = 0.01;

/** The change of the unknowns that the data of one direction alone ask for. Of four traces, the forward ones come first. */
function oneWay(
  { prediction, residuals }: PointFit,
  isForward: boolean,
): { shifts: ReturnType<typeof pairs>; inverse: ReturnType<typeof pseudoInverseOf> } {
  const inverse = pseudoInverseOf(
    prediction.columns.map((column) => column.map((x, i) => (i % 8 < 4 === isForward ? x : 0))),
  );
  return { shifts: pairs(coefficientsIn(inverse, residuals)), inverse };
}

export function directions({ problem, points, solution, noise }: Inference): Finding {
  const whole = points.filter(
    ({ fit: { converged, point } }) => converged && point.rows.every(({ traces }) => traces.length === 4),
  );
  if (whole.length < 3 || problem.calibration || problem.spectrum) return NOTHING;
  const few = subsample(whole, 40);
  const fits = few.map(({ index }) => solution.blocks[index].fit);
  const ways = fits.map((fit) => [oneWay(fit, true), oneWay(fit, false)]);
  for (const [k, name] of problem.unknowns.names.entries()) {
    const gaps = ways.map(([there, back]) => distance(there.shifts[k], back.shifts[k]));
    const deviations = ways.map(
      ([there, back], i) =>
        gaps[i] / Math.sqrt(noise.white * (varianceIn(there.inverse, k) + varianceIn(back.inverse, k))),
    );
    const share = median(gaps.map((gap, i) => gap / abs(fits[i].values[k])));
    const inU = median(gaps.map((gap, i) => gap / Math.sqrt(few[i].covariance[2 * k][2 * k])));
    // Either direction alone is less sure than both, and a calibration's error may part them by four uncertainties.
    if (!(median(deviations) > 4 && share > AGREEMENT && inU > 4)) continue;
    return caveat(
      "directions-disagree",
      say`The forward and reverse results disagree: ${name} differs by ${percent(share)}. The sample may be
        uneven along its length, or the calibration poor at one port. Compare ${option("use", "s11,s21")} with
        ${option("use", "s22,s12")}.`,
    );
  }
  return NOTHING;
}

/** With fewer degrees of freedom, an estimate of the noise is itself uncertain by over 15 %. */
const ENOUGH_FREEDOM = 22;

/** How the noise came out. */
export function noiseFindings({ problem, noise, solution, points }: Inference): Finding[] {
  const { source, white, freedom, variances, isOutlier } = noise;
  const findings: Finding[] = [];
  if (source === "assumed") {
    const value = rounded(sigmaOf(solution) * Math.sqrt(white));
    findings.push(
      caveat(
        "noise-assumed",
        say`There are too few data to estimate the noise, so the uncertainties assume ${value} in S. State it
          with ${option("noise")}.`,
      ),
    );
  } else if (source === "residuals" && freedom < ENOUGH_FREEDOM) {
    findings.push(
      note(
        "noise-rough",
        say`The noise was estimated with only ${Math.round(freedom)} degrees of freedom, so the uncertainties are
          rough. ${option("noise")} states it.`,
      ),
    );
  } else if ((source === "option" || source === "file") && white > 1) {
    const stated = source === "file" ? "the file's uncertainties" : "the stated noise";
    // In a sparse sweep, the ripple of a calibration passes for noise.
    const culprit =
      typeof problem.calibration === "object" ? "The noise or the calibration's error was" : "The noise was";
    findings.push(
      caveat(
        "noise-widened",
        `The data scatter by ${rounded(Math.sqrt(white), 3)} times ${stated}, so the uncertainties were widened by as much. ${culprit} understated.`,
      ),
    );
  }
  const noisier = points.filter(
    ({ index }) => variances[index] > 1.01 * white && variances[index] < Infinity && !isOutlier[index],
  );
  if (noisier.length === 0) return findings;
  const factor = rounded(Math.sqrt(largest(noisier.map(({ index }) => variances[index] / white))));
  return [
    ...findings,
    note(
      "noise-varies",
      `The noise is up to ${factor} times higher at ${span(noisier)}, and the uncertainties there allow for it.`,
    ),
  ];
}
