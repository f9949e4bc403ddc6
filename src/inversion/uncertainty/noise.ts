// The errors in S: the noise, as stated and checked against the residuals or else estimated, and what runs smoothly.
import { type Matrix, dot } from "../../numerics/least-squares.js";
import type { Span } from "../../numerics/span.js";
import { FALSE_ALARM, chiSquareLimit, median, spread, sum } from "../../numerics/statistics.js";
import { ASSUMED_NOISE } from "../data/rough-noise.js";
import { isPeaked, rippleOf } from "../material/smooth.js";
import { type PointFit, isSound, sensed } from "../problem/point-fit.js";
import type { Sweep, Weighting } from "../problem/sweep.js";
import type { CalibrationError } from "./calibration-error.js";
import { FREEDOM_KEPT, type Leftover, type Levels, bySeries, coherentPower, levelsOf } from "./levels.js";

export type NoiseSource = "option" | "file" | "residuals" | "scatter" | "assumed";

export interface Noise extends Weighting {
  readonly source: NoiseSource;
  /** The part of `variance` that is independent from point to point. */
  readonly white: number;
  /** Of the estimate. */
  readonly freedom: number;
  /** For each block. One whose `excess` is above 1 and that is no outlier lies in a noisier band. */
  readonly isOutlier: readonly boolean[];
  /** The variance of the residuals that runs smoothly from point to point, and so is not noise. */
  readonly smooth: number;
  readonly calibration?: CalibrationError;
  /** Beside a stated calibration: what its terms do not account for, and differs from one measurement to the next. */
  readonly unrepeatable?: CalibrationError;
}

export type Levelled = Noise & { readonly levels: Levels };

/** No estimate goes below this, in S: the fit itself is no more exact. */
const LEAST_NOISE = 2e-7;
/** The share of a smooth error that may turn too fast to be told from noise. */
const LEAKED = 0.1;
/** With fewer degrees of freedom, an estimate can be out by a factor of three. */
export const LEAST_FREEDOM = 4;
/** Fewer values than this cannot show both their trend and their scatter. */
export const LEAST_POINTS = 9;

export const sigmaOf = ({ blocks }: Pick<Sweep, "blocks">): number =>
  median(spread(blocks, 101).map(({ fit }) => fit.point.sigma));

const seriesOf = ({ point }: PointFit): string =>
  point.rows.length === 1 ? String(point.rows[0].dataset) : point.rows.map(({ dataset }) => dataset).join();

/** The share of a span that the first `count` real rows bear: the sum of their leverages. */
const leverageOf = ({ columns, duals }: Span, count: number): number =>
  2 * sum(duals.map((dual, k) => dot(dual.slice(0, count), columns[k])));

/** The residuals of the data, or else those of the error terms' priors, where there are degrees of freedom. */
export function residualsOf({ blocks }: Sweep, of: "data" | "priors" = "data"): Leftover[] {
  return blocks.flatMap(({ fit }, index): Leftover[] => {
    const { point, prediction, span, residuals, cost, freedom } = fit;
    if (!fit.converged || !(cost < Infinity)) return [];
    const whole = { index, frequency: point.frequency, series: seriesOf(fit), residuals, cost, freedom };
    if (!prediction.boxes || residuals.length === point.count) return freedom > 0 ? [whole] : [];
    const ofData = point.count - leverageOf(prediction.boxes.span, point.count) - leverageOf(span, point.count);
    const part = of === "data" ? residuals.slice(0, point.count) : residuals.slice(point.count);
    const share = of === "data" ? ofData : freedom - ofData;
    // Under half a degree of freedom, a residual is only an echo of the other rows'.
    return share > 0.5 ? [{ ...whole, residuals: part, cost: dot(part, part), freedom: share }] : [];
  });
}

