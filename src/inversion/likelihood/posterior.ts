// The posterior of a sweep's parameters, to first order about their settings.
import type { Parameter } from "../../apparatus/parameter.js";
import {
  type Linearisation,
  type Vector,
  covarianceOf,
  leastSquares,
  subtractColumns,
} from "../../numerics/least-squares.js";
import { levenbergMarquardt } from "../../numerics/levenberg-marquardt.js";
import { truncatedNormal } from "../../numerics/statistics.js";
import type { Sweep } from "../problem/sweep.js";

/**
 * The problem with one more datum for each half-normal prior among the `held` parameters, which gives the normal posterior
 * the mean and the variance that it has on its own side of the stated value (expectation propagation, in one pass).
 */
export function truncated(
  problem: Linearisation,
  { forward, settings }: Sweep,
  held: readonly Parameter[],
): Linearisation {
  return held.reduce(({ jacobian, residuals }, parameter) => {
    const { prior, id, stated } = parameter;
    if (prior.kind !== "half-normal") return { jacobian, residuals };
    const p = forward.free.indexOf(parameter);
    const [mean, variance] = [leastSquares(jacobian, residuals)[p], covarianceOf(jacobian)[p][p]];
    const u = Math.sqrt(variance);
    const cut = truncatedNormal((prior.side * (stated - settings.get(id)! - mean)) / u);
    const precision = (1 / cut.variance - 1) / variance;
    if (!(precision > 0)) return { jacobian, residuals };
    const pull = ((mean + prior.side * u * cut.mean) / cut.variance - mean) / variance;
    return {
      jacobian: jacobian.map((column, q) => [...column, q === p ? Math.sqrt(precision) : 0]),
      residuals: [...residuals, pull / Math.sqrt(precision)],
    };
  }, problem);
}

/** The step to the mode within the parameters' bounds, with some of them `kept` at their settings, and χ² there. */
export function modeOf(
  { jacobian, residuals }: Linearisation,
  { forward: { free }, settings }: Sweep,
  kept: readonly Parameter[],
): { step: Vector; cost: number } {
  const room = (end: "lower" | "upper"): number[] =>
    free.map((each) =>
      kept.includes(each)
        ? 0
        : each.lower < each.upper
          ? each[end] - (settings.get(each.id) ?? each.stated)
          : end === "lower"
            ? -Infinity
            : Infinity,
    );
  const movable = jacobian.map((column, p) => (kept.includes(free[p]) ? column.map(() => 0) : column));
  const { parameters, cost } = levenbergMarquardt(
    (step) => ({ jacobian: movable, residuals: subtractColumns(residuals, movable, step) }),
    free.map(() => 0),
    {
      lower: room("lower"),
      upper: room("upper"),
      damping: 0,
      isLastStep: ({ change }) => change < 1e-3,
      maxEvaluations: 20,
    },
  );
  return { step: parameters, cost };
}
