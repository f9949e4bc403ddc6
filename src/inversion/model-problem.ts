// Dispersion models and adjusted dimensions as one least-squares problem over the sweep.
import type { Dispersion } from "./dispersion/model.js";
import { type Curve, type Forward, predict, reshape } from "./forward.js";
import { geometryReach } from "./geometry/adjust.js";
import { cellsAt } from "./geometry/adjustments.js";
import { differentiate } from "./geometry/variation.js";
import { type Vector, dot } from "./least-squares.js";
import { type Linearisation, levenbergMarquardt } from "./levenberg-marquardt.js";
import { LEAST_NOISE } from "./noise.js";
import { dataCount, sigmaOf } from "./point.js";
import { type Solution, type Term, type Weighting, stack } from "./solution.js";
import { sum } from "../numerics/statistics.js";
import type { Task } from "./task.js";

/** The parameters of every unknown's model in one list, and the amounts of the adjustments. */
export interface Guess {
  readonly values: Vector;
  readonly amounts: Vector;
}

/** Where a minimisation ended. */
export interface Attempt extends Omit<Solution, "modelErrors">, Guess {
  readonly cost: number;
}

export function evaluateModels(
  dispersions: readonly Dispersion[],
  values: Vector,
  frequency: number,
): ReturnType<Dispersion["at"]>[] {
  let from = 0;
  return dispersions.map((each) => each.at(values.slice(from, (from += each.parameters.length)), frequency));
}

export const curveOf =
  (dispersions: readonly Dispersion[], values: Vector): Curve =>
  (frequency) =>
    evaluateModels(dispersions, values, frequency).map(({ value }) => value);

export function termsAt(forward: Forward, task: Task, dispersions: readonly Dispersion[], values: Vector): Term[] {
  const derivatives = task.layout.adjustments.map((adjustment) => differentiate(forward, adjustment));
  const zeros = dispersions.flatMap(() => [0, 0]);
  const covariance = zeros.map(() => zeros);
  return task.points.map((point): Term => {
    const models = evaluateModels(dispersions, values, point.frequency);
    const prediction = predict(
      forward,
      point,
      models.map(({ value }) => value),
    );
    const { residuals, jacobian } = prediction;
    const byParameter = models.flatMap(({ gradient }, k) =>
      gradient.map(({ re, im }) => zeros.with(2 * k, re).with(2 * k + 1, im)),
    );
    const combined = (parts: Vector): Vector => residuals.map((_, i) => sum(parts.map((x, k) => x * jacobian[k][i])));
    task.onPoint();
    return {
      fit: {
        point,
        values: prediction.values,
        residuals,
        cost: dot(residuals, residuals),
        freedom: dataCount(point),
        prediction,
        covariance,
        stop: "small-step",
        converged: true,
      },
      columns: [...byParameter.map(combined), ...derivatives.map((derivative) => derivative(prediction))],
      gradient: [...byParameter, ...derivatives.map(() => zeros)],
    };
  });
}

/** Levenberg–Marquardt over the task's points. `base` lends its discretisation to every geometry that is tried. */
export function minimise(
  base: Forward,
  task: Task,
  dispersions: readonly Dispersion[],
  start: Guess,
  noise: Weighting,
): Attempt {
  const { layout } = task;
  const count = start.values.length;
  const evaluate = (parameters: Vector): Linearisation & Guess & { forward: Forward; terms: Term[] } => {
    const [values, amounts] = [parameters.slice(0, count), parameters.slice(count)];
    const forward = reshape(base, cellsAt(layout, amounts));
    const terms = termsAt(forward, task, dispersions, values);
    return { ...stack(terms, layout, amounts, noise), forward, terms, values, amounts };
  };
  const bounds = [...dispersions.flatMap(({ parameters }) => parameters), ...layout.adjustments];
  const data = sum(task.points.map(dataCount));
  const top = task.points[task.points.length - 1].frequency;
  const { evaluation, stop, converged } = levenbergMarquardt(evaluate, [...start.values, ...start.amounts], {
    damping: 1e-6,
    maxEvaluations: task.isDraft ? 20 : 60,
    reductionTolerance: task.isDraft ? 1e-3 : 1e-3 / data,
    lower: bounds.map(({ lower }) => lower),
    upper: bounds.map(({ upper }) => upper),
    reach: ({ by }) => geometryReach(layout, top, by.slice(count)),
    // What is left out is a thirtieth of the uncertainty.
    isLastStep: ({ change, cost }) =>
      change < 1e-3 * Math.max(cost / data, (LEAST_NOISE / sigmaOf(task.points[0])) ** 2),
  });
  const { forward, values, amounts, residuals } = evaluation;
  const terms = evaluation.terms.map((term) => ({ ...term, fit: { ...term.fit, stop } }));
  const cost = dot(residuals, residuals);
  return { forward, layout, terms, values, amounts, model: { dispersions, values }, converged, cost };
}
