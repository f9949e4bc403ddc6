// Most materials are smooth, and then so is S along them. A sweep from a few solutions gives each point its first
// evaluation, from which one linear step reaches the point's own values. A point that lies further off is solved as usual.
import { shareOf } from "../../numerics/statistics.js";
import type { Point } from "../data/points.js";
import { smoothCurve } from "../material/smooth.js";
import { type Curve, type Forward, solveAhead } from "../problem/forward.js";
import { type PointFit, fitPoint, isAStepFrom, isSound } from "../problem/point-fit.js";
import { sensed } from "../uncertainty/noise.js";

/** A smooth curve through most of the rungs, which are fitted again for it: the search's model was a coarse one. */
function smoothThrough(forward: Forward, rungs: readonly PointFit[]): Curve | undefined {
  const fits = rungs.map(({ point, values }) => fitPoint(forward, point, values)).filter(isSound);
  if (fits.length === 0) return undefined;
  const curve = smoothCurve(fits.map(sensed));
  return shareOf(fits, (fit) => isAStepFrom(forward.problem, fit, curve(fit.point.frequency))) > 0.5
    ? curve
    : undefined;
}

/** Solves the points ahead along a branch that was fitted at some rungs. Returns the curve that was used, if one pays. */
export function solvedAlong(forward: Forward, points: readonly Point[], rungs: readonly PointFit[]): Curve | undefined {
  const spared = points.length - rungs.length;
  const pays = points[0].rows.every(({ dataset, isKnown }) => isKnown || forward.models[dataset].sweeps(spared));
  const curve = pays ? smoothThrough(forward, rungs.filter(isSound)) : undefined;
  solveAhead(forward, points, curve);
  return curve;
}
