// The noise in S: as stated and checked against the residuals, or else estimated.
import { type Complex, ZERO, abs2, add, complex, conj, mul } from "../numerics/complex.js";
import { type PointFit, isSound } from "./point-fit.js";
import { sigmaOf } from "./point.js";
import type { FitResult } from "./result.js";
import { ASSUMED_NOISE, robustMean, roughness } from "./scatter.js";
import type { Weighting } from "./solution.js";
import { FALSE_ALARM, chiSquareLimit, median, sum } from "../numerics/statistics.js";

export interface Noise extends Weighting, Readonly<FitResult["noise"]> {
  /** Of the residuals, outliers apart. */
  readonly freedom: number;
  /** The share of the residuals' power that runs smoothly from point to point, and so is not noise. */
  readonly systematic: number;
}

export type StatedNoise = "option" | "file" | undefined;

/** No estimate goes below this, in S: the fit itself is no more exact. */
export const LEAST_NOISE = 2e-7;
const LEAST_FREEDOM = 4;
const LEAST_POINTS_FOR_SCATTER = 9;

/** The common factor on the data's variance that the scatter of the fitted values shows. */
function varianceFromScatter(fits: readonly PointFit[]): number {
  const byUnknown = fits[0].values.map((_, k) =>
    roughness(
      fits.map(({ point, values, covariance }) => ({
        frequency: point.frequency,
        value: values[k],
        variance: covariance[2 * k][2 * k],
      })),
    ),
  );
  return robustMean(byUnknown.flat());
}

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

/** Whether each point's residual is one that noise of the sweep's usual size does not give. */
function outliers(fits: readonly PointFit[], least: number): (fit: PointFit) => boolean {
  const free = fits.filter(({ freedom }) => freedom > 0);
  const usual = Math.max(least, median(free.map(({ cost, freedom }) => cost / chiSquareLimit(freedom, 0.5))) || 0);
  // The median is itself uncertain, the more so in a short sweep.
  const margin = 1 + 3 / Math.sqrt(free.length);
  return ({ cost, freedom }) =>
    freedom > 0 && cost > margin * usual * chiSquareLimit(freedom, FALSE_ALARM / free.length);
}

/** `globals` is the number of parameters that were fitted to the whole sweep. */
export function assessNoise(fits: readonly PointFit[], globals: number, stated: StatedNoise): Noise {
  const sigma = median(fits.map(({ point }) => sigmaOf(point)));
  const least = stated ? 1 : (LEAST_NOISE / sigma) ** 2;
  const solved = fits.filter((fit) => fit.converged && fit.cost < Infinity);
  const isOutlier = outliers(solved, least);
  const usual = solved.filter((fit) => !isOutlier(fit));
  const freedom = sum(usual.map((fit) => fit.freedom)) - globals;
  const cost = sum(usual.map((fit) => fit.cost));

  const estimate = (): [Noise["source"], number] => {
    if (stated) return [stated, freedom > 0 && cost > chiSquareLimit(freedom, FALSE_ALARM) ? cost / freedom : 1];
    if (freedom >= LEAST_FREEDOM) return ["residuals", Math.max(cost / freedom, least)];
    // Values that the noise rules do not scatter as their linearisation says.
    const sound = usual.filter(isSound);
    const scatter = sound.length >= LEAST_POINTS_FOR_SCATTER ? varianceFromScatter(sound) : NaN;
    return scatter < Infinity ? ["scatter", Math.max(scatter, least)] : ["assumed", (ASSUMED_NOISE / sigma) ** 2];
  };
  const [source, variance] = estimate();
  return {
    source,
    variance,
    value: stated ? sigma : sigma * Math.sqrt(variance),
    widened: stated ? Math.sqrt(variance) : 1,
    excess: fits.map((fit) =>
      !(fit.cost < Infinity) ? Infinity : isOutlier(fit) ? fit.cost / fit.freedom / variance : 1,
    ),
    freedom,
    systematic: freedom > 0 ? systematicShare(usual) : 0,
  };
}