/** How the values of these blocks depart from a smooth material. Those that are ruled by noise are left out: S is not linear in them. */
export function rippleIn({ blocks }: Sweep, indices: readonly number[], mayResonate: boolean): Leftover[] {
  const solved = indices.filter((index) => blocks[index].fit.span.duals.length > 0 && blocks[index].fit.converged);
  const seen = solved.filter((index) => isSound(blocks[index].fit));
  // Where hardly any is, the first guess of the noise may be at fault: traces that turn fast look noisy.
  const sound = seen.length < LEAST_POINTS ? solved : seen;
  const blank = sound.map((index) => ({
    index,
    frequency: 0,
    series: seriesOf(blocks[index].fit),
    residuals: [],
    cost: 0,
    freedom: 0,
  }));
  return bySeries(blank).flatMap((series) => {
    if (series.length < LEAST_POINTS) return [];
    const points = series.map(({ index }) => sensed(blocks[index].fit));
    const isNoNoise = (rests: Matrix): boolean =>
      coherentPower(rests.map((residuals) => ({ residuals }))) > 0 || (!mayResonate && isPeaked(rests));
    const { rests, count } = rippleOf(points, isNoNoise);
    return series.map((each, i) => {
      const { frequency, columns } = points[i];
      return {
        ...each,
        frequency,
        residuals: rests[i],
        cost: dot(rests[i], rests[i]),
        freedom: 2 * columns.length * (1 - count / series.length),
      };
    });
  });
}

/** The levels of the leftovers, as the noise of each block. `floor` is the variance that the model's own error may leave. */
export function noiseFrom(sweep: Sweep, leftovers: readonly Leftover[], source: NoiseSource, floor: number): Levelled {
  const { stated, calibration } = sweep.forward.problem;
  const sigma = sigmaOf(sweep);
  const least = stated ? 1 : (LEAST_NOISE / sigma) ** 2;
  const levels = levelsOf(leftovers, sweep.forward.free.length, least, stated !== undefined);
  const { total, freedom, raised, outliers } = levels;
  const isEnough = freedom >= LEAST_FREEDOM;
  // Error terms that are fitted with the right priors leave smooth residuals of their own, but less than the noise.
  const ofTerms = typeof calibration === "object" ? levels.white : 0;
  const isSmooth = isEnough && total - levels.white > Math.max(floor, ofTerms);
  const smooth = isSmooth ? total - levels.white : 0;
  const [found, counted] = isSmooth ? [levels.white, FREEDOM_KEPT * freedom] : [total, freedom];
  const contradicts = freedom > 0 && (found - LEAKED * smooth) * counted > chiSquareLimit(counted, FALSE_ALARM);
  const white = stated
    ? contradicts
      ? found
      : 1
    : isEnough
      ? Math.max(found, least)
      : source === "assumed"
        ? (ASSUMED_NOISE / sigma) ** 2
        : 1;
  const variance = white + smooth;

  const excess = sweep.blocks.map(({ fit }): number => (fit.cost < Infinity ? 1 : Infinity));
  const isOutlier = excess.map(() => false);
  // A smooth misfit's size in one band says nothing of the noise in it.
  for (const [{ index }, level] of isSmooth ? [] : raised) excess[index] = Math.max(1, level / variance);
  for (const { index, cost, freedom: own } of outliers)
    [excess[index], isOutlier[index]] = [Math.max(1, cost / own / variance), true];
  const redundancy = Math.min((variance + smooth) / white, Math.max(1, leftovers.length / 2));
  return { source: stated ?? source, variance, white, smooth, freedom, redundancy, excess, isOutlier, levels };
}

/** The noise, with the outliers of another as well. */
export function withOutliersOf(other: Noise, noise: Noise): Noise {
  const excess = noise.excess.map((own, i) =>
    other.isOutlier[i] ? Math.max(own, (other.excess[i] * other.variance) / noise.variance) : own,
  );
  return { ...noise, excess, isOutlier: noise.isOutlier.map((own, i) => own || other.isOutlier[i]) };
}

/** The noise as the residuals alone show it, which is all that a fit needs to weigh its points. */
export const weigh = (sweep: Sweep, floor = 0): Noise => noiseFrom(sweep, residualsOf(sweep), "residuals", floor);
