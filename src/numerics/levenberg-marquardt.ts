import { levenbergMarquardt as libraryFit } from "ml-levenberg-marquardt";
import { type Linearisation, type Vector, dot, leastSquares, subtractColumns } from "./least-squares.js";

/** Why the iteration stopped, and whether that is a minimum. */
const CONVERGED = {
  "small-step": true,
  "small-reduction": true,
  "no-progress": false,
  "evaluation-limit": false,
  "not-finite": false,
} as const;
export type Stop = keyof typeof CONVERGED;
export const isConverged = (stop: Stop): boolean => CONVERGED[stop];

/** A step that the iteration proposes, with the sums of squares that the linearisation gives it. */
export interface Step {
  readonly from: Vector;
  readonly by: Vector;
  /** Of the change in the model. */
  readonly change: number;
  /** Of the residuals after the step. */
  readonly cost: number;
}

export interface MinimiseOptions {
  readonly lower?: Vector;
  readonly upper?: Vector;
  /** 200 by default. */
  readonly maxEvaluations?: number;
  /** First damping, for columns of unit length. The default suits a rough start; 0 suits a close one. */
  readonly damping?: number;
  /** An accepted step that lowers the cost by less than this share ends the iteration. 1e-13 by default. */
  readonly reductionTolerance?: number;
  /** Whether an undamped step is so small that it can be taken, as the last, without evaluating the model again. */
  readonly isLastStep?: (step: Step) => boolean;
  /** The size of a step as a multiple of the longest that is allowed. A longer one is cut short. */
  readonly reach?: (step: Step) => number;
}

export interface Minimum<T extends Linearisation> {
  readonly parameters: number[];
  /** At `parameters`, and their sum of squares. */
  readonly residuals: Vector;
  readonly cost: number;
  /** The last accepted evaluation, and the last step, which leads from it to `parameters`. */
  readonly evaluation: T;
  readonly lastStep: Vector;
  readonly stop: Stop;
  readonly converged: boolean;
  readonly evaluations: number;
}

/** For columns of unit length: less is lost in rounding, and more leaves no step that could be told from none. */
const LEAST_DAMPING = 1e-13;
const MOST_DAMPING = 1e10;

