// The few values that stand for a whole sweep. The terminal and the report both take them from here.
import { type MaterialResult, isSuspect, isUnusable, isUsable, withoutMild } from "../derived/trust.js";
import { listed } from "../input/wording.js";
import type { Unknown } from "../inversion/options.js";
import type { MaterialPoint } from "../inversion/result.js";
import { lowest, median } from "../numerics/statistics.js";
import { type Quantity, type Shown, sweepOf } from "./quantities.js";

/** How the user wants a result shown. */
export interface View {
  /** The frequencies of the headline values, in Hz. */
  readonly at?: readonly number[];
  readonly shown: Shown;
}

/** The point nearest to `at` Hz. By default, the middle one of the most trustworthy. */
export function headlinePoint<Point extends MaterialPoint>({ points }: { points: Point[] }, at?: number): Point {
  if (at !== undefined) return lowest(points, ({ frequency }) => Math.abs(frequency - at));
  const doubt = (point: Point): number =>
    [point.flags.length > 0, isSuspect(point.flags), !isUsable(point)].lastIndexOf(true);
  const least = doubt(lowest(points, doubt));
  const best = points.filter((point) => doubt(point) === least);
  return best[best.length >> 1];
}

export const headlinePoints = <Point extends MaterialPoint>(result: { points: Point[] }, at: View["at"]): Point[] =>
  (at ?? [undefined]).map((frequency) => headlinePoint(result, frequency));

/** What a reader must know before quoting the headline point; empty if nothing. */
export function headlineCaveat(result: MaterialResult, point: MaterialPoint): string {
  const flags = withoutMild(point.flags);
  const caveats = [
    (isUnusable(result) || !isUsable(point)) && "not to be used",
    flags.length > 0 && `flagged ${listed(flags)}`,
  ];
  return caveats.filter(Boolean).join("; ");
}

/** The median value, and the median uncertainty of a point. Errors are correlated, so it does not average down. */
export function medianOf({ points }: MaterialResult, unknown: Unknown, quantity: Quantity): [number, number] {
  const converged = points.filter(({ flags }) => !flags.includes("not-converged"));
  const { y, u } = sweepOf(converged, unknown, quantity);
  return [median(y), median(u)];
}
