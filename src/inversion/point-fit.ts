// The unknowns at one frequency, from a starting value.
import { wavenumber } from "../cell/constants.js";
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  abs2,
  add,
  complex,
  div,
  exp,
  log,
  mul,
  sqrt,
  sub,
} from "../numerics/complex.js";
import { transmission } from "./dataset.js";
import { type Forward, type Prediction, electricalLength, predict, rotate } from "./forward.js";
import { type Matrix, type Vector, covarianceOf, dot } from "./least-squares.js";
import { type Linearisation, type Stop, levenbergMarquardt } from "./levenberg-marquardt.js";
import { type Point, dataCount, reflectionCount, sigmaOf } from "./point.js";
import { type Unknowns, type Values, isAxial } from "./unknowns.js";

export interface PointFit {
  readonly point: Point;
  readonly values: Values;
  /** Weighted, at `values`, and their sum of squares. */
  readonly residuals: Vector;
  readonly cost: number;
  /** The number of data less the number of this point's own unknowns. */
  readonly freedom: number;
  /** The last evaluation of the model, a negligible step from `values`. */
  readonly prediction: Prediction;
  /** Of the point's own unknowns, for data of the assumed variance. All zero under a dispersion model. */
  readonly covariance: Matrix;
  readonly stop: Stop;
  readonly converged: boolean;
  /** Whether too little gets through the sample to fix every unknown. */
  readonly opaque?: boolean;
  /** Whether `values` lie a long linear step from `prediction` instead, because an unknown is barely seen. */
  readonly extrapolated?: boolean;
  readonly expected?: Expectation;
}

/** The values that the neighbouring points led us to expect, with the covariance and the rise in cost there. */
interface Expectation {
  readonly values: Values;
  readonly covariance: Matrix;
  readonly excess: number;
}

export const pairs = (parts: Vector): Complex[] =>
  Array.from({ length: parts.length / 2 }, (_, k) => complex(parts[2 * k], parts[2 * k + 1]));

/**
 * The size of a change in the unknowns' logarithms, where 1 is as far as S stays roughly linear:
 * a radian of phase through the sample, or a factor of two in any value.
 */
function reachOf({ names }: Unknowns, phase: number, change: readonly Complex[]): number {
  let [inIndex, alone] = [ZERO, 0];
  for (let k = 0; k < names.length; k++) {
    // The z components set the phase of other modes, for which the same bound is safe.
    if (isAxial(names[k])) alone = Math.max(alone, (abs(change[k]) * phase) / 2);
    else inIndex = add(inIndex, change[k]);
    alone = Math.max(alone, abs(change[k]) / Math.LN2);
  }
  return Math.max(alone, (abs(inIndex) * phase) / 2);
}

/**
 * Whether a step may be taken on the linearisation alone: its second-order error must be far below the misfit that
 * remains. `change` and `misfit` are in S.
 */
export const isLinearEnough = (change: number, misfit: number, reach: number): boolean =>
  change * Math.max(reach, 3 * change, misfit) <= 0.02 * Math.max(misfit, 1e-5);

/** Standard deviations below which a transmission is lost in the noise, and the nepers that make absorption the cause. */
const LOST = 5;
const ABSORBED = 3;

/** Where nothing gets through, each reflection gives one value and no more, however precise the fit may look. */
function isOpaque({ point, values, responses }: Prediction, path: number): boolean {
  const { sample } = responses[0];
  if (!sample || values.length <= reflectionCount(point)) return false;
  const nepers = wavenumber(point.frequency) * path * Math.abs(sqrt(mul(sample.eps_s, sample.mu_s)).im);
  return (
    nepers > ABSORBED && point.rows.every((row) => abs(transmission(row) ?? ONE) < LOST * sigmaOf({ rows: [row] }))
  );
}

/** |ε| and |μ| are searched from 1e-7 to 1e7. */
const LOG_LIMIT = 16;

export interface PointOptions {
  readonly maxEvaluations?: number;
  /** Adds a prior of a factor of e around the start, so that an unknown which is barely seen stays there. */
  readonly tethered?: boolean;
  /** How far each part of each unknown's logarithm may move. A fit that ends at such a bound has not converged. */
  readonly ranges?: readonly number[];
  /** The model at the start, if that is known. */
  readonly first?: Prediction;
}

/** The problem with one more datum for each parameter: that it has not moved, to within 1. */
const withTether = ({ residuals, jacobian }: Linearisation, from: Vector, to: Vector): Linearisation => ({
  residuals: [...residuals, ...from.map((x, i) => x - to[i])],
  jacobian: jacobian.map((column, k) => [...column, ...from.map((_, i) => Number(i === k))]),
});

/**
 * Levenberg–Marquardt in the unknowns' logarithms, in which a constant refractive index is a straight line.
 * From a start within the noise it evaluates the model once.
 */
