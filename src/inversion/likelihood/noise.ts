// The white noise of a sweep and its outliers, from what each point leaves unexplained. Variances are multiples of the one
// that the data were weighted with.
import { type Vector, dot } from "../../numerics/least-squares.js";
import type { PseudoInverse } from "../../numerics/pseudo-inverse.js";
import { FALSE_ALARM, chiSquareLimit, median, subsample, sum } from "../../numerics/statistics.js";
import type { PointFit } from "../problem/point-fit.js";
import type { Sweep } from "../problem/sweep.js";

export interface Residual {
  /** The index of its block. */
  readonly index: number;
  readonly residuals: Vector;
  readonly freedom: number;
}

export interface Noise {
  /** The variance that is independent from point to point. */
  readonly white: number;
  /** That of the residuals, with what runs smoothly. */
  readonly variance: number;
  readonly freedom: number;
  /** The white variance of each block: above `white` in a noisier band or for an outlier, and infinite for a failure. */
  readonly variances: Vector;
  readonly isOutlier: readonly boolean[];
}

/** No estimate goes below this, in S: the fit itself is no more exact. */
const LEAST_NOISE = 2e-7;
/** With fewer degrees of freedom, an estimate can be out by a factor of three. */
export const LEAST_FREEDOM = 4;

/** The standard deviation in S that the data were weighted with. */
export const sigmaOf = ({ blocks }: Pick<Sweep, "blocks">): number =>
  median(subsample(blocks, 101).map(({ fit }) => fit.point.sigma));

/** The share of the unknowns that the first `count` real rows bear: the sum of their leverages. */
const leverageOf = ({ columns, duals }: PseudoInverse, count: number): number =>
  2 * sum(duals.map((dual, k) => dot(dual.slice(0, count), columns[k])));

/** The residuals of the data, without those of any error terms' priors. */
function residualOf({ point, prediction, inverse, residuals, freedom }: PointFit, index: number): Residual {
  if (!prediction.boxes || residuals.length === point.count) return { index, residuals, freedom };
  const own = point.count - leverageOf(prediction.boxes.inverse, point.count) - leverageOf(inverse, point.count);
  return { index, residuals: residuals.slice(0, point.count), freedom: own };
}

/** Where there are degrees of freedom. Under half of one, a residual is only an echo of the priors'. */
export const residualsOf = ({ blocks }: Sweep): Residual[] =>
  blocks.flatMap(({ fit }, index) => {
    const residual = residualOf(fit, index);
    return fit.converged && fit.cost < Infinity && residual.freedom > 0.5 ? residual : [];
  });

