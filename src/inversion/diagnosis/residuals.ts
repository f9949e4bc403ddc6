// Diagnoses from what the model leaves unexplained.
import { abs } from "../../numerics/complex.js";
import { covarianceOf, times } from "../least-squares.js";
import { type PointFit, pairs } from "../point-fit.js";
import { rmsInS } from "../point.js";
import { largest, mean, median, spread } from "../../numerics/statistics.js";
import { percent, rounded, span } from "../../input/wording.js";
import { CAUSES, likelyCauses, usualCauses } from "./causes.js";
import { CALIBRATION_ERROR, whiteVariance } from "./data.js";
import { type Evidence, type Finding, placesWhere } from "./finding.js";

/** A misfit in S that no usable measurement has, even as noise. */
const HOPELESS = 0.05;
/** Forward and reverse results that differ by less than this share agree, however small the noise. */
const AGREEMENT = 0.01;

export const POOR_FIT = "The fit is poor";

const misfit = ({ point, residuals }: PointFit): number => rmsInS(point, residuals);
const rootMeanSquare = (values: readonly number[]): number => Math.sqrt(mean(values.map((x) => x * x)));

function explanation(evidence: Evidence, causes: readonly string[]): string {
  const usual = usualCauses(evidence);
  const others = [...usual.filter((cause) => !causes.includes(cause)), "an uneven sample", "calibration error"].join(
    "; ",
  );
  return causes.length > 0
    ? `It looks like ${causes.join(", or ")}. Other causes: ${others}.`
    : `Likely causes: ${others}.`;
}

/** One finding for the sweep as a whole. */
export function poorFit(evidence: Evidence): Finding {
  const { noise, terms, modelErrors } = evidence;
  const rms = rootMeanSquare(terms.filter(({ fit }) => fit.cost < Infinity).map(({ fit }) => misfit(fit)));
  const smooth = rms * Math.sqrt(noise.systematic);
  const isSystematic = noise.systematic > 0.3 && smooth > Math.max(3 * median(modelErrors), 1e-5);
  const causes = isSystematic ? likelyCauses(evidence) : [];
  const isStated = noise.source === "option" || noise.source === "file";
  // Stated uncertainties may well include the calibration's, and then a smooth residual of their size is in order.
  const isLarge = isStated
    ? isSystematic && noise.widened > 2
    : rms > HOPELESS || (isSystematic && smooth > CALIBRATION_ERROR);
  const widening =
    `${rounded(noise.widened, 3)} times ${noise.source === "file" ? "the file's uncertainties" : "the stated noise"}, ` +
    "so the uncertainties were widened by as much";
  if (isLarge || causes.length > 0) {
    const size = noise.widened > 1 ? widening : isSystematic ? "which is not noise" : "more than any analyser's noise";
    return {
      warning: `${POOR_FIT}: the residual in S is ${rounded(rms)}, ${size}. ${explanation(evidence, causes)}`,
    };
  }
  const smoothly = "run smoothly with frequency, as calibration errors do";
  if (noise.widened > 1) {
    return {
      warning: `The residuals are ${widening}. They ${isSystematic ? smoothly : "look like noise, so it was understated"}.`,
    };
  }
  return isSystematic
    ? {
        note: `The residuals (${rounded(rms)} in S) ${smoothly}. They are treated as noise. An air gap that is left out leaves such residuals too.`,
      }
    : {};
}

/** Single points that fit far worse than the rest. */
export function poorPoints(evidence: Evidence): Finding {
  const { noise, modelErrors } = evidence;
  // Where the residuals are not noise anyway, only a misfit beyond a calibration's stands out.
  const least = noise.systematic > 0.3 ? CALIBRATION_ERROR : 1e-5;
  const points = placesWhere(
    evidence,
    (fit, i) =>
      fit.converged && noise.isOutlier[i] && noise.excess[i] > 9 && misfit(fit) > Math.max(least, 3 * modelErrors[i]),
  );
  if (points.length === 0) return {};
  const worst = largest(points.map(({ index }) => misfit(evidence.terms[index].fit)));
  return {
    flag: "poor-fit",
    points,
    warning:
      `${POOR_FIT} at ${span(points)}: the residual in S reaches ${rounded(worst)}, and the uncertainty there was widened. ` +
      "Likely causes: a glitch, a resonance that the model lacks (an off-centre sample), or a wrong gap. --band leaves them out.",
  };
}

/** The change of the unknowns that the data of one direction alone ask for, with its variances. */
function oneWay(
  { point, prediction, residuals }: PointFit,
  parameters: readonly string[],
): { shift: number[]; variances: number[] } {
  const keep = point.rows.flatMap(({ data }) =>
    data.flatMap(({ parameter }) => [0, 1].map(() => parameters.includes(parameter))),
  );
  const jacobian = prediction.jacobian.map((column) => column.map((x, i) => (keep[i] ? x : 0)));
  const covariance = covarianceOf(jacobian);
  return { shift: times(covariance, times(jacobian, residuals)), variances: covariance.map((row, i) => row[i]) };
}

export function directions(evidence: Evidence): Finding {
  const { forward, terms, layout } = evidence;
  const fits = spread(
    terms
      .map(({ fit }) => fit)
      .filter(({ converged, point }) => converged && point.rows.every(({ data }) => data.length === 4)),
    40,
  );
  if (fits.length < 3) return {};
  const ways = fits.map((fit) => [oneWay(fit, ["s11", "s21"]), oneWay(fit, ["s22", "s12"])]);
  for (const [k, name] of forward.unknowns.names.entries()) {
    const gaps = ways.map(([there, back]) => abs(pairs(there.shift.map((x, i) => x - back.shift[i]))[k]));
    const deviations = ways.map(
      ([there, back], i) =>
        gaps[i] / Math.sqrt(whiteVariance(evidence) * (there.variances[2 * k] + back.variances[2 * k])),
    );
    const share = median(gaps.map((gap, i) => gap / abs(fits[i].values[k])));
    if (!(median(deviations) > 4 && share > AGREEMENT)) continue;
    const placed = layout.adjustments.some(({ dimension }) => dimension === "position");
    const cause = placed
      ? "The sample may be uneven along its length, or the calibration poor at one port"
      : `The likely cause is ${CAUSES.position}`;
    return {
      warning: `The forward and reverse results disagree: ${name} differs by ${percent(share)}. ${cause}. Compare --use s11,s21 with --use s22,s12.`,
    };
  }
  return {};
}
