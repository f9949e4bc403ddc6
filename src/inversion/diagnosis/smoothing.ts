// An analyser's smoothing that the file does not mention: a running mean of S, or of its dB and unwrapped phase. It
// leaves its mark in the noise, as each step from one point to the next is undone n points later.
import { type Bench } from "../../apparatus/bench.js";
import type { Finding } from "../../apparatus/finding.js";
import { caveat } from "../../input/finding.js";
import type { MeasuredPoint, Parameter as Trace } from "../../measurement/measurement.js";
import { type Complex, ZERO, add, div, exp, log, scale, sub } from "../../numerics/complex.js";
import { lowest, median, sum } from "../../numerics/statistics.js";
import { unweighted } from "../data/points.js";
import type { Inference } from "../inference.js";
import type { Question } from "../problem/problem.js";
import type { Hypothesis } from "./hypotheses.js";

/** Analysers take the mean of an odd number of points. More than 64 flatten a trace so that the fit is poor. */
const [NARROWEST, WIDEST] = [3, 64];
/** Points that give a correlation to 0.15 from one trace, and to 0.06. */
const [LEAST_POINTS, MOST_POINTS] = [60, 400];
/** Of the differences that leave only noise. The lower shows more of it, and the higher is freer of a fast ripple. */
const ORDERS = [4, 8];
/** A difference whose square is this many times the median holds a glitch or a resonance. Noise does that once in 4,000. */
const LOUDEST = 12;
/** Smoothing must leave less than this share of what white noise leaves unexplained of the correlations. */
const CLEAR = 0.25;
/** The logarithm of the odds against it, as some hundred apertures, orders and kinds are tried. */
const BY_CHANCE = 12.5;

/** What the mean is taken of, and the way back to S. */
interface Kind {
  readonly of: (trace: readonly Complex[]) => Complex[];
  readonly back: (value: Complex) => Complex;
}

const KINDS: readonly Kind[] = [
  { of: (trace) => [...trace], back: (value) => value },
  {
    of(trace) {
      let unwrapped = ZERO;
      return trace.map((value, i) => (unwrapped = add(unwrapped, log(i > 0 ? div(value, trace[i - 1]) : value))));
    },
    back: exp,
  },
];

/** The correlation of white noise's differences of an order, at a lag: (−1)ˡ·C(2k, k + l)/C(2k, k). */
function ofWhite(order: number, lag: number): number {
  let correlation = 1;
  for (let l = 1; l <= Math.abs(lag) && correlation !== 0; l++) correlation *= -(order - l + 1) / (order + l);
  return correlation;
}

/** The same after a mean over n points, which turns one of the factors 1 − z into 1 − zⁿ. */
function afterMean(n: number, order: number, lag: number): number {
  const lower = (at: number): number => ofWhite(order - 1, at);
  return (2 * lower(lag) - lower(lag - n) - lower(lag + n)) / (2 - 2 * lower(n));
}

/** The correlation of the traces' differences at each of these lags, of which the first is 0. */
function correlations(traces: readonly Complex[][], order: number, lags: readonly number[]): number[] {
  const [totals, counts] = [new Float64Array(lags.length), new Float64Array(lags.length)];
  for (const trace of traces) {
    const [re, im] = [Float64Array.from(trace, ({ re }) => re), Float64Array.from(trace, ({ im }) => im)];
    const count = trace.length - order;
    for (const part of [re, im])
      for (let k = 1; k <= order; k++) for (let i = 0; i < trace.length - k; i++) part[i] -= part[i + 1];
    const squares = Array.from({ length: count }, (_, i) => re[i] ** 2 + im[i] ** 2);
    const usual = median(squares);
    // A loud difference's quieter flanks would look like smoothing, so they are left out with it.
    const kept = new Float64Array(count).fill(usual > 0 ? 1 : 0);
    squares.forEach(
      (square, i) => square < LOUDEST * usual || kept.fill(0, Math.max(0, i - order / 2), i + order / 2 + 1),
    );
    lags.forEach((lag, l) => {
      for (let i = lag; i < count; i++) {
        if (kept[i] * kept[i - lag] === 0) continue;
        totals[l] += (re[i] * re[i - lag] + im[i] * im[i - lag]) / usual;
        counts[l]++;
      }
    });
  }
  return Array.from(totals, (total, lag) => total / counts[lag] / (totals[0] / counts[0]));
}

