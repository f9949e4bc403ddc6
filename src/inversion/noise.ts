// The noise in S: as stated and checked against the residuals, or else estimated.
import { type Complex, ZERO, abs2, add, complex, conj, mul } from "../numerics/complex.js";
import { levelOfResiduals, raisedLevels, scatterOf } from "./noise-levels.js";
import type { PointFit } from "./point-fit.js";
import { sigmaOf } from "./point.js";
import type { FitResult } from "./result.js";
import { ASSUMED_NOISE, robustMean } from "./scatter.js";
import type { Weighting } from "./solution.js";
import { FALSE_ALARM, chiSquareLimit, median, sum } from "../numerics/statistics.js";

export interface Noise extends Weighting, Readonly<FitResult["noise"]> {
  /** For each point. One whose `excess` is above 1 and that is no outlier lies in a noisier band. */
  readonly isOutlier: readonly boolean[];
  /** Of the residuals, outliers and noisier bands apart. */
  readonly freedom: number;
  /** The share of the residuals' power that runs smoothly from point to point, and so is not noise. */
  readonly systematic: number;
}

export type StatedNoise = "option" | "file" | undefined;

/** No estimate goes below this, in S: the fit itself is no more exact. */
export const LEAST_NOISE = 2e-7;
const LEAST_FREEDOM = 4;
const LEAST_POINTS_FOR_SCATTER = 9;

/** The correlation of neighbouring points' residuals, beyond what chance gives. It allows for a turning phase. */
function systematicShare(fits: readonly PointFit[]): number {
  const traces: { product: Complex; chance: number }[] = [];
  for (let i = 1; i < fits.length; i++) {
    const [a, b] = [fits[i - 1].residuals, fits[i].residuals];
    for (let k = 0; a.length === b.length && k < a.length; k += 2) {
      const product = mul(complex(a[k], a[k + 1]), conj(complex(b[k], b[k + 1])));
      const trace = (traces[k / 2] ??= { product: ZERO, chance: 0 });
      trace.product = add(trace.product, product);
      trace.chance += abs2(product);
    }
  }
  const limit = -Math.log(FALSE_ALARM / 4);
  const coherent = traces.map(({ product, chance }) => (abs2(product) > limit * chance ? Math.sqrt(abs2(product)) : 0));
  return Math.min(sum(coherent) / sum(fits.map(({ cost }) => cost)), 1) || 0;
}

/** Whether a point's residual is one that noise of the usual size, or of its band's, does not give. */
function outliers(
  fits: readonly PointFit[],
  usual: number,
  raised: ReadonlyMap<PointFit, number>,
): (fit: PointFit) => boolean {
  const count = fits.filter(({ freedom }) => freedom > 0).length;
  // The median is itself uncertain, the more so in a short sweep or in one band of it.
  const margin = 1 + 3 / Math.sqrt(count);
  return (fit) =>
    fit.freedom > 0 &&
    fit.cost > margin * Math.max(usual, 2 * (raised.get(fit) ?? 0)) * chiSquareLimit(fit.freedom, FALSE_ALARM / count);
}

/** `globals` is the number of parameters that were fitted to the whole sweep. */
export function assessNoise(fits: readonly PointFit[], globals: number, stated: StatedNoise): Noise {
  const sigma = median(fits.map(({ point }) => sigmaOf(point)));
  const least = stated ? 1 : (LEAST_NOISE / sigma) ** 2;
  const solved = fits.filter((fit) => fit.converged && fit.cost < Infinity);
  const level = Math.max(least, levelOfResiduals(solved).variance || 0);
  let raised = stated ? new Map<PointFit, number>() : raisedLevels(solved, "residuals", level);
  // Residuals that run smoothly are a misfit, whose size in one band says nothing of the error in another.
  const isSmooth = (isRaised: boolean): boolean =>
    systematicShare(solved.filter((fit) => raised.has(fit) === isRaised)) > 0;
  if (raised.size > 0 && (isSmooth(true) || isSmooth(false))) raised.clear();
  const isOutlier = outliers(solved, level, raised);
  const usual = solved.filter((fit) => !isOutlier(fit) && !raised.has(fit));
  const freedom = sum(usual.map((fit) => fit.freedom)) - globals;
  const cost = sum(usual.map((fit) => fit.cost));

  const estimate = (): [Noise["source"], number] => {
    if (stated) return [stated, freedom > 0 && cost > chiSquareLimit(freedom, FALSE_ALARM) ? cost / freedom : 1];
    if (freedom >= LEAST_FREEDOM) return ["residuals", Math.max(cost / freedom, least)];
    if (usual.length < LEAST_POINTS_FOR_SCATTER) return ["assumed", (ASSUMED_NOISE / sigma) ** 2];
    const squares = scatterOf(usual);
    // With too few sound values, the scatter of S itself stands, by which the data were weighted.
    return ["scatter", squares.length < LEAST_POINTS_FOR_SCATTER - 4 ? 1 : Math.max(robustMean(squares), least)];
  };
  const [source, variance] = estimate();
  if (source === "scatter") raised = raisedLevels(usual, "scatter", variance);
  const isBad = fits.map(isOutlier);
  const ownVariance = (fit: PointFit, i: number): number =>
    isBad[i] ? fit.cost / fit.freedom : Math.max(raised.get(fit) ?? 0, variance);
  return {
    source,
    variance,
    value: stated ? sigma : sigma * Math.sqrt(variance),
    widened: stated ? Math.sqrt(variance) : 1,
    excess: fits.map((fit, i) => (fit.cost < Infinity ? ownVariance(fit, i) / variance : Infinity)),
    isOutlier: isBad,
    freedom,
    systematic: freedom > 0 ? systematicShare(usual) : 0,
  };
}
