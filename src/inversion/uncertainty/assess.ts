// Everything that the data show of their own errors: the noise, and how large the calibration's error is.
import { type TermSizes, scaledSizes } from "../../apparatus/stages/error-boxes.js";
import { ORDINARY } from "../../apparatus/stages/grades.js";
import { dot } from "../../numerics/least-squares.js";
import { chiSquareLimit, largest, lowest, median, spread, sum } from "../../numerics/statistics.js";
import { type Point, holdsSample } from "../data/points.js";
import { departureFromSimple } from "../material/smooth.js";
import { sensed } from "../problem/point-fit.js";
import type { Sweep } from "../problem/sweep.js";
import {
  BANDWIDTH_PER_HALF_WIDTH,
  type CalibrationError,
  ORDINARY_BANDWIDTH,
  leastUnrepeatable,
  ordinaryLevel,
} from "./calibration-error.js";
import { type Leftover, bySeries, coherentPower, halfWidthOf } from "./levels.js";
import {
  LEAST_FREEDOM,
  LEAST_POINTS,
  type Levelled,
  type Noise,
  noiseFrom,
  residualsOf,
  rippleIn,
  sigmaOf,
  withOutliersOf,
} from "./noise.js";

/** A sweep in Hz that holds two ripples of the usual echoes. In a narrower one they pass for the material's own slope. */
export const TELLING_BAND = 2e9;
/** What both ports share leaves no residual, so ripple may show more error. Over this many times as much, it is the material's. */
const MOST_HIDDEN = 5;

const bandwidthOf = (leftovers: readonly Leftover[]): number =>
  BANDWIDTH_PER_HALF_WIDTH * halfWidthOf(lowest(bySeries(leftovers), ({ length }) => -length));

/** Stated terms, widened if they come out larger than stated. */
function statedError(sweep: Sweep, sizes: TermSizes): CalibrationError {
  const priors = residualsOf(sweep, "priors");
  if (priors.length < LEAST_POINTS) return { basis: "stated", sizes, bandwidth: ORDINARY_BANDWIDTH };
  const level =
    sum(priors.map(({ cost }) => cost)) / sum(priors.map(({ freedom }) => freedom)) / sweep.forward.variance;
  const factor = Math.sqrt(Math.max(1, level));
  const bandwidth = coherentPower(priors) > 0 ? bandwidthOf(priors) : ORDINARY_BANDWIDTH;
  return { basis: "stated", sizes: scaledSizes(sizes, factor), factors: sweep.blocks.map(() => factor), bandwidth };
}

/** The calibration that would leave the smooth part of these leftovers. */
function errorBehind(
  sweep: Sweep,
  leftovers: readonly Leftover[],
  { smooth, white, levels }: Levelled,
  basis: "residuals" | "ripple",
): Required<CalibrationError> {
  const kept = leftovers.filter((each) => !levels.outliers.has(each));
  const factors = sweep.blocks.map(() => 1);
  for (const [{ index }, level] of levels.raised) factors[index] = Math.sqrt(Math.max(1, (level - white) / smooth));
  const sizes = scaledSizes(ORDINARY, Math.sqrt(smooth / ordinaryLevel(sweep, kept, basis)));
  return { basis, sizes, factors, bandwidth: bandwidthOf(kept) };
}

/** The share of a calibration's error under which the residuals do not show it, as those between repeats do not. */
const SHOWN_SHARE = 0.02;
/** The share of the ripple that a smooth material must leave for its size to be judged from that. */
const TELLING_SHARE = 0.3;

/** Behind fitted error boxes only a cable's flexing and the connections are left, which are about this share of a calibration's error. */
const UNSTEADY_SHARE = 0.3;

const usualFactor = ({ forward }: Sweep): number => (forward.problem.calibration ? UNSTEADY_SHARE : 1);
const assumed = (sweep: Sweep): CalibrationError => ({
  basis: "assumed",
  sizes: scaledSizes(ORDINARY, usualFactor(sweep)),
  bandwidth: ORDINARY_BANDWIDTH,
});

