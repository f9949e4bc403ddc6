// Solutions that the priors rule out: values that no material has, and error boxes that no bench has.
import { TERMS_OF_A_PORT, roughTerms } from "../../apparatus/stages/error-boxes.js";
import { type Network } from "../../apparatus/stages/network.js";
import { SNOEK } from "../../cell/constants.js";
import { ONE, abs, complex, distance, mul } from "../../numerics/complex.js";
import { dot } from "../../numerics/least-squares.js";
import { combination } from "../../numerics/pseudo-inverse.js";
import { median, shareOf, subsample } from "../../numerics/statistics.js";
import { rmsInS } from "../data/points.js";
import { states } from "../material/unknowns.js";
import { type PointFit, WEAK, isSound } from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import { CALIBRATION_MISFIT, HOPELESS_MISFIT, hasGain, isBackward, usualMisfit } from "./judge.js";

/** Points whose share stands for the sweep's. */
const FEW_POINTS = 100;

/** Whether most values are beyond any material's, with μ `margin` times beyond the best magnetic one's. */
function isNoMaterial({ unknowns }: Problem, fits: readonly PointFit[], margin: number): boolean {
  const isBeyond = (fit: PointFit): boolean => {
    const { frequency } = fit.point;
    const { eps_s, mu_s } = unknowns.tensor(fit.values, frequency);
    // Whatever is magnetic is a solid, and has a permittivity too.
    const isBare = distance(eps_s, ONE) < 0.05 && abs(mu_s) > 1.3;
    // Only just above a resonance is a material thinner than air.
    const isThin = abs(mul(eps_s, mu_s)) < 0.5 && isSound({ ...fit, cost: 0 });
    return distance(mu_s, ONE) * frequency > margin * SNOEK || isBare || isThin;
  };
  // A user who gives rough values knows what is in the cell.
  return !states(unknowns.given, "eps") && shareOf(subsample(fits, FEW_POINTS), isBeyond) > 0.5;
}

/** In S. Where that hardly depends on the sample, a bench's ordinary errors of this size feign a large loss angle. */
const FEIGNED = 0.01;

/** Whether a point has no solution, or a gain that no bench feigns. */
function isActive(fit: PointFit): boolean {
  const gains = fit.values.map(({ im }) => complex(0, Math.max(0, im)));
  return (
    !fit.converged ||
    (hasGain(fit, CALIBRATION_MISFIT) && rmsInS(fit.point, combination(fit.prediction.columns, gains)) > FEIGNED)
  );
}

/** A standard at one frequency in Hz: its dataset, and S as the model has it and as it was measured. */
export interface Known {
  readonly dataset: number;
  readonly frequency: number;
  readonly s: Network;
  readonly measured: Partial<Network>;
}

export const knownIn = ({ point, prediction }: PointFit): Known[] =>
  point.rows.flatMap(({ dataset, isKnown, measured }, r) =>
    isKnown ? { dataset, frequency: point.frequency, s: prediction.shown[r], measured } : [],
  );

/** The modulus of the match of the one-port error box that these standards give. */
export const matchFrom = (known: readonly Known[]): number => abs(roughTerms(known, 1)[1]);

/** That of an unknown one at each point that fixes it. A sample that fits no value has bent the fitted box. */
export const matchesOf = ({ calibration }: Problem, fits: readonly PointFit[]): number[] =>
  (calibration === "none" ? fits : []).flatMap((fit) => {
    const { boxes } = fit.prediction;
    if (boxes?.terms.length !== TERMS_OF_A_PORT || boxes.inverse.rank < 3) return [];
    const [match, dual] = [fit.converged ? abs(boxes.terms[1]) : matchFrom(knownIn(fit)), boxes.inverse.duals[1]];
    // A large match is as well known as its inverse is.
    return dot(dual, dual) < (WEAK * (1 + match ** 2)) ** 2 ? match : [];
  });

/** No analyser's port with its cable reflects −3 dB over most of a sweep. */
const WORST_MATCH = 0.7;

const isNoErrorBox = (problem: Problem, fits: readonly PointFit[]): boolean =>
  median(matchesOf(problem, subsample(fits, FEW_POINTS))) > WORST_MATCH;

/** Whether the fits of the sample are so unlikely that any mistake is likelier, and that no remedy may lead to them. */
export const isImplausible = (problem: Problem, fits: readonly PointFit[]): boolean =>
  shareOf(subsample(fits, FEW_POINTS), (fit) => isActive(fit) || isBackward(problem, fit)) > 0.25 ||
  isNoMaterial(problem, fits, 1) ||
  isNoErrorBox(problem, fits);

/** What is beyond doubt impossible about them, if anything is. */
export function impossibility(problem: Problem, fits: readonly PointFit[]): "error box" | "material" | undefined {
  if (isNoErrorBox(problem, fits)) return "error box";
  const share = shareOf(subsample(fits, FEW_POINTS), isActive);
  return share > 0.6 || isNoMaterial(problem, fits, 2) ? "material" : undefined;
}

/** Whether they are not to be used, and so not worth a fine model or a dense sweep. */
export const isHopeless = (problem: Problem, fits: readonly PointFit[]): boolean =>
  usualMisfit(fits) > HOPELESS_MISFIT || impossibility(problem, fits) !== undefined;
