// The unknowns at one frequency, from a starting value.
import { wavenumber } from "../../cell/constants.js";
import { type Complex, ZERO, abs, abs2, add, div, exp, log, mul, sqrt, sub } from "../../numerics/complex.js";
import { type Linearisation, type Vector, dot } from "../../numerics/least-squares.js";
import { type Stop, isConverged, levenbergMarquardt } from "../../numerics/levenberg-marquardt.js";
import {
  NO_COLUMNS,
  type PseudoInverse,
  coefficientsIn,
  combination,
  pairs,
  partsOf,
  productWith,
  pseudoInverseOf,
  residualOf,
  varianceIn,
} from "../../numerics/pseudo-inverse.js";
import { type Point, reflection, sampleRows, transmission } from "../data/points.js";
import { type Sensed, sensing } from "../material/smooth.js";
import { type Values, isAxial, isPermittivity } from "../material/unknowns.js";
import { type Forward, type Prediction, predict } from "./forward.js";
import type { Problem } from "./problem.js";

export interface PointFit {
  readonly point: Point;
  readonly values: Values;
  /** Weighted, at `values`, and their sum of squares. */
  readonly residuals: Vector;
  readonly cost: number;
  /** The number of real data and priors, less the number of this point's own parameters. */
  readonly freedom: number;
  /** The last evaluation of the model, a negligible step from `values`. */
  readonly prediction: Prediction;
  /** Of the point's own unknowns. It is empty under a dispersion model, and where nothing is unknown. */
  readonly inverse: PseudoInverse;
  readonly stop: Stop;
  readonly converged: boolean;
  /** Whether too little gets through the sample to fix every unknown. */
  readonly opaque?: boolean;
  /** Whether `values` lie a long linear step from `prediction` instead, because an unknown is barely seen. */
  readonly extrapolated?: boolean;
  /** The values that the neighbouring points led us to expect, with the pseudo-inverse and the rise in cost there. */
  readonly expected?: { readonly values: Values; readonly inverse: PseudoInverse; readonly excess: number };
}

/** A prediction as it stands, with the unknowns of `inverse` counted as the point's own. */
export function standing(prediction: Prediction, inverse = NO_COLUMNS, residuals = prediction.residuals): PointFit {
  const { point, values, boxes } = prediction;
  const squares = dot(residuals, residuals);
  const cost = Number.isFinite(prediction.columns.reduce((total, column) => total + dot(column, column), squares))
    ? squares
    : Infinity;
  const freedom = residuals.length - 2 * (inverse.duals.length + (boxes?.inverse.rank ?? 0));
  const stop = cost < Infinity ? "small-step" : "not-finite";
  return { point, values, residuals, cost, freedom, prediction, inverse, stop, converged: cost < Infinity };
}

export const sensed = ({ point, values, prediction }: PointFit): Sensed =>
  sensing(point.frequency, prediction.columns, values);

/** Nepers beyond which no wave comes back through the sample. */
const OPAQUE = 6;

const indexOf = ({ unknowns }: Problem, frequency: number, values: Values): Complex => {
  const { eps_s, mu_s } = unknowns.tensor(values, frequency);
  return sqrt(mul(eps_s, mu_s));
};

/** The phase in radians that a wave gathers in the sample, as far as it gets. Branches lie 2π apart in it. */
export function electricalLength(problem: Problem, frequency: number, values: Values): number {
  const index = indexOf(problem, frequency, values);
  return abs(index) * Math.min(wavenumber(frequency) * problem.path, OPAQUE / Math.abs(index.im));
}

/**
 * The size of a change in the unknowns' logarithms, where 1 is as far as S stays roughly linear:
 * a radian of phase through the sample, or a factor of two in any value.
 */
function reachOf({ unknowns: { names } }: Problem, phase: number, change: readonly Complex[]): number {
  let [inIndex, alone] = [ZERO, 0];
  for (let k = 0; k < names.length; k++) {
    // The z components set the phase of other modes, for which the same bound is safe.
    if (isAxial(names[k])) alone = Math.max(alone, (abs(change[k]) * phase) / 2);
    else inIndex = add(inIndex, change[k]);
    alone = Math.max(alone, abs(change[k]) / Math.LN2);
  }
  return Math.max(alone, (abs(inIndex) * phase) / 2);
}

/** ln(a/b) of each pair of values, on the principal branch. */
export const logRatios = (a: Values, b: Values): Complex[] => a.map((value, k) => log(div(value, b[k])));

/** How far apart two sets of values are, in the measure of `reachOf`. */
export const separation = (problem: Problem, frequency: number, a: Values, b: Values): number =>
  reachOf(problem, electricalLength(problem, frequency, b), logRatios(a, b));

/**
 * Whether a step may be taken on the linearisation alone: its second-order error must be under a fiftieth of the misfit
 * that remains, or of the quietest analyser's noise. `change` and `misfit` are in S.
 */
export const isLinearEnough = (change: number, misfit: number, reach: number): boolean =>
  change * Math.max(reach, 3 * change, misfit) <= 0.02 * Math.max(misfit, 1e-5);

