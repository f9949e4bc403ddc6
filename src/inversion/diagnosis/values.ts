// Diagnoses from the fitted values and their uncertainties.
import { type Finding, flagging } from "../../apparatus/finding.js";
import { caveat, note, unusable } from "../../input/finding.js";
import { type Message, option, say } from "../../input/message.js";
import { listed, percent, rounded, span } from "../../input/wording.js";
import { ONE, abs, distance, sub } from "../../numerics/complex.js";
import type { Matrix } from "../../numerics/least-squares.js";
import { isConverged } from "../../numerics/levenberg-marquardt.js";
import { coefficientsIn, productWith, pseudoInverseOf, varianceIn } from "../../numerics/pseudo-inverse.js";
import { FALSE_ALARM, largest, lowest, median, normalDeviate, shareOf, subsample } from "../../numerics/statistics.js";
import { transmission } from "../data/points.js";
import type { Inference, SamplePoint } from "../inference.js";
import { UNINFORMATIVE, WEAK, isOpaque, isWellSeen } from "../problem/point-fit.js";
import { toleratedError, weighedErrors } from "../refine.js";
import { impossibility } from "../search/believable.js";
import { CALIBRATION_MISFIT } from "../search/judge.js";
import { NOTHING } from "./residuals.js";

/** The share of the points at which a fault is the sweep's own, and no longer that of a few frequencies. */
const MANY = 0.4;

/** A share of the sweep that is more than the top of a resonance. */
const NOTABLE = 0.05;

/** A finding that touches most of the sweep leaves nothing to use. */
const spoiling = (finding: Finding, share: number): Finding =>
  share > 1 - MANY ? { ...finding, harm: "unusable" } : finding;

/** The relative variance of an unknown: the larger of its two parts'. */
const doubtOf = ({ covariance, fit }: SamplePoint, k: number): number =>
  Math.max(covariance[2 * k][2 * k], covariance[2 * k + 1][2 * k + 1]) / abs(fit.values[k]) ** 2;

/** Where it `isExplained` by a doubt that has its own warning, the points are only flagged. */
export function weakUnknowns({ problem, uncertainty, points: all }: Inference, isExplained: boolean): Finding[] {
  const remedy =
    problem.calibration === "none"
      ? say`The measurements can hardly tell the sample from the error boxes. Add a standard that is more like the
        sample (${option("standard")}), or in a holder the sample in a second place (${option("joint")}).`
      : say`The budget names the source. Another length or cell (see plan), ${option("model")} or ${option("band")}
        would help.`;
  const remedyAt = (points: readonly SamplePoint[], k: number): Message => {
    const { index } = points[points.length >> 1];
    const source = lowest(uncertainty.sources, (each) => -uncertainty.at(index, each)[2 * k][2 * k]);
    return ["noise", "calibration"].includes(source)
      ? remedy
      : `Most of that is the budget's line "${source}", so state that better.`;
  };
  // One unknown that is lost does not spoil the others.
  const lost = shareOf(all, (point) => problem.unknowns.names.every((_, k) => !(doubtOf(point, k) < UNINFORMATIVE)));
  return problem.unknowns.names.map((name, k) => {
    const points = all.filter((point) => !(doubtOf(point, k) < WEAK ** 2));
    const isCommon = !isExplained && points.filter(({ fit }) => !fit.opaque).length > MANY * all.length;
    const text = (): Message =>
      say`${name} is only weakly seen at ${span(points)}: its uncertainty is over ${percent(WEAK)}. ${remedyAt(points, k)}`;
    return spoiling(flagging("weak", points, isCommon ? text : undefined), lost);
  });
}

/** The modulus of the correlation of two complex unknowns. */
function coherence(c: Matrix, a: number, b: number): number {
  const cross = Math.hypot(c[a][b] + c[a + 1][b + 1], c[a + 1][b] - c[a][b + 1]);
  return cross / Math.sqrt((c[a][a] + c[a + 1][a + 1]) * (c[b][b] + c[b + 1][b + 1]));
}

/** Beyond this, either unknown would be seven times better known if the other were. */
const STRONGLY_CORRELATED = 0.99;

