// How well a fit makes sense: what it leaves unexplained, and its evidence, by which hypotheses are compared.
import { type Parameter } from "../../apparatus/parameter.js";
import { abs2, complex } from "../../numerics/complex.js";
import { type Linearisation, type Vector, dot, reduced, subtractColumns } from "../../numerics/least-squares.js";
import { nonNegativeFit } from "../../numerics/non-negative.js";
import { varianceIn } from "../../numerics/pseudo-inverse.js";
import { largest, mean, sum } from "../../numerics/statistics.js";
import { departuresOf, likeliestAccount, smoothedValues } from "../likelihood/errors.js";
import { type Marginal, type Weighting, stacked } from "../likelihood/likelihood.js";
import { type MaterialPrior, materialPriors, withAmounts, withoutValues } from "../likelihood/material-prior.js";
import { type Noise, weigh } from "../likelihood/noise.js";
import type { Smoothed } from "../material/smooth.js";
import { isSound, powerOfChange } from "../problem/point-fit.js";
import type { Block, Sweep } from "../problem/sweep.js";
import { sampleFits } from "../problem/sweep.js";
import { matchesOf } from "../search/believable.js";

/** An uncalibrated analyser's port with its cable reflects about −10 dB, and a poor one −7 dB. */
const [ORDINARY_MATCH, POOR_MATCH] = [0.3, 0.45];

/** Minus the logarithm of the prior of each match beyond a `tolerated` one, in the mean. Its tail is heavy. */
export const mismatchIn = (matches: readonly number[], tolerated = POOR_MATCH): number =>
  mean(matches.map((match) => 3 * Math.log1p(Math.max(0, match ** 2 - tolerated ** 2) / ORDINARY_MATCH ** 2))) || 0;

/** A few points of a fit, with the material that they are nearest to and their outliers. */
export interface Judged {
  readonly sweep: Sweep;
  readonly material?: Smoothed;
  readonly noise: Noise;
}

/** `white` is the variance of the noise and of the model's error, as a multiple of the one that the data were weighted with. */
export function judged(sweep: Sweep, white: number, seeksMaterial = true): Judged {
  // A value that is ruled by noise can be neither strange nor simple.
  const isSeen = ({ fit }: Block): boolean => !fit.extrapolated && isSound({ ...fit, cost: 0 });
  const material = seeksMaterial ? smoothedValues(sweep, (_, i) => isSeen(sweep.blocks[i])) : undefined;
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

/** What a fit leaves unexplained. */
export interface Misfit {
  /** The variance of the residuals, as a multiple of the one that the data were weighted with; 0 where there are none. */
  readonly residual: number;
  /** That of the values' departure from a passive, relaxing material. */
  readonly departure: number;
  /** How far an unknown error box is beyond a poor one. */
  readonly mismatch: number;
}

export const worstOf = ({ residual, departure }: Misfit): number => Math.max(residual, departure);
export const excessOf = ({ residual, departure }: Misfit, white: number): number =>
  Math.max(0, residual - white) + Math.max(0, departure - white);

/** A real calibration's error is not quite the likelihood's. So a mistake must also explain this share of the misfit. */
export const EXPLAINS = 0.5;

/** A smooth misfit of any size weighs about as much as so many independent data. */
const INDEPENDENT_DATA = 100;

/** Against the noise alone, a large misfit would pull every doubt far out. So their priors are narrowed to hold against it. */
function holdingDoubts({ sweep, noise, material }: Judged): Sweep {
  const costs = sweep.blocks.map(({ fit }, i) => {
    const departure = material?.departures.get(i) ?? [];
    return (fit.cost + dot(departure, departure)) / noise.variances[i] - fit.freedom - 2 * fit.values.length || 0;
  });
  const factor = Math.sqrt(Math.max(1, sum(costs) / INDEPENDENT_DATA));
  const free = sweep.forward.free.map((each): Parameter => {
    const { prior } = each;
    return prior.u === undefined ? each : { ...each, prior: { ...prior, u: prior.u / factor } };
  });
  return { ...sweep, forward: { ...sweep.forward, free } };
}

export function misfitOf(about: Judged): Misfit {
  const [sweep, { noise, material }] = [holdingDoubts(about), about];
  const plain = stacked(sweep, noise);
  const whole = material ? underPassive(sweep, material, noise) : { ...plain, least: plain.cost };
  const per = (cost: number, freedom: number): number =>
    freedom > 1 ? (noise.white * Math.max(cost, 0)) / freedom : 0;
  return {
    residual: per(plain.cost, plain.freedom),
    departure: per(whole.least - plain.cost, whole.freedom - plain.freedom),
    mismatch: mismatchIn(matchesOf(sweep.forward.problem, sampleFits(sweep))),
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
  const costs = sweep.blocks.map(({ fit: { cost, point, inverse, values } }, i) => {
    if (!(cost < Infinity)) return FAILURE * point.count;
    // A value that no material follows has a prior of its own size, and the data's weights drop out of the determinant.
    const own = material?.points.has(i)
      ? []
      : inverse.duals.map((_, k) => Math.log(noise.white + abs2(values[k]) / varianceIn(inverse, k)));
    return sum(own) + (noise.isOutlier[i] ? OUTLIER : 0);
  });
  const matches = matchesOf(sweep.forward.problem, sampleFits(sweep));
  return score - sum(costs) - matches.length * mismatchIn(matches, 0);
}
