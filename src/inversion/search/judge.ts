// How believable a branch is: by its fit, its passivity and its smoothness.
import { wavenumber } from "../../cell/constants.js";
import { abs, abs2, add, arg, mul, sqrt } from "../../numerics/complex.js";
import { largest, mean, median, quantile, shareOf, sum } from "../../numerics/statistics.js";
import { rmsInS } from "../data/points.js";
import { across } from "../material/unknowns.js";
import {
  type PointFit,
  UNINFORMATIVE,
  electricalLength,
  isSound,
  logRatios,
  logVariances,
  separation,
} from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import { isNegative, isOddlyAnisotropic, isOddlyNegative, isOverdetermined, oddAnisotropy } from "./oddities.js";
import { SEARCH_ACCURACY, givenValues } from "./starts.js";

export interface Standing {
  /** Minus the logarithm of a rough likelihood: a difference of 1 is odds of about e to 1. */
  readonly score: number;
  /** So good that no other branch need be tried. */
  readonly convincing: boolean;
  /** The values change with frequency faster than their loss allows, as they do on a wrong branch. */
  readonly erratic: boolean;
}

/** The change from one point to the next, for a factor of e in frequency. */
interface Change {
  /** Of the values' logarithms, beyond the noise. */
  readonly slope: number;
  /** The part of that which the loss does not account for. */
  readonly unexplained: number;
  /** The slope of the refractive index, which calibration errors disturb far less than the impedance. */
  readonly indexSlope: number;
  /** Half the electrical length: a slope times this is a drift of phase, which is 2π on the next branch. */
  readonly lever: number;
  /** Whether the noise is too small to hide such a drift. */
  readonly resolved: boolean;
}

/** The most misfit in S that calibration errors leave, and the most loss angle that they feign. */
export const CALIBRATION_MISFIT = 0.03;
/** A misfit in S that no usable measurement has, even as noise. */
export const HOPELESS_MISFIT = 0.05;

/** The misfit in S of the median point, beyond its noise. */
export const usualMisfit = (fits: readonly PointFit[]): number =>
  median(fits.map(({ point, residuals }) => rmsInS(point, residuals) - 3 * point.sigma));

/** Most points must be good, not all: some sit on a resonance or a glitch. */
const MOST = 0.75;
/** The squared modulus that complex noise stays under nine times in ten, in variances of one part. */
const NOISE_SQUARES = 5;
/** By Kramers–Kronig the slope is 2/π of the loss angle for a flat loss, and up to twice the angle for one relaxation. */
const SLOPE_PER_LOSS = 1.5;
/** Radians of drift. A wrong branch drifts by 2π, so a quarter of that must show, and half of it condemns. */
const [RESOLVED_DRIFT, WRONG_DRIFT] = [1.5, Math.PI];
/** Drifts that no wrong branch stays under: unexplained, and in all. A short sample is held to the lever of a long one. */
const [QUIET_DRIFT, QUIET_SLOPE, LEAST_LEVER] = [1, 2.5, 5];
/** Slopes that the flattest real materials have, of their values and of their index. Less earns nothing more. */
const [FLAT, FLAT_INDEX] = [0.003, 0.03];

/**
 * The weights of the score. Their ratios say how much more common one fault is in a wrong branch than in a right one,
 * and were set on the random campaign.
 */
const WEIGHT = {
  /** Of the logarithm of the misfit: a few independent data at each rung. */
  misfit: 3,
  /** A branch that is all gain, or all negative, loses to any smooth one. A trace of gain only breaks a tie. */
  unphysical: 4,
  negative: 4,
  gain: 1,
  /** A slope that the loss explains is a mild fault; the index repeats part of what the values say. */
  slope: 0.25,
  index: 0.6,
  /** Values that the data do not pin down earn nothing by staying put: they score as a mildly dispersive material. */
  unpinned: -3,
  /** The user's own values break a tie, and decide where the sweep cannot resolve a drift. */
  given: { resolved: 0.5, unresolved: 4 },
  /** Other things being equal a shorter, less dense sample is the likelier, but not one thinner than air. */
  length: 0.4,
  density: 0.03,
  thinValue: 0.7,
  thinIndex: 1.5,
} as const;

/** The entries of the unknowns that tell branches apart. A z component does so only if it is alone, as it may be barely seen. */
function leading<T>({ unknowns }: Problem, list: readonly T[]): readonly T[] {
  const main = across(unknowns, list);
  return main.length > 0 ? main : list;
}

function changeBetween(problem: Problem, from: PointFit, to: PointFit): Change {
  const { frequency } = to.point;
  const step = Math.abs(Math.log(frequency / from.point.frequency));
  const lever = electricalLength(problem, frequency, to.values) / 2;
  const [before, after] = [logVariances(from), logVariances(to)];
  const noise = before.map((variance, k) => NOISE_SQUARES * (variance + after[k]));
  const ratios = logRatios(to.values, from.values);
  const slopes = ratios.map((change, k) => Math.sqrt(Math.max(0, abs2(change) - noise[k])) / step);
  return {
    slope: sum(slopes),
    indexSlope: abs(leading(problem, ratios).reduce(add)) / step,
    unexplained: sum(slopes.map((slope, k) => Math.max(0, slope - SLOPE_PER_LOSS * Math.max(0, -arg(to.values[k]))))),
    lever,
    resolved: (Math.sqrt(largest(leading(problem, noise))) / step) * lever < RESOLVED_DRIFT,
  };
}

