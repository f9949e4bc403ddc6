// How well a fit makes sense, and whether another makes so much more that it names a mistake.
import { SNOEK } from "../../cell/constants.js";
import { ONE, abs, distance } from "../../numerics/complex.js";
import { dot } from "../../numerics/least-squares.js";
import { mean, shareOf, sum } from "../../numerics/statistics.js";
import { departureFromSimple } from "../material/smooth.js";
import { type PointFit, isSound, sensed } from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import { isUnphysical } from "../search/judge.js";

/** The share of a misfit that a hypothesis has to explain: of a residual, and of a material's strangeness, which is weaker proof. */
export const EXPLAINS = 0.7;
const SIMPLIFIES = 0.9;
/** A fall in χ² that chance does not give: five standard deviations of one parameter. */
export const SIGNIFICANT_FALL = 25;

/** How well a sweep makes sense. The variances are multiples of the one that the data were weighted with. */
export interface Fitness {
  /** Of the residuals; where there are none, the same as `strangeness`. */
  readonly residual: number;
  readonly hasResiduals: boolean;
  /** Of the residuals. */
  readonly freedom: number;
  /** Of the values' departure from the simplest passive material. */
  readonly strangeness: number;
  /** Whether most values are ruled by noise, so that they can be neither strange nor simple. */
  readonly isWeak: boolean;
  /** Whether no material has such values. */
  readonly isImpossible: boolean;
}

/** The shares of the points that count. A residual may be a glitch, and many more values may sit on a resonance. */
const [USUAL_RESIDUALS, USUAL_VALUES] = [0.96, 0.9];

/** The mean of a share of the values, without the largest. */
const trimmedMean = (values: readonly number[], share: number): number =>
  mean(values.toSorted((a, b) => a - b || 0).slice(0, Math.ceil(share * values.length)));

function isImpossible({ unknowns }: Problem, { point: { frequency }, values }: PointFit): boolean {
  const { eps_s, mu_s } = unknowns.tensor(values, frequency);
  // Whatever is magnetic is a solid, and has a permittivity too.
  const isBare = distance(eps_s, ONE) < 0.05 && abs(mu_s) > 1.3;
  // Only just above a resonance of both are ε and μ thinner than air's.
  const isThin = abs(eps_s) < 0.5 && abs(mu_s) < 0.5;
  return distance(mu_s, ONE) * frequency > SNOEK || isBare || isThin;
}

export function fitnessOf(problem: Problem, fits: readonly PointFit[]): Fitness {
  const free = fits.filter(({ freedom }) => freedom > 0);
  const sound = problem.spectrum ? [] : fits.filter((fit) => isSound({ ...fit, cost: 0 }));
  const isWeak = !problem.spectrum && sound.length < fits.length / 4;
  const rests = sound.length > 0 && !isWeak ? departureFromSimple(sound.map(sensed)).rests : [];
  const strangeness =
    trimmedMean(
      rests.map((rest) => dot(rest, rest) / (2 * problem.unknowns.names.length)),
      USUAL_VALUES,
    ) || 0;
  const hasResiduals = free.length > fits.length / 2;
  return {
    residual: hasResiduals
      ? trimmedMean(
          free.map(({ cost, freedom }) => cost / freedom),
          USUAL_RESIDUALS,
        )
      : strangeness,
    hasResiduals,
    freedom: sum(free.map(({ freedom }) => freedom)),
    strangeness,
    isWeak,
    isImpossible:
      shareOf(fits, (fit) => isImpossible(problem, fit)) > 0.5 ||
      shareOf(fits, (fit) => isUnphysical(problem, fit)) > 0.25,
  };
}

/** What the errors of the data are known to be, as variances. */
export interface Errors {
  /** The noise and the model's error. */
  readonly floor: number;
  /** What the whole sweep shows to run smoothly. */
  readonly smooth: number;
  /** Whether the misfit is beyond any calibration's. */
  readonly isGross: boolean;
}

/** The variance of the residuals that calls for an explanation, if there is enough of it to test one. */
export function unexplained({ residual, hasResiduals, freedom }: Fitness, { floor, smooth }: Errors): number {
  // A few points measure it less well than the whole sweep does, where that can tell it from noise.
  const excess = residual > 2 * floor ? residual - floor : Math.max(residual - floor, smooth) * Number(smooth > 0);
  return hasResiduals && excess * freedom > SIGNIFICANT_FALL * floor ? excess : 0;
}

/** Whether the material is clearly stranger than the errors of the data can make it. */
export const isStrange = ({ residual, hasResiduals, strangeness }: Fitness, floor: number): boolean =>
  strangeness > 3 * Math.max(floor, hasResiduals ? residual : 0);

/** Whether a hypothesis removes what was wrong, and does not just move it from the residuals into the material. Half is enough for one that `isGrave`. */
export function explains(before: Fitness, after: Fitness, errors: Errors, isGrave: boolean): boolean {
  const { floor, isGross } = errors;
  const over = (variance: number, level = floor): number => Math.max(0, variance - level);
  if (after.isImpossible || (after.isWeak && !(before.isWeak && after.hasResiduals))) return false;
  const excess = unexplained(before, errors);
  const moved = isGross ? 0 : over(after.strangeness, Math.max(before.strangeness, 2 * floor));
  if (excess > 0 && before.residual - after.residual - moved > EXPLAINS * excess) return true;
  const totalOf = (each: Fitness): number => over(each.residual) + over(each.strangeness);
  if (isGrave && !isGross && excess > floor && totalOf(after) < totalOf(before) / 2) return true;
  const noWorse = before.hasResiduals ? over(after.residual, Math.max(before.residual, floor)) : 0;
  if (isStrange(before, floor) && over(after.strangeness) + noWorse < (1 - SIMPLIFIES) * over(before.strangeness))
    return true;
  return before.isImpossible && after.residual + after.strangeness < 2 * (before.residual + before.strangeness + floor);
}
