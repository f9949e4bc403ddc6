// Solutions that can match any data and look precise, and sweeps too short to expose them.
import { type Component, tensorAt } from "../../cell/material.js";
import { type Complex, abs, div, log, mul } from "../../numerics/complex.js";
import { quantile } from "../../numerics/statistics.js";
import { type Point, reflection, sampleRows, transmission } from "../data/points.js";
import type { Unknowns } from "../material/unknowns.js";
import type { PointFit } from "../problem/point-fit.js";

/** Whether a cell gives both a reflection and a transmission, which check each other. Either alone fits every branch. */
const isCrossChecked = (point: Point): boolean => sampleRows(point).some((row) => transmission(row) && reflection(row));

/** Whether one unknown has to fit both, so that it cannot match each by itself. */
export const isOverdetermined = ({ point, values }: PointFit): boolean => values.length === 1 && isCrossChecked(point);

/** The ratio of a sweep's ends, and the number of points, below which a wrong branch has been seen to look smooth. */
const WIDE = 1.25;
const ENOUGH_POINTS = 6;

export const isTooFewToCheck = (points: readonly Point[]): boolean =>
  points.length < ENOUGH_POINTS && !points.some(isCrossChecked);

/** Near a half-wave resonance tan(βL)/n is the same for n and 2n to second order, so both are smooth over a narrow band. */
export const isTooShortToCheck = (points: readonly Point[]): boolean =>
  isTooFewToCheck(points) ||
  (points[points.length - 1].frequency < WIDE * points[0].frequency && !points.some(isCrossChecked));

/** Whether the real part is negative, and not merely small beside the loss. */
export const isNegative = (value: Complex): boolean => value.re < -0.5 * abs(value);

/**
 * Whether ε′ is negative, with nothing to check it and the cell file not saying so. Such a sample resonates with its air
 * gaps. That can match any one datum where an ordinary sample is hardly seen.
 */
export const isOddlyNegative = (unknowns: Unknowns, { point, values }: PointFit): boolean =>
  !isCrossChecked(point) &&
  isNegative(unknowns.tensor(values, point.frequency).eps_s) &&
  tensorAt(unknowns.given, point.frequency).eps_s.re > 0;

/** As much as the smoothest branch gains in its score. */
const MOST_ODD = 5;

/**
 * What it adds to a branch's score that z/s is more than a factor of e from the cell file's, which is 1 by default. A z
 * component far from its s component, above all one of the other sign, sets up many higher modes that resonate.
 */
export function oddAnisotropy(unknowns: Unknowns, { point: { frequency }, values }: PointFit): number {
  const penalty = (z: Component, s: Component): number => {
    if (unknowns.roles[z] !== "solved") return 0;
    const [fitted, stated] = [unknowns.tensor(values, frequency), tensorAt(unknowns.given, frequency)];
    const ratio = div(mul(fitted[z], stated[s]), mul(fitted[s], stated[z]));
    return Math.min(2 * Math.max(0, abs(log(ratio)) - 1), MOST_ODD) || 0;
  };
  return penalty("eps_z", "eps_s") + penalty("mu_z", "mu_s");
}

/** Whether, at a quarter of the points, it is out by a factor of ten or has the other sign. */
export const isOddlyAnisotropic = (unknowns: Unknowns, fits: readonly PointFit[]): boolean =>
  quantile(
    fits.map((fit) => oddAnisotropy(unknowns, fit)),
    0.75,
  ) >
  MOST_ODD / 2;
