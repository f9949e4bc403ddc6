// A sweep of very many points, fitted point by point. A few thousand of them fix everything that holds for the whole sweep,
// and the rest are then solved one at a time, so that no more than their results is kept.
import { add, scale, sub } from "../numerics/complex.js";
import { FALSE_ALARM, chiSquareLimit } from "../numerics/statistics.js";
import { type Point, holdsSample, subsamplePoints } from "./data/points.js";
import type { Inference, SamplePoint } from "./inference.js";
import { fitNear } from "./problem/faint-component.js";
import { freeing, move, predict, solveAhead } from "./problem/forward.js";
import { standing } from "./problem/point-fit.js";
import type { Problem } from "./problem/problem.js";

/** So many points lie closer than any resonance is wide that a cell's walls allow. Thinning pays from twice as many. */
const ENOUGH_POINTS = 4000;

export const countFittedTogether = (points: number): number => (points > 2 * ENOUGH_POINTS ? ENOUGH_POINTS : points);

/** The problem on the points that are fitted together. A spectrum gains from every point, and keeps them all. */
export function thinnedOut(problem: Problem): Problem {
  const { points, spectrum } = problem;
  const { length } = points.filter(holdsSample);
  if (spectrum || countFittedTogether(length) === length) return problem;
  return { ...problem, points: subsamplePoints(points, ENOUGH_POINTS) };
}

export interface ResultPoint extends SamplePoint {
  /** The point of the inference whose flags it shares. */
  readonly like: SamplePoint;
  /** Whether it lies between those of the inference, and fits far worse than they do. */
  readonly isStray?: boolean;
}

const doubtOf = ({ covariance }: SamplePoint): number => covariance[0][0];

/** For frequencies that are asked for in rising order: the two anchors around each, and the less certain of them. */
export function neighboursAmong(
  anchors: readonly SamplePoint[],
): (frequency: number) => Record<"low" | "high" | "like", SamplePoint> {
  let after = 0;
  return (frequency) => {
    while (after < anchors.length - 1 && anchors[after].frequency < frequency) after++;
    const [low, high] = [anchors[Math.max(after - 1, 0)], anchors[after]];
    return { low, high, like: high.frequency !== frequency && doubtOf(low) > doubtOf(high) ? low : high };
  };
}

/** Each of these points that holds the sample. One that the inference lacks is as uncertain as the worse of its neighbours there. */
export function* everyPoint({ points, solution, noise }: Inference, all: readonly Point[]): Generator<ResultPoint> {
  const usual = points.filter(({ index }) => !noise.isOutlier[index] && noise.variances[index] < Infinity);
  const around = neighboursAmong(usual.length > 0 ? usual : points);
  const forward = freeing(move(solution.forward, solution.settings), []);
  if (solution.isRough) solveAhead(forward, all);
  const limits: number[] = [];
  let next = 0;
  for (const point of all.filter(holdsSample)) {
    if (point === points.at(next)?.fit.point) {
      yield { ...points[next], like: points[next++] };
      continue;
    }
    const { frequency } = point;
    const { low, high, like } = around(frequency);
    const share = Math.min((frequency - low.frequency) / (high.frequency - low.frequency), 1);
    const start = low.fit.values.map((value, k) =>
      add(value, scale(sub(high.fit.values[k], value), Math.max(share, 0) || 0)),
    );
    const variance = noise.variance + noise.variances[like.index] - noise.white;
    const fit = solution.isRough ? standing(predict(forward, point, start)) : fitNear(forward, point, start, variance);
    // With no residual, the neighbours' values stand in for the model. They have as much noise as the point itself.
    const [cost, freedom] = fit.freedom > 0 ? [fit.cost, fit.freedom] : [(fit.expected?.excess ?? 0) / 2, point.count];
    const limit = (limits[freedom] ??= chiSquareLimit(freedom, FALSE_ALARM / all.length));
    // A smooth error reaches twice its usual variance somewhere in any sweep.
    const isStray = !solution.isRough && (!fit.converged || !(cost < 2 * variance * limit));
    const widening = isStray ? Math.max(cost / freedom / variance, 1) || Infinity : 1;
    const covariance = isStray ? like.covariance.map((row) => row.map((x) => x * widening)) : like.covariance;
    yield { index: like.index, frequency, fit, covariance, like, isStray };
  }
}
