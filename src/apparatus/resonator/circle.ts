// The fit of a stretch of trace as S = exp(−jτx)·(a + b·x + Σ rₖ/(x − pₖ)): a delay, a leakage, and a circle for each
// resonance. |S|² is the real part of such a sum with the same poles and no delay, so magnitude alone is fitted likewise.
import {
  type Complex,
  J,
  ONE,
  ZERO,
  abs,
  abs2,
  add,
  arg,
  complex,
  conj,
  distance,
  inv,
  mul,
  polar,
  scale,
  square,
  sub,
} from "../../numerics/complex.js";
import {
  type Linearisation,
  type Vector,
  covarianceOf,
  dot,
  leastSquares,
  reduced,
  subtractColumns,
} from "../../numerics/least-squares.js";
import { levenbergMarquardt } from "../../numerics/levenberg-marquardt.js";
import { lowest, mean, sum } from "../../numerics/statistics.js";

/** Points of a trace. x is the distance from a peak in units of its rough width. */
export interface Stretch {
  readonly x: Vector;
  /** Each point is the mean of several, whose x have this variance. */
  readonly blur: Vector;
  /** With `isPower`, the real part is |S|². */
  readonly s: readonly Complex[];
  readonly isPower: boolean;
}

export interface Circle {
  /** The centre, plus j times half of the loaded width. */
  readonly pole: Complex;
  /** The standard uncertainty of either part. */
  readonly u: number;
  readonly diameter: number;
  /** |S| there without this resonance. */
  readonly baseline: number;
}

export interface Circles {
  readonly circles: readonly Circle[];
  /** At each x. With `isPower`, the real part is |S|². */
  readonly fitted: readonly Complex[];
  /** τ, in radians for each unit of x. */
  readonly delay: number;
  /** The rms misfit in S. */
  readonly rms: number;
}

/** Blocks over which residuals are summed to see if they are correlated: each is about half a width. */
const BLOCKS = 20;
const MOST_EVALUATIONS = 20;

export const blocksOf = <T>(items: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));

export const meanOf = (values: readonly Complex[]): Complex => scale(values.reduce(add), 1 / values.length);

/** From the turning of the phase in the outer thirds, where the resonance adds little to it. */
function roughDelay({ x, s }: Stretch): number {
  const lag = Math.ceil(x.length / 50);
  const outer = [...x.keys()].filter((i) => i >= lag && Math.abs(i - lag / 2 - x.length / 2) > x.length / 6);
  const turn = outer.reduce((total, i) => add(total, mul(s[i], conj(s[i - lag]))), ZERO);
  return -arg(turn) / mean(outer.map((i) => x[i] - x[i - lag]));
}

interface Attempt extends Circles {
  /** Of the weighted residuals: their sum of squares, and what white noise accounts for. */
  readonly cost: number;
  readonly white: number;
}

