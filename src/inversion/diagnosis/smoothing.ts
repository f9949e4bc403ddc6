// An analyser's smoothing that the file does not mention. It shrinks S wherever its phase turns, which passes for loss.
// A mean over n points leaves its mark in the noise: each step from one point to the next is undone n points later.
import type { Finding } from "../../apparatus/finding.js";
import { caveat } from "../../input/finding.js";
import { rounded } from "../../input/wording.js";
import { type Matrix, dot, subtractColumns } from "../../numerics/least-squares.js";
import { lowest, median, sum } from "../../numerics/statistics.js";
import { rmsInS, weighted } from "../data/points.js";
import type { Inference } from "../inference.js";
import { bySeries, residualsOf } from "../likelihood/noise.js";
import type { PointFit } from "../problem/point-fit.js";

/** Analysers take the mean of an odd number of points. More than 64 flatten a trace so that the fit is poor. */
const [NARROWEST, WIDEST] = [3, 64];
/** Points that give a correlation to 0.15 from one trace, and to 0.03. */
const [LEAST_POINTS, MOST_POINTS] = [60, 1600];
/** Of the differences that leave only noise. The lower shows more of it, and the higher is freer of a fast ripple. */
const ORDERS = [4, 8];
/** A difference whose square is this many times the median holds a glitch or a resonance. Noise does that once in 4,000. */
const LOUDEST = 12;
/** Smoothing must leave less than this share of what white noise leaves unexplained of the correlations. */
const CLEAR = 0.25;
/** It must also explain this much in χ²: five standard deviations, as some sixty apertures and orders are tried. */
const SIGNIFICANT = 25;

const differences = (rows: Matrix, lag = 1): Matrix =>
  rows.slice(lag).map((row, i) => subtractColumns(row, [rows[i]], [1]));

const differenced = (rows: Matrix, order: number): Matrix =>
  order === 0 ? rows : differenced(differences(rows), order - 1);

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

/** The correlation of the residuals' differences at each lag. */
function correlations(residuals: Matrix, order: number, lags: number): number[] {
  const rough = differenced(residuals, order);
  const squares = rough.map((each) => dot(each, each));
  const limit = LOUDEST * median(squares);
  // Its quieter flanks would look like smoothing, so they are left out with it.
  const isQuiet = squares.map((_, i) =>
    squares.slice(Math.max(0, i - order / 2), i + order / 2 + 1).every((x) => x < limit),
  );
  const means = Array.from({ length: lags + 1 }, (_, lag) => {
    let [total, count] = [0, 0];
    for (let i = lag; i < rough.length; i++) {
      if (!isQuiet[i] || !isQuiet[i - lag]) continue;
      total += dot(rough[i], rough[i - lag]);
      count++;
    }
    return total / count;
  });
  return means.map((each) => each / means[0]);
}

/** The number of points over which the residuals were smoothed, if they were. Each has so many degrees of `freedom`. */
function apertureOf(residuals: Matrix, order: number, freedom: number): number | undefined {
  const widest = Math.min(WIDEST, residuals.length >> 2);
  const seen = correlations(residuals, order, 2 * widest + order);
  // An error that repeats, as rounding does, shows at twice the aperture too, and smoothing does not.
  const unexplained = (n: number, expected: (lag: number) => number): number =>
    sum(seen.map((x, lag) => ([0, n, 2 * n].some((at) => Math.abs(lag - at) <= order) ? (x - expected(lag)) ** 2 : 0)));
  const trials = Array.from({ length: ((widest - NARROWEST) >> 1) + 1 }, (_, i) => NARROWEST + 2 * i).map((n) => ({
    n,
    white: unexplained(n, (lag) => ofWhite(order, lag)),
    smoothed: unexplained(n, (lag) => afterMean(n, order, lag)),
  }));
  const { n, white, smoothed } = lowest(trials, (trial) => trial.smoothed - trial.white);
  // Neighbouring differences, and so neighbouring lags, are alike over this many steps (Bartlett).
  const alike = 2 * sum(seen.map((_, lag) => ofWhite(order, lag) ** 2)) - 1;
  const fall = ((white - smoothed) * residuals.length * freedom) / alike ** 2;
  return smoothed < CLEAR * white && fall > SIGNIFICANT ? n : undefined;
}

/** How far a mean over n points has moved S, as a rule: a 24th of its second difference over n points. */
function biasOf(fits: readonly PointFit[], n: number): number {
  const measured = fits.map(({ point }) => weighted(point, (r) => point.rows[r].measured));
  return median(differences(differences(measured, n), n).map((bend, i) => rmsInS(fits[i + n].point, bend))) / 24;
}

/** It `isCause` if it can account for the misfit. Otherwise only the estimate of the noise is at fault. */
export function smoothedTraces({
  problem,
  solution,
  noise,
}: Inference): { finding: Finding; isCause: boolean } | undefined {
  // Smoothed noise always passes for a smooth error.
  if (noise.variance === noise.white || problem.datasets.some(({ source }) => source.smoothed)) return undefined;
  for (const series of bySeries(solution, residualsOf(solution)).filter(({ length }) => length >= LEAST_POINTS)) {
    const fits = series.slice(0, MOST_POINTS).map(({ index }) => solution.blocks[index].fit);
    const residuals = series.slice(0, MOST_POINTS).map((each) => each.residuals);
    const aperture = ORDERS.map((order) => apertureOf(residuals, order, series[0].freedom)).find(Boolean);
    if (!aperture) continue;
    const bias = biasOf(fits, aperture);
    const finding = caveat(
      "smoothed",
      `The noise shows that the analyser smoothed the traces over ${aperture} points. That moves S by about ${rounded(bias)}, ` +
        "which passes for loss, and it makes the uncertainties too small. Switch smoothing off and measure again. Averaging does no harm.",
    );
    return { finding, isCause: bias > median(fits.map((fit) => rmsInS(fit.point, fit.residuals))) / 2 };
  }
  return undefined;
}
