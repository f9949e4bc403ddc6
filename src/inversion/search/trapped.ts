// The resonance of a mode that a gap traps is a wall in ε, which moves with frequency. Where the model has it a little out
// of place, a point can land on its wrong side, and every later one is then pushed along in front of it.
import { abs } from "../../numerics/complex.js";
import { varianceIn } from "../../numerics/pseudo-inverse.js";
import { largest, lowest, median, subsample, sum } from "../../numerics/statistics.js";
import { holdsSample } from "../data/points.js";
import { fitNear } from "../problem/faint-component.js";
import type { Forward } from "../problem/forward.js";
import { type PointFit, logRatios, separation } from "../problem/point-fit.js";

/** Points whose middle one stands for the sweep. */
const FEW_POINTS = 30;
/** The share of a value that a calibration's ripple moves it by. */
const NEAR = 0.02;
/** Times the usual χ² that such a ripple can give a right point. */
const RIPPLE = 10;

const apart = (a: PointFit, b: PointFit): number => largest(logRatios(a.values, b.values).map(abs));

/** On a resonance S is steep in the values, so this is small. */
const varianceOf = ({ values, inverse }: PointFit): number => sum(values.map((_, k) => varianceIn(inverse, k)));

/** Each point that is far from the values off the resonances is fitted again from those, and moves if it fits about as well. */
export function freedFromResonances(forward: Forward, fits: readonly PointFit[]): readonly PointFit[] {
  const { problem } = forward;
  if (!problem.parameters.some(({ cutoff }) => cutoff)) return fits;
  const few = subsample(fits, FEW_POINTS).filter(
    ({ point, converged, freedom }) => holdsSample(point) && converged && freedom > 0,
  );
  if (few.length === 0) return fits;
  const usual = median(few.map(varianceOf));
  const calm = few.filter((fit) => !(varianceOf(fit) < usual));
  const middle = lowest(calm, (fit) => sum(calm.map((other) => apart(fit, other))));
  const allowed = RIPPLE * median(calm.map(({ cost }) => cost));
  return fits.map((fit) => {
    if (!holdsSample(fit.point) || !(apart(fit, middle) > NEAR)) return fit;
    const again = fitNear(forward, fit.point, middle.values, 1);
    const isSameBranch = separation(problem, fit.point.frequency, again.values, fit.values) < Math.PI / 2;
    const isBetter = again.cost < fit.cost + allowed && apart(again, middle) < apart(fit, middle) / 2;
    return again.converged && isSameBranch && isBetter ? again : fit;
  });
}
