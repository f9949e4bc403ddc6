import type { Matrix, Vector } from "./least-squares.js";

/** Steps along one line. Twice doubled, they cross any range that a first guess can be out by. */
const MOST_STEPS = 6;

/**
 * The minimum of a smooth function of a few variables, without derivatives: along each direction in turn, by steps that
 * double until they go uphill, and then a parabola. It stops when a round gains less than `tolerance`.
 */
export function minimumAlong(
  cost: (at: Vector) => number,
  start: Vector,
  directions: Matrix,
  tolerance: number,
): { at: Vector; cost: number } {
  let best = { at: start, cost: cost(start) };
  for (let before = Infinity, size = 1; before - best.cost > tolerance; size /= 2) {
    before = best.cost;
    for (const direction of directions) {
      const origin = best.at;
      const trial = (t: number): { t: number; cost: number } => {
        const at = origin.map((x, i) => x + t * direction[i]);
        const value = cost(at);
        if (value < best.cost) best = { at, cost: value };
        return { t, cost: value };
      };
      let [a, b] = [{ t: 0, cost: best.cost }, trial(size)];
      if (!(b.cost < a.cost)) [a, b] = [b, a];
      let c = trial(2 * b.t - a.t);
      for (let n = 0; c.cost < b.cost && n < MOST_STEPS; n++) [a, b, c] = [b, c, trial(3 * c.t - 2 * b.t)];
      const [left, right] = [(b.t - a.t) * (b.cost - c.cost), (b.t - c.t) * (b.cost - a.cost)];
      const step = ((b.t - c.t) * right - (b.t - a.t) * left) / (2 * (left - right));
      const curvature = Math.abs((left - right) / ((b.t - a.t) * (b.t - c.t) * (c.t - a.t)));
      if (c.cost >= b.cost && curvature * step * step > tolerance / 10) trial(b.t + step);
    }
  }
  return best;
}