const bandOf = (values: readonly Leftover[]): number =>
  (values.at(-1)?.frequency ?? 0) - (values.at(0)?.frequency ?? 0);

/** The share of the usual echoes that a smooth material leaves. They are so many independent values over the band, and it takes up one for each amount. */
function shareLeft({ forward }: Sweep, values: readonly Leftover[]): number {
  const amounts = values.length * (1 - values[0].freedom / (2 * forward.problem.unknowns.names.length));
  return 1 - amounts / (1 + bandOf(values) / (2 * ORDINARY_BANDWIDTH));
}

/** The calibration that the ripple of the values shows. `inValues` is their noise. */
function errorInValues(
  sweep: Sweep,
  values: readonly Leftover[],
  inValues: Levelled,
): Required<CalibrationError> | undefined {
  if (inValues.smooth === 0) return undefined;
  const error = errorBehind(sweep, values, inValues, "ripple");
  return {
    ...error,
    sizes: scaledSizes(error.sizes, 1 / Math.sqrt(Math.max(shareLeft(sweep, values), TELLING_SHARE))),
  };
}

/** The calibration where nothing but the values can show it. */
function errorWithoutResiduals(
  sweep: Sweep,
  values: readonly Leftover[],
  inValues: Levelled,
): CalibrationError | undefined {
  const { stated, datasets } = sweep.forward.problem;
  const hidden = errorInValues(sweep, values, inValues);
  if (hidden) return shareLeft(sweep, values) < TELLING_SHARE ? largerOf(hidden, assumed(sweep)) : hidden;
  // Where the steps are too wide to follow it, ripple passes for noise. It is as large in the rest of the sweep, where it is smooth.
  const isAliased = values.some(
    (each, i) =>
      i > 0 &&
      each.frequency - values[i - 1].frequency > ORDINARY_BANDWIDTH &&
      (inValues.levels.raised.get(each) ?? 0) > 4 * inValues.white,
  );
  // Smoothing hides ripple as a narrow band does.
  const isHidden = bandOf(values) < TELLING_BAND || isAliased || datasets.some(({ source }) => source.smoothed);
  return isHidden && !stated ? assumed(sweep) : undefined;
}

/** The calibration that the residuals show, made larger wherever the ripple of the values shows more. */
function errorFromBoth(shown: Required<CalibrationError>, hidden?: Required<CalibrationError>): CalibrationError {
  if (!hidden) return shown;
  const ratio = hidden.sizes.directivity / shown.sizes.directivity;
  const within = (factor: number, least: number): number => Math.min(Math.max(factor, least), MOST_HIDDEN * least);
  const overall = within(ratio, 1);
  const factors = shown.factors.map((own, i) => Math.max(own, within(ratio * hidden.factors[i], own) / overall));
  return { ...shown, sizes: scaledSizes(shown.sizes, overall), factors };
}

const largerOf = (...errors: (CalibrationError | undefined)[]): CalibrationError | undefined =>
  lowest(
    errors.filter((error) => error !== undefined),
    ({ sizes }) => -sizes.directivity,
  );

/** Times an ordinary calibration's error, beyond which what is strange about a material is its own, or a mistake's. */
const MOST_SLOW = 4;
/** Points that show any slow error. */
const FEW_POINTS = 32;

/**
 * An echo of short delay does not ripple, and a smooth material follows it. But that material is then not a passive
 * one. Since only part of such an error shows, it is taken to be an ordinary bench's at least.
 */