/** Levenberg–Marquardt on the poles and the delay. The amplitudes are linear, and are projected out. `isLevel` leaves b out. */
function attempt(
  { x, blur, s, isPower }: Stretch,
  starts: readonly Complex[],
  firstDelay: number,
  isLevel = false,
): Attempt {
  // The noise of |S|² grows as 2·|S|. A running mean keeps each weight independent of its own point's noise.
  const weights = x.map((_, i) => (isPower ? 0.5 / Math.sqrt(meanOf(s.slice(Math.max(0, i - 4), i + 5)).re) : 1));
  /** The weighted rows of factor·values. */
  const column = (values: readonly Complex[], { re, im } = ONE): number[] => {
    const rows: number[] = [];
    for (let i = 0; i < values.length; i++) rows.push((values[i].re * re - values[i].im * im) * weights[i]);
    for (let i = 0; i < values.length && !isPower; i++) rows.push(values[i].re * im + values[i].im * re);
    return rows;
  };
  const both = (values: readonly Complex[], factor = ONE): number[][] => [
    column(values, factor),
    column(values, mul(J, factor)),
  ];
  const data = column(s);
  const solve = (parameters: Vector): { projected: Linearisation; amplitudes: Complex[]; fitted: Complex[] } => {
    const turns = x.map((at) => polar(1, -at * (parameters[2 * starts.length] ?? 0)));
    const poles = starts.map((_, k) => x.map((at) => inv(complex(at - parameters[2 * k], -parameters[2 * k + 1]))));
    // The mean of f over a spread of x is f + f″·variance/2.
    const blurred = poles.map((pole) =>
      pole.map((value, i) => mul(mul(value, turns[i]), add(ONE, scale(square(value), blur[i])))),
    );
    const shapes = [...blurred, turns, turns.map((turn, i) => scale(turn, isLevel ? 0 : x[i]))];
    const linear = shapes.flatMap((shape) => both(shape)).filter((each) => each.some(Boolean));
    const amounts = leastSquares(linear, data);
    const amplitudes = shapes.map((_, k) =>
      isPower && k >= starts.length
        ? complex(amounts[starts.length + k] ?? 0)
        : complex(amounts[2 * k] ?? 0, amounts[2 * k + 1]),
    );
    const fitted = x.map((_, i) => shapes.reduce((total, shape, k) => add(total, mul(shape[i], amplitudes[k])), ZERO));
    const slopes = [
      ...poles.flatMap((pole, k) =>
        both(
          pole.map((value, i) => mul(value, blurred[k][i])),
          amplitudes[k],
        ),
      ),
      ...(isPower
        ? []
        : [
            column(
              fitted.map((value, i) => scale(value, -x[i])),
              J,
            ),
          ]),
    ];
    const { residuals, jacobian } = reduced({
      residuals: subtractColumns(data, linear, amounts),
      jacobian: [...linear, ...slopes],
    });
    const rest = (values: Vector): Vector => values.slice(linear.length);
    return {
      projected: { residuals: rest(residuals), jacobian: jacobian.slice(linear.length).map(rest) },
      amplitudes,
      fitted,
    };
  };
  const start = [...starts.flatMap(({ re, im }) => [re, im]), ...(isPower ? [] : [firstDelay])];
  const options = { maxEvaluations: MOST_EVALUATIONS, reductionTolerance: 0.1 / data.length, damping: 0 };
  const { parameters } = levenbergMarquardt((each) => solve(each).projected, start, options);
  const { projected, amplitudes, fitted } = solve(parameters);

  const residuals = column(s.map((value, i) => sub(value, fitted[i])));
  const cost = dot(residuals, residuals);
  const size = Math.ceil(x.length / BLOCKS);
  const correlated = mean(blocksOf(residuals, size).map((block) => sum(block) ** 2)) / size;
  const variance = Math.max(cost / data.length, correlated) / (1 - (4 * starts.length + 5) / data.length);
  const covariance = covarianceOf(projected.jacobian);
  const poles = starts.map((_, k) =>
    complex(parameters[2 * k], isPower ? Math.abs(parameters[2 * k + 1]) : parameters[2 * k + 1]),
  );
  const circles = poles.map((pole, k): Circle => {
    const [leakage, slope] = amplitudes.slice(starts.length);
    const parts = poles.map((_, i) =>
      mul(amplitudes[i], inv(complex(pole.re - parameters[2 * i], -parameters[2 * i + 1]))),
    );
    const baseline = parts.reduce(
      (total, part, i) => (i === k ? total : add(total, part)),
      add(leakage, scale(slope, pole.re)),
    );
    const u = Math.sqrt(variance * Math.max(covariance[2 * k][2 * k], covariance[2 * k + 1][2 * k + 1]));
    if (!isPower) return { pole, u, diameter: abs(parts[k]), baseline: abs(baseline) };
    // The largest |S| on the circle less the least, which is its diameter unless it encloses the origin.
    const [least, most] = [-1, 1].map((side) =>
      Math.sqrt(Math.max(0, baseline.re + (parts[k].re + side * abs(parts[k])) / 2)),
    );
    return { pole, u, diameter: most - least, baseline: Math.sqrt(Math.max(0, baseline.re)) };
  });
  const white = sum(residuals.slice(1).map((value, i) => (value - residuals[i]) ** 2)) / 2;
  return { circles, fitted, cost, white, delay: parameters[2 * starts.length], rms: Math.sqrt(cost / x.length) };
}

/** A pole that makes no peak of its own is added, at most so many times, if it leaves this share of what is not noise. */
const [MOST_HIDDEN, LEFT] = [2, 0.3];

/** The fall in χ², for each part of S, that shows a slope. */
const SLOPE_SHOWN = 4;

/** Two poles within half of a half width are one line that is not quite a circle, as when the resonator drifts. */
const isApart = ({ pole }: Circle, k: number, all: readonly Circle[]): boolean =>
  pole.im > 0 && all.slice(0, k).every((other) => distance(other.pole, pole) > Math.min(pole.im, other.pole.im) / 2);

/** The circles that start at these poles, and then any that hide beside them. `delay` is that of another stretch. */
export function fitCircles(stretch: Stretch, starts: readonly Complex[], delay?: number): Circles {
  const { x, s, isPower } = stretch;
  // A sloping leakage can stand in for much of a wrong delay, which leaves false minima. So it comes second.
  const delays = isPower ? [0] : [roughDelay(stretch), ...(delay === undefined ? [] : [delay])];
  const level = lowest(
    delays.map((each) => attempt(stretch, starts, each, true)),
    ({ cost }) => cost,
  );
  const sloping = attempt(
    stretch,
    level.circles.map(({ pole }) => pole),
    level.delay,
  );
  let best = level.cost - sloping.cost > (SLOPE_SHOWN * sloping.cost) / x.length ? sloping : level;
  // The sum of squares of white noise scatters about its estimate from differences by 1/√n.
  const excessOf = ({ cost, white }: Attempt): number => cost - white * (1 + 4 / Math.sqrt(x.length));
  while (excessOf(best) > 0 && best.circles.length < Math.min(starts.length + MOST_HIDDEN, x.length / 10)) {
    const { fitted, circles, delay } = best;
    const misfit = (block: number[]): number =>
      abs2(meanOf(block.map((i) => sub(s[i], isPower ? complex(fitted[i].re) : fitted[i]))));
    const worst = lowest(blocksOf([...x.keys()], Math.ceil(x.length / BLOCKS / 2)), (block) => -misfit(block));
    const next = attempt(
      stretch,
      [...circles.map(({ pole }) => pole), complex(mean(worst.map((i) => x[i])), 0.4)],
      delay,
    );
    if (!(excessOf(next) < LEFT * excessOf(best) && next.circles.every(isApart))) break;
    best = next;
  }
  return best;
}
