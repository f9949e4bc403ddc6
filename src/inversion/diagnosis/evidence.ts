// How well a fit makes sense: what it leaves unexplained, and its evidence, by which hypotheses are compared.
import { SNOEK } from "../../cell/constants.js";
import { ONE, abs, abs2, complex, distance } from "../../numerics/complex.js";
import { type Linearisation, type Vector, dot, reduced, subtractColumns } from "../../numerics/least-squares.js";
import { nonNegativeFit } from "../../numerics/non-negative.js";
import { varianceIn } from "../../numerics/span.js";
import { largest, shareOf, sum } from "../../numerics/statistics.js";
import { holdsSample } from "../data/points.js";
import { departuresOf, likeliestAccount, smoothedValues } from "../likelihood/errors.js";
import { type Marginal, type Weighting, stacked } from "../likelihood/likelihood.js";
import { type MaterialPrior, materialPriors, withAmounts, withoutValues } from "../likelihood/material-prior.js";
import { type Noise, weigh } from "../likelihood/noise.js";
import type { Smoothed } from "../material/smooth.js";
import { type PointFit, isSound, powerOfChange } from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import type { Block, Sweep } from "../problem/sweep.js";
import { isUnphysical } from "../search/judge.js";

function isNoMaterial({ unknowns }: Problem, { point: { frequency }, values }: PointFit): boolean {
  const { eps_s, mu_s } = unknowns.tensor(values, frequency);
  // Whatever is magnetic is a solid, and has a permittivity too.
  const isBare = distance(eps_s, ONE) < 0.05 && abs(mu_s) > 1.3;
  // Only just above a resonance of both are ε and μ thinner than air's.
  const isThin = abs(eps_s) < 0.5 && abs(mu_s) < 0.5;
  return distance(mu_s, ONE) * frequency > SNOEK || isBare || isThin;
}

export const sampleFits = ({ blocks }: Pick<Sweep, "blocks">): PointFit[] =>
  blocks.map(({ fit }) => fit).filter(({ point }) => holdsSample(point));

/** Whether no material has such values, so that the prior rules them out. */
export function isImpossible(sweep: Sweep): boolean {
  const [{ problem }, fits] = [sweep.forward, sampleFits(sweep)];
  return (
    shareOf(fits, (fit) => isNoMaterial(problem, fit)) > 0.5 ||
    shareOf(fits, (fit) => isUnphysical(problem, fit)) > 0.25
  );
}

/** A few points of a fit, with the material that they are nearest to and their outliers. */
export interface Judged {
  readonly sweep: Sweep;
  readonly material?: Smoothed;
  readonly noise: Noise;
}

/** `white` is the variance of the noise and of the model's error, as a multiple of the one that the data were weighted with. */
export function judged(sweep: Sweep, white: number): Judged {
  // A value that is ruled by noise can be neither strange nor simple.
  const isSeen = ({ fit }: Block): boolean => !fit.extrapolated && isSound({ ...fit, cost: 0 });
  const material = smoothedValues(sweep, (_, i) => isSeen(sweep.blocks[i]));
  const own = [weigh(sweep), ...(material ? [weigh(sweep, departuresOf(sweep, material))] : [])];
  const isOutlier = sweep.blocks.map((_, i) => own.some((each) => each.isOutlier[i]));
  const variances = sweep.blocks.map(({ fit }, i) =>
    fit.cost < Infinity ? Math.max(white, ...own.map((each) => (each.isOutlier[i] ? each.variances[i] : 0))) : Infinity,
  );
  return { sweep, material, noise: { white, variance: white, freedom: Infinity, variances, isOutlier } };
}

/** The share of a material's loss to which positive amounts of the prior's relaxations follow it. */
const PASSIVE_ERROR = 2e-3;

/**
 * The problem of a sweep's parameters and of the amounts of a passive, relaxing material, with its minimum among positive
 * losses. Its `active` amounts are not held at 0 there.
 */