export function correlatedUnknowns({ problem, points }: Inference): Finding {
  const { names } = problem.unknowns;
  const couples = names.flatMap((_, a) => names.slice(0, a).map((_, b) => [2 * a, 2 * b]));
  return flagging(
    "correlated",
    points.filter(({ covariance }) => couples.some(([a, b]) => coherence(covariance, a, b) > STRONGLY_CORRELATED)),
  );
}

export function inaccurateModel({ problem, solution, noise, points: all }: Inference): Finding {
  const modelErrors = weighedErrors(solution, solution.modelErrors);
  const accuracy = toleratedError(solution, noise, modelErrors);
  const points = all.filter(({ index, fit }) => modelErrors[index] > accuracy && isWellSeen(fit));
  const worst = largest(points.map(({ index }) => modelErrors[index]));
  const text = (): Message =>
    say`The model's error in S reaches ${rounded(worst)} at ${span(points)}, above the ${rounded(accuracy)} that
      was aimed for. It is part of the uncertainty; a smaller ${option("accuracy")} lowers it.`;
  // The estimate is good to a factor of three. The top of a resonance calls for no action, unless an accuracy was asked for.
  const matters = problem.resolution.accuracy !== undefined || points.length > NOTABLE * all.length;
  return { ...flagging("inaccurate", points, text), harm: worst > 3 * accuracy && matters ? "caveat" : "note" };
}

/** The `usual` advice holds wherever some measurement is a sweep of S. */
const adviceOnGain = ({ apparatuses }: Inference["problem"], usual: Message): Message =>
  apparatuses.every(({ gainAdvice }) => gainAdvice) ? apparatuses[0].gainAdvice! : usual;

/** Where no mistake accounts for it. */
export function impossibleResult({ problem, points }: Inference): Finding {
  const what = impossibility(
    problem,
    points.map(({ fit }) => fit),
  );
  if (!what) return NOTHING;
  return what === "error box"
    ? unusable(
        "impossible-standards",
        "The standards give an error box that no analyser and cable have: it reflects most of the power. Check that the short made contact, which file is which, and that no bubble lay on the probe.",
      )
    : unusable(
        "no-material",
        say`Over most of the sweep the result is no material: it has gain, or values that none has. ${adviceOnGain(problem, "Check the cell's lengths and their units, the calibration, and that the file holds S-parameters.")} If the sample really is so, give ${option("expect")}.`,
      );
}

export function negativeLoss({ problem, points: all }: Inference): Finding {
  const { unknowns, spectrum } = problem;
  const gainOf = ({ fit, covariance }: SamplePoint, k: number): number =>
    fit.values[k].im / Math.sqrt(covariance[2 * k + 1][2 * k + 1]);
  // A model's values move together, like about three independent points.
  const far = normalDeviate(FALSE_ALARM / (unknowns.names.length * (spectrum ? 3 : all.length)));
  // Most of a sweep being two standard uncertainties out is as telling as one point far out.
  const limits = unknowns.names.map((_, k) =>
    !spectrum && all.length >= 10 && shareOf(all, (point) => gainOf(point, k) > 2) > 0.5 ? 2 : far,
  );
  const points = all.filter((point) => point.fit.converged && limits.some((limit, k) => gainOf(point, k) > limit));
  const culprits = unknowns.names.filter((_, k) => points.some((point) => gainOf(point, k) > limits[k]));
  const usual = say`Likely causes: calibration error, a wrong length or position (${option("adjust")}), a wrong reference
    impedance (${option("reference")}), or too much wall loss in the cell.`;
  const finding = flagging(
    "negative-loss",
    points,
    () =>
      say`The loss of ${listed(culprits)} is negative beyond its uncertainty at ${span(points)}. ${adviceOnGain(problem, usual)}`,
  );
  return spoiling(
    finding,
    points.filter(({ fit }) => fit.values.some((value) => value.im > CALIBRATION_MISFIT * abs(value))).length /
      all.length,
  );
}

