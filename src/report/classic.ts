// The classic methods against the full fit, as the terminal and the report both give them.
import { type Property, componentOf, propertyOf } from "../derived/components.js";
import type { Unknown } from "../inversion/options.js";
import type { ClassicResult, FitResult } from "../inversion/result.js";
import { abs, distance } from "../numerics/complex.js";
import { median } from "../numerics/statistics.js";
import type { Quantity } from "./quantities.js";

export const classicMedian = ({ points }: ClassicResult, property: Property, quantity: Quantity): number =>
  median(points.map((point) => quantity.value(point[property], point.frequency)));

/** The median distance from the full fit, as a share of its value. */
export function classicDifference({ points }: FitResult, method: ClassicResult, unknown: Unknown): number {
  const fitted = new Map(points.map((point) => [point.frequency, point[componentOf(unknown)]]));
  const differences = method.points.map((point) => {
    const full = fitted.get(point.frequency);
    return full ? distance(point[propertyOf(unknown)], full) / abs(full) : NaN;
  });
  return median(differences);
}

export const classicName = ({ method, gapCorrected }: ClassicResult): string =>
  method.toUpperCase() + (gapCorrected ? ", gap corrected" : "");