/** The change up to a point, from the nearest earlier one that is far enough away to resolve it. */
function changeUpTo(problem: Problem, fits: readonly PointFit[], index: number): Change {
  for (let from = index - 1; ; from--) {
    const change = changeBetween(problem, fits[from], fits[index]);
    if (change.resolved || from === 0) return change;
  }
}

/** Whether a loss angle is negative by more than three standard deviations and an allowance. */
export function hasGain(fit: PointFit, allowance: number): boolean {
  const variances = logVariances(fit);
  return fit.values.some((value, k) => value.im / abs(value) > allowance + 3 * Math.sqrt(variances[k]));
}

/** A backward wave is how a phase of the wrong sign is fitted. */
export function isBackward({ unknowns }: Problem, fit: PointFit): boolean {
  const { eps_s, mu_s } = unknowns.tensor(fit.values, fit.point.frequency);
  return isNegative(eps_s) && isNegative(mu_s) && isSound(fit);
}

/** That, or gain beyond what calibration errors feign. */
export const isUnphysical = (problem: Problem, fit: PointFit): boolean =>
  !fit.converged || hasGain(fit, CALIBRATION_MISFIT) || isBackward(problem, fit);

/** How far the branch is from the values in the cell file, where it gives any: 1 from two linear ranges on. */
function distanceFromGiven(problem: Problem, { point, values }: PointFit): number {
  const stated = givenValues(problem.unknowns, point.frequency).at(0);
  return stated ? Math.min(separation(problem, point.frequency, values, stated) / 2, 1) || 0 : 0;
}

function rarityOf({ unknowns, path }: Problem, { point, values }: PointFit): number {
  const { eps_s, mu_s } = unknowns.tensor(values, point.frequency);
  const index = abs(sqrt(mul(eps_s, mu_s)));
  return (
    WEIGHT.length * Math.log(1 + wavenumber(point.frequency) * path * index) +
    WEIGHT.density * Math.min(index, 50) +
    // Noise and gaps bring air's own values this far below 1.
    (values.some((value) => abs(value) < 0.8) ? WEIGHT.thinValue : 0) +
    (index < 0.9 ? WEIGHT.thinIndex : 0)
  );
}

/** `isShort` says that the sweep is too short for smoothness to prove much. */
export function judge(problem: Problem, fits: readonly PointFit[], isShort = false): Standing {
  const { unknowns } = problem;
  const sigma = median(fits.map(({ point }) => point.sigma));
  const misfit = quantile(
    fits.map((fit) => (fit.cost < Infinity ? rmsInS(fit.point, fit.residuals) : 1)),
    MOST,
  );
  const unphysical = shareOf(fits, (fit) => isUnphysical(problem, fit));
  const negative = shareOf(fits, (fit) => isOddlyNegative(unknowns, fit));

  const changes = fits.slice(1).map((_, i) => changeUpTo(problem, fits, i + 1));
  const resolved = changes.filter((change) => change.resolved);
  const isResolved = resolved.length > 0 && resolved.length >= Math.min(2, changes.length);
  const typical = (measure: (change: Change) => number, share = MOST): number =>
    quantile((isResolved ? resolved : changes).map(measure), share) || 0;
  const roughness =
    Math.log(FLAT + typical(({ slope, unexplained }) => WEIGHT.slope * slope + unexplained)) +
    WEIGHT.index * Math.log(FLAT_INDEX + typical(({ indexSlope }) => indexSlope, 0.5));
  // A negative ε′ that resonates with a gap stays put whatever the data are, so they do not pin that down either.
  const isPinned =
    shareOf(
      fits,
      (fit) => !isOddlyNegative(unknowns, fit) && largest(leading(problem, logVariances(fit))) < UNINFORMATIVE,
    ) > 0.5;

  const score =
    WEIGHT.misfit * Math.log(misfit + sigma + SEARCH_ACCURACY) +
    WEIGHT.unphysical * unphysical +
    WEIGHT.negative * negative +
    WEIGHT.gain * shareOf(fits, (fit) => hasGain(fit, 0)) +
    (changes.length > 0 && isPinned ? roughness : WEIGHT.unpinned) +
    WEIGHT.given[isResolved && !isShort ? "resolved" : "unresolved"] *
      mean(fits.map((fit) => distanceFromGiven(problem, fit))) +
    median(fits.slice(0, 3).map((fit) => rarityOf(problem, fit))) +
    mean(fits.map((fit) => oddAnisotropy(unknowns, fit)));
  // Ripple feigns a slight drift between near rungs. One unknown that fits a reflection and a transmission needs no such proof.
  const isChecked = fits.every(isOverdetermined);
  return {
    score: Number.isNaN(score) ? Infinity : score,
    convincing:
      isResolved &&
      negative <= MOST &&
      !isOddlyAnisotropic(unknowns, fits) &&
      misfit < CALIBRATION_MISFIT + 3 * sigma &&
      unphysical <= 1 - MOST &&
      (isChecked || typical(({ unexplained, lever }) => unexplained * Math.max(lever, LEAST_LEVER)) < QUIET_DRIFT) &&
      typical(({ slope, lever }) => slope * lever) < QUIET_SLOPE,
    erratic: typical(({ unexplained, lever }) => unexplained * lever, 0.5) > WRONG_DRIFT,
  };
}