function slowError(
  sweep: Sweep,
  values: readonly Leftover[],
  { variance, isOutlier }: Levelled,
): CalibrationError | undefined {
  const few = spread(
    values.filter(({ index }) => !isOutlier[index]),
    FEW_POINTS,
  );
  if (few.length < LEAST_POINTS) return undefined;
  const { rests } = departureFromSimple(few.map(({ index }) => sensed(sweep.blocks[index].fit)));
  const usual = chiSquareLimit(2 * sweep.forward.problem.unknowns.names.length, 0.5);
  const levels = rests.map((rest) => dot(rest, rest) / usual);
  const ordinary = ordinaryLevel(sweep, few, "ripple");
  const [factor, peak] = [median(levels), largest(levels)].map((level) => Math.sqrt(level / ordinary));
  // The median of so few points is good to a factor of two. The peak of a slow error is about three times it, and a resonance's far more.
  if (!(median(levels) > 3 * variance && factor < MOST_SLOW && peak < 3 * MOST_SLOW)) return undefined;
  return {
    basis: "ripple",
    sizes: scaledSizes(ORDINARY, Math.max(usualFactor(sweep), factor)),
    bandwidth: few[few.length - 1].frequency,
  };
}

export interface Circumstances {
  /** The model's error in S. */
  readonly modelError: number;
  /** Points that may be on any branch. */
  readonly doubtful?: ReadonlySet<Point>;
  /** Whether the cell may have resonances that the model lacks. A sharp one in the values is then not the material's. */
  readonly mayResonate: boolean;
}

export function assessNoise(sweep: Sweep, { modelError, doubtful, mayResonate }: Circumstances): Noise {
  const { blocks, forward } = sweep;
  const { calibration, datasets } = forward.problem;
  // The model's error is estimated to within a factor of three, and is in the budget already.
  const floor = (Math.max(3 * modelError, 1e-5) / sigmaOf(sweep)) ** 2 / 2;
  const residuals = residualsOf(sweep);
  const ofSample = [...blocks.keys()].filter((index) => holdsSample(blocks[index].fit.point));
  const seen = residuals.filter(({ index }) => holdsSample(blocks[index].fit.point));
  const hasResiduals =
    ofSample.length === 0 || sum(seen.map(({ freedom }) => freedom)) - forward.free.length >= LEAST_FREEDOM;
  const isCommon = (): boolean =>
    ordinaryLevel(sweep, seen, "residuals") < SHOWN_SHARE * ordinaryLevel(sweep, seen, "ripple");
  const isBlind = !hasResiduals || (datasets.length > 1 && !calibration && isCommon());
  const source = hasResiduals ? "residuals" : ofSample.length < LEAST_POINTS ? "assumed" : "scatter";
  const direct = noiseFrom(sweep, residuals, source, floor);
  const shown = direct.smooth > 0 ? errorBehind(sweep, residuals, direct, "residuals") : undefined;

  const settled = ofSample.filter((index) => !doubtful?.has(blocks[index].fit.point));
  const values = isBlind || shown || mayResonate ? rippleIn(sweep, settled, mayResonate) : [];
  const inValues = noiseFrom(sweep, values, source, floor);
  const own = hasResiduals || values.length === 0 ? direct : { ...inValues, smooth: direct.smooth };
  const noise = hasResiduals && mayResonate ? withOutliersOf(inValues, own) : own;
  if (calibration && calibration !== "none") {
    return {
      ...noise,
      calibration: statedError(sweep, calibration),
      unrepeatable: largerOf(shown, leastUnrepeatable(sweep)),
    };
  }
  const both = shown && errorFromBoth(shown, errorInValues(sweep, values, inValues));
  if (!isBlind) return { ...noise, calibration: largerOf(both, leastUnrepeatable(sweep)) };
  // The residuals of a standard or of the empty holder speak for the calibration too.
  const hidden =
    residuals.length > seen.length
      ? errorInValues(sweep, values, inValues)
      : errorWithoutResiduals(sweep, values, inValues);
  return {
    ...noise,
    calibration: largerOf(shown, hidden, slowError(sweep, values, inValues), leastUnrepeatable(sweep)),
  };
}