/** `loose` says which of a spectrum's parameters are undetermined: a fit stops short in their valley, and that is said already. */
export function unconverged({ problem, solution, points: all }: Inference, loose: readonly boolean[]): Finding[] {
  const isStuck = !isConverged(solution.stop) && !loose.includes(true);
  const points = all.filter(({ fit }) => !fit.converged || (problem.spectrum && isStuck));
  // Where nothing gets through, that is the cause, and it has a warning of its own.
  const unexplained = points.filter(({ fit }) => !fit.opaque);
  const remedy = problem.spectrum
    ? say`Try another ${option("model")}.`
    : say`Do not use those values; ${option("band")} leaves them out.`;
  const text = (): Message => say`The fit did not converge at ${span(unexplained)}. ${remedy}`;
  return [
    spoiling(
      flagging("not-converged", points, unexplained.length > 0 ? text : undefined),
      unexplained.length / all.length,
    ),
    isStuck && !problem.spectrum
      ? caveat(
          "geometry-not-converged",
          say`The adjusted geometry did not converge. Check the cell's dimensions, or ${option("adjust")} fewer.`,
        )
      : NOTHING,
  ];
}

/** A model can follow the noise with a false echo at the first few points, but not at so many. */
const FEIGNED_POINTS = 6;

export function opaqueSample({ problem, solution, points: all }: Inference): Finding {
  // A model bridges opaque points, unless there are no others.
  const isAllOpaque =
    problem.spectrum &&
    (solution.branch
      ? shareOf(solution.branch.fits, ({ opaque }) => opaque === true) > 0.5
      : all.filter(({ fit }) => !isOpaque(problem, fit)).length < Math.min(FEIGNED_POINTS, all.length / 2));
  const points = all.filter(({ fit }) => fit.opaque || isAllOpaque);
  const isMeasured = all.some(({ fit }) => fit.point.rows.some(transmission));
  const text = (): Message =>
    say`The ${isMeasured ? "transmission" : "echo from the sample's far face"} is lost in the noise at
      ${span(points)}, and the data there cannot fix ${listed(problem.unknowns.names)}. Use a shorter sample,
      or ${option("band")}.`;
  const finding = flagging("weak", points, points.length > NOTABLE * all.length ? text : undefined);
  return points.length === all.length ? { ...finding, harm: "unusable" } : finding;
}

/** Where μ is solved but is 1 within its uncertainty, and holding it there would at least halve the uncertainty of ε. */
export function needlessMu({ problem, points: all }: Inference): Finding {
  const { names } = problem.unknowns;
  const [e, m] = ["eps", "mu"].map((kind) => names.findIndex((name) => name === kind || name === `${kind}_s`));
  if (e < 0 || m < 0 || names.length > 2 || problem.spectrum) return NOTHING;
  const points = subsample(all, 400);
  // Complex noise stays within three standard deviations of one part 99 times in 100.
  if (
    shareOf(
      points,
      (point) => distance(point.fit.values[m], ONE) < 3 * Math.sqrt(doubtOf(point, m)) * abs(point.fit.values[m]),
    ) < 0.9
  )
    return NOTHING;
  const alone = points.map(({ fit: { prediction, values, inverse: both } }) => {
    const own = pseudoInverseOf([prediction.columns[e]]);
    const [change] = coefficientsIn(own, productWith(prediction.columns[m], sub(values[m], ONE)));
    return { eps: values[e].re + change, gain: Math.sqrt(varianceIn(both, e) / varianceIn(own, 0)) };
  });
  const gain = median(alone.map((each) => each.gain));
  const rescued = points.filter(
    (point, i) => doubtOf(point, e) > WEAK ** 2 && doubtOf(point, e) < (WEAK * alone[i].gain) ** 2,
  );
  // A μ that is hardly known cannot be said to be 1.
  if (!(gain > 2 || rescued.length > 0) || !(median(points.map((point) => doubtOf(point, m))) < WEAK ** 2))
    return NOTHING;
  const text = say`μ is 1 within its uncertainty, so the sample does not seem to be magnetic. If you know that it is not,
      use ${option("solve", names[e])}. That gives ε′ = ${rounded(median(alone.map(({ eps }) => eps)), 4)},
      about ${rounded(gain)} times more
      exactly${rescued.length > 0 ? ", and no spikes where the sample is a whole number of half waves long." : "."}`;
  return rescued.length > 0 ? caveat("needless-mu", text) : note("needless-mu", text);
}
