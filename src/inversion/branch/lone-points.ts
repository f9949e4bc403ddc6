// Near a resonance two solutions lie close together, and one point can land on the wrong one without a jump in phase.
import { abs } from "../../numerics/complex.js";
import { largest } from "../../numerics/statistics.js";
import { fitNear } from "../faint-component.js";
import type { Forward } from "../forward.js";
import { type PointFit, logRatios, logVariances } from "../point-fit.js";

/** Standard deviations from both neighbours at which a point is fitted again. */
const LONE = 4;

/** How many standard deviations apart two fits are. */
function apart(a: PointFit, b: PointFit): number {
  const [first, second] = [logVariances(a), logVariances(b)];
  return largest(logRatios(a.values, b.values).map((ratio, k) => abs(ratio) / Math.sqrt(first[k] + second[k])));
}

/** Fits again, from its neighbours, each point that differs from both while they agree. It moves only if it fits as well. */
export function mendLonePoints(forward: Forward, fits: readonly PointFit[]): PointFit[] {
  return fits.map((fit, i) => {
    if (i === 0 || i === fits.length - 1) return fit;
    const [below, above] = [fits[i - 1], fits[i + 1]];
    const fromNeighbours = (each: PointFit): number => Math.min(apart(each, below), apart(each, above));
    const distance = fromNeighbours(fit);
    if (!(distance > LONE && distance > 2 * apart(below, above))) return fit;
    const again = fitNear(forward, fit.point, above.values, 1);
    return again.converged && again.cost < fit.cost + 1 && fromNeighbours(again) < distance / 2 ? again : fit;
  });
}
