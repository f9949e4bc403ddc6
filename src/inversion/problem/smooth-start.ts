// Most materials are smooth, and then so is S along them. A sweep from a few solutions gives each point its first
// evaluation, from which one linear step reaches the point's own values. A point that lies further off is solved as usual.
import { shareOf } from "../../numerics/statistics.js";
import { type Point, holdsSample } from "../data/points.js";
import { smoothCurve } from "../material/smooth.js";
import { type Curve, type Forward, solveAhead } from "./forward.js";
import { type PointFit, fitPoint, isAStepFrom, isSound, sensed } from "./point-fit.js";

/** A point, and values that are near its own. */
type Rung = Pick<PointFit, "point" | "values">;

/** A smooth curve through the rungs, once they are fitted with this model, if most of them lie a step from it. */
function smoothThrough(forward: Forward, rungs: readonly Rung[]): Curve | undefined {
  const fits = rungs.map(({ point, values }) => fitPoint(forward, point, values)).filter(isSound);
  if (fits.length === 0) return undefined;
  const curve = smoothCurve(fits.map(sensed));
  return shareOf(fits, (fit) => isAStepFrom(forward.problem, fit, curve(fit.point.frequency))) > 0.5
    ? curve
    : undefined;
}

/** Solves the points ahead along a few rungs among them. Returns the curve that was used for the sample, if one pays. */
export function solvedAlong(forward: Forward, points: readonly Point[], rungs: readonly Rung[]): Curve | undefined {
  const ofSample = points.filter(holdsSample);
  const spared = ofSample.length - rungs.length;
  const pays = ofSample.at(0)?.rows.every(({ dataset, isKnown }) => isKnown || forward.models[dataset].sweeps(spared));
  const curve = pays ? smoothThrough(forward, rungs) : undefined;
  solveAhead(forward, points, curve);
  return curve;
}
