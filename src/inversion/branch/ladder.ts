import { wavenumber } from "../../cell/constants.js";
import { ONE, abs } from "../../numerics/complex.js";
import { type Row, transmission } from "../dataset.js";
import type { Forward } from "../forward.js";
import { type Point, reflectionCount, sigmaOf } from "../point.js";

/** k₀ times the path at which any usual sample is still electrically short, and already well seen. */
const SHORT_BUT_SEEN = 0.1;
const MOST_RUNGS = 10;

/** What the reflections do not fix needs a transmission well above the noise. */
const transmits = (row: Row): boolean => abs(transmission(row) ?? ONE) > 10 * sigmaOf({ rows: [row] });

/**
 * The few points on which branches are compared. They start where the sample is electrically short, if the sweep goes
 * that low, and their steps grow, so that a branch's slope is known before it has to be extrapolated.
 */
export function ladderOf({ path, unknowns }: Forward, all: readonly Point[]): Point[] {
  const telling = all.filter((point) => reflectionCount(point) >= unknowns.names.length || point.rows.some(transmits));
  const points = telling.length >= 3 ? telling : all;
  const top = points[points.length - 1].frequency;
  const bottom = Math.max(points[0].frequency, Math.min(SHORT_BUT_SEEN / (wavenumber(1) * path), top / 2));
  const range = Math.log(top / bottom);
  const longest = Math.max(range / MOST_RUNGS, Math.min(0.15, range / 5));
  let step = Math.min(0.015, longest / 2);
  const first = Math.max(
    0,
    Math.min(
      points.findIndex(({ frequency }) => frequency >= bottom),
      points.length - 5,
    ),
  );
  const rungs = [points[first]];
  for (const point of points.slice(first + 1)) {
    if (point.frequency < top && Math.log(point.frequency / rungs[rungs.length - 1].frequency) < step) continue;
    rungs.push(point);
    step = Math.min(2.5 * step, longest);
  }
  return rungs;
}