/** Items whose points come from the same measurements, so that their residuals can be compared entry by entry. */
function bySeries<T extends { index: number }>({ blocks }: Sweep, items: readonly T[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const { rows, count } = blocks[item.index].fit.point;
    const key = rows.reduce((text, { dataset }) => `${text} ${dataset}`, String(count));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

const costOf = ({ residuals }: Residual): number => dot(residuals, residuals);

/** The variance that the median point suggests. Two thousand points give it to 2 %. */
const medianVariance = (items: readonly Residual[]): number =>
  median(subsample(items, 2000).map((each) => costOf(each) / chiSquareLimit(each.freedom, 0.5)));

/** Fourth differences, scaled to keep white noise as it is. They pass a five-hundredth of an echo that turns by 0.8 rad a step. */
const differences = (series: readonly Residual[]): Residual[] =>
  subsample([...series.keys()].slice(2, -2), 2000).map((i) => {
    const [a, b, c, d, e] = series.slice(i - 2, i + 3).map(({ residuals }) => residuals);
    return { ...series[i], residuals: c.map((x, k) => (a[k] + e[k] - 4 * (b[k] + d[k]) + 6 * x) / Math.sqrt(70)) };
  });

/** The degrees of freedom that a median of such differences keeps of those of the residuals. */
const FREEDOM_KEPT = 0.25;
/** A band has points enough for its median, and is narrow enough to follow an analyser's own bands. */
const [LEAST_POINTS, MOST_BANDS] = [12, 8];

function bandsOf<T>(series: readonly T[]): T[][] {
  const count = Math.max(1, Math.min(Math.floor(series.length / LEAST_POINTS), MOST_BANDS));
  const edge = (band: number): number => Math.round((band * series.length) / count);
  return Array.from({ length: count }, (_, band) => series.slice(edge(band), edge(band + 1)));
}

/**
 * The loss is heavy-tailed: a point that is far out for its band has its own variance. `floor` is the least variance that
 * counts as the band's.
 */
function outliersAmong(bands: readonly (readonly Residual[])[], floor: number): Set<Residual> {
  const count = sum(bands.map(({ length }) => length));
  // The median is itself uncertain, the more so in a short sweep.
  const margin = 1 + 3 / Math.sqrt(count);
  return new Set(
    bands.flatMap((band) => {
      const usual = Math.max(floor, bands.length > 1 ? 1.5 * medianVariance(band) : 0);
      const limit = margin * usual * chiSquareLimit(band[0].freedom, FALSE_ALARM / count);
      return band.filter((each) => costOf(each) > limit);
    }),
  );
}

/** The noise of each band, where one is significantly above the sweep's `white`. */
function noisierBands(bands: readonly (readonly Residual[])[], white: number): number[] {
  const levels = bands.map((band) => Math.min(medianVariance(differences(band)), medianVariance(band)) || 0);
  const isUneven = bands.some((band, b) => {
    const freedom = FREEDOM_KEPT * band[0].freedom * (band.length - 4);
    return freedom > 1 && levels[b] * freedom > white * chiSquareLimit(freedom, FALSE_ALARM / MOST_BANDS);
  });
  return levels.map((level) => (isUneven ? Math.max(level, white) : white));
}

/** The noise as these residuals show it. Where they are too few, it is the one that the data were weighted with. */
export function weigh(sweep: Sweep, residuals: readonly Residual[] = residualsOf(sweep)): Noise {
  const { problem, free } = sweep.forward;
  const least = problem.stated ? 1 : (LEAST_NOISE / sigmaOf(sweep)) ** 2;
  const series = bySeries(sweep, residuals);
  const bands = series.flatMap(bandsOf);
  const outliers = outliersAmong(bands, Math.max(least, medianVariance(residuals) || 0));
  const kept = residuals.filter((each) => !outliers.has(each));
  const freedom = sum(kept.map((each) => each.freedom)) - free.length;
  const variance = freedom >= LEAST_FREEDOM ? Math.max(least, sum(kept.map(costOf)) / freedom) : 1;
  const rough = series.flatMap(differences);
  const white = Math.max(least, Math.min(variance, rough.length >= LEAST_FREEDOM ? medianVariance(rough) : Infinity));

  const variances = sweep.blocks.map(({ fit }) => (fit.cost < Infinity ? white : Infinity));
  const isOutlier = variances.map(() => false);
  // A stated noise is the same in every band.
  const levels = problem.stated ? [] : noisierBands(bands, white);
  levels.forEach((level, b) => bands[b].forEach(({ index }) => (variances[index] = level)));
  for (const each of outliers) [variances[each.index], isOutlier[each.index]] = [costOf(each) / each.freedom, true];
  return { white, variance, freedom, variances, isOutlier };
}

/** The same bands and outliers about another white variance. */
export function withWhite(noise: Noise, white: number): Noise {
  const variances = noise.variances.map((own, i) =>
    noise.isOutlier[i] ? Math.max(own, white) : (own * white) / noise.white,
  );
  return { ...noise, white, variances };
}

/** The noise with the outliers of another as well. */
export const withOutliersOf = (other: Noise, noise: Noise): Noise => ({
  ...noise,
  variances: noise.variances.map((own, i) => (other.isOutlier[i] ? Math.max(own, other.variances[i]) : own)),
  isOutlier: noise.isOutlier.map((own, i) => own || other.isOutlier[i]),
});
