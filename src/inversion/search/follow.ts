// Follows one branch of solutions along the sweep, each point starting from its neighbours.
import { abs, add, scale, sub } from "../../numerics/complex.js";
import { largest, lowest } from "../../numerics/statistics.js";
import type { Point } from "../data/points.js";
import type { Values } from "../material/unknowns.js";
import { fitNear } from "../problem/faint-component.js";
import type { Curve, Forward } from "../problem/forward.js";
import {
  type PointFit,
  type PointOptions,
  UNINFORMATIVE,
  fitPoint,
  isPlausible,
  isSound,
  logRatios,
  logVariances,
  powerOfChange,
  separation,
} from "../problem/point-fit.js";
import { solvedAlong } from "../problem/smooth-start.js";
import { freedFromResonances } from "./trapped.js";
import { Trend } from "./trend.js";

interface FollowOptions extends Pick<PointOptions, "tethered" | "maxEvaluations"> {
  /** A coarser pass along the same branch, to start from again where a point goes astray. */
  readonly guide?: Curve;
  /** Values at which the model has been solved ahead. They serve for a start that is as good as the same. */
  readonly ready?: Curve;
}

/** Points that may jump away before the jump is believed. */
const MOST_STRAYS = 2;
/** Points above the anchor that are fitted again on the way down, when the trend is known. */
const OVERLAP = 3;
/** Points that teach the trend before it turns down, and over which the noise is averaged. */
const [LEAD_IN, MEMORY] = [30, 10];
/** Times the usual χ² that one point can have by chance, while the noise is only roughly known. */
const UNUSUAL_COST = 30;
/** In linear ranges: a value this far from the trend has strayed, and a start this near it is the same start. */
const [STRAY, SAME_START] = [0.5, 0.02];

/**
 * Where no residual is left, the variance of the data as three values in a row show it, or NaN. The material's own
 * curvature adds to that, so it is never taken for more than the assumed one.
 */
function scatterOf(fits: readonly PointFit[]): number {
  if (fits.length < 3) return NaN;
  const [before, middle, after] = fits;
  const [low, at, high] = fits.map(({ point }) => point.frequency);
  const share = (at - low) / (high - low);
  const bends = middle.values.map((value, k) =>
    sub(value, add(scale(before.values[k], 1 - share), scale(after.values[k], share))),
  );
  return Math.min(powerOfChange(middle, bends) / (2 * bends.length * (1 + share ** 2 + (1 - share) ** 2)), 1);
}

/** The state of one pass, up or down in frequency. */
class Pass {
  private trends: Trend[] = [];
  /** The variance of the data as a multiple of the assumed one, as the last few points show it. */
  private noise = 1;
  private seen = 0;
  private strays = 0;
  private last: Values;
  /** The last two points that were taken in. */
  private recent: readonly PointFit[] = [];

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
    const jump = (fit: PointFit): number => separation(forward.problem, point.frequency, fit.values, expected);
    const fitFrom = (start: Values): PointFit =>
      options.tethered
        ? fitPoint(forward, point, start, options)
        : fitNear(forward, point, start, noise, options.maxEvaluations);
    const ready = options.ready?.(point.frequency);
    const isReady = ready && separation(forward.problem, point.frequency, ready, expected) < SAME_START;
    const first = fitFrom(isReady ? ready : expected);

    if (
      first.converged &&
      first.cost < UNUSUAL_COST * noise * (1 + first.freedom) &&
      (isPlausible(first.expected, noise) || jump(first) < 1)
    )
      return first;

