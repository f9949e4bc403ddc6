// Weighted least squares of a law over a series, in which the errors that the rows share do not average away.
import { InputError } from "../../input/error.js";
import { counted } from "../../input/wording.js";
import type { Estimate } from "../../inversion/result.js";
import { type Linearisation, covarianceOf, dot } from "../../numerics/least-squares.js";
import { levenbergMarquardt } from "../../numerics/levenberg-marquardt.js";
import { sum } from "../../numerics/statistics.js";
import type { Law } from "./laws.js";

/** One sample's value of one quantity. */
export interface Observation extends Estimate {
  readonly x: number;
  /** The part of `u` that is this measurement's alone: its noise. The rest may be shared with the other rows. */
  readonly own: number;
}

export interface FittedLaw {
  readonly parameters: (Estimate & { name: string; unit: string })[];
  readonly chiSquare: number;
  readonly degreesOfFreedom: number;
  /** The law's value of each quantity. */
  readonly at: (x: number) => number[];
}

/** Of a central difference, relative to the parameter. */
const STEP = 1e-6;

/**
 * `series` has the observations of each of the law's quantities. A parameter is Σ aᵢ·yᵢ, to first order, so its variance is
 *
 *     Σ (aᵢ·ownᵢ)² + (Σ |aᵢ|·sharedᵢ)² + (χ²/ν − 1)·Σ (aᵢ·uᵢ)².
 *
 * The second term is the most that shared errors can do, whichever way they move each row. The third counts only where
 * the rows scatter about the law by more than their uncertainty.
 */
export function fitLaw(law: Law, series: readonly (readonly Observation[])[]): FittedLaw {
  const data = series.flatMap((observations, k) =>
    observations.map(({ x, value, u, own }) =>
      law.isLogarithmic
        ? { k, x, y: Math.log(value), u: u / value, ownShare: own / u }
        : { k, x, y: value, u, ownShare: own / u },
    ),
  );
  const needed = Math.ceil(law.parameters.length / series.length);
  if (series.some((observations) => new Set(observations.map(({ x }) => x)).size < needed)) {
    throw new InputError(
      `This law needs results that may be used at ${counted(needed, "different value")} of the column.`,
      "too-few-samples",
    );
  }
  const model = (parameters: readonly number[]): number[] => data.map(({ k, x, u }) => law.at(parameters, x)[k] / u);
  const scale = law.isLogarithmic ? 1 : Math.max(...data.map(({ y }) => Math.abs(y)));
  const evaluate = (parameters: readonly number[]): Linearisation => ({
    residuals: model(parameters).map((value, i) => data[i].y / data[i].u - value),
    jacobian: parameters.map((value, j) => {
      const step = STEP * Math.max(Math.abs(value), scale);
      const [up, down] = [step, -step].map((by) => model(parameters.with(j, value + by)));
      return up.map((each, i) => (each - down[i]) / (2 * step));
    }),
  });
  const upper = law.parameters.map((parameter) => parameter.upper ?? Infinity);
  const { parameters, cost, converged } = levenbergMarquardt(evaluate, law.start, { upper, maxEvaluations: 1000 });
  const { jacobian } = evaluate(parameters);
  const degreesOfFreedom = data.length - parameters.length;
  const excess = degreesOfFreedom > 0 ? Math.max(0, cost / degreesOfFreedom - 1) : 0;
  const estimates = covarianceOf(jacobian).map((row, j) => {
    // aᵢ·uᵢ is a row of (JᵀJ)⁻¹·Jᵀ.
    const moves = data.map((_, i) =>
      dot(
        row,
        jacobian.map((column) => column[i]),
      ),
    );
    const shared = sum(moves.map((move, i) => Math.abs(move) * Math.sqrt(1 - data[i].ownShare ** 2)));
    const u = Math.sqrt(shared ** 2 + sum(moves.map((move, i) => move ** 2 * (data[i].ownShare ** 2 + excess))));
    const { name, unit, isLogarithmic } = law.parameters[j];
    const value = isLogarithmic ? Math.exp(parameters[j]) : parameters[j];
    return { name, value, u: isLogarithmic ? value * u : u, unit };
  });
  if (!converged || !estimates.every(({ value, u }) => Number.isFinite(value + u)))
    throw new InputError("No values of this law's parameters fit the series. Try another law.", "law-not-fitted");
  const at = (x: number): number[] => law.at(parameters, x).map((y) => (law.isLogarithmic ? Math.exp(y) : y));
  return { parameters: estimates, chiSquare: cost, degreesOfFreedom, at };
}