/** The likeliest number of points over which the traces were smoothed, and the logarithm of the odds on that. */
function apertureOf(traces: readonly Complex[][], order: number): { aperture: number; odds: number } {
  const { length } = traces[0];
  const widest = Math.min(WIDEST, length >> 2);
  const apertures = Array.from({ length: ((widest - NARROWEST) >> 1) + 1 }, (_, i) => NARROWEST + 2 * i);
  // Smoothing gives −½ at the lag of its aperture, and most sweeps show on two traces that they have nothing like it.
  const glance = correlations(traces.slice(0, 2), order, [0, ...apertures]).slice(1);
  if (!apertures.some((n, i) => glance[i] < (ofWhite(order, n) + afterMean(n, order, n)) / 2))
    return { aperture: 1, odds: -Infinity };
  const seen = correlations(
    traces,
    order,
    Array.from({ length: 2 * widest + order + 1 }, (_, lag) => lag),
  );
  // An error that repeats, as rounding does, shows at twice the aperture too, and smoothing does not.
  const unexplained = (n: number, expected: (lag: number) => number): number => {
    let total = 0;
    for (let lag = 0; lag <= 2 * n + order; lag++)
      if (Math.abs(lag - n * Math.min(Math.round(lag / n), 2)) <= order) total += (seen[lag] - expected(lag)) ** 2;
    return total;
  };
  const trials = apertures.map((n) => ({
    aperture: n,
    white: unexplained(n, (lag) => ofWhite(order, lag)),
    smoothed: unexplained(n, (lag) => afterMean(n, order, lag)),
  }));
  const { aperture, white, smoothed } = lowest(trials, (trial) => trial.smoothed - trial.white);
  // Neighbouring differences, and so neighbouring lags, are alike over this many steps (Bartlett).
  const alike = 2 * sum(seen.map((_, lag) => ofWhite(order, lag) ** 2)) - 1;
  const odds = ((white - smoothed) * length * traces.length) / alike ** 2 - BY_CHANCE;
  return { aperture, odds: smoothed < CLEAR * white ? odds : -Infinity };
}

export interface Smoothing {
  readonly kind: Kind;
  readonly aperture: number;
  readonly odds: number;
}

const tracesOf = ({ traces, points }: Bench): Trace[] =>
  traces.filter((trace) => points.every((point) => point[trace]));

/** The smoothing that the noise of a measurement of the sample shows, if any does. */
export function smoothingOf({ problem, solution, noise }: Inference): Smoothing | undefined {
  // Smoothed noise always passes for a smooth error.
  if (!noise.calibration) return undefined;
  const trials = problem.datasets.flatMap(({ bench, source }, dataset) => {
    const [points, names] = [bench.points.slice(0, MOST_POINTS), tracesOf(bench)];
    if (bench.standard || source.smoothed || points.length < LEAST_POINTS || names.length === 0) return [];
    const misfits = new Map(
      solution.blocks.slice(0, 2 * MOST_POINTS).flatMap(({ fit: { point, residuals, freedom } }) => {
        const r = point.rows.findIndex((row) => row.dataset === dataset);
        return r < 0 || freedom === 0 ? [] : [[point.rows[r].measured, unweighted(point, residuals)[r]] as const];
      }),
    );
    const hasResiduals = points.every((point) => misfits.has(point));
    return KINDS.flatMap((kind, k) => {
      // S turns fast in a sparse sweep, and its residuals do not. Its logarithm runs straight.
      const traces = names.map((name) =>
        kind.of(points.map((point) => (k === 0 && hasResiduals ? misfits.get(point)! : point)[name]!)),
      );
      return ORDERS.map((order) => ({ kind, ...apertureOf(traces, order) }));
    });
  });
  return trials
    .filter(({ odds }) => odds > 0)
    .sort((a, b) => b.odds - a.odds)
    .at(0);
}

/** The mean of each value with its neighbours, and with fewer at the ends. */
function runningMean(values: readonly Complex[], aperture: number): Complex[] {
  const sums = [ZERO];
  for (const value of values) sums.push(add(sums[sums.length - 1], value));
  return values.map((_, i) => {
    const reach = Math.min(aperture >> 1, i, values.length - 1 - i);
    return scale(sub(sums[i + reach + 1], sums[i - reach]), 1 / (2 * reach + 1));
  });
}

/** Each point with the smoothing undone to first order: a second mean would move it as far again (van Cittert). */
function restored(bench: Bench, { kind, aperture }: Smoothing): [MeasuredPoint, MeasuredPoint][] {
  const traces = tracesOf(bench).map((trace) => {
    const values = kind.of(bench.points.map((point) => point[trace]!));
    const again = runningMean(values, aperture);
    return [trace, values.map((value, i) => kind.back(sub(scale(value, 2), again[i])))] as const;
  });
  return bench.points.map((point, i) => [
    point,
    { ...point, ...Object.fromEntries(traces.map(([trace, values]) => [trace, values[i]])) },
  ]);
}

const CURE = "Switch smoothing off and measure again. Averaging does no harm";
const causeOf = ({ aperture }: Smoothing): string => `that the analyser smoothed the traces over ${aperture} points`;

/** That it is also the cause of the misfit. The noise has given the odds on it. `question` may have fewer points than `whole`. */
export function ofSmoothing(question: Question, whole: Question, found: Smoothing): Hypothesis {
  const points = new Map(whole.datasets.flatMap(({ bench }) => restored(bench, found)));
  const datasets = question.datasets.map(({ bench, ...rest }) => ({
    ...rest,
    bench: { ...bench, points: bench.points.map((point) => points.get(point)!) },
  }));
  const describe: Hypothesis["describe"] = () => ({ cause: `${causeOf(found)}, as their noise shows`, remedy: CURE });
  return { name: "smoothing", rarity: -found.odds, isRough: true, question: { ...question, datasets }, describe };
}

/** Where it is not. */
export const smoothedNoise = (found: Smoothing): Finding =>
  caveat(
    "smoothed",
    `The noise shows ${causeOf(found)}. That can pass for loss, and it makes the uncertainties too small. ${CURE}.`,
  );
