// How believable a branch is: by its fit, its passivity and its smoothness.
import { wavenumber } from "../../cell/constants.js";
import { abs, abs2, add, arg, mul, sqrt } from "../../numerics/complex.js";
import { type Forward, electricalLength } from "../forward.js";
import { type PointFit, UNINFORMATIVE, isSound, logRatios, logVariances, separation } from "../point-fit.js";
import { rmsInS, sigmaOf } from "../point.js";
import { largest, mean, median, quantile, shareOf, sum } from "../../numerics/statistics.js";
import { across } from "../unknowns.js";
import { isOddlyAnisotropic, oddAnisotropy } from "./anisotropy.js";
import { SEARCH_ACCURACY } from "./search-models.js";
import { givenValues } from "./trial-values.js";
import { isNegative, isOddlyNegative } from "./unchecked.js";

export interface Verdict {
  /** Lower is better. A difference of 1 is odds of about e to 1. */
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
  /** The part of that which the loss does not account for: by Kramers–Kronig, the slope is about the loss angle. */
  readonly unexplained: number;
  /** The slope of the refractive index, which calibration errors disturb far less than the impedance. */
  readonly indexSlope: number;
  /** Half the electrical length: a slope times this is a drift of phase, which is 2π on the next branch. */
  readonly lever: number;
  /** Whether the noise is too small to hide such a drift. */
  readonly resolved: boolean;
}

/** The most misfit in S that calibration errors leave. */
export const CALIBRATION_MISFIT = 0.03;
/** Most points must be good, not all: some sit on a resonance or a glitch. */
const MOST = 0.75;
/** The score for smoothness of a mildly dispersive material. */
const UNKNOWN_ROUGHNESS = -3;

/** The entries of the unknowns that tell branches apart. A z component does so only if it is alone, as it may be barely seen. */
function leading<T>({ unknowns }: Forward, list: readonly T[]): readonly T[] {
  const main = across(unknowns, list);
  return main.length > 0 ? main : list;
}

function changeBetween(forward: Forward, from: PointFit, to: PointFit): Change {
  const { frequency } = to.point;
  const step = Math.abs(Math.log(frequency / from.point.frequency));
  const lever = electricalLength(forward.path, frequency, forward.unknowns.tensor(to.values, frequency)) / 2;
  const [before, after] = [logVariances(from), logVariances(to)];
  const variances = before.map((variance, k) => variance + after[k]);
  const ratios = logRatios(to.values, from.values);
  const slopes = ratios.map((change, k) => Math.sqrt(Math.max(0, abs2(change) - 5 * variances[k])) / step);
  return {
    slope: sum(slopes),
    indexSlope: abs(leading(forward, ratios).reduce(add)) / step,
    unexplained: sum(slopes.map((slope, k) => Math.max(0, slope - 1.5 * Math.max(0, -arg(to.values[k]))))),
    lever,
    resolved: (Math.sqrt(5 * largest(leading(forward, variances))) / step) * lever < 1.5,
  };
}

/** The change up to a point, from the nearest earlier one that is far enough away to resolve it. */
function changeUpTo(forward: Forward, fits: readonly PointFit[], index: number): Change {
  for (let from = index - 1; ; from--) {
    const change = changeBetween(forward, fits[from], fits[index]);
    if (change.resolved || from === 0) return change;
  }
}

/** Whether a loss angle is negative by more than its uncertainty and an allowance. */
function hasGain(fit: PointFit, allowance: number): boolean {
  const variances = logVariances(fit);
  return fit.values.some((value, k) => value.im / abs(value) > allowance + 3 * Math.sqrt(variances[k]));
}

/** Gain beyond what calibration errors feign, or a backward wave, which is how a phase of the wrong sign is fitted. */
function isUnphysical(fit: PointFit): boolean {
  const isBackward = fit.values.every(isNegative) && isSound(fit);
  return !fit.converged || hasGain(fit, 0.03) || isBackward;
}

/** How far the branch is from the values in the cell file, where it gives any. */
function distanceFromGiven(forward: Forward, { point, values }: PointFit): number {
  const stated = givenValues(forward.unknowns, point.frequency).at(0);
  if (!stated) return 0;
  return Math.min(separation(forward, point.frequency, values, stated) / 2, 1) || 0;
}

/** Other things being equal, a shorter and less dense sample is the likelier, but not one thinner than air. */
function oddity(forward: Forward, { point, values }: PointFit): number {
  const { eps_s, mu_s } = forward.unknowns.tensor(values, point.frequency);
  const index = abs(sqrt(mul(eps_s, mu_s)));
  const thinness = (values.some((value) => abs(value) < 0.8) ? 0.7 : 0) + (index < 0.9 ? 1.5 : 0);
  return 0.4 * Math.log(1 + wavenumber(point.frequency) * forward.path * index) + 0.03 * Math.min(index, 50) + thinness;
}

/** `isShort` says that the sweep is too short for smoothness to prove much. */
export function judge(forward: Forward, fits: readonly PointFit[], isShort = false): Verdict {
  const sigma = median(fits.map(({ point }) => sigmaOf(point)));
  const misfits = fits.map((fit) => (fit.cost < Infinity ? rmsInS(fit.point, fit.residuals) : 1));
  const misfit = quantile(misfits, MOST);
  const unphysical = shareOf(fits, isUnphysical);

  const changes = fits.slice(1).map((_, i) => changeUpTo(forward, fits, i + 1));
  const resolved = changes.filter((change) => change.resolved);
  const isResolved = resolved.length > 0 && resolved.length >= Math.min(2, changes.length);
  const typical = (measure: (change: Change) => number, share = MOST): number =>
    quantile((isResolved ? resolved : changes).map(measure), share) || 0;
  const roughness =
    Math.log(0.003 + typical(({ slope, unexplained }) => slope / 4 + unexplained)) +
    0.6 * Math.log(0.03 + typical(({ indexSlope }) => indexSlope, 0.5));
  const isPinned = (fit: PointFit): boolean => largest(leading(forward, logVariances(fit))) < UNINFORMATIVE;
  const negative = shareOf(fits, (fit) => isOddlyNegative(forward, fit));
  const fromGiven = mean(fits.map((fit) => distanceFromGiven(forward, fit)));

  // Each term is minus the logarithm of a rough likelihood. Values that the data do not pin down earn nothing by
  // staying put, and where the sweep cannot resolve a drift the user's own values decide.
  const score =
    3 * Math.log(misfit + sigma + SEARCH_ACCURACY) +
    4 * unphysical +
    shareOf(fits, (fit) => hasGain(fit, 0)) +
    (changes.length > 0 && shareOf(fits, isPinned) > 0.5 ? roughness : UNKNOWN_ROUGHNESS) +
    (isResolved && !isShort ? 0.5 : 4) * fromGiven +
    4 * negative +
    median(fits.slice(0, 3).map((fit) => oddity(forward, fit))) +
    mean(fits.map((fit) => oddAnisotropy(forward, fit)));
  return {
    score: Number.isNaN(score) ? Infinity : score,
    convincing:
      isResolved &&
      negative <= MOST &&
      !isOddlyAnisotropic(forward, fits) &&
      misfit < CALIBRATION_MISFIT + 3 * sigma &&
      unphysical <= 1 - MOST &&
      typical(({ unexplained, lever }) => unexplained * Math.max(lever, 5)) < 1 &&
      typical(({ slope, lever }) => slope * lever) < 2.5,
    erratic: typical(({ unexplained, lever }) => unexplained * lever, 0.5) > Math.PI,
  };
}
