// Follows one branch of solutions along the sweep, each point starting from its neighbours.
import { fitNear } from "../faint-component.js";
import type { Curve, Forward } from "../forward.js";
import {
  type PointFit,
  type PointOptions,
  UNINFORMATIVE,
  fitPoint,
  isPlausible,
  isSound,
  logVariances,
  separation,
} from "../point-fit.js";
import type { Point } from "../point.js";
import { lowest } from "../../numerics/statistics.js";
import type { Values } from "../unknowns.js";
import { mendLonePoints } from "./lone-points.js";
import { Trend } from "./trend.js";

export interface FollowOptions extends Pick<PointOptions, "tethered"> {
  /** A coarser pass along the same branch, to start from again where a point goes astray. */
  readonly guide?: Curve;
  readonly onPoint?: () => void;
}

/** Points that may jump away before the jump is believed. */
const MOST_STRAYS = 2;
/** Points above the anchor that are fitted again on the way down, when the trend is known. */
const OVERLAP = 3;

/** The state of one pass, up or down in frequency. */
class Pass {
  private trends: Trend[] = [];
  /** The variance of the data as a multiple of the assumed one, as the last few points show it. */
  private noise = 1;
  private seen = 0;
  private strays = 0;
  private last: Values;

  constructor(
    private readonly forward: Forward,
    start: Values,
    private readonly options: FollowOptions,
  ) {
    this.last = start;
  }

  private expect(frequency: number): Values {
    return this.trends.length > 0 ? this.trends.map((trend) => trend.at(frequency)) : this.last;
  }

  fit(point: Point): PointFit {
    const { forward, noise, options } = this;
    const expected = this.expect(point.frequency);
    const jump = (fit: PointFit): number => separation(forward, point.frequency, fit.values, expected);
    const fitFrom = (start: Values): PointFit =>
      options.tethered ? fitPoint(forward, point, start, options) : fitNear(forward, point, start, noise);
    const first = fitFrom(expected);

    if (
      first.converged &&
      first.cost < 30 * noise * (1 + first.freedom) &&
      (isPlausible(first.expected, noise) || jump(first) < 1)
    )
      return first;

    const starts = [this.last, ...(options.guide ? [options.guide(point.frequency)] : [])];
    const others = starts.filter((start) => separation(forward, point.frequency, start, expected) > 0.02).map(fitFrom);
    const floor = noise * (10 + 3 * first.freedom);
    const best = lowest(
      [first, ...others],
      (fit) => 2 * Math.log(fit.cost + floor) + Math.log(1 + jump(fit)) + (fit.converged ? 0 : 1),
    );
    return {
      ...best,
      expected: first.expected && { ...first.expected, excess: first.expected.excess + first.cost - best.cost },
    };
  }

  /** Learns from a fitted point, unless it looks like a glitch. */
  accept(fit: PointFit): void {
    const { frequency } = fit.point;
    const variances = logVariances(fit, this.noise);
    if (fit.freedom > 0 && fit.converged) {
      // A running mean, in which one bad point counts only as a rather bad one.
      const own = this.seen++ < 3 ? fit.cost / fit.freedom : Math.min(fit.cost / fit.freedom, 5 * this.noise);
      this.noise = Math.max(this.noise + (own - this.noise) / Math.min(this.seen + 1, 10), 1e-12);
    }
    if (!variances.some((variance) => variance < UNINFORMATIVE)) return;
    if (this.trends.length === 0)
      this.trends = fit.values.map((value, k) =>
        variances[k] < UNINFORMATIVE
          ? new Trend(frequency, value, variances[k])
          : new Trend(frequency, this.last[k], 1),
      );
    else if (
      !isPlausible(fit.expected, this.noise) &&
      separation(this.forward, frequency, fit.values, this.expect(frequency)) > 0.5 &&
      this.strays++ < MOST_STRAYS
    )
      return;
    else this.trends.forEach((trend, k) => trend.add(frequency, fit.values[k], variances[k]));
    this.strays = 0;
    this.last = this.last.map((value, k) => (variances[k] < UNINFORMATIVE ? fit.values[k] : value));
  }
}

/** Fits every point: upward from the anchor, where the values are about `start`, then downward. */
export function follow(
  forward: Forward,
  points: readonly Point[],
  anchor: number,
  start: Values,
  options: FollowOptions,
): PointFit[] {
  const { guide, onPoint } = options;
  const fits = new Array<PointFit>(points.length);
  const visit = (pass: Pass, index: number): void => {
    fits[index] = pass.fit(points[index]);
    pass.accept(fits[index]);
    onPoint?.();
  };
  const up = new Pass(forward, start, options);
  for (let i = anchor; i < points.length; i++) visit(up, i);

  const turn = guide && anchor + 4 * OVERLAP < points.length ? anchor + OVERLAP : anchor;
  if (turn === 0) return fits;
  const down = new Pass(forward, guide?.(points[turn].frequency) ?? fits[turn].values, options);
  for (let i = Math.min(turn + 30, points.length - 1); i >= turn; i--) down.accept(fits[i]);
  for (let i = turn - 1; i >= 0; i--) visit(down, i);
  return fits;
}

/** Fits every point along a branch that was fitted at some of them, from its `root`. */
export function followBranch(
  forward: Forward,
  points: readonly Point[],
  branch: { readonly root: PointFit; readonly fits: readonly PointFit[] },
  onPoint?: () => void,
): PointFit[] {
  const { point, values } = [branch.root, ...branch.fits].find(isSound) ?? branch.root;
  const anchor = Math.max(
    0,
    points.findIndex(({ frequency }) => frequency >= point.frequency),
  );
  return mendLonePoints(
    forward,
    follow(forward, points, anchor, values, { guide: curveThrough(branch.fits), onPoint }),
  );
}

/** The values of the fit nearest in frequency, among those that converged and are not ruled by noise. */
export function curveThrough(fits: readonly PointFit[]): Curve {
  const sound = fits.filter(isSound);
  const usable = sound.length > 0 ? sound : fits.map((fit) => ({ ...fit, values: fit.expected?.values ?? fit.values }));
  return (frequency) => lowest(usable, ({ point }) => Math.abs(Math.log(point.frequency / frequency))).values;
}