    const starts = [this.last, ...(options.guide ? [options.guide(point.frequency)] : [])];
    const others = starts
      .filter((start) => separation(forward.problem, point.frequency, start, expected) > SAME_START)
      .map(fitFrom);
    // Costs that noise can give are all alike, and then the smaller jump decides.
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
    const shown = !fit.converged ? NaN : fit.freedom > 0 ? fit.cost / fit.freedom : scatterOf([...this.recent, fit]);
    this.recent = [...this.recent.slice(-1), fit];
    if (shown >= 0) {
      // A running mean, in which one bad point counts only as a rather bad one.
      const own = this.seen++ < 3 ? shown : Math.min(shown, 5 * this.noise);
      this.noise = Math.max(this.noise + (own - this.noise) / Math.min(this.seen + 1, MEMORY), 1e-12);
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
      separation(this.forward.problem, frequency, fit.values, this.expect(frequency)) > STRAY &&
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
  const { guide } = options;
  const fits = new Array<PointFit>(points.length);
  const visit = (pass: Pass, index: number): void => {
    fits[index] = pass.fit(points[index]);
    pass.accept(fits[index]);
  };
  const up = new Pass(forward, start, options);
  for (let i = anchor; i < points.length; i++) visit(up, i);

  const turn = guide && anchor + 4 * OVERLAP < points.length ? anchor + OVERLAP : anchor;
  if (turn === 0) return fits;
  const down = new Pass(forward, guide?.(points[turn].frequency) ?? fits[turn].values, options);
  for (let i = Math.min(turn + LEAD_IN, points.length - 1); i >= turn; i--) down.accept(fits[i]);
  for (let i = turn - 1; i >= 0; i--) visit(down, i);
  return fits;
}

/** Standard deviations from both neighbours at which a point is fitted again. Chance gives that once in 3,000. */
const LONE = 4;

/**
 * Near a resonance two solutions lie close together, and one point can land on the wrong one without a jump in phase.
 * So each point that differs from both neighbours while they agree is fitted again from them. It moves if it fits as well.
 */
function mendLonePoints(forward: Forward, fits: readonly PointFit[]): PointFit[] {
  const variances = fits.map((fit) => logVariances(fit));
  const apart = (values: Values, own: readonly number[], i: number): number =>
    largest(logRatios(values, fits[i].values).map((ratio, k) => abs(ratio) / Math.sqrt(own[k] + variances[i][k])));
  return fits.map((fit, i) => {
    if (i === 0 || i === fits.length - 1 || !(apart(fit.values, variances[i], i - 1) > LONE)) return fit;
    const fromNeighbours = ({ values }: PointFit, own: readonly number[]): number =>
      Math.min(apart(values, own, i - 1), apart(values, own, i + 1));
    const distance = fromNeighbours(fit, variances[i]);
    if (!(distance > LONE && distance > 2 * apart(fits[i - 1].values, variances[i - 1], i + 1))) return fit;
    const again = fitNear(forward, fit.point, fits[i + 1].values, 1);
    const isCloser = fromNeighbours(again, logVariances(again)) < distance / 2;
    return again.converged && again.cost < fit.cost + 1 && isCloser ? again : fit;
  });
}

/** Fits every point along a branch that was fitted at some of them, from its `root`. */
export function followBranch(
  forward: Forward,
  points: readonly Point[],
  branch: { readonly root: PointFit; readonly fits: readonly PointFit[] },
  maxEvaluations?: number,
): PointFit[] {
  const guide = curveThrough(branch.fits);
  const ready = solvedAlong(forward, points, branch.fits.filter(isSound));
  const { point, values } = [branch.root, ...branch.fits].find(isSound) ?? branch.root;
  const anchor = Math.max(
    0,
    points.findIndex(({ frequency }) => frequency >= point.frequency),
  );
  const fits = follow(forward, points, anchor, values, { guide, ready, maxEvaluations });
  return mendLonePoints(forward, freedFromResonances(forward, fits));
}

/** The values of the fit nearest in frequency, among those that converged and are not ruled by noise. */
export function curveThrough(fits: readonly PointFit[]): Curve {
  const sound = fits.filter(isSound);
  const usable = sound.length > 0 ? sound : fits.map((fit) => ({ ...fit, values: fit.expected?.values ?? fit.values }));
  return (frequency) => lowest(usable, ({ point }) => Math.abs(Math.log(point.frequency / frequency))).values;
}