/** The same for a step of one point's unknowns, with `change` and `cost` as weighted sums of squares. */
function isLastStep(
  { point, values, residuals, boxes }: Prediction,
  change: number,
  cost: number,
  reach: number,
): boolean {
  const toS = point.sigma * Math.sqrt(2 / point.count);
  // Where no residual is left to show the noise, a fifth of its first guess stands in, up to a good analyser's.
  const isExact = residuals.length <= 2 * (values.length + (boxes?.inverse.rank ?? 0));
  const unseen = isExact ? Math.min(point.sigma / 5, 2e-4) : 0;
  return isLinearEnough(Math.sqrt(change) * toS, Math.max(Math.sqrt(cost) * toS, unseen), reach);
}

/** The weighted sum of squares by which a small change of a point's values moves its model. */
export function powerOfChange({ prediction }: PointFit, changes: Values): number {
  const change = combination(prediction.columns, changes);
  return dot(change, change);
}

/** Whether a fit would have needed only one evaluation from this start. */
export function isAStepFrom(problem: Problem, fit: PointFit, start: Values): boolean {
  const { point, values, prediction, cost } = fit;
  const change = powerOfChange(
    fit,
    values.map((value, k) => sub(value, start[k])),
  );
  return isLastStep(prediction, change, cost, separation(problem, point.frequency, values, start));
}

/** Standard deviations below which a transmission is lost in the noise, and the nepers that make absorption the cause. */
const LOST = 5;
const ABSORBED = 3;

/** Where nothing gets through, each reflection gives one value and no more, however precise the fit may look. */
export function isOpaque(problem: Problem, { point, values }: Pick<PointFit, "point" | "values">): boolean {
  const rows = sampleRows(point);
  if (values.length <= rows.filter(reflection).length) return false;
  const decay = wavenumber(point.frequency) * Math.abs(indexOf(problem, point.frequency, values).im);
  return rows.every((row) => {
    const measured = transmission(row);
    // A reflection alone sees through the sample by the echo from its far face.
    const nepers = decay * (measured ? problem.path : 2 * problem.apparatuses[row.dataset].thickness);
    return nepers > ABSORBED && (measured ? abs(measured) : Math.exp(-nepers)) < LOST * point.sigma;
  });
}

/** |ε| and |μ| are searched from 1e-7 to 1e7. */
const LOG_LIMIT = 16;

/** Within this share of the linear range, each undamped step gains a factor of ten or more, so a few arrive. */
const [SHORT_REACH, SHORT_STEPS] = [0.1, 4];

export interface PointOptions {
  /** 40 by default, which cross the whole range of ε and leave a dozen to converge. */
  readonly maxEvaluations?: number;
  /** Adds a prior of a factor of e around the start, so that an unknown which is barely seen stays there. */
  readonly tethered?: boolean;
  /** How far each part of each unknown's logarithm may move. A fit that ends at such a bound has not converged. */
  readonly ranges?: readonly number[];
  /** The model at the start, if that is known. */
  readonly first?: Prediction;
}

/** The problem in the real and imaginary parts of the logarithms. A tether is one more datum for each: that it has not moved. */
function inLogarithms({ residuals, columns, values }: Prediction, moved?: Vector): Linearisation {
  const jacobian = columns.flatMap((column, k) =>
    [values[k], mul(values[k], { re: 0, im: 1 })].map((by) => productWith(column, by)),
  );
  if (!moved) return { residuals, jacobian };
  return {
    residuals: [...residuals, ...moved.map((x) => -x)],
    jacobian: jacobian.map((column, k) => [...column, ...moved.map((_, i) => Number(i === k))]),
  };
}

/**
 * Levenberg–Marquardt in the unknowns' logarithms, in which a constant refractive index is a straight line.
 * From a start within the noise it evaluates the model once.
 */
