// The posterior of a sweep's parameters, to first order about their settings.
import type { Parameter } from "../../apparatus/parameter.js";
import {
  type Linearisation,
  type Matrix,
  type Vector,
  covarianceFactor,
  covarianceOf,
  leastSquares,
  subtractColumns,
} from "../../numerics/least-squares.js";
import { levenbergMarquardt } from "../../numerics/levenberg-marquardt.js";
import { sum, truncatedNormal } from "../../numerics/statistics.js";
import type { Sweep } from "../problem/sweep.js";
import { type Weighting, stacked } from "./likelihood.js";

/**
 * The problem with one more datum for each half-normal prior among the `held` parameters, which gives the normal posterior
 * the mean and the variance that it has on its own side of the stated value (expectation propagation, in one pass).
 */
function truncated(problem: Linearisation, { forward, settings }: Sweep, held: readonly Parameter[]): Linearisation {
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

/** How often chance may put a group of parameters elsewhere than stated: three standard deviations on one side. */
export const BY_CHANCE = 1.5e-3;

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

/** A source's share in the error of the parameters: independent changes of one standard deviation, and their mean. */
export interface Share {
  readonly source: string;
  readonly changes: Matrix;
  readonly mean?: Vector;
  readonly isGap: boolean;
  readonly turns: boolean;
  readonly movesResonances: boolean;
}

/** The parameters are let go one source at a time, and each source is charged with what that adds. */
export function sharesOf(sweep: Sweep, errors: Weighting, held: readonly Parameter[]): Share[] {
  const { free } = sweep.forward;
  const { jacobian, residuals } = truncated(stacked(sweep, errors), sweep, held);
  const sources = [...new Set(free.map(({ source }) => source))];
  const order = sources.flatMap((source) => [...free.keys()].filter((p) => free[p].source === source));
  const factor = covarianceFactor(order.map((p) => jacobian[p])).map((column) =>
    free.map((_, p) => column[order.indexOf(p)]),
  );
  const mean = leastSquares(jacobian, residuals);
  const followers = jacobian.map((column, p) => (held.includes(free[p]) ? column.map(() => 0) : column));
  const isMoved = ({ id, stated }: Parameter): boolean => sweep.settings.get(id) !== stated;
  // A point on a resonance of the model is pinned by it, and its own slope hides how far a gap moves its neighbours.
  const resonates = free.some((each) => each.cutoff !== undefined || (each.movesResonances && isMoved(each)));
  return sources.map((source) => {
    const own = mean.map((x, p) => (free[p].source === source && held.includes(free[p]) ? x : 0));
    const pull = residuals.map((_, i) => -sum(own.map((x, p) => x * jacobian[p][i])));
    return {
      source,
      changes: factor.filter((_, k) => free[order[k]].source === source),
      // The parameters that are solved for have made up for the held ones.
      mean: own.some(Boolean) ? leastSquares(followers, pull).map((x, p) => x + own[p]) : undefined,
      isGap: free.some((each) => each.source === source && each.isGap),
      turns: held.some((each) => each.source === source && each.turns),
      movesResonances: held.some(
        (each) => each.source === source && (each.isGap ? resonates : each.movesResonances && !isMoved(each)),
      ),
    };
  });
}