function underPassive(
  sweep: Sweep,
  material: Smoothed,
  errors: Weighting,
): Marginal & { least: number; active: boolean[] } {
  const [prior] = materialPriors(sweep, material, true);
  const variances = errors.variances.map((own, i) => {
    const { fit } = sweep.blocks[i];
    const blur = fit.values.map(({ im }) => complex(PASSIVE_ERROR * im));
    return material.points.has(i) ? own + powerOfChange(fit, blur) / (2 * blur.length) : own;
  });
  const problem = stacked(withAmounts(withoutValues(sweep, material), prior), { ...errors, variances });
  const isSigned = [...sweep.forward.free.map(() => true), ...prior.amounts.map(({ isLossy }) => !isLossy)];
  const amounts = nonNegativeFit(problem.jacobian, problem.residuals, isSigned);
  const left = subtractColumns(problem.residuals, problem.jacobian, amounts);
  return { ...problem, least: dot(left, left), active: amounts.map((amount, k) => isSigned[k] || amount > 0) };
}

/** The same for the points of `about` at other settings, in the sweep's own parameters alone. */
export function withMaterialEliminated({ material, noise }: Judged, sweep: Sweep): Linearisation {
  const own = smoothedValues(sweep, (_, i) => material!.points.has(i));
  if (own?.points.size !== material!.points.size)
    return { jacobian: sweep.forward.free.map(() => [NaN]), residuals: [NaN] };
  const { jacobian, residuals, active } = underPassive(sweep, own, noise);
  const { length } = sweep.forward.free;
  const amounts = jacobian.filter((_, k) => k >= length && active[k]);
  const rest = reduced({ jacobian: [...amounts, ...jacobian.slice(0, length)], residuals });
  const below = (column: Vector): Vector => column.slice(amounts.length);
  return { jacobian: rest.jacobian.slice(amounts.length).map(below), residuals: below(rest.residuals) };
}

/** Variances, as multiples of the one that the data were weighted with. */
export interface Misfit {
  /** Of the residuals, or 0 where there are none. */
  readonly residual: number;
  /** Of the values' departure from a passive, relaxing material. */
  readonly departure: number;
}

export function misfitOf({ sweep, noise, material }: Judged): Misfit {
  const plain = stacked(sweep, noise);
  const whole = material ? underPassive(sweep, material, noise) : { ...plain, least: plain.cost };
  const per = (cost: number, freedom: number): number => (freedom > 1 ? (noise.white * cost) / freedom : 0);
  return {
    residual: per(plain.cost, plain.freedom),
    departure: per(whole.least - plain.cost, whole.freedom - plain.freedom),
  };
}

/** The logarithm of the odds against an outlier, and against each datum of a point that has no solution. */
const [OUTLIER, FAILURE] = [4, 10];

/** The logarithm of the marginal likelihood, with the sample, the calibration's error and every parameter integrated out. */
export function evidenceOf({ sweep, material, noise }: Judged): number {
  const scoreUnder = (prior: MaterialPrior | undefined, isPassive: boolean): number => {
    const given = { noise, ofModel: 0, isPinned: true };
    const { score, calibration } = likeliestAccount(material ? withoutValues(sweep, material) : sweep, given, [prior]);
    const passive = isPassive && material ? underPassive(sweep, material, { ...noise, calibration }) : undefined;
    return score - (passive ? (passive.least - passive.cost) / 2 : 0);
  };
  const score = largest(
    (material ? materialPriors(sweep, material) : [undefined]).map((prior, k) => scoreUnder(prior, k === 0)),
  );
  const costs = sweep.blocks.map(({ fit: { cost, point, span, values } }, i) => {
    if (!(cost < Infinity)) return FAILURE * point.count;
    // A value that no material follows has a prior of its own size, and the data's weights drop out of the determinant.
    const own = material?.points.has(i)
      ? []
      : span.duals.map((_, k) => Math.log(noise.white + abs2(values[k]) / varianceIn(span, k)));
    return sum(own) + (noise.isOutlier[i] ? OUTLIER : 0);
  });
  return score - sum(costs);
}
