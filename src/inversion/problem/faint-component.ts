// A z component that is barely seen. Noise would drive it to zero or below, where the sample's higher modes resonate:
// there it fits any data, looks precise, and needs hundreds of modes. A probe's ε does the same at the aperture's edge.
// So such an unknown is kept near the value that was expected.
import { abs2, add } from "../../numerics/complex.js";
import { isConverged } from "../../numerics/levenberg-marquardt.js";
import { coefficientsIn, pairs, pseudoInverseOf, residualOf, varianceIn } from "../../numerics/pseudo-inverse.js";
import type { Point } from "../data/points.js";
import { type Values, isAxial } from "../material/unknowns.js";
import { type Forward, predict } from "./forward.js";
import { type PointFit, WEAK, fitPoint, isPlausible, separation, standing } from "./point-fit.js";

/** How far its logarithm may move, in each part: a factor of 3.7, and a loss angle short of a right angle. */
const RANGE = 1.3;

/** The linear estimate about a fit in which some unknowns were held. It is unbiased where the nonlinear one is not. */
function extrapolate(held: PointFit): PointFit {
  const { prediction, inverse, stop } = held;
  const step = pairs(coefficientsIn(inverse, prediction.residuals));
  const { residuals, cost } = standing(prediction, inverse, residualOf(inverse, prediction.residuals));
  const values = prediction.values.map((value, k) => add(value, step[k]));
  return { ...held, values, residuals, cost, converged: isConverged(stop), extrapolated: true };
}

/** Fits a point from the values that are expected there. `noise` scales the data's variance. */
export function fitNear(
  forward: Forward,
  point: Point,
  start: Values,
  noise: number,
  maxEvaluations?: number,
): PointFit {
  const { unknowns, widestAngle } = forward.problem;
  const mayResonate = unknowns.names.map((name) => isAxial(name) || widestAngle < Infinity);
  if (!mayResonate.includes(true)) return fitPoint(forward, point, start, { maxEvaluations });
  const first = predict(forward, point, start);
  const inverse = pseudoInverseOf(first.columns);
  const isFaint = mayResonate.map(
    (may, k) => may && Math.max(noise, 1) * varianceIn(inverse, k) > WEAK ** 2 * abs2(start[k]),
  );
  if (!isFaint.includes(true)) return fitPoint(forward, point, start, { maxEvaluations, first });
  const within = (range: number): PointFit =>
    fitPoint(forward, point, start, {
      maxEvaluations,
      first,
      ranges: isFaint.map((faint) => (faint ? range : Infinity)),
    });

  const free = within(RANGE);
  if (free.converged && isPlausible(free.expected, Math.min(noise, 1))) return free;
  const held = within(0);
  const fit = free.converged ? free : extrapolate(held);
  // The other unknowns may have been expected wrongly. That says nothing for the faint ones, unless it is a glitch.
  if (separation(forward.problem, point.frequency, held.values, start) > 0.5) return fit;
  return { ...fit, expected: { values: held.values, inverse: held.inverse, excess: held.cost - fit.cost } };
}