export function fitPoint(forward: Forward, point: Point, start: Values, options: PointOptions = {}): PointFit {
  const { maxEvaluations = 40, tethered, ranges } = options;
  const { unknowns, path } = forward;
  const count = dataCount(point);
  const toS = sigmaOf(point) * Math.sqrt(2 / count);
  let phase = 0;
  let { first } = options;

  const logs: number[] = [];
  for (const { re, im } of start.map(log)) logs.push(re, im);
  const evaluate = (trial: Vector): Linearisation & { prediction: Prediction } => {
    const known = trial.every((x, i) => x === logs[i]) ? first : undefined;
    const prediction = known ?? predict(forward, point, pairs(trial).map(exp));
    const { residuals, values, responses } = prediction;
    first ??= prediction;
    phase = electricalLength(path, point.frequency, responses[0].sample ?? unknowns.tensor(values, point.frequency));
    const problem = {
      prediction,
      residuals,
      jacobian: prediction.jacobian.map((column, i) => rotate(column, values[i >> 1])),
    };
    return tethered ? { prediction, ...withTether(problem, logs, trial) } : problem;
  };
  const limit = (i: number): number => (i % 2 === 0 ? LOG_LIMIT : Infinity);
  const lower = logs.map((x, i) => Math.max(-limit(i), x - (ranges?.[i >> 1] ?? Infinity)));
  const upper = logs.map((x, i) => Math.min(limit(i), x + (ranges?.[i >> 1] ?? Infinity)));
  const reach = ({ by }: { by: Vector }): number => reachOf(unknowns, phase, pairs(by));
  const minimum = levenbergMarquardt(evaluate, logs, {
    damping: 0,
    maxEvaluations,
    reductionTolerance: 1e-6,
    lower,
    upper,
    reach,
    isLastStep: (step) => isLinearEnough(Math.sqrt(step.change) * toS, Math.sqrt(step.cost) * toS, reach(step)),
  });
  const { parameters, stop, evaluation } = minimum;
  const residuals = tethered ? minimum.residuals.slice(0, -logs.length) : minimum.residuals;
  const cost = stop === "not-finite" ? Infinity : dot(residuals, residuals);
  const { prediction } = evaluation;
  const covariance = covarianceOf(prediction.jacobian);
  first ??= prediction;
  return {
    point,
    values: pairs(parameters).map(exp),
    residuals,
    cost,
    freedom: count - logs.length,
    prediction,
    covariance,
    stop,
    converged: minimum.converged && parameters.every((x, i) => x > lower[i] && x < upper[i]),
    opaque: isOpaque(prediction, path),
    expected: {
      values: start,
      covariance: first === prediction ? covariance : covarianceOf(first.jacobian),
      excess: dot(first.residuals, first.residuals) - cost,
    },
  };
}

/** A rise in χ² that noise can cause. */
export const PLAUSIBLE_EXCESS = 40;

/** Whether the expected values fit about as well, so that only noise has moved the point from them. */
export const isPlausible = (expected: Expectation | undefined, noise: number): expected is Expectation =>
  (expected?.excess ?? Infinity) < PLAUSIBLE_EXCESS * noise;

/**
 * The factor, 1 or more, by which an unknown's variance exceeds the linearised one. Where S is far from linear in it,
 * a distant value may fit nearly as well. The value that the neighbours suggest is the one to try: if χ² is higher
 * there by only Δχ², the standard deviation is at least the distance over √Δχ², and at least what it is there.
 * `noise` scales the data's variance.
 */
export function nonlinearity(fit: PointFit, k: number, noise: number): number {
  const { values, covariance, prediction, expected, opaque, extrapolated } = fit;
  const variance = covariance[2 * k][2 * k];
  if (opaque) return Math.max(1, abs2(values[k]) / (noise * variance));
  // A step that only noise should have made is taken as two standard deviations at the most.
  if (extrapolated) return Math.max(1, abs2(sub(values[k], prediction.values[k])) / (4 * noise * variance));
  if (variance === 0 || !isPlausible(expected, noise)) return 1;
  const secant = abs2(sub(values[k], expected.values[k])) / (Math.max(expected.excess, 0) + 0.5 * noise);
  return Math.max(1, secant / variance, expected.covariance[2 * k][2 * k] / variance);
}

/** The variance of each part of each unknown's logarithm. `noise` scales the data's variance. */
export function logVariances(fit: PointFit, noise = 1): number[] {
  // A misfit that noise does not explain counts as this point's own noise.
  const own = fit.freedom > 0 ? Math.max(noise, fit.cost / fit.freedom / 4) : noise;
  return fit.values.map((value, k) => {
    // A value that noise has made large is no better known for it.
    const size = Math.min(abs2(value), isPlausible(fit.expected, noise) ? abs2(fit.expected.values[k]) : Infinity);
    const variance = (own * nonlinearity(fit, k, noise) * fit.covariance[2 * k][2 * k]) / size;
    return fit.converged && variance >= 0 ? variance : Infinity;
  });
}

/** A value known worse than this, as a variance of its logarithm, is ruled by noise. */
export const UNINFORMATIVE = 0.1;

/** Whether the values converged and are not ruled by noise. */
export const isSound = (fit: PointFit): boolean => logVariances(fit).every((variance) => variance < UNINFORMATIVE);

/** A relative standard uncertainty above which an unknown is weakly seen. */
export const WEAK = 0.05;

export const isWellSeen = (fit: PointFit): boolean => logVariances(fit).every((variance) => variance < WEAK ** 2);

/** ln(a/b) of each pair of values, on the principal branch. */
export const logRatios = (a: Values, b: Values): Complex[] => a.map((value, k) => log(div(value, b[k])));

/** How far apart two sets of values are, in the measure of `reachOf`. */
export function separation(forward: Forward, frequency: number, a: Values, b: Values): number {
  const phase = electricalLength(forward.path, frequency, forward.unknowns.tensor(b, frequency));
  return reachOf(forward.unknowns, phase, logRatios(a, b));
}