/** Minimises the sum of squared residuals. The library computes each damped step; acceptance and stopping are decided here. */
export function levenbergMarquardt<T extends Linearisation>(
  evaluate: (parameters: Vector) => T,
  start: Vector,
  options: MinimiseOptions = {},
): Minimum<T> {
  const { lower, upper, maxEvaluations = 200, reductionTolerance = 1e-13, isLastStep = isRoundOff, reach } = options;
  const clamp = (x: number, i: number): number =>
    Math.min(Math.max(x, lower?.[i] ?? -Infinity), upper?.[i] ?? Infinity);
  let parameters = start.map(clamp);
  let evaluation = evaluate(parameters);
  let cost = costOf(evaluation);
  let evaluations = 1;
  let damping = Math.max(options.damping ?? 1e-3, LEAST_DAMPING);
  let growth = 2;
  // Each column is scaled by the greatest length that it has had (Moré), so the parameters' units do not matter.
  const lengths = start.map(() => 0);

  const stepBy = (wanted: Vector): Step & { residuals: Vector } => {
    const by = wanted.map((x, i) => clamp(parameters[i] + x, i) - parameters[i]);
    const residuals = subtractColumns(evaluation.residuals, evaluation.jacobian, by);
    const change = residuals.reduce((sum, r, i) => sum + (r - evaluation.residuals[i]) ** 2, 0);
    return { from: parameters, by, change, cost: dot(residuals, residuals), residuals };
  };
  const propose = (lambda: number): ReturnType<typeof stepBy> => {
    const scales = evaluation.jacobian.map((column, i) => {
      lengths[i] = Math.max(lengths[i], Math.sqrt(dot(column, column)));
      const bound = dot(column, evaluation.residuals) > 0 ? upper?.[i] : lower?.[i];
      return lengths[i] === 0 || parameters[i] === bound ? 0 : 1 / lengths[i];
    });
    return stepBy(lambda > LEAST_DAMPING ? dampedStep(evaluation, scales, lambda) : undampedStep(evaluation, scales));
  };
  const finish = (stop: Stop, last = stepBy(start.map(() => 0))): Minimum<T> => ({
    parameters: parameters.map((x, i) => clamp(x + last.by[i], i)),
    residuals: last.residuals,
    cost: stop === "not-finite" ? Infinity : last.cost,
    evaluation,
    lastStep: last.by,
    stop,
    converged: CONVERGED[stop],
    evaluations,
  });

  if (cost === Infinity) return finish("not-finite");
  while (damping < MOST_DAMPING) {
    let step = propose(damping);
    if (isLastStep(step)) {
      // A damped step may be small only because of its damping.
      const undamped = damping > LEAST_DAMPING ? propose(LEAST_DAMPING) : step;
      if (isLastStep(undamped)) return finish("small-step", undamped.cost <= cost ? undamped : undefined);
    }
    if (evaluations >= maxEvaluations) return finish("evaluation-limit");
    const excess = reach?.(step) ?? 0;
    if (excess > 1) step = stepBy(step.by.map((x) => x / excess));

    const trial = parameters.map((x, i) => clamp(x + step.by[i], i));
    const predicted = cost - step.cost;
    const next = predicted > 0 ? evaluate(trial) : undefined;
    const achieved = next ? cost - costOf(next) : 0;
    if (next) evaluations++;
    const isOnBound = trial.some((x, i) => x === lower?.[i] || x === upper?.[i]);
    if (next && achieved > 0 && (isOnBound || !losesParameter(evaluation, next))) {
      [parameters, evaluation, cost] = [trial, next, costOf(next)];
      if (Math.max(achieved, predicted) <= reductionTolerance * cost) return finish("small-reduction");
      // Nielsen's rule: the better the prediction held, the less damping.
      damping = Math.max(damping * Math.max(0.1, 1 - ((2 * achieved) / predicted - 1) ** 3), LEAST_DAMPING);
      growth = 2;
    } else {
      if (step.change <= reductionTolerance * cost && damping < 1) return finish("small-reduction");
      damping = Math.max(damping * growth, dampingThatHalves(step, lengths));
      growth *= 2;
    }
  }
  return finish("no-progress");
}

function costOf({ residuals, jacobian }: Linearisation): number {
  const cost = dot(residuals, residuals);
  return Number.isFinite(jacobian.reduce((sum, column) => sum + dot(column, column), cost)) ? cost : Infinity;
}

/** Whether a step lands on a plateau where some parameter no longer matters, and from which there is no way back. */
const losesParameter = (before: Linearisation, after: Linearisation): boolean =>
  after.jacobian.some((column, i) => dot(column, column) < 1e-8 * dot(before.jacobian[i], before.jacobian[i]));

/** The curvature along a step, in scaled parameters: damping by as much about halves the step. */
function dampingThatHalves(step: Step, lengths: Vector): number {
  return step.change / step.by.reduce((sum, x, i) => sum + (x * lengths[i]) ** 2, 0) || 0;
}

function isRoundOff({ from, by, change, cost }: Step): boolean {
  return change <= 1e-14 * cost || by.every((x, i) => Math.abs(x) <= 1e-12 * Math.abs(from[i]));
}

/** Gauss–Newton's, which most steps are. A parameter whose scale is 0 is held. */
const undampedStep = ({ residuals, jacobian }: Linearisation, scales: Vector): number[] =>
  leastSquares(
    jacobian.map((column, i) => (scales[i] > 0 ? column : column.map(() => 0))),
    residuals,
  );

/** Solves (JᵀJ + λI)·δ = Jᵀr in scaled parameters, as one iteration of the library on the linearised problem. */
function dampedStep({ residuals, jacobian }: Linearisation, scales: Vector, damping: number): number[] {
  // The library wants two rows or more.
  const y = residuals.length > 1 ? residuals : [...residuals, 0];
  const rows = y.map((_, row) => jacobian.map((column, i) => (column[row] ?? 0) * scales[i]));
  const { parameterValues } = libraryFit({ x: y.map((_, row) => row), y }, (step) => (row) => dot(rows[row], step), {
    initialValues: scales.map(() => 0),
    jacobianFunction: () => (row) => rows[row],
    damping,
    maxIterations: 1,
    errorTolerance: 0,
  });
  return parameterValues.map((x, i) => x * scales[i]);
}
