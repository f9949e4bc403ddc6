// The few values that stand for a whole sweep. The terminal and the report both take them from here.
import { type MaterialResult, isSuspect, isUnusable, isUsable, withoutMild } from "../derived/trust.js";
import { decade, listed } from "../input/wording.js";
import type { Unknown } from "../inversion/options.js";
import type { MaterialPoint } from "../inversion/result.js";
import { lowest, median, subsample } from "../numerics/statistics.js";
import { type Quantity, type Shown, sweepOf } from "./quantities.js";

/** How the user wants a result shown. */
export interface View {
  /** The frequencies of the headline values, in Hz. */
  readonly at?: readonly number[];
  readonly shown: Shown;
}

/** The multiples of a power of ten that people name, the roundest first: 10 before 5 or 20, and those before 7 or 22. */
const ROUND_NUMBERS = [[10], [20, 50], [30, 40, 60, 70, 80, 90], Array.from({ length: 90 }, (_, i) => 10 + i)];
/** A point this close to a round frequency, relatively, stands for it. */
const NEAR = 0.02;

/** The point nearest to `at` Hz. By default it is at the roundest frequency in the middle half of the most trustworthy points. */
export function headlinePoint<Point extends MaterialPoint>({ points }: { points: Point[] }, at?: number): Point {
  const nearest = (some: readonly Point[], to: number): Point =>
    lowest(some, ({ frequency }) => Math.abs(frequency - to));
  if (at !== undefined) return nearest(points, at);
  const doubt = (point: Point): number => Number(isSuspect(point.flags)) + 2 * Number(!isUsable(point));
  const least = doubt(lowest(points, doubt));
  const best = points.filter((point) => doubt(point) === least);
  const quarter = best.length >> 2;
  // Thinned, since each round number is looked for among them.
  const inner = subsample(best.slice(quarter, best.length - quarter), 1001);
  const middle = best[best.length >> 1];
  const powers = [-2, -1, 0].map((shift) => 10 ** (decade(middle.frequency) + shift));
  const fromMiddle = (frequency: number): number => Math.abs(Math.log(frequency / middle.frequency));
  for (const numbers of ROUND_NUMBERS) {
    const rounds = powers
      .flatMap((power) => numbers.map((number) => number * power))
      .sort((a, b) => fromMiddle(a) - fromMiddle(b));
    const round = rounds.find((each) => Math.abs(nearest(inner, each).frequency / each - 1) < NEAR);
    if (round) return nearest(best, round);
  }
  return middle;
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