export function fitPoint(forward: Forward, point: Point, start: Values, options: PointOptions = {}): PointFit {
  const { problem } = forward;
  const { maxEvaluations = 40, tethered, ranges, first = predict(forward, point, start) } = options;
  const firstInverse = pseudoInverseOf(first.columns);
  const firstCost = dot(first.residuals, first.residuals);
  const ending = (prediction: Prediction, values: Values, residuals: Vector, stop: Stop, isInside = true): PointFit => {
    const inverse = prediction === first ? firstInverse : pseudoInverseOf(prediction.columns);
    const { cost, freedom } = standing(prediction, inverse, residuals);
    const converged = isConverged(stop) && isInside;
    const opaque = isOpaque(problem, prediction);
    const expected = { values: start, inverse: firstInverse, excess: firstCost - cost };
    return { point, values, residuals, cost, freedom, prediction, inverse, stop, converged, opaque, expected };
  };
  let phase = electricalLength(problem, point.frequency, start);
  const isLast = (by: readonly Complex[], change: number, cost: number): boolean =>
    isLastStep(first, change, cost, reachOf(problem, phase, by));

  // Short Gauss–Newton steps need no damping, and most points need no others.
  for (let [here, inverse, n] = [first, firstInverse, 1]; !tethered && !ranges && inverse.rank === start.length; n++) {
    const amounts = coefficientsIn(inverse, here.residuals);
    const [rest, before] = [residualOf(inverse, here.residuals, amounts), dot(here.residuals, here.residuals)];
    const [by, cost] = [pairs(amounts).map((step, k) => div(step, here.values[k])), dot(rest, rest)];
    const values = by.map((step, k) => mul(here.values[k], exp(step)));
    if (isLast(by, Math.max(0, before - cost), cost)) return ending(here, values, rest, "small-step");
    if (n === SHORT_STEPS || !(reachOf(problem, phase, by) < SHORT_REACH)) break;
    here = predict(forward, point, values);
    inverse = pseudoInverseOf(here.columns);
    if (!(dot(here.residuals, here.residuals) < before)) break;
  }

  const logs = partsOf(start.map(log));
  const evaluate = (trial: Vector): Linearisation & { prediction: Prediction } => {
    const prediction = trial.every((x, i) => x === logs[i]) ? first : predict(forward, point, pairs(trial).map(exp));
    phase = electricalLength(problem, point.frequency, prediction.values);
    return { prediction, ...inLogarithms(prediction, tethered ? trial.map((x, i) => x - logs[i]) : undefined) };
  };
  const limit = (i: number): number =>
    i % 2 === 0 ? LOG_LIMIT : isPermittivity(problem.unknowns.names[i >> 1]) ? problem.widestAngle : Infinity;
  const lower = logs.map((x, i) => Math.max(-limit(i), x - (ranges?.[i >> 1] ?? Infinity)));
  const upper = logs.map((x, i) => Math.min(limit(i), x + (ranges?.[i >> 1] ?? Infinity)));
  const { parameters, residuals, stop, evaluation } = levenbergMarquardt(evaluate, logs, {
    damping: 0,
    maxEvaluations,
    reductionTolerance: 1e-6,
    lower,
    upper,
    reach: ({ by }) => reachOf(problem, phase, pairs(by)),
    isLastStep: ({ by, change, cost }) => isLast(pairs(by), change, cost),
  });
  const isInside = parameters.every((x, i) => x > lower[i] && x < upper[i]);
  return ending(
    evaluation.prediction,
    pairs(parameters).map(exp),
    residuals.slice(0, first.residuals.length),
    stop,
    isInside,
  );
}

/** A rise in χ² that noise can cause, at one point of many and with the start itself uncertain. */
export const PLAUSIBLE_EXCESS = 40;

/** Whether the expected values fit about as well, so that only noise has moved the point from them. */
export const isPlausible = (
  expected: PointFit["expected"],
  noise: number,
): expected is NonNullable<PointFit["expected"]> => (expected?.excess ?? Infinity) < PLAUSIBLE_EXCESS * noise;

/**
 * The variance of each part of an unknown, where `noise` scales the data's. Where S is far from linear in it, a distant
 * value may fit nearly as well. The value that the neighbours suggest is the one to try: if χ² is higher there by only
 * Δχ², the standard deviation is at least the distance over √Δχ², and at least what it is there.
 */
export function varianceOf(fit: PointFit, k: number, noise: number): number {
  const { values, inverse, prediction, expected, opaque, extrapolated } = fit;
  const linear = inverse.duals.length > 0 ? noise * varianceIn(inverse, k) : 0;
  if (opaque) return Math.max(linear, abs2(values[k]));
  // A step that only noise should have made is taken as two standard deviations at the most.
  if (extrapolated) return Math.max(linear, abs2(sub(values[k], prediction.values[k])) / 4);
  if (!isPlausible(expected, noise)) return linear;
  const secant = abs2(sub(values[k], expected.values[k])) / (Math.max(expected.excess, 0) / noise + 0.5);
  return Math.max(linear, secant, noise * varianceIn(expected.inverse, k));
}

/** The variance of each part of each unknown's logarithm. */
export function logVariances(fit: PointFit, noise = 1): number[] {
  // A misfit of over twice the noise counts as this point's own noise.
  const widening = fit.freedom > 0 ? Math.max(1, fit.cost / fit.freedom / (4 * noise)) : 1;
  return fit.values.map((value, k) => {
    // A value that noise has made large is no better known for it.
    const size = Math.min(abs2(value), isPlausible(fit.expected, noise) ? abs2(fit.expected.values[k]) : Infinity);
    const variance = (widening * varianceOf(fit, k, noise)) / size;
    return fit.converged && variance >= 0 ? variance : Infinity;
  });
}

/** A value known worse than this, as a variance of its logarithm, is ruled by noise: three deviations are a factor of e. */
export const UNINFORMATIVE = 0.1;

/** Whether the values converged and are not ruled by noise. */
export const isSound = (fit: PointFit): boolean => logVariances(fit).every((variance) => variance < UNINFORMATIVE);

/** A relative standard uncertainty above which an unknown is weakly seen. */
export const WEAK = 0.05;

export const isWellSeen = (fit: PointFit): boolean => logVariances(fit).every((variance) => variance < WEAK ** 2);
