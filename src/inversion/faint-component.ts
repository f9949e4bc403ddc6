// A z component that is barely seen. Noise would drive it to zero or below, where the sample's higher modes resonate:
// there it fits any data, looks precise, and needs hundreds of modes. So it is kept near the value that was expected.
import { abs2, add } from "../numerics/complex.js";
import { type Forward, predict } from "./forward.js";
import { covarianceOf, dot } from "./least-squares.js";
import { type PointFit, WEAK, fitPoint, isPlausible, pairs, separation } from "./point-fit.js";
import type { Point } from "./point.js";
import { absorb } from "./solution.js";
import { type Values, isAxial } from "./unknowns.js";

/** How far its logarithm may move, in each part: a factor of 3.7, and a loss angle short of a right angle. */
const RANGE = 1.3;

/** The linear estimate about a fit in which some unknowns were held. It is unbiased where the nonlinear one is not. */
function extrapolate(held: PointFit): PointFit {
  const { prediction } = held;
  const { shift, rest } = absorb(held, prediction.residuals);
  const step = pairs(shift.map((x) => -x));
  return {
    ...held,
    values: prediction.values.map((value, k) => add(value, step[k])),
    residuals: rest,
    cost: dot(rest, rest),
    converged: held.stop === "small-step" || held.stop === "small-reduction",
    extrapolated: true,
  };
}

/** Fits a point from the values that are expected there. `noise` scales the data's variance. */
export function fitNear(
  forward: Forward,
  point: Point,
  start: Values,
  noise: number,
  maxEvaluations?: number,
): PointFit {
  const { names } = forward.unknowns;
  if (!names.some(isAxial)) return fitPoint(forward, point, start, { maxEvaluations });
  const first = predict(forward, point, start);
  const covariance = covarianceOf(first.jacobian);
  const isFaint = names.map(
    (name, k) => isAxial(name) && Math.max(noise, 1) * covariance[2 * k][2 * k] > WEAK ** 2 * abs2(start[k]),
  );
  const within = (range: number): PointFit =>
    fitPoint(forward, point, start, {
      maxEvaluations,
      first,
      ranges: isFaint.map((faint) => (faint ? range : Infinity)),
    });

  const free = within(RANGE);
  if (!isFaint.includes(true) || (free.converged && isPlausible(free.expected, Math.min(noise, 1)))) return free;
  const held = within(0);
  const fit = free.converged ? free : extrapolate(held);
  // The other unknowns may have been expected wrongly. That says nothing for the faint ones, unless it is a glitch.
  if (separation(forward, point.frequency, held.values, start) > 0.5) return fit;
  return { ...fit, expected: { values: held.values, covariance: held.covariance, excess: held.cost - fit.cost } };
}
