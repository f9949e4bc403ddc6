// The uncertainties that a fit would have, for a sample that is taken as known.
import type { Settings } from "../apparatus/parameter.js";
import { pseudoInverseOf } from "../numerics/pseudo-inverse.js";
import { holdsSample } from "./data/points.js";
import { type Errors, expectedCalibration } from "./likelihood/errors.js";
import { evenly } from "./likelihood/likelihood.js";
import type { Minimum } from "./minimum.js";
import { type Curve, freeing, predict, resolve, solveAhead } from "./problem/forward.js";
import { coarseForward, holding, inseparable } from "./problem/observability.js";
import { standing } from "./problem/point-fit.js";
import { type Problem, adjustedIn } from "./problem/problem.js";
import { type Sweep, heldFit, spectrumCurve, sweepOf } from "./problem/sweep.js";

/** The problem linearised at the curve. Its points need hold no data. */
export function expectedSweep(problem: Problem, curve: Curve, known: Settings): Minimum {
  const { points, spectrum, resolution } = problem;
  const coarse = coarseForward(problem);
  const start = { problem, settings: new Map([...coarse.settings, ...known]), variance: 1 };
  const free = adjustedIn(problem);
  const forward = freeing(resolve(start, resolution, curve), free);
  solveAhead(forward, points, spectrumCurve(forward) ?? curve);
  const fits = points.map((point) => {
    if (spectrum || !holdsSample(point)) return heldFit(forward, point);
    const prediction = predict(forward, point, curve(point.frequency));
    return standing(prediction, pseudoInverseOf(prediction.columns));
  });
  const whole = sweepOf(forward, fits);
  const dropped = inseparable(whole, evenly(whole));
  if (dropped.length === 0) return { sweep: whole, dropped };
  const rest = holding(problem, dropped);
  return { sweep: sweepOf(freeing({ ...forward, problem: rest }, adjustedIn(rest)), fits), dropped };
}

/** The noise that the data are weighted for. The calibration is an ordinary one, unless it is stated or all is exact. */
export function expectedErrors(sweep: Sweep): Errors {
  const { problem } = sweep.forward;
  const isPerfect = !problem.calibration && problem.datasets.every(({ bench }) => bench.isExact || bench.tuning);
  return {
    ...{ source: "option", basis: "assumed", white: 1, variance: 1, freedom: Infinity, score: 0 },
    ...evenly(sweep),
    isOutlier: sweep.blocks.map(() => false),
    calibration: isPerfect ? undefined : expectedCalibration(problem),
  };
}
