// A reflection or a transmission alone is met exactly by every branch, so only the sweep can tell them apart.
import { tensorAt } from "../../cell/material.js";
import { type Complex, abs } from "../../numerics/complex.js";
import { reflection, transmission } from "../dataset.js";
import type { Forward } from "../forward.js";
import type { PointFit } from "../point-fit.js";
import type { Point } from "../point.js";

/** The ratio of a sweep's ends, and the number of points, below which a wrong branch can look smooth. */
const WIDE = 1.25;
const ENOUGH_POINTS = 6;

/** Whether a cell gives both a reflection and a transmission, which check each other. */
export const isCrossChecked = ({ rows }: Point): boolean => rows.some((row) => transmission(row) && reflection(row));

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
 * gaps. That can match any one datum, and look precise, where an ordinary sample is hardly seen.
 */
export const isOddlyNegative = ({ unknowns }: Forward, { point, values }: PointFit): boolean =>
  !isCrossChecked(point) &&
  isNegative(unknowns.tensor(values, point.frequency).eps_s) &&
  tensorAt(unknowns.given, point.frequency).eps_s.re > 0;
